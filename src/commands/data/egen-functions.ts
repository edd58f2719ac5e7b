import { pickRows } from '../../data/dataset.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { numericVariable } from '../../data/variable.js';
import { checkInterrupt } from '../../interrupt.js';
import type { Options } from '../../language/options.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import { Sample } from './statistics.js';

export type Statistic = (sample: Sample, options: Options) => number;

const deviations = (sample: Sample, centre: number): Sample =>
  new Sample(sample.values.map((value) => Math.abs(value - centre)));

/** The commonest value. A tie gives missing unless an option settles it. */
function mode({ values }: Sample, options: Options): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const most = [...counts.values()].reduce((a, b) => Math.max(a, b), 0);
  const modes = Float64Array.from(counts.keys())
    .filter((value) => counts.get(value) === most)
    .sort();
  if (modes.length > 1 && !options.has('minmode') && !options.has('maxmode')) return MISSING;
  return modes.at(options.has('maxmode') ? -1 : 0) ?? MISSING;
}

/** One number for a group, or for a row. */
export const STATISTICS: Readonly<Record<string, Statistic>> = {
  count: (sample) => sample.count,
  total: (sample, options) => (sample.count === 0 && options.has('missing') ? MISSING : sample.sum),
  mean: (sample) => sample.mean,
  sd: (sample) => sample.sd,
  min: (sample) => sample.min,
  max: (sample) => sample.max,
  median: (sample) => sample.percentile(50),
  pctile: (sample, options) => sample.percentile(options.number('p') ?? 50),
  iqr: (sample) => sample.percentile(75) - sample.percentile(25),
  skew: (sample) => sample.skewness,
  kurt: (sample) => sample.kurtosis,
  mad: (sample) => deviations(sample, sample.percentile(50)).percentile(50),
  mdev: (sample) => deviations(sample, sample.mean).mean,
  mode,
};

function rank({ values }: Sample, options: Options): Float64Array {
  const ranks = new Float64Array(values.length);
  let below = 0;
  for (const tied of eachGroup(groupRows([numericVariable('', 'double', values)], values.length))) {
    for (const [place, at] of tied.entries()) {
      if (options.has('field')) ranks[at] = values.length - below - tied.length + 1;
      else ranks[at] = below + 1 + (options.has('track') ? 0 : options.has('unique') ? place : (tied.length - 1) / 2);
    }
    below += tied.length;
  }
  return ranks;
}

/** A new value for each value of a group. */
export const TRANSFORMS: Readonly<Record<string, (sample: Sample, options: Options) => Float64Array>> = {
  rank,
  std({ values, mean, sd }, options) {
    return values.map((value) => (options.number('mean') ?? 0) + ((options.number('sd') ?? 1) * (value - mean)) / sd);
  },
  pc: ({ values, sum }, options) => values.map((value) => ((options.has('prop') ? 1 : 100) * value) / sum),
};

/** The centred mean of `span` rows. With `partial`, of those that exist and are not missing. */
export function movingAverage(values: Float64Array, span: number, partial: boolean): Float64Array {
  const half = (span - 1) / 2;
  return values.map((_, row) => {
    checkInterrupt();
    const window = values.subarray(Math.max(0, row - half), row + half + 1).filter((value) => !isMissing(value));
    return window.length === span || partial ? new Sample(window).mean : MISSING;
  });
}

/** Each value's interval, as its lower end or as its number from 0. The last cut closes the last interval. */
export function intervals(values: Float64Array, cuts: readonly number[], codes: boolean): Float64Array {
  return values.map((value) => {
    const above = isMissing(value) ? -1 : cuts.findIndex((cut) => cut > value);
    return above < 1 ? MISSING : codes ? above - 1 : cuts[above - 1];
  });
}

/** Cuts that make `count` groups of about equal size. */
export function equalCuts(values: Float64Array, rows: Int32Array, count: number): number[] {
  const sample = new Sample(pickRows(values, rows));
  const inner = Array.from({ length: count - 1 }, (_, at) => sample.percentile((100 * (at + 1)) / count));
  return [sample.min, ...inner, Number.POSITIVE_INFINITY];
}
