import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { fail, RC } from '../../../errors.js';
import { checkInterrupt } from '../../../interrupt.js';
import { isMissing } from '../../../numeric/missing.js';
import type { Dataset } from '../../dataset.js';
import { valueLabelsOf, valueText } from '../../display.js';
import type { Calendars } from '../../time/business.js';
import { MILLISECONDS_A_DAY } from '../../time/civil.js';
import { calendarDay, parseDateFormat } from '../../time/format.js';
import { withoutLeapSeconds } from '../../time/units.js';
import type { Variable } from '../../variable.js';
import { shortestDecimal } from '../decimal.js';
import { columnLetters, serialOfClock } from './cells.js';
import { usedRange } from './sheet.js';
import { findSheet } from './workbook.js';

export interface ExcelStyle {
  readonly type: 'xlsx' | 'xls';
  readonly sheet: string;
  /** Keeps the cells of an existing sheet that the data do not cover. */
  readonly modify?: boolean;
  /** The upper-left cell, from 0. */
  readonly top: number;
  readonly left: number;
  readonly headings?: 'variables' | 'varlabels';
  readonly valueLabels: boolean;
  /** The text of a missing value. The cell is left empty without it. */
  readonly missing?: string;
  readonly calendars?: Calendars;
}

/** Marks a workbook as one that holds nothing but cells, so that adding a sheet can lose nothing. */
export const AUTHOR = 'archlab';

const MOST = { xlsx: { rows: 1_048_576, columns: 16_384 }, xls: { rows: 65_536, columns: 256 } };
const MOST_CELLS = 5_000_000;
const MOST_CHARACTERS = 32_767;

/** The bytes of a workbook with the data on one sheet. Text goes into text cells, which a spreadsheet never runs. */
export async function writeExcel(data: Dataset, style: ExcelStyle, existing?: WorkBook): Promise<Buffer> {
  const { type, top, left, headings } = style;
  const firstRow = top + (headings ? 1 : 0);
  checkFits(data, style, firstRow);
  const { utils, write } = await import('@e965/xlsx');
  const workbook = existing ?? { ...utils.book_new(), Props: { Author: AUTHOR, LastAuthor: AUTHOR } };
  const name = findSheet(workbook, style.sheet);
  const sheet: WorkSheet = name && style.modify ? workbook.Sheets[name] : {};
  const grid: (CellObject | undefined)[][] = sheet['!data'] ?? [];
  const from1904 = Boolean(workbook.Workbook?.WBProps?.date1904);
  for (let row = top; row < firstRow + data.rows; row++) grid[row] ??= [];
  for (const [at, variable] of data.variables.entries()) {
    checkInterrupt();
    if (headings) grid[top][left + at] = textCell((headings === 'varlabels' && variable.label) || variable.name);
    const cellAt = cellMaker(data, variable, style, from1904);
    for (let row = 0; row < data.rows; row++) grid[firstRow + row][left + at] = cellAt(row);
    sheet['!cols'] ??= [];
    // A date in too narrow a column shows as ####.
    if (parseDateFormat(variable.format)) sheet['!cols'][left + at] = { wch: 20 };
  }
  sheet['!data'] = grid as CellObject[][];
  const { bottom, right } = usedRange(sheet) ?? { bottom: 0, right: 0 };
  sheet['!ref'] = `A1:${columnLetters(right)}${bottom + 1}`;
  if (name) workbook.Sheets[name] = sheet;
  else utils.book_append_sheet(workbook, sheet, style.sheet);
  // The reader leaves blank rows out of a grid, and the writer needs them all.
  for (const each of Object.values(workbook.Sheets)) {
    const lastRow = utils.decode_range(each['!ref'] ?? 'A1').e.r;
    each['!data'] = interruptible(Array.from({ length: lastRow + 1 }, (_, row) => each['!data']?.[row] ?? []));
  }
  return write(workbook, { type: 'buffer', bookType: type, bookSST: true, compression: true });
}

/** The library writes a workbook in one long call. Its visits to the rows are the only chance to stop it. */
function interruptible<Row>(rows: Row[]): Row[] {
  return new Proxy(rows, {
    get(target, key) {
      checkInterrupt();
      return Reflect.get(target, key);
    },
  });
}

function checkFits(data: Dataset, { type, left, sheet }: ExcelStyle, firstRow: number): void {
  if (!/^[^\\/?*[\]:]{1,31}$/.test(sheet) || /^'|'$|^history$/i.test(sheet)) {
    fail(RC.syntax, `"${sheet}" cannot name a sheet`, 'Use up to 31 characters, and none of \\ / ? * [ ] :');
  }
  const { rows, columns } = MOST[type];
  if (
    firstRow + data.rows > rows ||
    left + data.variables.length > columns ||
    data.rows * data.variables.length > MOST_CELLS
  ) {
    const limits = `${rows} rows, ${columns} columns and ${MOST_CELLS} cells`;
    fail(
      RC.limit,
      `the data do not fit in an .${type} sheet, of at most ${limits}`,
      'Use export delimited or export parquet.',
    );
  }
}

function textCell(text: string): CellObject | undefined {
  if (text.length > MOST_CHARACTERS)
    fail(RC.limit, `a text of ${text.length} characters does not fit in an Excel cell`);
  return text === '' ? undefined : { t: 's', v: text };
}

function cellMaker(
  data: Dataset,
  variable: Variable,
  style: ExcelStyle,
  from1904: boolean,
): (row: number) => CellObject | undefined {
  if (variable.type === 'string') return (row) => textCell(variable.values[row] || (style.missing ?? ''));
  const { type, values, format } = variable;
  const labels = style.valueLabels ? valueLabelsOf(data, variable) : undefined;
  const date = parseDateFormat(format);
  return (row) => {
    const value = values[row];
    const label = labels?.get(value);
    if (label !== undefined || isMissing(value)) return textCell(label ?? style.missing ?? '');
    if (!date || date.unit === 'y' || date.unit === 'g') return { t: 'n', v: shortestDecimal(type, value) };
    const timed = date.unit === 'c' || date.unit === 'C';
    const clock = timed
      ? date.unit === 'C'
        ? withoutLeapSeconds(value)
        : value
      : calendarDay(value, date, style.calendars) * MILLISECONDS_A_DAY;
    const serial = isMissing(clock) ? undefined : serialOfClock(clock, from1904);
    if (serial === undefined) return textCell(valueText(value, format, style.calendars));
    return { t: 'n', v: serial, z: timed ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd' };
  };
}
