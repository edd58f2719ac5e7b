import { checkName } from '../../data/variable.js';
import { parseOptions } from '../../language/options.js';
import { indexOfTop, splitTop } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { activeEstimates } from './active.js';
import { dropEstimates, NAMES, namedEstimates, STORED_ESTIMATES, type Stored, storeEstimates } from './stored.js';

const OPTIONS: OptionTable = {
  TItle: { takes: 'text', help: "the model's title in esttab" },
  Prefix: { takes: 'text', help: 'how the automatic names begin; est unless given' },
};

export const ESTSTO_EXAMPLE = [
  'sysuse dem2gbp',
  'eststo: quietly arch y, arch(1) garch(1)',
  'eststo gjr: quietly arch y, arch(1) tarch(1) garch(1)',
];

/** The estimates that `eststo` stored. */
export function tabledEstimates(context: Context): Stored[] {
  return [...context.read(STORED_ESTIMATES).values()].filter(({ tabled }) => tabled);
}

export const eststo: Command = {
  syntax: { main: { kind: 'raw', label: '[name] [, title() prefix()] [: command]', completes: 'commands' } },
  help: {
    summary: 'Store estimates for esttab: the last ones, or those of the command after the colon',
    details: ['With no name they are called est1, est2 and so on. They are stored as by estimates store.'],
    examples: [...ESTSTO_EXAMPLE, 'esttab'],
    seeAlso: ['esttab', 'eststo clear', 'estimates store'],
  },
  async run({ main }, context) {
    const colon = indexOfTop(main, ':');
    const [written, ...optionText] = splitTop(colon < 0 ? main : main.slice(0, colon), ',');
    const options = parseOptions(optionText.join(','), OPTIONS);
    const given = written.trim();
    const name = checkName(given || automaticName(options.string('prefix') ?? 'est', context));
    if (colon >= 0) await context.execute(main.slice(colon + 1).trim());
    storeEstimates(
      { name, estimates: activeEstimates(context), title: options.string('title'), tabled: true },
      context,
    );
    if (!given) context.print(text(`(${name} stored)`));
  },
};

function automaticName(prefix: string, context: Context): string {
  const taken = new Set(tabledEstimates(context).map(({ name }) => name));
  let count = taken.size + 1;
  while (taken.has(`${prefix}${count}`)) count++;
  return `${prefix}${count}`;
}

export const eststoClear: Command = {
  syntax: {},
  help: { summary: 'Forget the estimates that eststo stored', examples: [...ESTSTO_EXAMPLE, 'eststo clear'] },
  run: (_, context) => dropEstimates(tabledEstimates(context), context),
};

export const eststoDrop: Command = {
  syntax: { main: { ...NAMES, label: 'namelist', min: 1 } },
  help: {
    summary: 'Forget some of the estimates that eststo stored; # means est#',
    examples: [...ESTSTO_EXAMPLE, 'eststo drop 1'],
  },
  run: ({ main }, context) =>
    dropEstimates(namedEstimates(main.replace(/(?<=^|\s)\d+(?=\s|$)/g, 'est$&'), context), context),
};
