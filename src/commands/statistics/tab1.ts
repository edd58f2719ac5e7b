import { blank, text } from '../../output/blocks.js';
import { bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import { tabulateCommand } from './tabulate.js';

const ONE_WAY = ['Missing', 'noLabel', 'sort'];

export const tab1: Command = {
  syntax: {
    ...tabulateCommand.syntax,
    main: { kind: 'variables', label: 'varlist', min: 1 },
    options: Object.fromEntries(
      Object.entries(tabulateCommand.syntax.options ?? {}).filter(([name]) => ONE_WAY.includes(name)),
    ),
  },
  by: 'repeat',
  help: {
    summary: 'Make a one-way table of each variable',
    examples: ['sysuse dem2gbp', 'generate fall = y < 0', 'tab1 monday fall'],
    seeAlso: ['tabulate'],
  },
  async run({ variables, ifText, inText, weight, optionText, invocation }, context) {
    const clauses = [
      ifText && `if ${ifText}`,
      inText && `in ${inText}`,
      weight && `[${weight.kind}=${weight.expression}]`,
    ];
    for (const { name } of variables) {
      context.print(blank, text(`-> tabulation of ${name}`));
      const line = `${name} ${clauses.filter(Boolean).join(' ')}, ${optionText}`;
      context.returned =
        (await tabulateCommand.run(bindArguments(line, tabulateCommand.syntax, context, invocation), context)) ?? {};
    }
  },
};
