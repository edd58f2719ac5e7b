import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { readBytes, writeAtomically } from '../../../data/formats/disk.js';
import { fail, RC } from '../../../errors.js';
import type { Options } from '../../../language/options.js';
import { blank, type Table, text } from '../../../output/blocks.js';
import { renderText } from '../../../output/text.js';
import type { Command } from '../../command.js';
import { ESTSTO_EXAMPLE, tabledEstimates } from '../eststo.js';
import { NAMES, someEstimates } from '../stored.js';
import { buildSheet } from './build.js';
import { ESTTAB_OPTIONS } from './options.js';
import type { Sheet } from './sheet.js';
import { withShorthands } from './shorthands.js';
import { asDelimited, asHtml, asLatex, asMarkdown, asRichText, asTable } from './writers.js';

/** Each format's option, and the extension that its files get. The first with an extension is what that implies. */
const EXTENSIONS = {
  fixed: '.txt',
  csv: '.csv',
  scsv: '.csv',
  tab: '.tsv',
  markdown: '.md',
  rtf: '.rtf',
  html: '.html',
  tex: '.tex',
  booktabs: '.tex',
};
const FORMATS = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];
/** Word opens RTF under the name that labs give it. */
const OTHER_EXTENSIONS: Readonly<Record<string, string>> = { '.doc': '.rtf', '.htm': '.html' };
type Format = (typeof FORMATS)[number];

export const esttab: Command = {
  syntax: { main: NAMES, using: 'optional', options: ESTTAB_OPTIONS },
  help: {
    summary: 'Make a table of several models for a paper, as text, CSV, Markdown, LaTeX, HTML or RTF',
    details: [
      "With no names it takes the models that eststo stored, or else the last one. The format follows the file's extension unless an option names it.",
      'Titles, labels and notes stay text in every format: LaTeX and Markdown markup in them is escaped, and no CSV cell can run as a formula.',
    ],
    examples: [
      ...ESTSTO_EXAMPLE,
      'esttab, se aic bic mtitles(GARCH GJR)',
      'esttab using models.tex, se scalars(ll) title(Volatility models) replace',
    ],
    seeAlso: ['eststo', 'estimates table'],
  },
  async run({ main, using, options: given, optionText }, context) {
    const options = withShorthands(given, optionText);
    const tabled = tabledEstimates(context);
    const models = !main && tabled.length > 0 ? tabled : someEstimates(main, context);
    const format = readFormat(options, using);
    const gaps = format === 'fixed' && !options.has('nogaps') && !options.has('compress');
    // A spreadsheet would read (2.30) as -2.3.
    const brackets = options.has('brackets') || ['csv', 'scsv', 'tab'].includes(format);
    const sheet = await buildSheet(models, options, { gaps, brackets }, context);
    if (using === undefined) {
      context.print(
        blank,
        format === 'fixed' ? textTable(sheet, options) : text(write(sheet, format, options).trimEnd()),
      );
      return;
    }
    const [replace, append] = [options.has('replace'), options.has('append')];
    options.oneOf(['replace', 'append']);
    const path = context.outputPath(using, EXTENSIONS[format], replace || append);
    const earlier = append && existsSync(path) ? readBytes(path) : undefined;
    const table = write(sheet, format, options);
    if (earlier && format === 'rtf') {
      // Word stops reading at the brace that closes the document, so the new table goes inside it.
      const end = earlier.lastIndexOf('}');
      if (end < 0) fail(RC.badFile, `${using} is not an RTF file`);
      writeAtomically(path, [earlier.subarray(0, end), table.slice(table.indexOf('\n'))]);
    } else writeAtomically(path, earlier ? [earlier, '\n', table] : table);
    context.print(text(`(output written to ${path})`));
  },
};

function readFormat(options: Options, file = ''): Format {
  const given = FORMATS.filter((format) => options.has(format) && !(format === 'tex' && options.has('booktabs')));
  if (given.length > 1) fail(RC.conflictingOptions, `only one of ${given.join(' and ')} may be given`);
  const written = extname(file).toLowerCase();
  const extension = OTHER_EXTENSIONS[written] ?? written;
  if (given.length === 0 && /^\.(docx|xlsx?|smcl|pdf)$/.test(extension)) {
    fail(
      RC.syntax,
      `esttab does not write ${extension} files`,
      'It writes .txt, .csv, .tsv, .md, .tex, .html, and .rtf or .doc for Word.',
    );
  }
  return given[0] ?? FORMATS.find((format) => EXTENSIONS[format] === extension) ?? 'fixed';
}

function textTable(sheet: Sheet, options: Options): Table {
  const [stub, model] = options.has('compress') ? [10, 9] : [12, 12];
  return asTable(sheet, options.number('varwidth') ?? stub, options.number('modelwidth') ?? model);
}

function write(sheet: Sheet, format: Format, options: Options): string {
  switch (format) {
    case 'fixed':
      return `${renderText(textTable(sheet, options)).join('\n')}\n`;
    case 'csv':
    case 'scsv':
    case 'tab':
      return asDelimited(sheet, { csv: ',', scsv: ';', tab: '\t' }[format]);
    case 'markdown':
      return asMarkdown(sheet);
    case 'html':
      return asHtml(sheet);
    case 'rtf':
      return asRichText(sheet);
    default:
      return asLatex(sheet, { booktabs: format === 'booktabs', fragment: options.has('fragment') });
  }
}
