import { fail, RC } from '../errors.js';
import { checkInterrupt } from '../interrupt.js';

/** If a quoted string starts at `at`, the index just past its end; otherwise `at`. An unclosed one runs to the end. */
export function skipQuoted(text: string, at: number): number {
  if (text[at] === '"') {
    const close = text.indexOf('"', at + 1);
    return close < 0 ? text.length : close + 1;
  }
  if (!text.startsWith('`"', at)) return at;
  let depth = 0;
  for (let next = at; next < text.length; next++) {
    if (text.startsWith('`"', next)) depth++;
    else if (text.startsWith(`"'`, next)) depth--;
    else continue;
    next++;
    if (depth === 0) return next + 1;
  }
  return text.length;
}

/** The index just past the quoted string, the bracketed group or the single character at `at`. */
export function skipUnit(text: string, at: number): number {
  let depth = 0;
  let next = at;
  do {
    const past = skipQuoted(text, next);
    if (past === next) {
      if (text[next] === '(' || text[next] === '[') depth++;
      else if (text[next] === ')' || text[next] === ']') depth--;
    }
    next = Math.max(past, next + 1);
  } while (depth > 0 && next < text.length);
  return next;
}

/** Where `target` first stands outside quotes and brackets, or -1. */
export function indexOfTop(text: string, target: string, from = 0): number {
  for (let at = from; at < text.length; at = skipUnit(text, at)) if (text.startsWith(target, at)) return at;
  return -1;
}

/** Splits at each separator outside quotes and brackets. The parts are not trimmed. */
export function splitTop(text: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = indexOfTop(text, separator); at >= 0; at = indexOfTop(text, separator, start)) {
    parts.push(text.slice(start, at));
    start = at + separator.length;
  }
  return [...parts, text.slice(start)];
}

/** Splits at spaces outside quotes and brackets. Quotes stay on their words. */
export function words(text: string): string[] {
  return splitAtSpaces(text, skipUnit);
}

/** Splits at spaces outside quotes only, as a macro's list is split, and removes the quotes. */
export function listItems(text: string): string[] {
  return splitAtSpaces(text, (within, at) => Math.max(at + 1, skipQuoted(within, at))).map(unquote);
}

function splitAtSpaces(text: string, skip: (text: string, at: number) => number): string[] {
  const found: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const start = at;
    while (at < text.length && !/\s/.test(text[at])) at = skip(text, at);
    if (at > start) found.push(text.slice(start, at));
  }
  return found;
}

/** Trims, and removes one pair of plain or compound quotes if they enclose the whole text. */
export function unquote(text: string): string {
  const trimmed = text.trim();
  if (trimmed.length < 2 || skipQuoted(trimmed, 0) !== trimmed.length) return trimmed;
  if (trimmed.startsWith('"')) return trimmed.endsWith('"') ? trimmed.slice(1, -1) : trimmed;
  return trimmed.endsWith(`"'`) ? trimmed.slice(2, -2) : trimmed;
}

/** The insides of `(a) (b)`, or undefined if anything stands outside the parentheses. */
export function parenthesised(text: string): string[] | undefined {
  const groups: string[] = [];
  for (let at = 0; at < text.length; ) {
    const end = skipUnit(text, at);
    if (text[at] === '(' && text[end - 1] === ')' && end - at > 1) groups.push(text.slice(at + 1, end - 1).trim());
    else if (!/\s/.test(text[at])) return undefined;
    at = end;
  }
  return groups.length > 0 ? groups : undefined;
}

/** Refuses text whose brackets or quotes do not pair up. */
export function checkBalanced(text: string): void {
  const expected: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const past = skipQuoted(text, at);
    const mark = text[at];
    if (past > at) {
      if (past - at < 2 || text[past - 1] !== (mark === '"' ? '"' : "'")) fail(RC.unbalanced, 'a quote is not closed');
      at = past - 1;
    } else if (mark === '(' || mark === '[') expected.push(mark === '(' ? ')' : ']');
    else if ((mark === ')' || mark === ']') && expected.pop() !== mark) fail(RC.unbalanced, `too many '${mark}'`);
  }
  if (expected.length > 0) fail(RC.unbalanced, `a closing '${expected.at(-1)}' is missing`);
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** Reads a plain decimal number, and nothing else that JavaScript would take for one. */
export function readNumber(text: string): number | undefined {
  const trimmed = text.trim();
  return NUMBER.test(trimmed) && Number.isFinite(Number(trimmed)) ? Number(trimmed) : undefined;
}

/** The first word and the trimmed rest. */
export function firstWord(text: string): [word: string, rest: string] {
  const trimmed = text.trim();
  const end = trimmed.search(/\s/);
  return end < 0 ? [trimmed, ''] : [trimmed.slice(0, end), trimmed.slice(end).trim()];
}

/** Whether a name fits a pattern in which `*` stands for any text and `?` for one character. */
export function matchesWildcard(name: string, pattern: string): boolean {
  const letters = [...name];
  const marks = [...pattern];
  let mark = 0;
  let star = -1;
  let resume = 0;
  for (let letter = 0; letter < letters.length; ) {
    if (letter === resume) checkInterrupt();
    if (marks[mark] === '*') [star, resume] = [mark++, letter];
    else if (marks[mark] === '?' || marks[mark] === letters[letter]) [mark, letter] = [mark + 1, letter + 1];
    else if (star < 0) return false;
    else [mark, letter] = [star + 1, ++resume];
  }
  return marks.slice(mark).every((rest) => rest === '*');
}
