import { extname } from 'node:path';
import type { WorkBook } from '@e965/xlsx';
import type { Dataset } from '../../data/dataset.js';
import { columnLetters, parseCellRange } from '../../data/formats/excel/cells.js';
import { readExcel } from '../../data/formats/excel/read.js';
import { usedRange } from '../../data/formats/excel/sheet.js';
import { readWorkbook } from '../../data/formats/excel/workbook.js';
import { checkName } from '../../data/variable.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import {
  caseOption,
  DECIMAL_SEPARATOR,
  decimalMark,
  finishImport,
  IMPORT_STORES,
  letterCase,
  PARSE_DATES,
} from './importing.js';
import { CLEAR, checkMayClear, fileNamed, type Input, openInput } from './input.js';

export const importExcel: Command = {
  syntax: {
    main: { kind: 'text', label: 'filename | newnames', completes: 'paths' },
    using: 'optional',
    options: {
      clear: CLEAR,
      SHeet: { takes: 'text', label: '"name"', help: 'the sheet to read; the first with data by default' },
      CELLRAnge: { takes: 'text', label: '[start][:end]', help: 'the cells to read, such as A2:D100' },
      FIRSTrow: { help: 'take the names from the header' },
      case: caseOption('preserve'),
      ALLstring: { help: 'read every column as text' },
      DESCribe: { help: 'list the sheets and their ranges, and load nothing' },
      DECIMALSeparator: DECIMAL_SEPARATOR,
      parsedates: PARSE_DATES,
    },
  },
  help: {
    summary: 'Read an Excel workbook, .xlsx or .xls',
    details: [
      'Without firstrow, every row is an observation and the variables are named A, B, C. With it, a title above the header, blank rows and remarks under the data are skipped, each with a note.',
      'Date cells become Stata dates, and error cells such as #N/A become missing. Before using, new names go to the columns in order, or by letter as in price=C.',
    ],
    stores: {
      ...IMPORT_STORES,
      'r(N_worksheet)': 'sheets, with describe',
      'r(worksheet_#)': "a sheet's name",
      'r(range_#)': 'its range',
    },
    examples: ['sysuse usmacro', 'export excel macro, firstrow(variables)', 'import excel macro, firstrow clear'],
    seeAlso: ['export excel', 'import delimited'],
  },
  async run(args, context) {
    const { options } = args;
    if (!options.has('describe')) checkMayClear(context.data, options.has('clear'));
    const names = args.using === undefined ? [] : words(args.main.replace(/\s*=\s*/g, '='));
    if (names.length > 0 && options.has('firstrow'))
      fail(RC.conflictingOptions, 'new names and firstrow may not be combined');
    const range = options.string('cellrange');
    const name = fileNamed(args);
    const workbook = await readWorkbook((await openWorkbook(name, context)).bytes(), name, { sheetStubs: true });
    if (options.has('describe')) return describeSheets(workbook, context);
    const { data, notes } = await readExcel(workbook, {
      sheet: options.string('sheet'),
      range: range ? parseCellRange(range) : undefined,
      firstRow: options.has('firstrow'),
      letterCase: letterCase(options),
      allStrings: options.has('allstring'),
      decimalMark: decimalMark(options),
    });
    return finishImport(name, { data: names.length > 0 ? renamed(data, names) : data, notes }, options, context);
  },
};

async function openWorkbook(name: string, context: Context): Promise<Input> {
  try {
    return await openInput(name, '.xls', context);
  } catch (error) {
    if (extname(name) || !(error instanceof ArchlabError && error.code === RC.fileNotFound)) throw error;
    return openInput(name, '.xlsx', context);
  }
}

function renamed(data: Dataset, names: readonly string[]): Dataset {
  const variables = names.map((written, at) => {
    const [name, letters] = written.split('=');
    const variable = letters ? data.find(letters.toUpperCase()) : data.variables[at];
    return { ...(variable ?? fail(RC.tooManyVariables, `there is no column for ${written}`)), name: checkName(name) };
  });
  return data.withVariables(variables);
}

function describeSheets({ SheetNames, Sheets }: WorkBook, context: Context): Results {
  const rows = SheetNames.map((name) => {
    const used = usedRange(Sheets[name] ?? {});
    return [
      name,
      used ? `${columnLetters(used.left)}${used.top + 1}:${columnLetters(used.right)}${used.bottom + 1}` : '',
    ];
  });
  context.print({ kind: 'table', columns: [{ divider: true }, { align: 'left' }], head: [['Sheet', 'Range']], rows });
  const named = rows.flatMap(([name, range], at) => [
    [`worksheet_${at + 1}`, name],
    [`range_${at + 1}`, range],
  ]);
  return { N_worksheet: rows.length, ...Object.fromEntries(named) };
}
