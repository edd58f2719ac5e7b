import { MISSING } from '../../numeric/missing.js';
import { dayOf, monthNamed } from './civil.js';
import { type CalendarUnit, clockOf, periodOf, timeOfDay, toDay, withLeapSeconds } from './units.js';

interface Mask {
  /** The codes in order, such as `DMYhm`. `#` skips a word or a number. */
  readonly codes: string;
  /** The 19 of `MD19Y`. */
  readonly century: number | undefined;
}

/** The numbers read from a text, by their mask codes. */
type Fields = Partial<Record<string, number>>;

const ALLOWED_CODES: Readonly<Record<CalendarUnit, string>> = {
  c: 'YMDhms#',
  C: 'YMDhms#',
  d: 'YMDhms#',
  w: 'YW#',
  m: 'YM#',
  q: 'YQ#',
  h: 'YH#',
  y: 'Y#',
};

const masks = new Map<string, Mask | undefined>();

function readMask(unit: CalendarUnit, mask: string): Mask | undefined {
  const key = unit + mask;
  if (masks.has(key)) return masks.get(key);
  const spelled = 'cCd'.includes(unit) ? mask : mask.toUpperCase();
  const century = /(\d\d)\s*Y/.exec(spelled)?.[1];
  const codes = spelled.replace(/\d\d\s*Y/, 'Y').replace(/\s/g, '');
  const valid = codes && [...codes].every((code) => ALLOWED_CODES[unit].includes(code)) && !/([^#]).*\1/.test(codes);
  const read = valid ? { codes, century: century ? Number(century) : undefined } : undefined;
  masks.set(key, read);
  return read;
}

/** Cuts digits that run together, as in `20060125`, into the fields that come next. The year takes four if it can. */
function splitDigits(digits: string, codes: string): string[] | undefined {
  const widthOf = (code: string, year: number): number => (code === 'Y' ? year : 'QH'.includes(code) ? 1 : 2);
  for (let count = codes.replace(/#.*/, '').length; count > 1; count--) {
    for (const year of [4, 2]) {
      const widths = [...codes.slice(0, count)].map((code) => widthOf(code, year));
      // Only a whole date, or a time, is cut: `200601` is never the year and month of a date whose day is lost.
      const whole = count === codes.length || !/[YMD]/.test(codes[count]);
      if (!whole || widths.reduce((sum, width) => sum + width) !== digits.length) continue;
      let end = 0;
      return widths.map((width) => {
        end += width;
        return digits.slice(end - width, end);
      });
    }
  }
  return undefined;
}

function fullYear(digits: string, century: number | undefined, topYear: number | undefined): number {
  const year = Number(digits);
  if (digits.length > 2) return year;
  if (century !== undefined) return century * 100 + year;
  return topYear === undefined ? Number.NaN : year + 100 * Math.floor((topYear - year) / 100);
}

function readFields(text: string, unit: CalendarUnit, mask: Mask, topYear?: number): Fields | undefined {
  const { codes, century } = mask;
  const hasTime = codes.includes('h');
  const meridiem = hasTime ? /(?<![a-z])([ap])\.?m\b\.?/i.exec(text) : null;
  let rest = meridiem ? text.replace(meridiem[0], ' ') : text;
  const fraction = codes.includes('s') ? /(?<=:\d+:\d+)\.\d+/.exec(rest)?.[0] : undefined;
  if (fraction) rest = rest.replace(/(?<=:\d+:\d+)\.\d+/, '');
  // The letter in `1987q3` only separates the numbers.
  const tokens = (rest.match(/\d+|\p{L}+/gu) ?? []).filter((token) => unit === 'd' || token.toLowerCase() !== unit);
  const fields: Fields = {};
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at];
    if (code === '#') continue;
    if (at >= tokens.length) return undefined;
    const numeric = tokens[at] < 'A';
    if (numeric && tokens[at].length > (code === 'Y' ? 4 : 2)) {
      const parts = splitDigits(tokens[at], codes.slice(at));
      if (!parts) return undefined;
      tokens.splice(at, 1, ...parts);
    }
    if (!numeric) fields[code] = code === 'M' ? monthNamed(tokens[at]) : Number.NaN;
    else fields[code] = code === 'Y' ? fullYear(tokens[at], century, topYear) : Number(tokens[at]);
  }
  if (tokens.length > codes.length && !codes.endsWith('#')) return undefined;
  if (fraction) fields.s = (fields.s ?? 0) + Number(fraction.slice(0, 4));
  if (meridiem && fields.h !== undefined) {
    if (fields.h > 12) return undefined;
    fields.h = (fields.h % 12) + (meridiem[1].toLowerCase() === 'p' ? 12 : 0);
  }
  return fields;
}

/**
 * Reads a text whose parts come in the order of `mask`, as `date()`, `clock()` and `monthly()` do. A year of two
 * digits needs a century in the mask or a `topYear`, the latest it may mean. Missing if the text does not fit.
 */
export function parseTime(unit: CalendarUnit, text: string, mask: string, topYear?: number): number {
  const read = readMask(unit, mask);
  const fields = read && readFields(text, unit, read, topYear);
  if (!fields) return MISSING;
  const year = fields.Y ?? 1960;
  if (unit === 'y') return toDay('y', year) === MISSING ? MISSING : year;
  if (unit !== 'c' && unit !== 'C' && unit !== 'd') return periodOf(unit, year, fields[unit.toUpperCase()] ?? 1);
  const day = dayOf(year, fields.M ?? 1, fields.D ?? 1);
  const clock = clockOf(day, timeOfDay(fields.h ?? 0, fields.m ?? 0, fields.s ?? 0));
  if (unit === 'd') return clock === MISSING ? MISSING : day;
  return unit === 'c' ? clock : withLeapSeconds(clock);
}

const CLOCK_MASKS = ['DMYhms', 'DMYhm', 'hms', 'hm'];

/** Reads a time as it is typed in a command: `01jan2000`, `1987q3`, `1jan2000 09:30`. Missing if it is not one. */
export function parseLiteral(unit: CalendarUnit, text: string): number {
  const period = unit === 'y' ? 'Y' : `Y${unit.toUpperCase()}`;
  for (const mask of unit === 'c' || unit === 'C' ? CLOCK_MASKS : [unit === 'd' ? 'DMY' : period]) {
    const time = parseTime(unit, text, mask);
    if (time !== MISSING) return time;
  }
  return MISSING;
}
