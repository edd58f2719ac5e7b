import type { WorkBook } from '@e965/xlsx';
import { fail, RC } from '../../../errors.js';
import { plural } from '../../../output/format.js';
import { clockVariable } from '../clock-variable.js';
import type { Loaded } from '../loaded.js';
import { type LetterCase, variableNames } from '../names.js';
import { skippedNote } from '../table/gather.js';
import { findTableStart, type TableStart } from '../table/header.js';
import { type Mark, Numeral } from '../table/numeral.js';
import { readTable } from '../table/read.js';
import { sampleRows, type TextRow } from '../table/rows.js';
import { type CellRange, columnLetters } from './cells.js';
import { SheetRows, usedRange } from './sheet.js';
import { findSheet, sheetList } from './workbook.js';

export interface ExcelOptions {
  readonly sheet?: string;
  readonly range?: Partial<CellRange>;
  /** Takes names from the header. Without it, every row is an observation and columns are named by letter. */
  readonly firstRow?: boolean;
  readonly letterCase?: LetterCase;
  readonly allStrings?: boolean;
  /** The decimal mark of numbers that are stored as text. */
  readonly decimalMark?: Mark;
}

/** A sheet with one column of fewer rows than this is taken for a cover page, if another holds more. */
const COVER_ROWS = 6;
const MOST_CELLS = 20_000_000;

export async function readExcel(workbook: WorkBook, options: ExcelOptions = {}): Promise<Loaded> {
  const { SSF } = await import('@e965/xlsx');
  const notes: string[] = [];
  const name = chooseSheet(workbook, options.sheet, notes);
  const sheet = workbook.Sheets[name];
  const used =
    usedRange(sheet, options.range) ??
    fail(RC.badData, `sheet "${name}" has no data${options.range ? ' in that range' : ''}`);
  const range = { ...used, top: options.range?.top ?? used.top, left: options.range?.left ?? used.left };
  checkExtent(range, name);
  const rows = new SheetRows(sheet, range, Boolean(workbook.Workbook?.WBProps?.date1904), SSF.is_date);

  const sample = sampleRows(rows.source);
  const found = findTableStart(sample);
  const start = options.firstRow ? headerOf(sample, found, options.range?.top !== undefined) : undefined;
  if (start) notes.push(skippedNote(start.above, 'above the header'), skippedNote(start.between, 'under the header'));
  else if (found.header && found.typed.includes(true))
    notes.push(`row ${found.header.line} looks like names; the option firstrow uses them`);
  const header = start?.header;
  const firstLine = ((start?.between.at(-1) ?? header)?.line ?? range.top) + 1;
  const uncomputed = rows.survey(firstLine, new Numeral());
  if (uncomputed > 0)
    notes.push(
      `${plural(uncomputed, 'formula')} had no stored result and became missing; open and save the file in a spreadsheet`,
    );

  let indices: readonly number[] = [];
  const table = readTable(
    {
      source: rows.source,
      header,
      firstLine,
      lastLine: Infinity,
      typed: options.range?.bottom === undefined ? start?.typed : undefined,
      keepBlankRows: !header,
      skippedAbove: header ? firstLine - (sample[0].line + 1) : 0,
    },
    {
      capacity: range.bottom + 2 - firstLine,
      range: [0, rows.count],
      width: rows.count,
      declared: () => (options.allStrings ? 'string' : undefined),
    },
    {
      real: 'double',
      marks: {
        declared: options.decimalMark,
        usual: { '.': '.' },
        hint: 'Say which with decimalseparator(".") or decimalseparator(",").',
      },
      describe(columns) {
        indices = columns;
        const headings = columns.map((column) => header?.text(column).trim().replace(/\s+/g, ' ') ?? '');
        const names = variableNames(headings, options.letterCase ?? 'preserve', (at) =>
          columnLetters(range.left + columns[at]),
        );
        return names.map((each, at) => ({ name: each, label: headings[at].slice(0, 80) }));
      },
    },
  );
  const variables = table.data.variables.map((variable, at) =>
    variable.type !== 'string' && rows.dated.has(indices[at])
      ? clockVariable(variable.name, variable.values, variable.label)
      : variable,
  );
  return { data: table.data.withVariables(variables), notes: [...notes.filter(Boolean), ...table.notes] };
}

/** One stray cell in a far corner makes a small file stand for billions of empty ones. */
function checkExtent({ top, left, bottom, right }: CellRange, sheet: string): void {
  if ((bottom - top + 1) * (right - left + 1) <= MOST_CELLS) return;
  const cause = `sheet "${sheet}" reaches to ${columnLetters(right)}${bottom + 1}, which is more than ${MOST_CELLS} cells`;
  fail(RC.limit, cause, 'Name the cells that hold the data with cellrange().');
}

function chooseSheet(workbook: WorkBook, wanted: string | undefined, notes: string[]): string {
  if (wanted !== undefined) {
    return (
      findSheet(workbook, wanted) ??
      fail(RC.fileNotFound, `worksheet ${wanted} not found`, `The sheets are ${sheetList(workbook)}.`)
    );
  }
  const ranges = workbook.SheetNames.map((name) => ({ name, used: usedRange(workbook.Sheets[name] ?? {}) }));
  const filled = ranges.flatMap(({ name, used }) =>
    used ? [{ name, cover: used.left === used.right && used.bottom - used.top < COVER_ROWS }] : [],
  );
  const { name } = filled.find(({ cover }) => !cover) ?? filled[0] ?? fail(RC.badData, 'the workbook has no data');
  if (filled.length > 1 || name !== workbook.SheetNames[0])
    notes.push(`read sheet "${name}" of ${sheetList(workbook)}; sheet() picks another`);
  return name;
}

/** The user has said that there is a header, so one is taken even if it holds numbers. A range says where it is. */
function headerOf(sample: readonly TextRow[], found: TableStart, atTop: boolean): TableStart {
  if (atTop) return { ...found, header: sample[0], above: [], between: [] };
  return { ...found, header: found.header ?? sample[found.above.length] };
}
