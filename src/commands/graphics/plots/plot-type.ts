import { flaggedRows, pickRows } from '../../../data/dataset.js';
import { unitOf } from '../../../data/time/format.js';
import type { Series } from '../../../language/series.js';
import type { OptionTable, Syntax } from '../../../language/syntax.js';
import { checkLimit } from '../../../limits.js';
import { isMissing } from '../../../numeric/missing.js';
import type { Axis, Layer, Style } from '../../../output/chart/chart.js';
import type { Results } from '../../../postestimation/estimates.js';
import type { Arguments } from '../../arguments.js';
import type { Context } from '../../context.js';
import { GRAPH_OPTIONS, merging } from '../graph-options.js';
import { plainText } from '../label-text.js';
import { STYLE_OPTIONS } from '../styles.js';
import type { Ignored } from '../sub-options.js';

/** One kind of plot that `twoway` can overlay. */
export interface PlotType {
  readonly syntax: Syntax;
  build(input: PlotInput): Plotted;
}

export interface PlotInput {
  readonly args: Arguments;
  readonly context: Context;
  readonly ignored: Ignored;
  /** Flags the rows to plot. */
  readonly selected: Uint8Array;
  /** The same before `by()` splits them, for what the groups share. */
  readonly allGroups: Uint8Array;
  /** The user's style for the plot's `series`-th layer. */
  style(series: number, filled?: boolean): Style;
}

export interface Plotted {
  readonly layers: Layer[];
  readonly x: Axis;
  readonly y: Axis;
  /** What the plot's own command prints, stores, or puts under the chart. */
  readonly message?: string;
  readonly results?: Results;
  readonly note?: string;
}

/** What a whole `twoway` takes, and so each of its plots too. */
export const TWOWAY_OPTIONS: OptionTable = {
  ...STYLE_OPTIONS,
  by: merging('varlist [, total rows() cols() yrescale xrescale title() note()]', 'draw a panel for each group'),
  ...GRAPH_OPTIONS,
};

export function plotSyntax(main: Syntax['main'], options: OptionTable): Syntax {
  const yAxis: OptionTable = {
    YAXis: { takes: 'numlist', integers: true, min: 1, max: 9, label: '#', help: '2 puts the plot on a second y axis' },
  };
  return { main, if: true, in: true, options: { ...options, ...yAxis, ...TWOWAY_OPTIONS }, otherOptions: true };
}

/** The flagged rows in which no column is missing. */
export function completeRows(flags: Uint8Array, ...columns: Float64Array[]): Int32Array {
  const complete = flags.slice();
  for (const column of columns) {
    for (let row = 0; row < flags.length; row++) if (isMissing(column[row])) complete[row] = 0;
  }
  return flaggedRows(complete);
}

/** The values of the plot's one series, sorted, and each repeated by its frequency weight. */
export function sortedSample(args: Arguments, flags: Uint8Array): Float64Array {
  const { values } = args.series[0];
  const weights = args.weights();
  if (!weights) return pickRows(values, completeRows(flags, values)).sort();
  const rows = completeRows(flags, values, weights);
  const count = rows.reduce((total, row) => total + weights[row], 0);
  checkLimit('observations', count);
  const sample = new Float64Array(count);
  let filled = 0;
  for (const row of rows) {
    sample.fill(values[row], filled, filled + weights[row]);
    filled += weights[row];
  }
  return sample.sort();
}

export function titleOf({ name, variable, operator }: Series): string {
  if (!variable.label) return name;
  return plainText(variable.label) + (operator ? `, ${operator}` : '');
}

/** A difference of dates is no date, so only lags and leads keep a date format. */
export function axisOf(series: Series): Axis {
  const { format } = series.variable;
  return { title: titleOf(series), ...(unitOf(format) && !/[DS]/.test(series.operator) ? { format } : {}) };
}

export function evenlySpaced(first: number, last: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, at) => first + ((last - first) * at) / Math.max(1, count - 1));
}
