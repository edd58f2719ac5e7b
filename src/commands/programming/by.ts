import { groupStarts, isSortedBy, sortDataset } from '../../data/sort.js';
import { fail, RC } from '../../errors.js';
import { splitPrefix } from '../../language/clauses.js';
import { parseOptions } from '../../language/options.js';
import { splitTop } from '../../language/scan.js';
import { expandVariables } from '../../language/varlist.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

async function runByGroups(text: string, context: Context, alwaysSort: boolean): Promise<void> {
  const [head, command] = splitPrefix(text, 'by');
  const [lists, ...optionText] = splitTop(head, ',');
  const sort = parseOptions(optionText.join(' '), { Sort: { help: 'sort first' } }).has('sort') || alwaysSort;
  const [, grouping, within = ''] =
    /^([^()]*)(?:\(([^()]*)\))?\s*$/.exec(lists) ?? fail(RC.syntax, `by ${lists}: invalid varlist`);
  const namesIn = (list: string): string[] => expandVariables(list, context.data).map(({ name }) => name);
  const names = namesIn(grouping);
  if (names.length === 0) fail(RC.required, 'varlist required');
  const order = [...names, ...namesIn(within)];
  if (sort) context.data = sortDataset(context.data, order);
  else if (!isSortedBy(context.data, order)) fail(RC.notSorted, `not sorted by ${order.join(' ')}`, 'Use bysort.');
  await context.execute(command, { groups: { names, starts: groupStarts(context.data, names) } });
}

const syntax = { main: { kind: 'raw', label: 'varlist [(varlist)] : command', min: 1 } } as const;

export const by: Command = {
  syntax,
  help: {
    summary: 'Repeat a command for each group of sorted rows',
    details: [
      'Within a group, _n, _N, subscripts and sum() count from its first row. Variables in parentheses order the rows without making groups. The sort option sorts first.',
    ],
    examples: ['sysuse dem2gbp', 'sort monday', 'by monday: summarize y'],
    seeAlso: ['bysort', 'statsby', 'egen'],
  },
  run: ({ main }, context) => runByGroups(main, context, false),
};

export const bysort: Command = {
  syntax,
  help: {
    summary: 'Sort, then repeat a command for each group',
    examples: ['sysuse dem2gbp', 'bysort monday (t): generate running = sum(y)'],
    seeAlso: ['by'],
  },
  run: ({ main }, context) => runByGroups(main, context, true),
};
