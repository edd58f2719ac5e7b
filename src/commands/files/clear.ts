import { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { didYouMean } from '../../language/suggest.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

/** archlab has no Mata and no ado-files, so those have nothing to clear. */
const PARTS: Readonly<Record<string, (context: Context) => void | Promise<void>>> = {
  all: (context) => context.reset(),
  '*': (context) => context.reset(),
  frames: clearData,
  matrix: (context) => context.matrices.clear(),
  programs: (context) => context.execute('program drop _all'),
  async results(context) {
    await context.execute('estimates clear');
    context.estimates = undefined;
    context.returned = {};
  },
  mata() {},
  ado() {},
};

function clearData(context: Context): void {
  context.data = Dataset.of();
}

export const clear: Command = {
  syntax: { main: { kind: 'text', label: '[all | results | matrix | programs]', completes: 'nothing' } },
  help: {
    summary: 'Empty the memory',
    details: [
      'On its own, drops the data and their labels, saved or not. clear all also drops estimates, matrices, scalars, constraints, programs and graphs; macros and settings stay.',
    ],
    examples: ['sysuse dem2gbp', 'clear', 'clear all'],
  },
  run(args, context) {
    const part = args.main.trim();
    if (part === '') return clearData(context);
    if (!Object.hasOwn(PARTS, part))
      fail(RC.syntax, `${part} not allowed after clear`, didYouMean(part, Object.keys(PARTS)));
    return PARTS[part](context);
  },
};
