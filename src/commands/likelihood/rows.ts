import type { Dataset } from '../../data/dataset.js';
import { unitOf } from '../../data/time/format.js';
import { PERIODS_A_YEAR, type TimeUnit } from '../../data/time/units.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import type { Range } from '../../models/formula/model.js';
import { parseFormula } from '../../models/formula/parse.js';
import { note } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Context } from '../context.js';
import { timeLine } from '../estimation/time-sample.js';
import { Resolver } from './resolve.js';

/** In RATS a lag is the row before. That is refused where it would be wrong, and noted where time has gaps. */
export function checkRowsAreTime(context: Context): void {
  const { data } = context;
  const settings = data.details.timeSettings;
  if (!settings) return;
  const { order, panel } = timeIndex(data);
  if (panel && panel[order[0]] !== panel[order[order.length - 1]]) {
    fail(
      RC.badData,
      'RATS lags cannot follow panels',
      `Keep one panel, as in: keep if ${settings.panel} == ${panel[order[0]]}`,
    );
  }
  if (order.some((row, at) => row !== at))
    fail(RC.notSorted, 'the rows are not in time order', `Use: sort ${settings.time}`);
  const gaps = timeLine(data).restart.reduce((count, flag) => count + flag, 0);
  if (gaps > 0)
    context.print(note(`${settings.time} has ${plural(gaps, 'gap')}, but here a lag is always the row before.`));
}

/** A row's number from an expression, or from a date such as 1980:3. Undefined for `*`, which leaves it open. */
function readRow(written: string | undefined, context: Context): number | undefined {
  if (written === undefined || written === '*') return undefined;
  const { data } = context;
  const date = /^(\d+):(\d+)$/.exec(written);
  const row = date
    ? rowOfDate(Number(date[1]), Number(date[2]), data)
    : new Resolver(context).number(parseFormula(written), written);
  if (!Number.isInteger(row) || row < 1 || row > data.rows) {
    fail(RC.outOfRange, `${written} is not a row of the data, which has ${plural(data.rows, 'row')}`);
  }
  return row;
}

function rowOfDate(year: number, period: number, data: Dataset): number {
  const { values, format, name } = data.numeric(timeIndex(data).settings.time);
  const unit = unitOf(format) ?? 'y';
  const perYear: Partial<Record<TimeUnit, number>> = { ...PERIODS_A_YEAR, y: 1 };
  const periods = perYear[unit] ?? 0;
  if (!(period >= 1 && period <= periods)) fail(RC.syntax, `${year}:${period} is not a year and a period of ${name}`);
  return values.indexOf(unit === 'y' ? year : (year - 1960) * periods + period - 1) + 1;
}

export interface WrittenRange {
  /** Row numbers, counted from 1. */
  readonly first?: number;
  readonly last?: number;
  /** The words after the range. */
  readonly rest: string[];
}

/** Reads `start end`, or `/` for both left open. */
export function readRange(words: readonly string[], context: Context, mostAfter = 0): WrittenRange {
  const open = words[0] === '/';
  const rest = words.slice(open ? 1 : 2);
  if (rest.length > mostAfter) fail(RC.syntax, `${rest[mostAfter]} not allowed here`);
  if (open) return { rest };
  const [first, last] = [readRow(words[0], context), readRow(words[1], context)];
  if (first !== undefined && last !== undefined && first > last)
    fail(RC.outOfRange, `row ${first} comes after row ${last}`);
  return { first, last, rest };
}

/** The range as positions, with an open end taken from `widest`. */
export function closeRange({ first, last }: WrittenRange, widest: Range): Range {
  const range = [first === undefined ? widest[0] : first - 1, last ?? widest[1]] as const;
  return range[0] < range[1] ? range : fail(RC.noObservations, 'no observations');
}
