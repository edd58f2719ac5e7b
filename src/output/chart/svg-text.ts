import { escapeMarkup } from '../markup.js';
import { displayWidth } from '../width.js';

export const INK = '#222222';
export const LEADING = 1.3;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export const round = (value: number): number => Math.round(value * 100) / 100;

/** About how wide text is in DejaVu Sans. It errs on the wide side. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const character of text) {
    if (/[ijlI.,:;'|! ]/.test(character)) ems += 0.32;
    else if (/[frt()\-/[\]]/.test(character)) ems += 0.41;
    else if (/[mwMW%@]/.test(character)) ems += 0.97;
    else ems += /[A-Z&<>=+]/.test(character) ? 0.74 : 0.635 * displayWidth(character);
  }
  return ems * size;
}

/** Breaks text at its line breaks, and at spaces where it would pass `width`. No text gives no lines. */
export function wrapText(text: string | undefined, size: number, width: number): string[] {
  if (!text) return [];
  return text.split('\n').flatMap((given) => {
    const [first, ...words] = given.split(' ');
    const lines = [first];
    for (const word of words) {
      if (textWidth(`${lines.at(-1)} ${word}`, size) > width) lines.push(word);
      else lines[lines.length - 1] += ` ${word}`;
    }
    return lines;
  });
}

export interface TextStyle {
  readonly size: number;
  readonly anchor?: 'start' | 'middle' | 'end';
  /** Degrees anticlockwise about the anchor. */
  readonly angle?: number;
}

/** Lines of text, the top of the first at `top`. */
export function textLines(lines: readonly string[], x: number, top: number, style: TextStyle): string {
  const { size, anchor = 'middle', angle = 0 } = style;
  if (lines.length === 0) return '';
  const texts = lines.map(
    (line, at) => `<text y="${round(size * (at * LEADING + 0.95))}">${escapeMarkup(line)}</text>`,
  );
  const transform = `translate(${round(x)},${round(top)})${angle ? ` rotate(${-angle})` : ''}`;
  return `<g transform="${transform}" font-size="${round(size)}" text-anchor="${anchor}">${texts.join('')}</g>`;
}
