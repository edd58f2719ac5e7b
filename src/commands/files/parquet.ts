import { writeAtomically } from '../../data/formats/disk.js';
import { readParquet } from '../../data/formats/parquet/read.js';
import { writeParquet } from '../../data/formats/parquet/write.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import { matchesWildcard, words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import type { Command } from '../command.js';
import { exportedPart, exportSyntax, reportSaved } from './exporting.js';
import { caseOption, finishImport, IMPORT_STORES, letterCase, PARSE_DATES } from './importing.js';
import { CLEAR, checkMayClear, fileNamed, openInput } from './input.js';

const EXAMPLES = ['sysuse sp500', 'export parquet prices', 'import parquet date close using prices, clear'];

export const importParquet: Command = {
  syntax: {
    main: { kind: 'text', label: 'filename | columns', completes: 'paths' },
    using: 'optional',
    options: { clear: CLEAR, case: caseOption('preserve'), parsedates: PARSE_DATES },
  },
  help: {
    summary: 'Read a Parquet file',
    details: [
      'Dates and timestamps become Stata dates, and nulls become missing. Columns of lists or records are left out, with a note.',
    ],
    stores: IMPORT_STORES,
    examples: EXAMPLES,
    seeAlso: ['export parquet', 'import delimited'],
  },
  async run(args, context) {
    checkMayClear(context.data, args.options.has('clear'));
    const name = fileNamed(args);
    const patterns = args.using !== undefined && args.main ? words(args.main) : undefined;
    const input = await openInput(name, '.parquet', context);
    const choose = patterns && ((names: readonly string[]) => matchingColumns(patterns, names));
    return finishImport(
      name,
      await readParquet(input.bytes(), name, { choose, letterCase: letterCase(args.options) }),
      args.options,
      context,
    );
  },
};

export const exportParquet: Command = {
  syntax: exportSyntax({}),
  help: {
    summary: 'Write a Parquet file',
    details: [
      'Numbers keep their precision, missing values become nulls, and dates become Parquet dates. Variable labels and the tsset are not stored.',
    ],
    examples: EXAMPLES,
    seeAlso: ['import parquet', 'save'],
  },
  async run(args, context) {
    const name = fileNamed(args);
    const data = exportedPart(args, context);
    const path = context.outputPath(name, '.parquet', args.options.has('replace'));
    writeAtomically(
      path,
      await writeParquet(data, { valueLabels: !args.options.has('nolabel'), calendars: calendarsOf(context) }),
    );
    reportSaved(name, '.parquet', context);
  },
};

function matchingColumns(patterns: readonly string[], names: readonly string[]): string[] {
  const found = patterns.flatMap((pattern) => {
    const matching = names.filter((name) => matchesWildcard(name, pattern));
    return matching.length > 0
      ? matching
      : fail(RC.notFound, `column ${pattern} not found`, didYouMean(pattern, names));
  });
  return [...new Set(found)];
}
