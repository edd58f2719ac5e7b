import { MISSING, parseMissing } from '../../../numeric/missing.js';
import { POWERS_OF_TEN } from '../decimal.js';

export type Mark = '.' | ',';

const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[1-9]\d{0,2}([,. '’])(?:(?:\d{3}\1)*|(?:\d\d,)+)\d{3}(?:(?!\1)([.,])\d*)?$/;
const DRESSED = /^([+-]?) ?([$€£¥₹]?) ?([+-]?)([\d.,][\d.,'’ ]*?) ?([$€£¥₹]?)(-?)$/;
const WITH_POINT = /^\d+\.\d+$/;
const LONGEST = 400;
/** Up to this many, the digits and a power of ten are exact as doubles, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;

const MISSING_WORDS =
  /^(n\/?a|n\.a\.?|<na>|nan|nat|nd|null|none|nil|missing|\\n|[+-]?inf(inity)?|[-–—]+|\.\.\.?|\?|#n\/?a( n\/a)?|#nv|#(div\/0|value|num|ref|null)!|#name\?)$/i;

/** The missing value that a cell's trimmed text stands for, if it does. */
export function missingFor(text: string): number | undefined {
  return text === '' || MISSING_WORDS.test(text) ? MISSING : parseMissing(text);
}

/** The number last read from a cell, and what its spelling shows. One is reused, so that reading allocates nothing. */
export class Numeral {
  value = 0;
  /** The decimal mark that `value` assumes, if the spelling has a point or a comma. */
  mark: Mark | undefined;
  /** Set for a spelling such as 1,234, in which the mark could separate thousands instead. */
  ambiguous = false;
  /** What else had to be understood, such as `thousands separators`. */
  feature: string | undefined;

  set(value: number, mark?: Mark, ambiguous = false, feature?: string): true {
    this.value = value;
    this.mark = mark;
    this.ambiguous = ambiguous;
    this.feature = feature;
    return true;
  }

  /** Reads `text` from `start` up to `end`. False if that is not a number. */
  read(text: string, start = 0, end = text.length): boolean {
    if (start === end) return false;
    const first = text.charCodeAt(start);
    const from = first === 45 || first === 43 ? start + 1 : start;
    if (end - from > EXACT_DIGITS + 1) {
      // Doubles written in full are common, and their digits cannot be added up exactly anyway.
      const long = text.slice(from, end);
      if (WITH_POINT.test(long)) return this.set(first === 45 ? 0 - Number(long) : Number(long), '.');
    }
    let digits = 0;
    let markAt = -1;
    for (let at = from; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
      else if ((code === 46 || code === 44) && markAt < 0) markAt = at;
      // A date fails here, and is by far the commonest text.
      else if (code === 47 || code === 58 || (code === 45 && at > from && at < end - 1)) return false;
      else return this.readUnusual(text.slice(start, end));
    }
    const count = end - from - (markAt < 0 ? 0 : 1);
    if (count === 0) return false;
    const decimals = markAt < 0 ? 0 : end - markAt - 1;
    const mark = markAt < 0 ? undefined : text.charCodeAt(markAt) === 46 ? '.' : ',';
    const size = count <= EXACT_DIGITS ? digits / POWERS_OF_TEN[decimals] : decimalValue(text.slice(from, end), mark);
    const ambiguous = decimals === 3 && count > 3 && count <= 6 && text.charCodeAt(from) !== 48;
    return this.set(first === 45 ? 0 - size : size, mark, ambiguous);
  }

  private readUnusual(written: string): boolean {
    if (written.length > LONGEST || !/[\d０-９]/.test(written)) return false;
    const text = (/[０-９]/.test(written) ? written.normalize('NFKC') : written).trim().replace(/^[−–]/, '-');
    if (PLAIN.test(text)) {
      if (!/e/i.test(text)) return this.read(text);
      const mark = text.includes(',') ? ',' : text.includes('.') ? '.' : undefined;
      return this.set(decimalValue(text, mark), mark);
    }
    const bracketed = /^([$€£¥₹]?) ?\((.+)\)$/.exec(text);
    const parts = DRESSED.exec((bracketed ? `-${bracketed[1]}${bracketed[2]}` : text).replace(/\s+/g, ' '));
    if (!parts) return false;
    const [, sign, before, innerSign, body, after, lastSign] = parts;
    const signs = sign + innerSign + lastSign;
    if (signs.length > 1 || !(PLAIN.test(body) ? this.read(body) : this.readGrouped(body))) return false;
    if (signs === '-') this.value = 0 - this.value;
    if (bracketed || lastSign) this.feature = bracketed ? 'parentheses for negative numbers' : 'trailing minus signs';
    else if (before || after) this.feature = 'currency signs';
    return true;
  }

  private readGrouped(body: string): boolean {
    const parts = GROUPED.exec(body);
    if (!parts) return false;
    const separator = parts[1];
    const mark = separator === ',' ? '.' : separator === '.' ? ',' : (parts[2] as Mark | undefined);
    return this.set(decimalValue(body.replaceAll(separator, ''), mark), mark, false, 'thousands separators');
  }
}

function decimalValue(text: string, mark: Mark | undefined): number {
  return Number(mark === ',' ? text.replace(',', '.') : text);
}
