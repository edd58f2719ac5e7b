import { fail, RC } from '../../../errors.js';
import { MILLISECONDS_A_DAY } from '../../time/civil.js';

/** A block of cells. Rows and columns count from 0, and the last ones are inside it. */
export interface CellRange {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Reads `B3:D20`. Either corner may be left out, or be a column's letters alone. */
export function parseCellRange(text: string): Partial<CellRange> {
  const parts = /^([A-Z]{1,3})?([1-9]\d{0,6})?(?::([A-Z]{1,3})?([1-9]\d{0,6})?)?$/.exec(
    text.toUpperCase().replace(/[\s$]/g, ''),
  );
  if (!parts) fail(RC.syntax, `${text} is not a range of cells`, 'Write it as A2:D100, A2 or :D100.');
  const column = (letters?: string): number | undefined =>
    letters ? [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
  const row = (digits?: string): number | undefined => (digits ? Number(digits) - 1 : undefined);
  const [left, top, right, bottom] = [column(parts[1]), row(parts[2]), column(parts[3]), row(parts[4])];
  if ((left ?? 0) > (right ?? Infinity) || (top ?? 0) > (bottom ?? Infinity))
    fail(RC.syntax, `the range ${text} ends before it starts`);
  return { top, left, bottom, right };
}

/** Excel's number for 1 January 1960. It counts a 29 February 1900, its day 60, which never was. */
const SERIAL_OF_1960 = 21_916;
const DAYS_FROM_1900_TO_1904 = 1462;

/** Milliseconds since 1960. */
export function clockOfSerial(serial: number, from1904: boolean): number {
  const days = from1904 ? serial + DAYS_FROM_1900_TO_1904 : serial >= 0 && serial < 60 ? serial + 1 : serial;
  return Math.round((days - SERIAL_OF_1960) * MILLISECONDS_A_DAY);
}

/** Undefined before March 1900, where spreadsheets disagree or have no dates. */
export function serialOfClock(clock: number, from1904: boolean): number | undefined {
  const serial = clock / MILLISECONDS_A_DAY + SERIAL_OF_1960;
  if (from1904) return serial >= DAYS_FROM_1900_TO_1904 ? serial - DAYS_FROM_1900_TO_1904 : undefined;
  return serial > 60 ? serial : undefined;
}
