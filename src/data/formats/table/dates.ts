import { fail, RC } from '../../../errors.js';
import { checkInterrupt } from '../../../interrupt.js';
import { isMissing, MISSING } from '../../../numeric/missing.js';
import { parseTime } from '../../time/parse.js';
import type { CalendarUnit } from '../../time/units.js';
import { type NumericVariable, numericVariable, type Variable } from '../../variable.js';
import { clockVariable } from '../clock-variable.js';
import { clockOfSerial } from '../excel/cells.js';
import { missingFor } from './numeral.js';

export type DateOrder = 'DMY' | 'MDY' | 'YMD';

const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\.?';
const CLOCK = /(?:T|,? +)(\d{1,2}:\d\d(:\d\d(?:\.\d+)?)?(?: ?[ap]m)?) ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i;

/** The shapes that a date takes without its time of day, with the orders in which each can be read. */
const SHAPES: readonly (readonly [shape: RegExp, unit: CalendarUnit, masks: readonly string[]])[] = [
  [/^\d{4}[-/.]\d\d?[-/.]\d\d?$/, 'd', ['YMD']],
  [/^\d\d?\. ?\d\d?\. ?\d\d(\d\d)?$/, 'd', ['DMY']],
  [/^\d\d?[-/]\d\d?[-/]\d\d(\d\d)?$/, 'd', ['MDY', 'DMY']],
  [new RegExp(`^\\d\\d?[-/. ]*${MONTH}[-/, ]*\\d\\d(\\d\\d)?$`, 'i'), 'd', ['DMY']],
  [new RegExp(`^${MONTH}[-/ ]\\d\\d?[-/, ]+\\d\\d(\\d\\d)?$`, 'i'), 'd', ['MDY']],
  [new RegExp(`^\\d{4}[-/ ]${MONTH}[-/ ]\\d\\d?$`, 'i'), 'd', ['YMD']],
  [/^\d{4}[-: ]?q[1-4]$/i, 'q', ['YQ']],
  [/^q[1-4][-/ ]\d{4}$/i, 'q', ['QY']],
  [new RegExp(`^\\d{4}([-/m]\\d\\d?|[- ]${MONTH})$`, 'i'), 'm', ['YM']],
  [new RegExp(`^(\\d\\d?/|${MONTH}[- ]?)\\d{4}$`, 'i'), 'm', ['MY']],
];

/** As in POSIX, a two-digit year lies in 1969 to 2068. */
const LATEST_SHORT_YEAR = 2068;

function shapeOf(text: string): (typeof SHAPES)[number] | undefined {
  if (text.length > 60 || !/\d/.test(text)) return undefined;
  const date = text.replace(CLOCK, '').replace(WEEKDAY, '');
  return SHAPES.find(([shape]) => shape.test(date));
}

export function looksLikeDate(text: string): boolean {
  return shapeOf(text) !== undefined;
}

/** Turns a variable that holds dates as text, or as numbers such as 20240131, into a Stata date. */
export function withParsedDates(variable: Variable, order: DateOrder | undefined, notes: string[]): Variable {
  const { name, label } = variable;
  if (variable.type !== 'string' && isExcelSerial(variable)) {
    notes.push(`${name} was read as Excel's day numbers`);
    return clockVariable(
      name,
      variable.values.map((serial) => (isMissing(serial) ? serial : clockOfSerial(serial, false))),
      label,
    );
  }
  const texts = dateTexts(variable);
  const first = texts.find((text) => text !== '');
  const shape = first === undefined ? undefined : shapeOf(first);
  if (!shape) return variable;
  const [, unit, masks] = shape;
  const chosen = order && unit === 'd' && /^\d\d?[-/.] ?\d/.test(first ?? '') ? [order] : masks;
  const readings = chosen.map((mask) => ({ mask, ...readAll(texts, unit, mask) }));
  const [reading, rival] = readings.filter(({ badRow }) => badRow === undefined);
  if (!reading) {
    const row = Math.max(...readings.map(({ badRow = 0 }) => badRow));
    fail(
      RC.badData,
      `"${texts[row]}" in observation ${row + 1} of ${name} is not a date like the rest`,
      'Correct it, or import without parsedates.',
    );
  }
  const { values, mask } = reading;
  const differs = rival ? values.findIndex((value, row) => value !== rival.values[row]) : -1;
  if (differs >= 0) {
    const hint = 'Say which with parsedates(MDY) or parsedates(DMY).';
    fail(RC.badData, `${name} is ambiguous: "${texts[differs]}" may have the month or the day first`, hint);
  }
  const parsed =
    unit === 'd'
      ? clockVariable(name, values, label)
      : numericVariable(name, 'long', values, { label, format: `%t${unit}` });
  const shortYear = /\d{4}/.test(first ?? '')
    ? ''
    : `, with years in ${LATEST_SHORT_YEAR - 99} to ${LATEST_SHORT_YEAR}`;
  const zone = CLOCK.exec(first ?? '')?.[3] ? ', without the time zone' : '';
  notes.push(`${name} was read as ${parsed.format} dates in the order ${mask}${shortYear}${zone}`);
  return parsed;
}

/** A last day after 1990 in Excel's count would be after 2050 in Stata's, so the two are not confused. */
function isExcelSerial({ name, format, values }: NumericVariable): boolean {
  const plausible = (value: number): boolean => isMissing(value) || (value > 60 && value < 73_000);
  const late = values.some((value) => value > 33_000 && !isMissing(value));
  return /^dat(e|um)/i.test(name) && !format.includes('t') && late && values.every(plausible);
}

/** The trimmed texts, empty where missing. Numbers count only in a variable that is named like a date. */
function dateTexts(variable: Variable): string[] {
  if (variable.type === 'string') {
    return variable.values.map((text) => (missingFor(text.trim()) === undefined ? text.trim() : ''));
  }
  const compact = (value: number): boolean => isMissing(value) || (value > 1e7 && value < 3e7 && value % 1 === 0);
  if (!/dat[eu]|day|caldt|^v1$/i.test(variable.name) || !variable.values.every(compact)) return [];
  return Array.from(variable.values, (value) => (isMissing(value) ? '' : String(value).replace(/(..)(..)$/, '-$1-$2')));
}

/** Days come back as milliseconds, since any of them may have a time. */
function readAll(
  texts: readonly string[],
  unit: CalendarUnit,
  mask: string,
): { values: Float64Array; badRow?: number } {
  const values = new Float64Array(texts.length).fill(MISSING);
  for (const [row, text] of texts.entries()) {
    if (row % 65_536 === 0) checkInterrupt();
    if (text === '') continue;
    const clock = unit === 'd' ? CLOCK.exec(text) : null;
    const date = (clock ? `${text.slice(0, clock.index)} ${clock[1]}` : text).replace(WEEKDAY, '');
    // A year in front settles the order, even in a column that mixes spellings.
    const order = unit === 'd' && /^\d{4}\D/.test(date) ? 'YMD' : mask;
    const fullMask = order + (clock ? (clock[2] ? 'hms' : 'hm') : '');
    values[row] = parseTime(unit === 'd' ? 'c' : unit, date, fullMask, LATEST_SHORT_YEAR);
    if (isMissing(values[row])) return { values, badRow: row };
  }
  return { values };
}
