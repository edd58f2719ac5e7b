import { groupStarts, sortDataset, sortKey, sortOrder } from '../../data/sort.js';
import { words } from '../../language/scan.js';
import { findVariable } from '../../language/varlist.js';
import { isMissing } from '../../numeric/missing.js';
import type { Command } from '../command.js';
import { namesOf } from './columns.js';
import { compactVariable } from './storage.js';

export const sort: Command = {
  syntax: {
    main: { kind: 'variables', label: 'varlist', min: 1 },
    options: { stable: { help: 'keep ties in their order, as is always done' } },
  },
  help: {
    summary: 'Put the observations in rising order',
    details: ['Missing numbers come last, and empty strings first. Ties keep their order.'],
    examples: ['sysuse sp500', 'sort ret', 'list date ret in 1/5'],
    seeAlso: ['gsort'],
  },
  run(args, context) {
    context.data = sortDataset(context.data, namesOf(args.variables));
  },
};

export const gsort: Command = {
  syntax: {
    main: { kind: 'text', label: '[+|-]varname [[+|-]varname ...]', min: 1 },
    options: {
      Generate: { takes: 'text', label: 'newvar', help: 'number the groups of equal values' },
      Mfirst: { help: 'put missing values first in a falling order' },
    },
  },
  help: {
    summary: 'Sort in rising or falling order',
    examples: ['sysuse sp500', 'gsort -ret', 'list date ret in 1/5'],
    seeAlso: ['sort'],
  },
  run(args, context) {
    const { data } = context;
    const terms = words(args.main.replace(/([+-])\s*/g, ' $1')).map((word) => ({
      variable: findVariable(word.replace(/^[+-](?=.)/, ''), data),
      falling: word.startsWith('-'),
    }));
    const missingFirst = args.options.has('mfirst');
    const keys = terms.map(({ variable, falling }) =>
      falling
        ? sortKey(variable).map((value) => (isMissing(value) && !missingFirst ? value : -value))
        : sortKey(variable),
    );
    const names = terms.map(({ variable }) => variable.name);
    const firstFalling = terms.findIndex(({ falling }) => falling);
    const sortedBy = firstFalling < 0 ? names : names.slice(0, firstFalling);
    context.data = data.takeRows(sortOrder(keys, data.rows)).withDetails({ sortedBy, changed: data.details.changed });
    const name = args.options.text('generate');
    if (!name) return;
    const starts = groupStarts(context.data, names);
    const groups = new Float64Array(data.rows);
    for (let group = 1; group < starts.length; group++) groups.fill(group, starts[group - 1], starts[group]);
    context.data = context.data
      .add(compactVariable(name, groups))
      .withDetails({ sortedBy: firstFalling < 0 ? names : [name] });
  },
};
