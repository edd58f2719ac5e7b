import { existsSync } from 'node:fs';
import type { Dataset } from '../../data/dataset.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { expandVariables } from '../../language/varlist.js';
import { text } from '../../output/blocks.js';
import { packagePath } from '../../paths.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { CLEAR, checkMayClear, fileNamed } from './input.js';
import { loadDta } from './load.js';

export const use: Command = {
  syntax: {
    main: { kind: 'text', label: 'filename | varlist', completes: 'paths' },
    if: true,
    in: true,
    using: 'optional',
    options: {
      clear: CLEAR,
      noLabel: { help: 'leave out the value labels' },
      ENCoding: { takes: 'text', label: 'name', help: 'the code page of a file saved by Stata 13 or older' },
    },
  },
  help: {
    summary: 'Load a Stata data file',
    details: [
      'Reads .dta formats 113 to 119 (Stata 8 and later) from a path or a URL, with labels, notes and the stored tsset. The extension .dta may be left out.',
      'To load part of a file, put variables, if or in before using.',
    ],
    examples: ['sysuse sp500', 'save prices', 'use prices', 'use date ret if ret < -5 using prices'],
    seeAlso: ['save', 'sysuse', 'webuse', 'import delimited'],
  },
  async run(args, context) {
    checkMayClear(context.data, args.options.has('clear'));
    const data = await loadDta(fileNamed(args), context, args.options.string('encoding')).catch((error) =>
      suggestSysuse(error, fileNamed(args)),
    );
    adopt(args.options.has('nolabel') ? data.withDetails({ valueLabels: new Map(), changed: false }) : data, context);
    keepPart(args, context);
  },
};

function suggestSysuse(error: unknown, file: string): never {
  const [, name] = /^(\w+)(?:\.dta)?$/.exec(file) ?? [];
  const isBundled = name !== undefined && existsSync(packagePath('datasets', `${name}.dta`));
  if (!isBundled || !(error instanceof ArchlabError) || error.code !== RC.fileNotFound) throw error;
  fail(error.code, error.message, `For the data set that comes with archlab, type sysuse ${name}.`);
}

/** Makes a loaded file the data in memory. */
export function adopt(data: Dataset, context: Context): void {
  context.data = data;
  if (data.details.label) context.print(text(`(${data.details.label})`));
}

function keepPart(args: Arguments, context: Context): void {
  const { main, using, ifText, inText } = args;
  let { data } = context;
  if (ifText || inText) data = data.takeRows(args.rows());
  if (using !== undefined && main.trim()) data = data.withVariables([...new Set(expandVariables(main, data))]);
  // Forgetting the source stops a bare `save, replace` from putting the part in the place of the whole.
  if (data !== context.data)
    context.data = data.withDetails({ source: undefined, origin: fileNamed(args), changed: false });
}
