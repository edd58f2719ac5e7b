import { fail, RC } from '../../errors.js';
import { blank, heading, number, text } from '../../output/blocks.js';
import { storedText } from '../../postestimation/inference.js';
import type { Command } from '../command.js';
import { DISPLAY_OPTIONS } from '../estimation/options.js';
import { activeEstimates } from './active.js';
import { dropEstimates, NAMES, namedEstimates, STORED_ESTIMATES, someEstimates, storeEstimates } from './stored.js';

export const TWO_MODELS = [
  'sysuse dem2gbp',
  'quietly arch y, arch(1) garch(1)',
  'estimates store garch',
  'quietly arch y, arch(1) tarch(1) garch(1)',
  'estimates store gjr',
];

const NAME = { ...NAMES, label: 'name', min: 1 };

export const estimatesStore: Command = {
  syntax: {
    main: NAME,
    options: {
      TItle: { takes: 'text', help: 'a title for estimates dir and esttab' },
      nocopy: { help: 'leave no estimates active' },
    },
  },
  help: {
    summary: 'Keep the last estimates under a name, for the rest of the session',
    examples: TWO_MODELS,
    seeAlso: ['estimates restore', 'estimates table', 'estimates stats', 'estimates save', 'lrtest'],
  },
  run({ main, options }, context) {
    storeEstimates({ name: main, estimates: activeEstimates(context), title: options.string('title') }, context);
    if (options.has('nocopy')) context.estimates = undefined;
  },
};

export const estimatesRestore: Command = {
  syntax: { main: NAME },
  help: { summary: 'Make stored estimates the active ones', examples: [...TWO_MODELS, 'estimates restore garch'] },
  run({ main }, context) {
    const found = someEstimates(main, context);
    if (found.length > 1) fail(RC.syntax, `${main} names more than one set of estimates`);
    context.estimates = found[0].estimates;
    context.print(text(`(results ${found[0].name} are active now)`));
  },
};

export const estimatesDir: Command = {
  syntax: { main: NAMES },
  help: {
    summary: 'List the stored estimates',
    stores: { 'r(names)': 'their names' },
    examples: [...TWO_MODELS, 'estimates dir'],
  },
  run({ main }, context) {
    const found = namedEstimates(main || '_all', context);
    const rows = found.map(({ name, estimates, title }) => [
      name,
      storedText(estimates, 'cmd') ?? '',
      storedText(estimates, 'depvar') ?? '',
      number(estimates.b.length),
      ` ${title ?? storedText(estimates, 'model') ?? storedText(estimates, 'title') ?? ''}`,
    ]);
    const left = { width: 13, align: 'left' } as const;
    const columns = [{ width: 12, divider: true }, left, left, { width: 11 }, left];
    const head = [['Name', 'Command', 'Dependent', 'Parameters', ' Title']];
    if (rows.length > 0) context.print(blank, { kind: 'table', framed: true, columns, head, rows });
    return { names: found.map(({ name }) => name).join(' ') };
  },
};

export const estimatesDrop: Command = {
  syntax: { main: { ...NAMES, label: 'namelist | _all', min: 1 } },
  help: { summary: 'Forget stored estimates', examples: [...TWO_MODELS, 'estimates drop gjr'] },
  run: ({ main }, context) => dropEstimates(namedEstimates(main, context), context),
};

export const estimatesClear: Command = {
  syntax: {},
  help: { summary: 'Forget all the stored estimates', examples: [...TWO_MODELS, 'estimates clear'] },
  run: (_, context) => context.write(STORED_ESTIMATES, new Map()),
};

export const estimatesReplay: Command = {
  syntax: { main: NAMES, options: DISPLAY_OPTIONS },
  help: {
    summary: 'Show the active estimates, or stored ones, again',
    examples: [...TWO_MODELS, 'estimates replay garch, vsquish'],
  },
  async run({ main, optionText }, context) {
    for (const { name, estimates } of someEstimates(main, context)) {
      context.print(blank, heading(name === '.' ? 'Active results' : `Model ${name}`));
      await (await context.registry.estimator(estimates.estimator)).replay(estimates, optionText, context);
    }
  },
};

export const estimatesDescribe: Command = {
  syntax: { main: NAMES },
  help: {
    summary: 'Show the command that made the active estimates, or stored ones',
    stores: { 'r(cmdline)': 'the command' },
    examples: [...TWO_MODELS, 'estimates describe garch'],
  },
  run({ main }, context) {
    const lines = someEstimates(main, context).map(({ estimates }) => storedText(estimates, 'cmdline') ?? '');
    context.print(...lines.map((line) => text(`Estimation results produced by: ${line}`)));
    return { cmdline: lines[lines.length - 1] };
  },
};
