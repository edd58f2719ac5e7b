import { fail, RC } from '../../../errors.js';
import { plural } from '../../../output/format.js';
import { Dataset } from '../../dataset.js';
import { Column } from './column.js';
import { isFootnote } from './header.js';
import { Numeral } from './numeral.js';
import { cellKind, excerpt, type Row, type RowSource, TextRow } from './rows.js';

/** Which rows of a file are observations. */
export interface Body {
  readonly source: RowSource;
  readonly header: TextRow | undefined;
  readonly firstLine: number;
  readonly lastLine: number;
  /** By column: whether it holds numbers or dates. Without it, no footnotes are looked for. */
  readonly typed: readonly boolean[] | undefined;
  readonly keepBlankRows: boolean;
  /** How many rows before `firstLine` Stata would have taken for observations. */
  readonly skippedAbove: number;
}

export interface ColumnPlan {
  /** About how many rows there are. */
  readonly capacity: number;
  /** The first column and one past the last, from 0. */
  readonly range: readonly [number, number];
  /** How many cells a row should have, if that is known. */
  readonly width: number | undefined;
  readonly declared: (column: number) => Column['declared'];
}

const MOST_FOOTNOTES = 50;
const scratch = new Numeral();

/** Visits the observations. Returns notes on the rows that it passed over, and how many observations precede each. */
export function eachObservation(body: Body, take: (row: Row) => void): { notes: string[]; skipped: number[] } {
  const skipped = new Array<number>(body.skippedAbove).fill(0);
  let taken = 0;
  const visit = (row: Row): void => {
    take(row);
    taken++;
  };
  const { source, header, firstLine, lastLine, typed, keepBlankRows } = body;
  let footnotes: TextRow[] = [];
  let [blanks, trailingBlanks, repeatedHeaders] = [0, 0, 0];
  source((row) => {
    if (row.line < firstLine) return true;
    if (row.line > lastLine) return false;
    if (row.isBlank() && !keepBlankRows) {
      trailingBlanks++;
      // Stata too passes over a line with nothing on it, but not a row of empty cells.
      if (row.count > 1) skipped.push(taken);
      return true;
    }
    if (typed && (trailingBlanks > 0 || mayBeRemark(row, typed))) {
      const copy = TextRow.of(row);
      if (header && typed.includes(true) && header.cells.every((cell, at) => cell === copy.text(at))) {
        repeatedHeaders++;
        skipped.push(taken);
        return true;
      }
      if (footnotes.length < MOST_FOOTNOTES && isFootnote(copy, typed, trailingBlanks > 0)) {
        footnotes.push(copy);
        return true;
      }
    }
    if (footnotes.length > 0) {
      for (const held of footnotes) visit(held);
      footnotes = [];
    }
    blanks += trailingBlanks;
    trailingBlanks = 0;
    visit(row);
    return true;
  });
  skipped.push(...footnotes.map(() => taken));
  const notes = [
    blanks > 0 ? `skipped ${plural(blanks, 'blank row')}` : '',
    repeatedHeaders > 0 ? `skipped ${plural(repeatedHeaders, 'repeat')} of the header` : '',
    skippedNote(footnotes, 'below the data'),
  ].filter(Boolean);
  return { notes, skipped };
}

/** A quick test that spares nearly every observation the full one. */
function mayBeRemark(row: Row, typed: readonly boolean[]): boolean {
  if (row.number(0, scratch)) return false;
  const first = row.text(0).charCodeAt(0);
  return (
    !(first >= 48 && first <= 57) &&
    (typed[0] || !row.number(typed.indexOf(true), scratch) || /total|^#|:/i.test(row.text(0)))
  );
}

export function skippedNote(rows: readonly TextRow[], where: string): string {
  if (rows.length === 0) return '';
  const first = excerpt(rows[0].cells.filter(Boolean).join(' '));
  return `skipped ${plural(rows.length, 'line')} ${where} (line ${rows[0].line}: ${first})`;
}

export function gatherColumns(
  body: Body,
  plan: ColumnPlan,
  notes: string[],
): { columns: Column[]; rows: number; skipped: number[] } {
  const { capacity, range, width, declared } = plan;
  const columns: Column[] = [];
  const empty = new TextRow(0, []);
  let rows = 0;
  let shortRows = 0;
  let firstShortLine = 0;
  const widen = (count: number): void => {
    const end = Math.min(count, range[1]);
    Dataset.checkSize(capacity, end - range[0]);
    while (range[0] + columns.length < end) {
      const index = range[0] + columns.length;
      const column = new Column(index, capacity, declared(index));
      for (let row = 0; row < rows; row++) column.add(empty);
      columns.push(column);
    }
  };
  widen(width ?? body.header?.count ?? 0);
  const named = body.header ? body.header.cells.findLastIndex((cell) => cell !== '') + 1 : 0;
  const passedOver = eachObservation(body, (row) => {
    if (width === undefined) {
      if (Math.min(row.count, range[1]) > range[0] + columns.length) widen(row.count);
    } else if (row.count > width) checkNothingBeyond(row, width);
    else if (row.count < named && !row.isBlank() && shortRows++ === 0) firstShortLine = row.line;
    for (let at = 0; at < columns.length; at++) columns[at].add(row);
    rows++;
  });
  notes.push(...passedOver.notes);
  if (shortRows > 0) {
    notes.push(
      `${plural(shortRows, 'row')} had fewer fields than the header (first: line ${firstShortLine}); the rest are missing`,
    );
  }
  return { columns, rows, skipped: passedOver.skipped };
}

/** An extra field means that the cells before it may be in the wrong columns. */
function checkNothingBeyond(row: Row, width: number): void {
  for (let column = width; column < row.count; column++) {
    if (cellKind(row.text(column)) === 'empty') continue;
    fail(
      RC.badData,
      `line ${row.line} has ${row.count} fields, and the header has ${width}`,
      `A value that holds the delimiter needs quotes. Otherwise name the delimiter with delimiters(), the header's line with varnames(), or the columns with colrange(1:${row.count}).`,
    );
  }
}
