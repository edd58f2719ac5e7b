import { findVariable } from '../../language/varlist.js';
import type { Command } from '../command.js';
import { placeVariables } from './columns.js';

export const order: Command = {
  syntax: {
    main: { kind: 'variables', label: 'varlist', min: 1 },
    options: {
      first: { help: 'move them to the front; the default' },
      last: { help: 'move them to the end' },
      Before: { takes: 'varlist', help: 'move them before this variable' },
      After: { takes: 'varlist', help: 'move them after this variable' },
      ALPHAbetic: { help: 'put them in order of their names' },
      SEQuential: { help: 'the same, with x2 before x10' },
    },
  },
  help: { summary: 'Change the order of the variables', examples: ['sysuse sp500', 'order date ret', 'order t, last'] },
  run({ variables, options }, context) {
    const { data } = context;
    options.oneOf(['first', 'last', 'before', 'after']);
    const moved = [...new Set(variables)];
    if (options.has('alphabetic') || options.has('sequential')) {
      const key = (name: string): string =>
        options.has('sequential') ? name.replace(/\d+/g, (digits) => digits.padStart(32, '0')) : name;
      moved.sort((a, b) => (key(a.name) < key(b.name) ? -1 : 1));
    }
    const named = options.text('before') ?? options.text('after');
    const last = options.has('last') ? data.variables.findLast((variable) => !moved.includes(variable)) : undefined;
    context.data = placeVariables(data, moved, named ? findVariable(named, data) : last, !options.has('before'));
  },
};
