import { fail } from '../../errors.js';
import type { Command } from '../command.js';

export const preserve: Command = {
  syntax: {},
  help: {
    summary: 'Set the data aside until restore, or until the do-file or program ends',
    examples: ['sysuse dem2gbp', 'preserve', 'keep if monday', 'restore', 'count'],
    seeAlso: ['restore'],
  },
  run(_args, context) {
    const { frame } = context;
    if (frame.preserved) fail(621, 'already preserved', 'Use restore first, or restore, not.');
    frame.preserved = context.data;
  },
};

export const restore: Command = {
  syntax: {
    options: {
      not: { help: 'forget the preserved data, and keep what is in memory' },
      PREServe: { help: 'keep it preserved' },
    },
  },
  help: {
    summary: 'Bring back the data that preserve set aside',
    examples: ['sysuse dem2gbp', 'preserve', 'drop y', 'restore'],
    seeAlso: ['preserve'],
  },
  run({ options }, context) {
    const { frame } = context;
    if (!frame.preserved) fail(622, 'nothing to restore');
    options.oneOf(['not', 'preserve']);
    if (!options.has('not')) context.data = frame.preserved;
    if (!options.has('preserve')) frame.preserved = undefined;
  },
};
