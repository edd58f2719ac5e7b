import { fail, RC } from '../errors.js';
import { isMissing, missingText, orMissing } from '../numeric/missing.js';
import { pad } from './width.js';

const NUMBER_FORMAT = /^%(-?)(0?)(\d{1,3})([.,])(\d{1,2})([gfe])(c?)$/;
const HEXADECIMAL = '%21x';
const STRING_FORMAT = /^%([-~]?)(\d{1,4})s$/;

export function isNumberFormat(format: string): boolean {
  return NUMBER_FORMAT.test(format) || format === HEXADECIMAL;
}

export function isStringFormat(format: string): boolean {
  return STRING_FORMAT.test(format);
}

/** Writes a number in a `%w.dg`, `%w.df`, `%w.de` or `%21x` format, padded to the format's width. */
export function formatNumber(value: number, format = '%9.0g'): string {
  if (format === HEXADECIMAL) return hexadecimal(value);
  const parts = NUMBER_FORMAT.exec(format) ?? fail(RC.invalidFormat, `invalid numeric format ${format}`);
  const [, left, zeros, widthText, point, decimals, style, commas] = parts;
  const width = Number(widthText);
  if (isMissing(value)) return pad(missingText(value), width, left ? 'left' : 'right');
  let digits = unsignedDigits(Math.abs(value), style, width, Number(decimals));
  if (commas) digits = withCommas(digits, style === 'g' ? width - 1 : Number.POSITIVE_INFINITY);
  if (point === ',') digits = digits.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  const sign = value < 0 ? '-' : '';
  if (zeros && !left) return sign + digits.padStart(width - sign.length, '0');
  return pad(sign + digits, width, left ? 'left' : 'right');
}

/** The same without padding, for a number inside a sentence. */
export function numberText(value: number, format = '%9.0g'): string {
  return formatNumber(value, format).trim();
}

/** A whole number with thousands separators. */
export function countText(count: number): string {
  return withCommas(String(count), Number.POSITIVE_INFINITY);
}

/** `3 observations`, `1 observation`. */
export function plural(count: number, noun: string): string {
  return `${countText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a`, `a and b`, `a, b and c`. */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** The shortest text that reads back as the same double, written as Stata would: `.5`, `1e-07`. */
export function exactText(value: number): string {
  if (isMissing(value)) return missingText(value);
  return padExponent(String(value).replace(/^(-?)0\./, '$1.'));
}

export function formatString(value: string, format: string): string {
  const [, flag, width] = STRING_FORMAT.exec(format) ?? fail(RC.invalidFormat, `invalid string format ${format}`);
  return pad(value, Number(width), flag === '-' ? 'left' : flag === '~' ? 'center' : 'right');
}

function unsignedDigits(size: number, style: string, width: number, decimals: number): string {
  if (style === 'e') return exponential(size, decimals || Math.max(1, width - 7));
  if (style === 'g') return general(size, width, decimals);
  const fixed = size.toFixed(decimals);
  // A number too wide for its format is still written in full, until an exponent is much shorter.
  return size < 1e21 && (fixed.length <= width + 3 || size < 1e9) ? fixed : exponential(size, Math.max(1, width - 7));
}

/** `%w.0g` keeps one place for the sign and one for the point, and fills the rest with digits. */
function general(size: number, width: number, significant: number): string {
  if (size === 0) return '0';
  const room = Math.min(Math.max(width - 2, 1), 20);
  if (significant === 0 && Number.isInteger(size) && size < 1e5) return String(size);
  const rounded = significant > 0 ? Number(size.toPrecision(significant)) : size;
  const whole = rounded < 1 ? 0 : Math.floor(rounded).toFixed(0).length;
  if (Math.round(rounded) < 10 ** Math.max(room, 5) && rounded >= 1e-5) {
    const limit = significant > 0 ? significant - 1 - Math.floor(Math.log10(rounded)) : room;
    const fixed = rounded.toFixed(Math.max(0, Math.min(room - whole, limit)));
    const trimmed = fixed.includes('.') ? fixed.replace(/\.?0*$/, '').replace(/^0/, '') : fixed;
    if (trimmed !== '') return trimmed;
  }
  const decimals = Math.min(Math.max(1, width - 7), 17);
  return exponential(size, significant > 0 ? Math.min(decimals, significant - 1) : decimals);
}

/** Every bit of a double: 1.5 is `+1.8000000000000X+000`, where X is a power of 2, in hexadecimal too. */
function hexadecimal(value: number): string {
  const [bits] = new BigUint64Array(Float64Array.of(orMissing(value)).buffer);
  const biased = Number((bits >> 52n) & 0x7ffn);
  const power = biased === 0 && value !== 0 ? -1022 : biased - 1023;
  const fraction = (bits & (2n ** 52n - 1n)).toString(16).padStart(13, '0');
  const exponent = `${power < 0 ? '-' : '+'}${Math.abs(power).toString(16).padStart(3, '0')}`;
  return `${value < 0 ? '-' : '+'}${Number(biased > 0)}.${fraction}X${exponent}`;
}

function exponential(size: number, decimals: number): string {
  return padExponent(size.toExponential(Math.min(decimals, 100)));
}

function padExponent(digits: string): string {
  return digits.replace(/e([+-])(\d)$/, 'e$10$2');
}

function withCommas(digits: string, room: number): string {
  if (digits.includes('e')) return digits;
  const grouped = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  return grouped.length <= room ? grouped : digits;
}
