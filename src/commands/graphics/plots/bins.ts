import { fail, RC } from '../../../errors.js';
import { type Options, parseOptions } from '../../../language/options.js';
import { type Layer, layer } from '../../../output/chart/chart.js';
import { numberText } from '../../../output/format.js';
import { isCosmetic, merging } from '../graph-options.js';
import { kernelDensity } from '../kernel-density.js';
import { strokeStyle } from '../styles.js';
import { SubOptions } from '../sub-options.js';
import { KERNEL_OPTIONS, kernelChoice, NORMAL_OPTIONS, normalOverlay } from './density.js';
import { axisOf, evenlySpaced, type PlotInput, type PlotType, plotSyntax, sortedSample } from './plot-type.js';
import { CURVE_POINTS } from './range.js';

const MOST_BINS = 100_000;
const HEIGHTS = { density: 'Density', fraction: 'Fraction', frequency: 'Frequency', percent: 'Percent' } as const;

interface Bins {
  readonly count: number;
  readonly width: number;
  /** The lower edge of the first bin, or with `discrete` its middle. */
  readonly start: number;
  readonly edge: number;
}

function chooseBins(sorted: Float64Array, options: Options): Bins {
  const discrete = options.has('discrete');
  if (options.has('bin') && (discrete || options.has('width'))) {
    fail(RC.conflictingOptions, `options bin() and ${discrete ? 'discrete' : 'width()'} may not be combined`);
  }
  const start = options.number('start') ?? sorted[0];
  // A float variable's least value may lie just under the decimal that the user typed for it.
  if (start > sorted[0] && Math.fround(start) !== sorted[0]) {
    fail(RC.syntax, `start() may not be above the least value, ${numberText(sorted[0])}`);
  }
  const span = sorted[sorted.length - 1] - start;
  const usual = Math.max(1, Math.floor(Math.min(Math.sqrt(sorted.length), 10 * Math.log10(sorted.length))));
  const asked = options.number('bin') ?? usual;
  const width = options.number('width') ?? (span <= 0 ? 1 : discrete ? smallestStep(sorted) : span / asked);
  const count = discrete ? Math.round(span / width) + 1 : Math.max(1, Math.ceil(span / width - 1e-9));
  if (!(count <= MOST_BINS))
    fail(RC.limit, `too many bins: ${count}, and the limit is ${MOST_BINS}`, 'Give a larger width().');
  return { count, width, start, edge: discrete ? start - width / 2 : start };
}

function smallestStep(sorted: Float64Array): number {
  let step = Number.POSITIVE_INFINITY;
  for (let at = 1; at < sorted.length; at++)
    if (sorted[at] > sorted[at - 1]) step = Math.min(step, sorted[at] - sorted[at - 1]);
  return Number.isFinite(step) ? step : 1;
}

function kernelOverlay(
  { args, ignored }: PlotInput,
  sample: Float64Array,
  points: Float64Array,
  scale: number,
): Layer[] {
  if (!args.options.has('kdensity') && !args.options.has('kdenopts')) return [];
  const given = args.options.all('kdenopts').join(' ');
  const { kernel, bandwidth } = kernelChoice(parseOptions(given, KERNEL_OPTIONS, true), sample);
  const rest = new SubOptions('kdenopts', given);
  rest.takeAll('Kernel', 'BWidth', 'Width');
  const stroke = strokeStyle(rest, ignored);
  rest.refuseRest(isCosmetic);
  rest.finish(ignored);
  const heights = kernelDensity(sample, points, bandwidth, kernel).map((density) => density * scale);
  return [layer('line', points, heights, { label: 'Kernel density', ...stroke })];
}

export const histogramPlot: PlotType = {
  syntax: {
    ...plotSyntax(
      { kind: 'series', label: 'varname', min: 1, max: 1 },
      {
        bin: {
          takes: 'integer',
          min: 1,
          max: MOST_BINS,
          aliases: ['bins'],
          help: 'how many bins; min(sqrt(n), 10 log10(n)) unless given',
        },
        Width: { takes: 'number', min: 1e-300, help: 'the width of a bin' },
        start: { takes: 'number', help: 'where the first bin starts; the least value unless given' },
        Discrete: { help: 'centre a bin on each value' },
        DENsity: { help: 'bars with a total area of 1, which is the default' },
        FRACtion: { help: 'heights that sum to 1' },
        FREQuency: { help: 'heights that count observations' },
        PERcent: { help: 'heights that sum to 100' },
        gap: { takes: 'number', min: 0, max: 99, help: 'narrow the bars by this percentage' },
        BARWidth: { takes: 'number', min: 1e-300, help: 'draw bars this wide, whatever the bins' },
        ...NORMAL_OPTIONS,
        KDENsity: { help: 'overlay a kernel density estimate' },
        KDENOPts: merging('options', 'its kernel(), bwidth() and line style'),
      },
    ),
    weights: ['fweight'],
  },
  build(input) {
    const { options, series } = input.args;
    const height = options.oneOf(Object.keys(HEIGHTS) as (keyof typeof HEIGHTS)[]) ?? 'density';
    const axes = { x: axisOf(series[0]), y: { title: HEIGHTS[height] } };
    const sample = sortedSample(input.args, input.selected);
    const n = sample.length;
    if (n === 0) return { ...axes, layers: [layer('bar', [], [])] };

    const pooled = input.allGroups === input.selected ? sample : sortedSample(input.args, input.allGroups);
    const { count, width, start, edge } = chooseBins(pooled, options);
    const counts = new Float64Array(count);
    // A bin holds its lower edge, even where division falls a rounding error short; the last holds both edges.
    for (const value of sample) counts[Math.max(0, Math.min(count - 1, Math.floor((value - edge) / width + 1e-9)))]++;
    const each = { density: 1 / (n * width), fraction: 1 / n, frequency: 1, percent: 100 / n }[height];
    const area = each * n * width;
    const bars = layer(
      'bar',
      counts.map((_, at) => edge + (at + 0.5) * width),
      counts.map((total) => total * each),
      {
        label: HEIGHTS[height],
        barWidth: options.number('barwidth') ?? width * (1 - (options.number('gap') ?? 0) / 100),
        ...input.style(0, true),
      },
    );
    const points = evenlySpaced(edge, edge + count * width, CURVE_POINTS);
    const layout = `start=${numberText(start, '%10.0g')}, width=${numberText(width, '%10.0g')}`;
    return {
      ...axes,
      layers: [bars, ...normalOverlay(input, sample, points, area), ...kernelOverlay(input, sample, points, area)],
      message: options.has('discrete') ? `(${layout})` : `(bin=${count}, ${layout})`,
      results: { N: n, bin: count, width, start, min: sample[0], max: sample[n - 1], area },
    };
  },
};
