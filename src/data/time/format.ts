import { isMissing, MISSING, missingText } from '../../numeric/missing.js';
import { numberText } from '../../output/format.js';
import type { Calendars } from './business.js';
import {
  type CivilDate,
  civilDate,
  DAY_NAMES,
  dayOfWeek,
  dayOfYear,
  MILLISECONDS_A_DAY,
  MONTH_NAMES,
  modulo,
} from './civil.js';
import { partOfYear, type TimeUnit, toDay, withoutLeapSeconds } from './units.js';

interface Moment extends CivilDate {
  readonly dayNumber: number;
  /** Since midnight. */
  readonly milliseconds: number;
}

type Piece = (moment: Moment) => string | number;

export interface DateFormat {
  readonly unit: TimeUnit;
  /** The name of the business calendar, for `%tb`. */
  readonly calendar?: string;
  readonly pieces: readonly Piece[];
}

const padded =
  (piece: Piece, width = 2): Piece =>
  (moment) =>
    String(piece(moment)).padStart(width, '0');
const cut =
  (piece: Piece, length: number): Piece =>
  (moment) =>
    String(piece(moment)).slice(0, length);
const lower =
  (piece: Piece): Piece =>
  (moment) =>
    String(piece(moment)).toLowerCase();
const meridiem =
  (morning: string, afternoon: string): Piece =>
  ({ milliseconds }) =>
    milliseconds < MILLISECONDS_A_DAY / 2 ? morning : afternoon;

const century: Piece = ({ year }) => Math.floor(year / 100);
const shortYear: Piece = ({ year }) => year % 100;
const yearDay: Piece = ({ dayNumber }) => dayOfYear(dayNumber);
const monthName: Piece = ({ month }) => MONTH_NAMES[month - 1];
const monthNumber: Piece = ({ month }) => month;
const monthDay: Piece = ({ day }) => day;
const dayName: Piece = ({ dayNumber }) => DAY_NAMES[dayOfWeek(dayNumber)];
const week: Piece = ({ dayNumber }) => partOfYear('w', dayNumber);
const hour: Piece = ({ milliseconds }) => Math.floor(milliseconds / 3_600_000);
const hourOfTwelve: Piece = (moment) => Number(hour(moment)) % 12 || 12;
const minute: Piece = ({ milliseconds }) => Math.floor(milliseconds / 60_000) % 60;
const second: Piece = ({ milliseconds }) => Math.floor(milliseconds / 1000) % 60;
const fraction: Piece = ({ milliseconds }) => `.${String(milliseconds % 1000).padStart(3, '0')}`;

/** The detail codes. Most of those with one letter come from the old `%d` formats. */
const CODES: readonly (readonly [codes: string, piece: Piece])[] = [
  ['CC C', padded(century)],
  ['cc c', century],
  ['YY Y', padded(shortYear)],
  ['yy y', shortYear],
  ['JJJ J', padded(yearDay, 3)],
  ['jjj j', yearDay],
  ['Month M', monthName],
  ['month L', lower(monthName)],
  ['Mon m', cut(monthName, 3)],
  ['mon l', lower(cut(monthName, 3))],
  ['NN N', padded(monthNumber)],
  ['nn n', monthNumber],
  ['DD D', padded(monthDay)],
  ['dd d', monthDay],
  ['DAYNAME', (moment) => String(dayName(moment)).padEnd(9)],
  ['Dayname', dayName],
  ['Day', cut(dayName, 3)],
  ['Da', cut(dayName, 2)],
  ['day', lower(cut(dayName, 3))],
  ['da', lower(cut(dayName, 2))],
  ['h', ({ dayNumber }) => partOfYear('h', dayNumber)],
  ['q', ({ dayNumber }) => partOfYear('q', dayNumber)],
  ['WW W', padded(week)],
  ['ww w', week],
  ['HH', padded(hour)],
  ['hH', hour],
  ['Hh', padded(hourOfTwelve)],
  ['hh', hourOfTwelve],
  ['MM', padded(minute)],
  ['mm', minute],
  ['SS', padded(second)],
  ['ss', second],
  ['.s', cut(fraction, 2)],
  ['.ss', cut(fraction, 3)],
  ['.sss', fraction],
  ['am', meridiem('am', 'pm')],
  ['a.m.', meridiem('a.m.', 'p.m.')],
  ['AM', meridiem('AM', 'PM')],
  ['A.M.', meridiem('A.M.', 'P.M.')],
  ['_', () => ' '],
  ['+', () => ''],
];
const PIECES = new Map(CODES.flatMap(([codes, piece]) => codes.split(' ').map((code) => [code, piece] as const)));
const LONGEST_CODE = 'DAYNAME'.length;

const DEFAULT_DETAILS: Readonly<Record<TimeUnit, string>> = {
  c: 'DDmonCCYY_HH:MM:SS',
  C: 'DDmonCCYY_HH:MM:SS',
  d: 'DDmonCCYY',
  b: 'DDmonCCYY',
  w: 'CCYY!www',
  m: 'CCYY!mnn',
  q: 'CCYY!qq',
  h: 'CCYY!hh',
  y: 'CCYY',
  g: '',
};

function parseDetails(details: string): Piece[] | undefined {
  const pieces: Piece[] = [];
  for (let at = 0; at < details.length; ) {
    let code = details.slice(at, at + LONGEST_CODE);
    while (code && !PIECES.has(code)) code = code.slice(0, -1);
    const piece = PIECES.get(code);
    const literal = piece ? undefined : /^(?:!(.)|([.,:/\\'-]))/u.exec(details.slice(at));
    if (piece) pieces.push(piece);
    else if (literal) pieces.push(() => literal[1] ?? literal[2]);
    else return undefined;
    at += literal ? literal[0].length : code.length;
  }
  return pieces;
}

const parsed = new Map<string, DateFormat>();

/** Reads `%td`, `%tmMon_CCYY`, `%tbsp500:CCYY` or an old `%d`. Undefined for any other format. */
export function parseDateFormat(format: string): DateFormat | undefined {
  const known = parsed.get(format);
  // The quick test spares a plain format the next, whose Unicode classes take half a millisecond to compile.
  if (known || !/[td]/.test(format)) return known;
  const parts = /^%-?\d*(?:tb([\p{L}_][\p{L}\d_]*)(?::|$)|t([cCdwmqhyg])|d)(.*)$/u.exec(format);
  if (!parts) return undefined;
  const [, calendar, letter, details] = parts;
  const unit = calendar ? 'b' : ((letter ?? 'd') as TimeUnit);
  const pieces = parseDetails(details || DEFAULT_DETAILS[unit]);
  if (!pieces) return undefined;
  const result = { unit, calendar, pieces };
  parsed.set(format, result);
  return result;
}

/** The unit that a display format implies, or undefined if it is not a date format. */
export function unitOf(format: string): TimeUnit | undefined {
  return parseDateFormat(format)?.unit;
}

/** The calendar day on which a value begins. Missing where the format gives it none. */
export function calendarDay(value: number, { unit, calendar }: DateFormat, calendars?: Calendars): number {
  if (unit === 'b') return calendars?.(calendar ?? '')?.toDay(value) ?? MISSING;
  return unit === 'g' ? MISSING : toDay(unit, value);
}

/** A value that is no date, such as one beyond its business calendar, is written as a number. */
export function formatDate(value: number, format: DateFormat, calendars?: Calendars): string {
  if (isMissing(value)) return missingText(value);
  const dayNumber = calendarDay(value, format, calendars);
  if (isMissing(dayNumber)) return numberText(value, '%12.0g');
  const clock = format.unit === 'c' ? value : format.unit === 'C' ? withoutLeapSeconds(value) : 0;
  const { year, month, day } = civilDate(dayNumber);
  const moment = { year, month, day, dayNumber, milliseconds: modulo(Math.floor(clock), MILLISECONDS_A_DAY) };
  let written = '';
  for (const piece of format.pieces) written += piece(moment);
  return written;
}
