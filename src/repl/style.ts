/** Only the terminal's own colours, and neither yellow, white nor black, so that light and dark themes both read. */
const CODES = {
  strong: [1, 22],
  faint: [2, 22],
  selected: [7, 27],
  wrong: [31, 39],
  string: [32, 39],
  macro: [35, 39],
  warning: [35, 39],
  name: [36, 39],
} as const;

export type Style = keyof typeof CODES;

/** A styled stretch of a text. Spans are in order and never overlap. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly style: Style;
}

export const CLEAR_SCREEN = '\x1b[H\x1b[2J';

export function styled(style: Style | undefined, text: string): string {
  return style && text !== '' ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text;
}

export function unstyled(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with the escape character
  return text.replace(/\x1b\[[\d;]*m/g, '');
}

/** The part of `text` from `start` to `end` in the styles of the spans, and in `base` between them. */
export function styledRange(text: string, spans: readonly Span[], start: number, end: number, base?: Style): string {
  let result = '';
  let at = start;
  for (const span of spans) {
    if (span.end <= at || span.start >= end) continue;
    const from = Math.max(at, span.start);
    const to = Math.min(end, span.end);
    result += styled(base, text.slice(at, from)) + styled(span.style, text.slice(from, to));
    at = to;
  }
  return result + styled(base, text.slice(at, end));
}
