import type { Dataset } from '../../data/dataset.js';
import { timeText } from '../../data/display.js';
import type { Calendars } from '../../data/time/business.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { dayOfWeek } from '../../data/time/civil.js';
import { unitOf } from '../../data/time/format.js';
import { readTime } from '../../data/time/literal.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { isMissing } from '../../numeric/missing.js';
import { note, text } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import type { Context } from '../context.js';

export interface TimeSample {
  /** In time order. */
  readonly rows: Int32Array;
  /** By position in `rows`: 1 after each gap. Absent if there is none. */
  readonly restart?: Uint8Array;
  readonly gaps: number;
  /** For `e()`. */
  readonly results: { tmin: number; tmax: number; tmins: string; tmaxs: string; N_gaps: number; timevar: string };
}

/** The selected rows that have a time and a value in every column. They must lie in one panel. */
export function timeSample(
  data: Dataset,
  selected: Uint8Array,
  columns: readonly Float64Array[],
  calendars?: Calendars,
): TimeSample {
  const { order, panel, period, settings } = timeIndex(data);
  const found = new Int32Array(order.length);
  const count = findUsable(order, selected, columns, found);
  if (count === 0) fail(RC.noObservations, 'no observations', tradingDayHint(data));
  const [first, last] = [found[0], found[count - 1]];
  if (panel && panel[first] !== panel[last]) {
    const hint = `Fit one at a time, for example with: if ${settings.panel} == ${panel[first]}`;
    fail(RC.badData, 'sample may not include multiple panels', hint);
  }
  const rows = found.subarray(0, count);
  const unbroken = period[last] - period[first] === count - 1;
  const { restart, gaps } = unbroken ? { restart: undefined, gaps: 0 } : breaksIn(data, rows);
  const time = data.numeric(settings.time).values;
  const results = {
    tmin: time[first],
    tmax: time[last],
    tmins: timeText(data, first, calendars),
    tmaxs: timeText(data, last, calendars),
    N_gaps: gaps,
    timevar: settings.time,
  };
  return { rows, restart, gaps, results };
}

/** Puts the selected rows that have a value in every column into `found`, and counts them. */
function findUsable(
  order: Int32Array,
  selected: Uint8Array,
  columns: readonly Float64Array[],
  found: Int32Array,
): number {
  let count = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    let usable = selected[row] !== 0;
    for (let index = 0; usable && index < columns.length; index++) usable = !isMissing(columns[index][row]);
    if (usable) found[count++] = row;
  }
  return count;
}

/** Every row that has a time, or those of one panel, in order, with a flag wherever the time jumps or a panel begins. */
export function timeLine(data: Dataset, within?: number): { rows: Int32Array; restart: Uint8Array } {
  const { order, panel } = timeIndex(data);
  const rows = within === undefined ? order : order.filter((row) => panel?.[row] === within);
  return { rows, restart: breaksIn(data, rows).restart };
}

function breaksIn(data: Dataset, rows: Int32Array): { restart: Uint8Array; gaps: number } {
  const { period, panel } = timeIndex(data);
  const restart = new Uint8Array(rows.length);
  let gaps = 0;
  for (let at = 1; at < rows.length; at++) {
    const [row, previous] = [rows[at], rows[at - 1]];
    if (period[row] === period[previous] + 1 && (!panel || panel[row] === panel[previous])) continue;
    restart[at] = 1;
    gaps++;
  }
  return { restart, gaps };
}

/** Says that the sample has gaps, and with `detail` where they are. */
export function reportGaps(
  { rows, restart, gaps }: TimeSample,
  context: Context,
  detail = false,
  consequence = 'the recursions start again after each gap.',
): void {
  if (!restart || context.quiet) return;
  const { data } = context;
  context.print(text(`Number of gaps in sample = ${countText(gaps)}`));
  if (detail) {
    const calendars = calendarsOf(context);
    const { period } = timeIndex(data);
    const ends = Array.from(restart.keys()).filter((at) => restart[at]);
    context.print({
      kind: 'table',
      framed: true,
      columns: [{ width: 14 }, { width: 14 }, { width: 16 }],
      head: [['Last before', 'First after', 'Periods missed']],
      rows: ends.map((at) => [
        timeText(data, rows[at - 1], calendars),
        timeText(data, rows[at], calendars),
        countText(period[rows[at]] - period[rows[at - 1]] - 1),
      ]),
    });
  }
  const hint = tradingDayHint(data);
  context.print(note(hint ? `${consequence} ${hint}` : consequence));
}

/** Two weeks of dates with no Saturday or Sunday among them are not an accident. */
const FEWEST_TRADING_DAYS = 10;

export function tradingDayHint(data: Dataset): string | undefined {
  const { order, settings } = timeIndex(data);
  const { values, format } = data.numeric(settings.time);
  if (settings.tradingDays || settings.delta !== 1 || (unitOf(format) ?? 'd') !== 'd') return undefined;
  const weekends = order.reduce((count, row) => count + Number(dayOfWeek(values[row]) % 6 === 0), 0);
  // A few exchanges have opened on the odd Saturday.
  if (order.length < FEWEST_TRADING_DAYS || weekends > order.length / 50) return undefined;
  const variables = settings.panel ? `${settings.panel} ${settings.time}` : settings.time;
  return `These look like trading days, where each weekend counts as a gap. To close them:\ntsset ${variables}, tradingdays`;
}

/** A time as a user writes it: a number, an expression such as `tq(2000q1)`, or a date in the data's own unit. */
export function readTimeValue(written: string, context: Context): number {
  const { format } = context.data.numeric(timeIndex(context.data).settings.time);
  const literal = readTime(written, format, calendarsOf(context));
  const time = isMissing(literal) ? evaluateNumber(written, context) : literal;
  return isMissing(time) ? fail(RC.syntax, `${written} is not a time`) : time;
}

/** The position in `rows` of the first row at or after a time. Fails if the data end before it. */
export function rowAtTime(written: string, rows: Int32Array, context: Context): number {
  const { data } = context;
  const wanted = readTimeValue(written, context);
  const time = data.numeric(timeIndex(data).settings.time).values;
  const position = rows.findIndex((row) => time[row] >= wanted);
  if (position >= 0) return position;
  const end = rows.length > 0 ? ` at ${timeText(data, rows[rows.length - 1], calendarsOf(context))}` : '';
  fail(RC.outOfRange, `the data end${end}, before ${written}`, 'tsappend, add(#) adds periods to forecast.');
}
