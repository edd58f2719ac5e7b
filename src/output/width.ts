import type { Alignment } from './blocks.js';

const PLAIN = /^[ -~]*$/;
const PLAIN_LINES = /^[ -~\n]*$/;

/** Shows control characters as symbols, so that text from a file can never drive the terminal. Keeps line breaks. */
export function printable(text: string): string {
  if (PLAIN_LINES.test(text)) return text;
  return text
    .replace(/\r\n/g, '\n')
    .replace(/\t/g, '    ')
    .replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (mark) =>
      mark < ' ' ? String.fromCharCode(0x2400 + mark.charCodeAt(0)) : '\ufffd',
    );
}

/** The terminal columns that text takes: two for East Asian characters and emoji, none for combining marks. */
export function displayWidth(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const character of text) {
    if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) continue;
    const wide =
      /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\p{Emoji_Presentation}]/u;
    width += wide.test(character) ? 2 : 1;
  }
  return width;
}

export function pad(text: string, width: number, align: Alignment): string {
  const spare = Math.max(0, width - displayWidth(text));
  const before = align === 'left' ? 0 : align === 'right' ? spare : Math.floor(spare / 2);
  return ' '.repeat(before) + text + ' '.repeat(spare - before);
}

/** Breaks prose into lines at spaces. Lines after the first start with `indent`. */
export function wrap(prose: string, width: number, indent = ''): string[] {
  const lines: string[] = [];
  for (const given of prose.split('\n')) {
    let line: string | undefined;
    for (const word of given.split(' ')) {
      if (line === undefined) line = (lines.length > 0 ? indent : '') + word;
      else if (displayWidth(line) + 1 + displayWidth(word) <= width) line += ` ${word}`;
      else {
        lines.push(line);
        line = indent + word;
      }
    }
    lines.push(line ?? '');
  }
  return lines;
}

/** Shortens a name as Stata's tables do: `a_long_variable` in 12 becomes `a_long_var~e`. */
export function abbreviate(name: string, width: number): string {
  const characters = [...name];
  if (characters.length <= width) return name;
  return `${characters.slice(0, Math.max(1, width - 2)).join('')}~${characters.at(-1)}`;
}
