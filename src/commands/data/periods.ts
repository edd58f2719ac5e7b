import type { Dataset } from '../../data/dataset.js';
import { sortDataset } from '../../data/sort.js';
import { dayOfWeek } from '../../data/time/civil.js';
import { type TimeIndex, timeIndex } from '../../data/time-index.js';
import { withExactNumbers } from './storage.js';

/** The rows of each panel in order of time. Without panels there is one, unless no row has a time. */
export function panelRows({ order, panel }: TimeIndex): Int32Array[] {
  const panels: Int32Array[] = [];
  for (let start = 0, end = 1; end <= order.length; end++) {
    if (end < order.length && panel?.[order[end]] === panel?.[order[start]]) continue;
    panels.push(order.subarray(start, end));
    start = end;
  }
  return panels;
}

export interface Gap {
  /** The rows on either side. */
  readonly before: number;
  readonly after: number;
}

/** Where neighbours among `rows`, which are in order of time, are more than one period apart. */
export function gapsAmong(rows: Int32Array, { period }: TimeIndex): Gap[] {
  const gaps: Gap[] = [];
  for (let at = 1; at < rows.length; at++) {
    if (period[rows[at]] - period[rows[at - 1]] > 1) gaps.push({ before: rows[at - 1], after: rows[at] });
  }
  return gaps;
}

/** The days of the week, 0 for Sunday, on which daily data has next to no rows. */
export function closedWeekdays(days: Float64Array, rows: Int32Array): number[] {
  const counts = [0, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < rows.length; at++) counts[dayOfWeek(days[rows[at]])]++;
  // In a few days of data, a weekday may be absent by chance.
  const candidates = rows.length < 10 ? [0, 6] : [0, 1, 2, 3, 4, 5, 6];
  return candidates.filter((weekday) => counts[weekday] <= 0.02 * rows.length);
}

export function sortByTime(data: Dataset): Dataset {
  const { panel, time } = timeIndex(data).settings;
  return sortDataset(data, panel ? [panel, time] : [time]);
}

/** The data with `count` empty rows after its last. */
export function withEmptyRows(data: Dataset, count: number): Dataset {
  const rows = new Int32Array(data.rows + count).fill(-1);
  for (let row = 0; row < data.rows; row++) rows[row] = row;
  return data.takeRows(rows);
}

/** The data with a row for each new time, empty but for its time and its panel, in order of time. */
export function withTimes(data: Dataset, times: readonly number[], panels: readonly number[]): Dataset {
  if (times.length === 0) return sortByTime(data);
  const { time, panel } = timeIndex(data).settings;
  const filled = (longer: Dataset, name: string, added: readonly number[]): Dataset => {
    const variable = longer.numeric(name);
    const values = variable.values.slice();
    values.set(added, data.rows);
    return longer.replace(withExactNumbers(variable, values));
  };
  const timed = filled(withEmptyRows(data, times.length), time, times);
  return sortByTime(panel ? filled(timed, panel, panels) : timed);
}
