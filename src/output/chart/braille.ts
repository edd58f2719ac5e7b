/** Unicode's bit for each dot of a braille cell, by row and then column. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

/** A cell shows only the dots of its highest level, so a line stays visible over a band or a bar. */
export const LEVEL = { band: 1, reference: 2, bar: 3, line: 4 } as const;

export interface Pen {
  readonly level: number;
  /** An entry of the terminal's 256 colours, or 0 for the ordinary text colour. */
  readonly color: number;
}

/** A grid of characters, each of 2 by 4 dots. Dots are counted from the top left. */
export class BrailleCanvas {
  readonly width: number;
  readonly height: number;
  private readonly dots: Uint8Array;
  private readonly levels: Uint8Array;
  private readonly colors: Uint8Array;
  private readonly glyphs: (string | undefined)[] = [];

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.width = columns * 2;
    this.height = rows * 4;
    this.dots = new Uint8Array(columns * rows);
    this.levels = new Uint8Array(columns * rows);
    this.colors = new Uint8Array(columns * rows);
  }

  dot(x: number, y: number, pen: Pen): void {
    const cell = this.claim(x, y, pen);
    if (cell >= 0) this.dots[cell] |= DOT_BITS[(y & 3) * 2 + (x & 1)];
  }

  /** Puts a character in place of the cell that holds this dot. */
  glyph(x: number, y: number, character: string, pen: Pen): void {
    const cell = this.claim(x, y, pen);
    if (cell < 0) return;
    this.glyphs[cell] = character;
    this.colors[cell] = pen.color;
  }

  lines(color: boolean): string[] {
    return Array.from({ length: this.rows }, (_, row) => {
      let line = '';
      let run = '';
      let runColor = 0;
      for (let cell = row * this.columns; cell < (row + 1) * this.columns; cell++) {
        const character = this.glyphs[cell] ?? (this.dots[cell] ? String.fromCharCode(0x2800 + this.dots[cell]) : ' ');
        if (color && character !== ' ' && this.colors[cell] !== runColor) {
          line += tinted(run, runColor);
          run = '';
          runColor = this.colors[cell];
        }
        run += character;
      }
      return line + tinted(run, runColor);
    });
  }

  private claim(x: number, y: number, { level, color }: Pen): number {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) return -1;
    const cell = (y >> 2) * this.columns + (x >> 1);
    if (level < this.levels[cell]) return -1;
    if (level > this.levels[cell]) {
      this.levels[cell] = level;
      this.dots[cell] = 0;
      this.glyphs[cell] = undefined;
    }
    if (this.glyphs[cell] === undefined) this.colors[cell] = color;
    return cell;
  }
}

export function tinted(text: string, color: number): string {
  return color === 0 || text === '' ? text : `\x1b[38;5;${color}m${text}\x1b[39m`;
}

/** The nearest of the 256 colours that shows on both light and dark backgrounds. Near-black becomes the text colour. */
export function terminalColor(hex: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  const brightest = Math.max(red, green, blue);
  if (brightest - Math.min(red, green, blue) < 24) return brightest < 80 ? 0 : 244;
  const lightness = 0.3 * red + 0.59 * green + 0.11 * blue;
  const adjust = (part: number): number =>
    lightness > 150 ? (part * 150) / lightness : part + Math.max(0, 100 - lightness);
  // The colour cube's levels are 0, 95, 135, 175, 215 and 255.
  const level = (part: number): number => (part < 48 ? 0 : Math.min(5, Math.max(1, Math.round((part - 55) / 40))));
  const [r, g, b] = [red, green, blue].map(adjust).map(level);
  return 16 + 36 * r + 6 * g + b;
}
