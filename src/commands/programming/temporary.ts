import { checkName, numericVariable } from '../../data/variable.js';
import { words } from '../../language/scan.js';
import { bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context, Slot } from '../context.js';

const namesUsed: Slot<number> = { initial: 0, lasting: true };

/** A name that nothing has, whose variable, scalar or matrix is removed when the frame ends. */
function temporaryName(context: Context): string {
  let name: string;
  do {
    name = `__${String(context.read(namesUsed)).padStart(6, '0')}`;
    context.write(namesUsed, context.read(namesUsed) + 1);
  } while (context.data.find(name));
  context.frame.cleanups.push(() => {
    const { data } = context;
    if (data.find(name)) context.data = data.drop([name]).withDetails({ changed: data.details.changed });
    context.scalars.delete(name);
    context.matrices.delete(name);
  });
  return name;
}

function naming(make: (context: Context) => string, help: Command['help']): Command {
  return {
    syntax: { main: { kind: 'text', label: 'locals', min: 1, completes: 'nothing' } },
    help,
    run({ main }, context) {
      for (const name of words(main)) context.locals.set(name, make(context));
    },
  };
}

export const tempvar = naming(temporaryName, {
  summary: 'Name variables that are dropped when the do-file or program ends',
  examples: ['sysuse dem2gbp', 'tempvar square', "generate `square' = y^2", "summarize `square'"],
});

export const tempname = naming(temporaryName, {
  summary: 'Name scalars or matrices that are dropped when the do-file or program ends',
  examples: ['tempname half', "scalar `half' = 1/2", "display `half'"],
});

export const tempfile = naming((context) => context.temporaryPath(), {
  summary: 'Name files that are erased when the do-file or program ends',
  examples: ['sysuse dem2gbp', 'tempfile copy', 'save "`copy\'"', 'use "`copy\'", clear'],
});

export const marksample: Command = {
  syntax: {
    main: { kind: 'text', label: 'local', min: 1, completes: 'nothing' },
    options: { noVARlist: { help: 'keep rows in which a variable is missing' } },
  },
  help: {
    summary: 'After syntax, make a temporary variable that is 1 in the rows to use',
    details: ['Those are the rows that if and in select, and in which no variable of the varlist is missing.'],
    examples: [
      'sysuse dem2gbp',
      'program define usable',
      '  syntax varlist(ts) [if] [in]',
      '  marksample touse',
      "  count if `touse'",
      'end',
      'usable L.y if monday',
    ],
    seeAlso: ['syntax'],
  },
  run({ main, options }, context) {
    const { locals, data } = context;
    const [list, condition, range] = ['varlist', 'if', 'in'].map((name) => locals.get(name) ?? '');
    const given = bindArguments(
      `${options.has('novarlist') ? '' : list} ${condition} ${range}`,
      { main: { kind: 'series', label: 'varlist', factors: true }, if: true, in: true },
      context,
    );
    const flags = new Float64Array(data.rows);
    for (const row of given.rows(...given.series.map(({ values }) => values))) flags[row] = 1;
    const name = temporaryName(context);
    context.data = data.add(numericVariable(name, 'byte', flags)).withDetails({ changed: data.details.changed });
    locals.set(checkName(main), name);
  },
};
