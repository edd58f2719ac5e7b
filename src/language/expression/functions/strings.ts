import { formatValue, isValidFormat } from '../../../data/display.js';
import { checkLimit } from '../../../limits.js';
import { isMissing, MISSING, parseMissing } from '../../../numeric/missing.js';
import { abbreviate } from '../../../output/width.js';
import { matchesWildcard, readNumber } from '../../scan.js';
import { type FunctionTable, numeric, textual, withMissing } from './definition.js';

/** Stata's plain string functions count UTF-8 bytes, and its `u` functions count characters. */
const bytes = (text: string): Buffer => Buffer.from(text);

/** `start` counts from 1, or back from the end if negative. A missing `length` runs to the end. */
function span(size: number, start: number, length: number): [number, number] {
  const first = start < 0 ? size + start : start - 1;
  return first < 0 || length < 1 || isMissing(start) ? [0, 0] : [first, Math.min(size, first + length)];
}

export function substitute(text: string, from: string, to: string, count: number): string {
  if (from === '') return text;
  const parts = text.split(from);
  const replaced = Math.max(0, Math.min(parts.length - 1, Math.trunc(count)));
  checkLimit('textLength', text.length + replaced * (to.length - from.length));
  return [parts.slice(0, replaced + 1).join(to), ...parts.slice(replaced + 1)].join(from);
}

export function substituteWords(text: string, from: string, to: string, count: number): string {
  checkLimit('textLength', text.length + (text.split(from).length - 1) * to.length);
  let left = count;
  return text.replace(/\S+/g, (word) => (word === from && left-- > 0 ? to : word));
}

const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);
const position = (index: number, text: string): number => (index < 0 ? 0 : Buffer.byteLength(text.slice(0, index)) + 1);

const lower = textual('s', (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()));
const upper = textual('s', (text: string) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()));
const proper = textual('s', (text: string) =>
  text.replace(/[A-Za-z]+/g, (word) => word[0].toUpperCase() + word.slice(1).toLowerCase()),
);
const trim = textual('s', (text: string) => text.replace(/^ +|(?<! ) +$/g, ''));
const ltrim = textual('s', (text: string) => text.replace(/^ +/, ''));
const rtrim = textual('s', (text: string) => text.replace(/(?<! ) +$/, ''));
const itrim = textual('s', (text: string) => text.replace(/(?<=\S) {2,}(?=\S)/g, ' '));
const length = numeric('s', (text: string) => Buffer.byteLength(text));
const strpos = numeric('ss', (text: string, part: string) => position(text.indexOf(part), text));
const reverse = textual('s', (text: string) => [...text].reverse().join(''));
const subinstr = withMissing(textual('sssn', substitute));
const strmatch = numeric('ss', matchesWildcard);
const string = withMissing(
  textual('nS', (value, format = '%9.0g') => (isValidFormat(format) ? formatValue(value, format).trim() : '')),
);

export const stringFunctions: FunctionTable = {
  ...{ lower, upper, proper, trim, ltrim, rtrim, itrim, length, strpos, reverse, subinstr, strmatch, string },
  ...{ strlower: lower, strupper: upper, strproper: proper, strlen: length, strreverse: reverse },
  ...{ strtrim: trim, strltrim: ltrim, strrtrim: rtrim, stritrim: itrim },
  ...{ strofreal: string, index: strpos, match: strmatch, usubinstr: subinstr },
  real: numeric('s', (text: string) => readNumber(text) ?? parseMissing(text.trim()) ?? MISSING),
  substr: withMissing(
    textual('snn', (text: string, start, count) =>
      bytes(text).toString('utf8', ...span(bytes(text).length, start, count)),
    ),
  ),
  usubstr: withMissing(
    textual('snn', (text: string, start, count) => [...text].slice(...span([...text].length, start, count)).join('')),
  ),
  strrpos: numeric('ss', (text: string, part: string) => position(text.lastIndexOf(part), text)),
  ustrlen: numeric('s', (text: string) => [...text].length),
  ustrpos: numeric('ss', (text: string, part: string) =>
    text.includes(part) ? [...text.slice(0, text.indexOf(part))].length + 1 : 0,
  ),
  ustrlower: textual('s', (text: string) => text.toLowerCase()),
  ustrupper: textual('s', (text: string) => text.toUpperCase()),
  ustrtrim: textual('s', (text: string) => text.trim()),
  subinword: withMissing(textual('sssn', substituteWords)),
  word: textual('sn', (text: string, index) =>
    index === 0 ? '' : (wordsOf(text).at(index < 0 ? index : index - 1) ?? ''),
  ),
  wordcount: numeric('s', (text: string) => wordsOf(text).length),
  abbrev: textual('sn', (text: string, width) => abbreviate(text, Math.max(5, width))),
  char: textual('n', (code) => (code >= 1 && code < 256 ? String.fromCharCode(code) : '')),
  uchar: textual('n', (code) => (code >= 1 && code <= 0x10ffff ? String.fromCodePoint(Math.trunc(code)) : '')),
  strtoname: textual('s', (text: string) =>
    text
      .replace(/\W/g, '_')
      .replace(/^(?=\d)/, '_')
      .slice(0, 32),
  ),
};
