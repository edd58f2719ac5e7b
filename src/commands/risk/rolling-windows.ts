/** The spans of time that `rolling` runs a command on. */
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { checkLimit } from '../../limits.js';
import { plural } from '../../output/format.js';
import type { Context } from '../context.js';
import { panelRows } from '../data/periods.js';
import { readTimeValue } from '../estimation/time-sample.js';

/** The first and last time of a window. */
export type Span = readonly [start: number, end: number];

export interface PanelWindows {
  /** Absent if the data has no panels. */
  readonly panel: number | undefined;
  /** All of the panel's rows, in time order. */
  readonly rows: Int32Array;
  readonly spans: readonly Span[];
}

/** A window is a count of periods, not of observations, so a gap leaves it fewer rows. */
export function planWindows(options: Options, selected: Uint8Array, context: Context): PanelWindows[] {
  const [forward, backward] = [options.has('recursive'), options.has('rrecursive')];
  options.oneOf(['recursive', 'rrecursive']);
  const [size, step] = [options.number('window') ?? 1, options.number('stepsize') ?? 1];
  const [earliest = -Infinity, latest = Infinity] = ['start', 'end'].map((name) => {
    const written = options.text(name);
    return written === undefined ? undefined : readTimeValue(written, context);
  });
  const index = timeIndex(context.data);
  const { order, period, settings } = index;
  const time = context.data.numeric(settings.time).values;
  let [longest, total] = [0, 0];
  const panels = panelRows(index).flatMap((rows) => {
    const used = rows.filter((row) => selected[row] && time[row] >= earliest && time[row] <= latest);
    if (used.length === 0) return [];
    const [first, last] = [period[used[0]], period[used[used.length - 1]]];
    const timeOf = (at: number) =>
      settings.tradingDays ? time[order[at]] : time[used[0]] + (at - first) * settings.delta;
    const count = Math.max(0, Math.floor((last - first + 1 - size) / step) + 1);
    longest = Math.max(longest, last - first + 1);
    total += count;
    checkLimit('observations', total);
    const spans = Array.from({ length: count }, (_, at): Span => {
      const start = first + at * step;
      return [timeOf(forward ? first : start), timeOf(backward ? last : start + size - 1)];
    });
    return [{ panel: index.panel?.[rows[0]], rows, spans }];
  });
  if (longest === 0) fail(RC.noObservations, 'no observations');
  if (total === 0) fail(RC.outOfRange, `window(${size}) is longer than the sample's ${plural(longest, 'period')}`);
  return panels;
}
