import { looksLikeDate } from './dates.js';
import { missingFor, Numeral } from './numeral.js';

/** One row of a text file or a worksheet. It is valid only during the visit. Cells past `count` are empty. */
export interface Row {
  /** Where it starts in the file, from 1. */
  readonly line: number;
  readonly count: number;
  isBlank(): boolean;
  text(column: number): string;
  /** Reads the cell into `numeral`, if it is a number. */
  number(column: number, numeral: Numeral): boolean;
}

/** Visits the rows in order until `visit` returns false. It can be called again. */
export type RowSource = (visit: (row: Row) => boolean) => void;

/** A lasting copy of a row. */
export class TextRow implements Row {
  constructor(
    readonly line: number,
    readonly cells: readonly string[],
  ) {}

  static of(row: Row): TextRow {
    return new TextRow(
      row.line,
      Array.from({ length: row.count }, (_, column) => row.text(column)),
    );
  }

  get count(): number {
    return this.cells.length;
  }

  isBlank(): boolean {
    return this.cells.every((cell) => cell.trim() === '');
  }

  text(column: number): string {
    return this.cells[column] ?? '';
  }

  number(column: number, numeral: Numeral): boolean {
    return numeral.read(this.text(column));
  }
}

const SAMPLE = { rows: 200, fewestRows: 20, cells: 4000 };

/** The first rows that are not blank, from which the delimiter and the header are worked out. */
export function sampleRows(source: RowSource): TextRow[] {
  const sample: TextRow[] = [];
  let cells = 0;
  source((row) => {
    if (row.isBlank()) return true;
    sample.push(TextRow.of(row));
    cells += row.count;
    return sample.length < (cells < SAMPLE.cells ? SAMPLE.rows : SAMPLE.fewestRows);
  });
  return sample;
}

/** A `value` is a number, a percentage or a date. */
export type CellKind = 'empty' | 'missing' | 'value' | 'text';

const scratch = new Numeral();

export function cellKind(cell: string): CellKind {
  if (scratch.read(cell)) return 'value';
  const text = cell.trim();
  if (text === '') return 'empty';
  if (looksLikeDate(text) || (text.endsWith('%') && scratch.read(text.slice(0, -1)))) return 'value';
  return missingFor(text) === undefined ? 'text' : 'missing';
}

/** A cell's text, short enough to quote in a message. */
export function excerpt(text: string): string {
  const line = text.slice(0, 200).trim().replace(/\s+/g, ' ');
  return `"${line.length > 40 ? `${line.slice(0, 37)}...` : line}"`;
}
