import { writeAtomically } from '../../data/formats/disk.js';
import { writeDta } from '../../data/formats/dta/write.js';
import { fail, RC } from '../../errors.js';
import { unquote } from '../../language/scan.js';
import type { OptionTable, Syntax } from '../../language/syntax.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { reportSaved } from './exporting.js';
import { isUrl } from './input.js';

const MAIN: Syntax['main'] = { kind: 'text', label: '[filename]', completes: 'paths' };

const OPTIONS: OptionTable = {
  replace: { help: 'overwrite the file if it exists' },
  noLabel: { help: 'leave out the value labels' },
  Orphans: { help: 'keep value labels that no variable uses (always done)' },
  emptyok: { help: 'save even if there are no variables' },
};

const RELEASE_OF_VERSION: Readonly<Record<number, number>> = { 11: 114, 12: 115, 13: 117, 14: 118 };

export const save: Command = {
  syntax: { main: MAIN, options: OPTIONS },
  help: {
    summary: 'Save the data as a Stata file',
    details: [
      'Writes .dta format 118, which Stata 14 and later read, with labels, notes and the tsset. With no name, it saves to the file that the data came from.',
      'If the write fails or is interrupted, the old file stays whole.',
    ],
    examples: ['sysuse dem2gbp', 'generate y2 = y^2', 'save returns', 'save, replace'],
    seeAlso: ['use', 'saveold', 'export delimited'],
  },
  run: (args, context) => saveAs(undefined, args, context),
};

export const saveold: Command = {
  syntax: {
    main: MAIN,
    options: {
      ...OPTIONS,
      Version: { takes: 'integer', min: 11, max: 14, help: 'the oldest Stata that must read it; 13 by default' },
    },
  },
  help: {
    summary: 'Save the data for an older Stata',
    examples: ['sysuse dem2gbp', 'saveold returns, version(12)'],
    seeAlso: ['save'],
  },
  run: (args, context) => saveAs(RELEASE_OF_VERSION[args.options.number('version') ?? 13], args, context),
};

function saveAs(release: number | undefined, { main, options }: Arguments, context: Context): void {
  const { data } = context;
  if (data.variables.length === 0 && !options.has('emptyok')) fail(RC.notFound, 'no variables defined');
  const name = unquote(main.trim()) || data.details.source;
  if (!name || isUrl(name)) fail(RC.syntax, 'invalid file specification', 'Name a file on this computer: save NAME.');
  const path = context.outputPath(name, '.dta', options.has('replace'));
  writeAtomically(
    path,
    writeDta(options.has('nolabel') ? data.withDetails({ valueLabels: new Map() }) : data, release),
  );
  context.data = data.withDetails({ source: path, changed: false });
  reportSaved(name, '.dta', context);
}
