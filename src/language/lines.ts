import { skipQuoted } from './scan.js';

/** One command or comment, however many lines of the source it takes. */
export interface Line {
  /** Without comments and line joins. Empty for a comment. */
  readonly text: string;
  /** As written. */
  readonly source: string;
  /** Where it starts in the source, from 1. */
  readonly number: number;
}

export interface Lines {
  readonly lines: Line[];
  /** What the source ended in the middle of, if anything. */
  readonly unfinished?: 'comment' | 'continuation';
  /** Whether `#delimit ;` is in force at the end. */
  readonly semicolons: boolean;
}

const DELIMIT =
  /[ \t]*#[ \t]*d(?:e(?:l(?:i(?:m(?:it?)?)?)?)?)?(?![a-z])[ \t]*(?:(;|cr\b)[ \t;]*)?(?:(?:\/\/|\/\*|\*)[^\n]*)?(?:\n|$)/y;

/** Splits source into commands: removes the three kinds of comment, joins `///` lines and follows `#delimit`. */
export function readLines(given: string, startWithSemicolons = false): Lines {
  const source = given.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const lines: Line[] = [];
  let semicolons = startWithSemicolons;
  let unfinished: Lines['unfinished'];
  let number = 1;
  for (let at = 0; at < source.length; ) {
    DELIMIT.lastIndex = at;
    const directive = DELIMIT.exec(source);
    const read = directive ? { text: '', end: DELIMIT.lastIndex } : readCommand(source, at, semicolons);
    const written = source.slice(at, read.end);
    if (directive) semicolons = directive[1] !== 'cr';
    unfinished = 'unfinished' in read ? read.unfinished : undefined;
    const text = directive ? `#delimit ${semicolons ? ';' : 'cr'}` : read.text.trim();
    if (written.trim() !== '') lines.push({ text, source: written.trim(), number });
    number += written.split('\n').length - 1;
    at = read.end;
  }
  return { lines, unfinished, semicolons };
}

function readCommand(
  source: string,
  start: number,
  semicolons: boolean,
): { text: string; end: number; unfinished?: Lines['unfinished'] } {
  let knownEnd = -1;
  const lineEnd = (from: number): number => {
    if (from > knownEnd) knownEnd = source.indexOf('\n', from);
    if (knownEnd < 0) knownEnd = source.length;
    return knownEnd;
  };
  let text = '';
  let begun = false;
  let remark = false;
  let joined = false;
  let at = start;
  while (at < source.length) {
    const mark = source[at];
    if (source.startsWith('/*', at)) {
      at = skipComment(source, at);
      if (at < 0) return { text, end: source.length, unfinished: 'comment' };
    } else if (source.startsWith('//', at) && (at === start || /\s/.test(source[at - 1]))) {
      joined = source[at + 2] === '/' && begun;
      at = lineEnd(at) + (joined ? 1 : 0);
    } else if ((mark === ';' && semicolons) || (mark === '\n' && !(semicolons && begun))) {
      return { text, end: at + 1 };
    } else {
      // `*` starts a comment in Stata, and `?` in TSP.
      if (!begun && (mark === '*' || mark === '?')) remark = true;
      if (!/\s/.test(mark)) [begun, joined] = [true, false];
      const quoted = !remark && (mark === '"' || mark === '`') ? skipQuoted(source.slice(at, lineEnd(at)), 0) : 0;
      if (!remark) text += quoted > 0 ? source.slice(at, at + quoted) : /\s/.test(mark) ? ' ' : mark;
      at += Math.max(1, quoted);
    }
  }
  return { text, end: source.length, unfinished: joined || (semicolons && begun) ? 'continuation' : undefined };
}

/** The index just past a block comment, which may nest, or -1 if it is not closed. */
function skipComment(source: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let found = marks.exec(source); found; found = marks.exec(source)) {
    depth += found[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}
