import { pickRows } from '../../../data/dataset.js';
import { sortOrder } from '../../../data/sort.js';
import { checkInterrupt } from '../../../interrupt.js';
import type { OptionTable } from '../../../language/syntax.js';
import { isMissing } from '../../../numeric/missing.js';
import { layer } from '../../../output/chart/chart.js';
import type { Arguments } from '../../arguments.js';
import { axisOf, evenlySpaced, type PlotType, plotSyntax } from './plot-type.js';
import { CURVE_POINTS } from './range.js';

export const LOWESS_OPTIONS: OptionTable = {
  BWidth: { takes: 'number', min: 1e-6, help: 'the share of the observations in each local fit; 0.8 unless given' },
  Mean: { help: 'fit a local mean, not a line' },
  noWeight: { help: 'weight all the neighbours alike' },
};

export interface Smoother {
  /** The complete rows, in order of x. */
  readonly rows: Int32Array;
  readonly x: Float64Array;
  /** The smoothed y at a position in `rows`. */
  at(position: number): number;
}

/** Cleveland (1979), without the robustness steps. A window is centred by rank, and cut short at the ends. */
export function smootherOf({ series, options }: Arguments, selected: Uint8Array): Smoother {
  const rows = sortOrder([series[1].values], selected.length).filter(
    (row) => selected[row] === 1 && series.every(({ values }) => !isMissing(values[row])),
  );
  const [y, x] = series.map(({ values }) => pickRows(values, rows));
  const reach = Math.max(0, Math.floor((rows.length * (options.number('bwidth') ?? 0.8) - 0.5) / 2));
  const [level, even] = [options.has('mean'), options.has('noweight')];
  const at = (position: number): number => {
    checkInterrupt();
    const [first, last] = [Math.max(0, position - reach), Math.min(rows.length - 1, position + reach)];
    const span = 1.0001 * Math.max(x[last] - x[position], x[position] - x[first]) || 1;
    let [total, sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0, 0];
    for (let near = first; near <= last; near++) {
      const distance = (x[near] - x[position]) / span;
      const closeness = even ? 1 : 1 - Math.abs(distance * distance * distance);
      const weight = closeness * closeness * closeness;
      total += weight;
      sumX += weight * distance;
      sumY += weight * y[near];
      sumXX += weight * distance * distance;
      sumXY += weight * distance * y[near];
    }
    const spread = total * sumXX - sumX * sumX;
    return level || !(spread > 0) ? sumY / total : (sumXX * sumY - sumX * sumXY) / spread;
  };
  return { rows, x, at };
}

export const lowessPlot: PlotType = {
  syntax: plotSyntax({ kind: 'series', label: 'y x', min: 2, max: 2 }, LOWESS_OPTIONS),
  build({ args, selected, style }) {
    const { x, at } = smootherOf(args, selected);
    const positions = evenlySpaced(0, x.length - 1, Math.min(x.length, CURVE_POINTS)).map(Math.round);
    const label = `lowess ${args.main.trim()}`;
    const curve = layer(
      'line',
      positions.map((each) => x[each]),
      positions.map(at),
      { label, ...style(0) },
    );
    return { layers: [curve], x: axisOf(args.series[1]), y: {} };
  },
};
