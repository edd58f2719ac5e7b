import { displayWidth, printable, wrap } from '../width.js';

/** A user's text on one line of at most `width` columns. */
export function clipped(text: string, width: number): string {
  const line = printable(text).replace(/\n/g, ' ');
  if (displayWidth(line) <= width) return line;
  let kept = '';
  for (const character of line) {
    if (displayWidth(kept + character) >= width) break;
    kept += character;
  }
  return width > 0 ? `${kept}…` : '';
}

/** A user's text wrapped to `width` columns. No text gives no lines. */
export function fitted(text: string | undefined, width: number): string[] {
  return text ? wrap(printable(text), width).map((line) => clipped(line, width)) : [];
}
