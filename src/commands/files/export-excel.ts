import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { WorkBook } from '@e965/xlsx';
import { readBytes, writeAtomically } from '../../data/formats/disk.js';
import { parseCellRange } from '../../data/formats/excel/cells.js';
import { findSheet, readWorkbook } from '../../data/formats/excel/workbook.js';
import { AUTHOR, type ExcelStyle, writeExcel } from '../../data/formats/excel/write.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { unquote } from '../../language/scan.js';
import { note } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { exportedPart, exportSyntax, reportSaved } from './exporting.js';
import { fileNamed } from './input.js';

interface SheetChoice {
  readonly name: string | undefined;
  readonly change: string | undefined;
}

export const exportExcel: Command = {
  syntax: exportSyntax({
    SHeet: { takes: 'text', label: '"name"[, modify | replace]', help: 'the sheet, and what to do if it exists' },
    SHEETMODify: { help: 'the same as sheet(, modify): write over only the cells needed' },
    SHEETREPlace: { help: 'the same as sheet(, replace): empty the sheet first' },
    cell: { takes: 'text', label: 'start', help: 'the upper-left cell; A1 by default' },
    FIRSTrow: { takes: 'choice', choices: ['VARiables', 'VARLabels'], help: 'put names or labels in the first row' },
    MISSing: { takes: 'text', label: '"text"', help: 'write this for a missing value' },
  }),
  help: {
    summary: 'Write an Excel workbook, .xlsx or .xls',
    details: [
      'Dates become Excel dates, and text is never a formula. A new sheet() is added to a workbook that archlab wrote. Changing any other workbook needs modify or replace in sheet(), and keeps its cells but not its styles or charts.',
    ],
    examples: [
      'sysuse usmacro',
      'export excel macro, firstrow(variables)',
      'export excel quarter cpi using macro, sheet(prices)',
    ],
    seeAlso: ['import excel', 'export delimited'],
  },
  async run(args, context) {
    const { options } = args;
    const name = fileNamed(args);
    const data = exportedPart(args, context);
    const sheet = sheetChoice(options);
    const path = context.outputPath(name, '.xlsx', options.has('replace') || Boolean(sheet.name ?? sheet.change));
    const existing =
      existsSync(path) && !options.has('replace') ? await workbookToChange(path, name, sheet, context) : undefined;
    const { top = 0, left = 0 } = parseCellRange(options.string('cell') ?? 'A1');
    const style: ExcelStyle = {
      type: extname(path).toLowerCase() === '.xls' ? 'xls' : 'xlsx',
      sheet: sheet.name ?? existing?.SheetNames[0] ?? 'Sheet1',
      modify: sheet.change === 'modify',
      top,
      left,
      headings: options.choice('firstrow') as ExcelStyle['headings'],
      valueLabels: !options.has('nolabel'),
      missing: options.string('missing'),
      calendars: calendarsOf(context),
    };
    writeAtomically(path, await writeExcel(data, style, existing));
    reportSaved(name, '.xlsx', context);
  },
};

function sheetChoice(options: Options): SheetChoice {
  const written = options.text('sheet') ?? '';
  const [, name, suboption] = /^(.*?)\s*,\s*(modify|replace)$/.exec(written) ?? ['', written];
  const change = suboption ?? ['modify', 'replace'].find((word) => options.has(`sheet${word}`));
  if (change && options.has('replace')) {
    fail(RC.conflictingOptions, `replace starts a new workbook, so it may not be combined with a sheet's ${change}`);
  }
  return { name: unquote(name) || undefined, change };
}

async function workbookToChange(
  path: string,
  file: string,
  { name, change }: SheetChoice,
  context: Context,
): Promise<WorkBook> {
  const workbook = await readWorkbook(readBytes(path), file);
  // A spreadsheet that saves the file puts its user's name here.
  const ours = workbook.Props?.LastAuthor === AUTHOR;
  if (!change && findSheet(workbook, name ?? '')) {
    fail(
      RC.fileExists,
      `worksheet ${name} already exists`,
      `Write sheet("${name}", replace) or sheet("${name}", modify).`,
    );
  }
  if (!change && !ours) {
    fail(
      RC.fileExists,
      `file ${file} already exists`,
      `sheet("${name}", replace) adds the sheet, but drops the workbook's styles and charts.`,
    );
  }
  if (!ours) context.print(note("the workbook's cells are kept, but not its styles or charts"));
  return workbook;
}
