import { extname } from 'node:path';
import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import type { OptionTable, Syntax } from '../../language/syntax.js';
import { expandVariables } from '../../language/varlist.js';
import { text } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';

/** `export KIND filename`, or `export KIND [varlist] using filename`, with these further options. */
export function exportSyntax(options: OptionTable): Syntax {
  return {
    main: { kind: 'text', label: 'filename | varlist' },
    if: true,
    in: true,
    using: 'optional',
    options: {
      replace: { help: 'overwrite the file if it exists' },
      noLabel: { help: 'write numbers, not their value labels' },
      ...options,
    },
  };
}

/** The variables and rows that an export names. */
export function exportedPart(args: Arguments, { data }: Context): Dataset {
  if (data.variables.length === 0) fail(RC.tooFewVariables, 'no variables defined');
  const named =
    args.using !== undefined && args.main ? data.withVariables([...new Set(expandVariables(args.main, data))]) : data;
  return args.ifText || args.inText ? named.takeRows(args.rows()) : named;
}

export function reportSaved(name: string, extension: string, context: Context): void {
  context.print(text(`file ${extname(name) ? name : name + extension} saved`));
}
