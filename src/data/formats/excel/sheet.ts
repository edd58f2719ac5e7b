import type { CellObject, WorkSheet } from '@e965/xlsx';
import { checkInterrupt } from '../../../interrupt.js';
import { valueText } from '../../display.js';
import { MILLISECONDS_A_DAY } from '../../time/civil.js';
import type { Numeral } from '../table/numeral.js';
import type { Row, RowSource } from '../table/rows.js';
import { type CellRange, clockOfSerial } from './cells.js';

const ERRORS: Readonly<Record<number, string>> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
};

function isFilled(cell: CellObject | undefined): cell is CellObject {
  return cell?.v !== undefined && cell.t !== 'z' && (cell.t !== 's' || String(cell.v).trim() !== '');
}

function gridOf(sheet: WorkSheet): readonly (readonly (CellObject | undefined)[] | undefined)[] {
  return sheet['!data'] ?? [];
}

/** The smallest block that holds every filled cell inside `within`. A sheet's own claim includes cells that are only formatted. */
export function usedRange(sheet: WorkSheet, within: Partial<CellRange> = {}): CellRange | undefined {
  let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
  const inside = (at: number, first = 0, last = Infinity): boolean => at >= first && at <= last;
  gridOf(sheet).forEach((cells, row) => {
    if (!inside(row, within.top, within.bottom)) return;
    cells?.forEach((cell, column) => {
      if (!isFilled(cell) || !inside(column, within.left, within.right)) return;
      [top, left, bottom, right] = [Math.min(top, row), Math.min(left, column), row, Math.max(right, column)];
    });
  });
  return bottom < 0 ? undefined : { top, left, bottom, right };
}

/** Presents a block of a worksheet as rows. Columns count from the block's left edge. */
export class SheetRows implements Row {
  line = 0;
  readonly count: number;
  /** The columns whose numbers are all dates. Elsewhere a date is text, so that it never passes for a number. */
  readonly dated = new Set<number>();
  private cells: readonly (CellObject | undefined)[] = [];
  private readonly dateFormats = new Map<string | number, boolean>();

  constructor(
    private readonly sheet: WorkSheet,
    private readonly range: CellRange,
    private readonly from1904: boolean,
    private readonly isDateFormat: (format: string) => boolean,
  ) {
    this.count = range.right - range.left + 1;
  }

  readonly source: RowSource = (visit) => {
    const grid = gridOf(this.sheet);
    for (let row = this.range.top; row <= this.range.bottom; row++) {
      if (row % 1024 === 0) checkInterrupt();
      this.line = row + 1;
      this.cells = grid[row] ?? [];
      if (!visit(this)) return;
    }
  };

  /** Finds the date columns from this line on. Returns how many formulas there have no stored result. */
  survey(firstLine: number, numeral: Numeral): number {
    const plain = new Set<number>();
    let uncomputed = 0;
    this.source(() => {
      for (let column = 0; column < this.count && this.line >= firstLine; column++) {
        const cell = this.cells[this.range.left + column];
        if (cell?.f && (cell.v === undefined || cell.t === 'z')) uncomputed++;
        if (this.clock(column) !== undefined) this.dated.add(column);
        else if (this.number(column, numeral)) plain.add(column);
      }
      return true;
    });
    for (const column of plain) this.dated.delete(column);
    return uncomputed;
  }

  isBlank(): boolean {
    for (let column = 0; column < this.count; column++) if (this.cell(column)) return false;
    return true;
  }

  text(column: number): string {
    const cell = this.cell(column);
    const clock = this.clock(column);
    if (clock !== undefined) {
      return valueText(clock, clock % MILLISECONDS_A_DAY === 0 ? '%tcCCYY-NN-DD' : '%tcCCYY-NN-DD_HH:MM:SS');
    }
    if (cell?.t === 'e') return ERRORS[Number(cell.v)] ?? '#N/A';
    return cell ? String(cell.t === 'b' ? Number(cell.v) : cell.v) : '';
  }

  number(column: number, numeral: Numeral): boolean {
    const cell = this.cell(column);
    const clock = this.clock(column);
    if (clock !== undefined) return this.dated.has(column) && numeral.set(clock);
    if (cell?.t === 'n' || cell?.t === 'b') return numeral.set(Number(cell.v));
    // Zeros in front mark a code, which is why it was stored as text.
    if (cell?.t !== 's' || /^0\d/.test(String(cell.v)) || !numeral.read(String(cell.v))) return false;
    numeral.feature ??= 'numbers stored as text';
    return true;
  }

  private cell(column: number): CellObject | undefined {
    const cell = column >= 0 && column < this.count ? this.cells[this.range.left + column] : undefined;
    return isFilled(cell) ? cell : undefined;
  }

  private clock(column: number): number | undefined {
    const cell = this.cell(column);
    if (cell?.t !== 'n' || cell.z === undefined) return undefined;
    if (!this.dateFormats.has(cell.z)) this.dateFormats.set(cell.z, this.isDateFormat(String(cell.z)));
    return this.dateFormats.get(cell.z) ? clockOfSerial(Number(cell.v), this.from1904) : undefined;
  }
}
