import { formatValue } from '../data/display.js';
import { calendarsOf } from '../data/time/calendars.js';
import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import { isStringFormat, numberText } from '../output/format.js';
import { displayWidth, pad } from '../output/width.js';
import type { Environment } from './environment.js';
import { evaluate, evaluateNumber } from './expression/evaluate.js';
import { parseLeadingExpression } from './expression/parse.js';
import { skipQuoted, skipUnit } from './scan.js';

const STYLE = /(?:as\s+(?:text|txt|res(?:u(?:lt?)?)?|err(?:or?)?|inp(?:ut?)?)|in\s+(?:smcl|[rygbw][a-z]*)|_asis)\b/y;
const DIRECTIVE = /_(n(?:ewline)?|col(?:umn)?|s(?:kip)?|d(?:up)?|char|c(?:ont(?:inue)?)?)(?![\w[])/y;
const FORMAT = /%(?:-?t[a-zA-Z][^\s"`(]*|-?d[^\s"`(]*|[-~]?\d+(?:[.,]\d+)?[a-z]c?)/y;
const RULE_WIDTH = 78;

/** Carries out the directives of `display`. `unfinished` is set by `_continue`. */
export function displayText(directives: string, environment: Environment): { text: string; unfinished: boolean } {
  let text = '';
  let unfinished = false;
  let format: string | undefined;
  let copies = 1;
  let column = 0;
  let at = 0;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(directives);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const write = (piece: string, times = 1): void => {
    const count = Math.max(0, Math.trunc(times)) * copies;
    checkLimit('textLength', text.length + Math.max(1, piece.length) * count);
    const written = piece.repeat(count);
    const lineStart = written.lastIndexOf('\n') + 1;
    column = (lineStart > 0 ? 0 : column) + displayWidth(written.slice(lineStart));
    text += written;
    copies = 1;
  };
  const count = (): number => {
    if (directives[at] !== '(') return 1;
    const start = at;
    at = skipUnit(directives, at);
    return evaluateNumber(directives.slice(start, at), environment);
  };
  while (at < directives.length) {
    if (match(/\s+|,,/y) || match(STYLE)) continue;
    const directive = match(DIRECTIVE)?.[1];
    const nextFormat = directive ? undefined : match(FORMAT)?.[0];
    if (nextFormat) format = nextFormat;
    else if (directive === 'char') write(String.fromCharCode(count()));
    else if (directive?.startsWith('col')) write(' ', count() - 1 - column);
    else if (directive?.startsWith('c')) unfinished = true;
    else if (directive?.startsWith('d')) copies = Math.max(0, Math.trunc(count()));
    else if (directive) write(directive.startsWith('n') ? '\n' : ' ', count());
    else if (match(/,/y)) write(' ');
    else {
      // After a quoted string, a minus sign starts the next item.
      const quoteEnd = skipQuoted(directives, at);
      const alone = quoteEnd > at && /^\s*(-|\/|$)/.test(directives.slice(quoteEnd));
      const { node, end } = parseLeadingExpression(alone ? directives.slice(0, quoteEnd) : directives, at);
      const value = evaluate(node, environment);
      const shown = typeof value === 'string' ? withoutMarkup(value, column) : value;
      if (format && isStringFormat(format) !== (typeof shown === 'string')) {
        // Stata lets a numeric format pass over a string, and uses it for nothing.
        if (typeof shown === 'number') fail(RC.typeMismatch, `type mismatch: ${format} is a format for strings`);
        format = undefined;
      }
      write(
        format
          ? formatValue(shown, format, calendarsOf(environment))
          : typeof shown === 'string'
            ? shown
            : numberText(shown, '%10.0g'),
      );
      [at, format] = [end, undefined];
    }
  }
  return { text, unfinished };
}

const STYLE_TAG =
  /^\{(?:te?xt|res(?:ult)?|err(?:or)?|inp(?:ut)?|cmd|bf|it|sf|hi|title|ul(?: on| off)?|p|p_end)(?::(.*))?\}$/;

/** Carries out the few SMCL tags that do-files use for layout, and drops those for style. */
function withoutMarkup(text: string, startColumn: number): string {
  let plain = '';
  let column = startColumn;
  for (const piece of text.split(/(\{[^{}]{1,200}\})/)) {
    const shown = markedUp(piece, column);
    plain += shown;
    column += displayWidth(shown);
    checkLimit('textLength', plain.length);
  }
  return plain;
}

function markedUp(piece: string, column: number): string {
  const [, tag, size] = /^\{(hline|space|col)(?: (\d{1,3}))?\}$/.exec(piece) ?? [];
  if (tag === 'hline') return '-'.repeat(size ? Number(size) : Math.max(0, RULE_WIDTH - column));
  if (tag) return ' '.repeat(Math.max(0, Number(size ?? 1) - (tag === 'col' ? column + 1 : 0)));
  const [, side, width, aligned] = /^\{([lr])align (\d{1,3}):(.*)\}$/.exec(piece) ?? [];
  if (side) return pad(aligned, Number(width), side === 'l' ? 'left' : 'right');
  return piece
    .replace(STYLE_TAG, '$1')
    .replace(/^\{c ([|+-])\}$/, '$1')
    .replace(/^\{c ([TB]T|[LR]T|[TB][LR]C)\}$/, '+');
}
