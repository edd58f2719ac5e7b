import type { Sheet } from '../../commands/prompt/terminal.js';
import { clipped } from '../../output/chart/terminal-text.js';
import { countText } from '../../output/format.js';
import { displayWidth, pad } from '../../output/width.js';
import type { GridView, Key, Size } from '../protocol.js';

/** The heading, its rule, and the two lines at the foot. */
const FIXED_ROWS = 4;
const NARROWEST = 6;
const WIDEST = 32;
const GAP = 2;

const ALIASES: Readonly<Record<string, string>> = {
  k: 'up',
  j: 'down',
  h: 'left',
  l: 'right',
  b: 'pageup',
  ' ': 'pagedown',
  g: 'home',
  G: 'end',
  '^': 'ctrl-a',
  $: 'ctrl-e',
  tab: 'right',
  'shift-tab': 'left',
  q: 'escape',
  'ctrl-c': 'escape',
};

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
const pageOf = ({ rows }: Size): number => Math.max(1, rows - FIXED_ROWS);

/** A place in a sheet. Only the cells on the screen are ever formatted, so the sheet's length does not matter. */
export class Browser {
  private row = 0;
  private column = 0;
  private top = 0;
  private left = 0;
  /** The observation number being typed. */
  private digits = '';
  /** A column only ever widens, so that the grid keeps still while it scrolls. */
  private readonly widths: number[] = [];

  constructor(private readonly sheet: Sheet) {}

  press({ name, text }: Key, size: Size): 'close' | undefined {
    const { rows, columns } = this.sheet;
    const typed = name === 'text' && text ? text : name;
    const key = ALIASES[typed] ?? typed;
    const { digits } = this;
    this.digits = /^\d$/.test(key) ? (digits + key).slice(0, 9) : key === 'backspace' ? digits.slice(0, -1) : '';
    if (key === 'escape' && digits === '') return 'close';
    const paged = key === 'pagedown' ? pageOf(size) : key === 'pageup' ? -pageOf(size) : 0;
    const down = { up: -1, down: 1, home: -rows.length, end: rows.length }[key] ?? paged;
    const across = { left: -1, right: 1, 'ctrl-a': -columns.length, 'ctrl-e': columns.length }[key] ?? 0;
    this.top += paged;
    this.row = clamp(this.row + down, 0, rows.length - 1);
    this.column = clamp(this.column + across, 0, columns.length - 1);
    if (key === 'enter' && digits !== '') {
      const found = rows.findIndex((row) => row + 1 >= Number(digits));
      this.top = this.row = found < 0 ? rows.length - 1 : found;
    }
    return undefined;
  }

  view(size: Size): GridView {
    const { rows, columns } = this.sheet;
    const height = Math.min(pageOf(size), rows.length);
    this.top = clamp(clamp(this.top, this.row - height + 1, this.row), 0, rows.length - height);
    const shownRows = Array.from({ length: height }, (_, at) => this.top + at);
    const margin = String(rows[rows.length - 1] + 1).length + 1;
    const shown = this.fitColumns(shownRows, size.columns - margin - 3);
    const cell = (text: string, { column, width }: (typeof shown)[number]): string =>
      pad(clipped(text, width), width, columns[column].numeric ? 'right' : 'left');
    const { name, label, exact } = columns[this.column];
    const detail = `${name}[${rows[this.row] + 1}] = ${exact(this.row)}${label && `  (${label})`}`;
    return {
      head: shown.map((each) => cell(columns[each.column].name, each)),
      rows: shownRows.map((row) => ({
        number: String(rows[row] + 1).padStart(margin),
        cells: shown.map((each) => cell(columns[each.column].text(row), each)),
      })),
      selected: { row: this.row - this.top, column: this.column - this.left },
      detail: this.digits === '' ? detail : `go to observation ${this.digits}`,
      position: `row ${countText(this.row + 1)} of ${countText(rows.length)}, column ${this.column + 1} of ${columns.length}`,
    };
  }

  /** As many columns as fit, scrolled no further than it takes to show the selected one. */
  private fitColumns(rows: readonly number[], room: number): { column: number; width: number }[] {
    const widthOf = (column: number): number => {
      const { name, text } = this.sheet.columns[column];
      const needed = [name, ...rows.map(text)].map((each) => displayWidth(clipped(each, WIDEST)));
      this.widths[column] = Math.max(this.widths[column] ?? NARROWEST, ...needed);
      return clamp(this.widths[column], 1, room - GAP);
    };
    let first = this.column;
    for (let used = widthOf(first) + GAP; first > this.left; first--) {
      used += widthOf(first - 1) + GAP;
      if (used > room) break;
    }
    this.left = first;
    const shown = [];
    for (let column = first, used = 0; column < this.sheet.columns.length; column++) {
      const width = widthOf(column);
      used += width + GAP;
      if (used > room && shown.length > 0) break;
      shown.push({ column, width });
    }
    return shown;
  }
}
