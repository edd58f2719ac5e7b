import { fail, RC } from '../errors.js';
import { isMissing, MISSING } from '../numeric/missing.js';
import type { Dataset, TimeSettings } from './dataset.js';
import { sortOrder } from './sort.js';

/** Where each row stands in time. It holds in any sort order. */
export interface TimeIndex {
  readonly settings: TimeSettings;
  /** The rows that have a time, in order of panel and then time. */
  readonly order: Int32Array;
  /** By row: a count of periods, in which neighbouring periods differ by 1. Missing where the time is. */
  readonly period: Float64Array;
  /** By row: the panel, if there is one. */
  readonly panel: Float64Array | undefined;
}

const built = new WeakMap<Float64Array, TimeIndex>();

export function timeIndex(data: Dataset): TimeIndex {
  const settings = data.details.timeSettings;
  if (!settings) {
    fail(RC.notFound, 'time variable not set', 'Use tsset TIMEVAR. Without dates: generate t = _n, then tsset t.');
  }
  const time = data.numeric(settings.time).values;
  const panel = settings.panel ? data.numeric(settings.panel).values : undefined;
  const known = built.get(time);
  if (known && known.settings === settings && known.panel === panel) return known;
  const order = sortedRows(time, panel);
  const index = { settings, order, panel, period: countPeriods(time, panel, order, settings) };
  built.set(time, index);
  return index;
}

function sortedRows(time: Float64Array, panel: Float64Array | undefined): Int32Array {
  const order = sortOrder(panel ? [panel, time] : [time], time.length);
  let count = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    if (!isMissing(time[row]) && !(panel && isMissing(panel[row]))) order[count++] = row;
  }
  return order.subarray(0, count);
}

function countPeriods(
  time: Float64Array,
  panel: Float64Array | undefined,
  order: Int32Array,
  { time: name, delta, tradingDays }: TimeSettings,
): Float64Array {
  const period = new Float64Array(time.length).fill(MISSING);
  let origin = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    if (!Number.isInteger(time[row])) fail(RC.repeatedTimes, `time variable ${name} must contain only integer values`);
    if (at === 0 || (panel && panel[row] !== panel[order[at - 1]])) origin = time[row];
    else if (time[row] === time[order[at - 1]]) {
      const rows = `rows ${order[at - 1] + 1} and ${row + 1} have the same ${name}`;
      fail(RC.repeatedTimes, `repeated time values ${panel ? 'within panel' : 'in sample'}: ${rows}`);
    }
    period[row] = tradingDays ? at : (time[row] - origin) / delta;
    if (!Number.isInteger(period[row])) {
      fail(RC.repeatedTimes, `${name} in row ${row + 1} is not a whole number of periods of ${delta} after the first`);
    }
  }
  return period;
}

/** For each row, the row that lies `lag` periods earlier in its panel, or -1. A negative lag looks ahead. */
export function laggedRows(data: Dataset, lag: number): Int32Array {
  const { order, period, panel } = timeIndex(data);
  const found = new Int32Array(data.rows).fill(-1);
  let candidate = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    for (; candidate < order.length; candidate++) {
      const other = order[candidate];
      const distance = (panel ? panel[other] - panel[row] : 0) || period[other] - (period[row] - lag);
      if (distance === 0) found[row] = other;
      if (distance >= 0) break;
    }
  }
  return found;
}
