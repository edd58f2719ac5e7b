import type { Dataset } from '../../data/dataset.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';
import { isMissing } from '../../numeric/missing.js';

/** Rows laid out one period apart, so that a lag is a step back in the array. */
export interface TimeGrid {
  /** The row of each period, or -1 where the sample has none. */
  readonly rows: Int32Array;
  readonly observations: number;
  readonly gaps: number;
}

/**
 * Lays `rows` out in time. A gap is cut to `longestGap` periods: a statistic that looks back no further than that
 * cannot tell the difference, and sparse dates take no memory.
 */
export function timeGrid(data: Dataset, rows: ArrayLike<number>, longestGap: number): TimeGrid {
  const { order, period, panel } = timeIndex(data);
  const wanted = new Uint8Array(data.rows);
  for (let at = 0; at < rows.length; at++) wanted[rows[at]] = 1;
  const used = order.filter((row) => wanted[row] === 1);
  if (used.length === 0) fail(RC.noObservations, 'no observations');
  if (panel && panel[used[0]] !== panel[used[used.length - 1]]) {
    fail(RC.badData, 'sample may not include multiple panels', 'Choose one panel with if.');
  }
  const skipped = (at: number): number => (at === 0 ? 0 : period[used[at]] - period[used[at - 1]] - 1);
  let length = used.length;
  let gaps = 0;
  for (let at = 0; at < used.length; at++) {
    length += Math.min(skipped(at), longestGap);
    if (skipped(at) > 0) gaps++;
  }
  checkLimit('observations', length);
  const laidOut = new Int32Array(length).fill(-1);
  for (let at = 0, place = 0; at < used.length; at++) {
    place += Math.min(skipped(at), longestGap);
    laidOut[place++] = used[at];
  }
  return { rows: laidOut, observations: used.length, gaps };
}

/** A column's values by period, with NaN where there is none. */
export function onGrid({ rows }: Pick<TimeGrid, 'rows'>, column: Float64Array): Float64Array {
  const series = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    series[at] = rows[at] < 0 || isMissing(column[rows[at]]) ? Number.NaN : column[rows[at]];
  }
  return series;
}

/** The series `lag` periods earlier, with `before` ahead of its start. */
function lagged(series: Float64Array, lag: number, before = Number.NaN): Float64Array {
  const shifted = new Float64Array(series.length).fill(before);
  if (lag < series.length) shifted.set(series.subarray(0, series.length - lag), lag);
  return shifted;
}

/** Lags 1 to `count`. */
export function lagsOf(series: Float64Array, count: number): Float64Array[] {
  checkLimit('parameters', count);
  checkLimit('cells', count * series.length);
  return Array.from({ length: count }, (_, at) => lagged(series, at + 1));
}

/** The same series over just the periods in which none of them is NaN. */
export function completeCases(columns: readonly Float64Array[]): Float64Array[] {
  const incomplete = new Uint8Array(columns[0].length);
  for (const column of columns) {
    for (let at = 0; at < column.length; at++) if (Number.isNaN(column[at])) incomplete[at] = 1;
  }
  const count = incomplete.reduce((total, flag) => total + 1 - flag, 0);
  return columns.map((column) => {
    const kept = new Float64Array(count);
    for (let at = 0, place = 0; at < column.length; at++) if (!incomplete[at]) kept[place++] = column[at];
    return kept;
  });
}
