import { type DelimitedStyle, writeDelimited } from '../../data/formats/delimited/write.js';
import { writeAtomically } from '../../data/formats/disk.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { note } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { exportedPart, exportSyntax, reportSaved } from './exporting.js';
import { delimiterText } from './import-delimited.js';
import { fileNamed } from './input.js';

const DELIMITER = { takes: 'text', label: '"char"|tab', help: 'what separates fields' } as const;

export const exportDelimited: Command = {
  syntax: exportSyntax({
    DELIMiter: DELIMITER,
    noVARnames: { help: 'leave out the line of names' },
    DATAFmt: { help: 'write numbers in their display formats' },
    Quote: { help: 'put all text in double quotes' },
  }),
  help: {
    summary: 'Write a CSV or other delimited text file',
    details: [
      'Writes UTF-8, with every digit of each number, dates in their display format, and nothing for a missing value. Text that a spreadsheet could run as a formula gets an apostrophe in front.',
    ],
    examples: ['sysuse sp500', 'export delimited prices', 'export delimited date ret using falls if ret < -5'],
    seeAlso: ['import delimited', 'export excel', 'save'],
  },
  run(args, context) {
    const { options } = args;
    exportText(args, context, '.csv', {
      delimiter: delimiterText(options.text('delimiter') ?? 'comma'),
      names: !options.has('novarnames'),
      quoteText: options.has('quote'),
      displayFormats: options.has('datafmt'),
    });
  },
};

export const outsheet: Command = {
  syntax: {
    ...exportSyntax({
      Comma: { help: 'separate fields by commas, not tabs' },
      DELIMiter: DELIMITER,
      noNames: { help: 'leave out the line of names' },
      noQuote: { help: 'quote only the text that needs it' },
    }),
    main: { kind: 'text', label: '[varlist]' },
    using: 'required',
  },
  help: {
    summary: 'Write a delimited text file, in the older syntax',
    examples: ['sysuse dem2gbp', 'outsheet t y using returns.csv, comma'],
    seeAlso: ['export delimited'],
  },
  run(args, context) {
    const { options } = args;
    exportText(args, context, '.out', {
      delimiter: delimiterText(options.text('delimiter') ?? (options.has('comma') ? 'comma' : 'tab')),
      names: !options.has('nonames'),
      quoteText: !options.has('noquote'),
      displayFormats: false,
    });
  },
};

function exportText(
  args: Arguments,
  context: Context,
  extension: string,
  style: Omit<DelimitedStyle, 'valueLabels'>,
): void {
  const name = fileNamed(args);
  const data = exportedPart(args, context);
  const path = context.outputPath(name, extension, args.options.has('replace'));
  const notes: string[] = [];
  writeAtomically(
    path,
    writeDelimited(
      data,
      { ...style, valueLabels: !args.options.has('nolabel'), calendars: calendarsOf(context) },
      notes,
    ),
  );
  context.print(...notes.map(note));
  reportSaved(name, extension, context);
}
