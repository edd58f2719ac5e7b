import { Dataset } from '../../data/dataset.js';
import { groupStarts, sortDataset } from '../../data/sort.js';

import { type ArchlabError, fail, RC } from '../../errors.js';
import { splitPrefix } from '../../language/clauses.js';
import { expandVariables } from '../../language/varlist.js';
import { isBlank } from '../../numeric/missing.js';
import { warning } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import { bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import { COLLECTING_OPTIONS, Collector, checkDestination, deliver } from './collect.js';

const OWN_SYNTAX = {
  main: { kind: 'text', label: '[expressions]' },
  options: {
    by: { takes: 'varlist', required: true, help: 'the groups' },
    MISSing: { help: 'make groups of missing values too' },
    ...COLLECTING_OPTIONS,
  },
} as const;

export const statsby: Command = {
  syntax: {
    main: { kind: 'raw', label: '[expressions], by(varlist) [options] : command', min: 1 },
    options: OWN_SYNTAX.options,
  },
  help: {
    summary: 'Run a command for each group, and make a data set of its results',
    details: [
      'An expression is name=exp, (exp), _b or _se. With none, an estimation gives its coefficients and another command its r() scalars. The command sees only the rows of its group. A group that fails is kept, with missing results and a warning.',
    ],
    examples: ['sysuse dem2gbp', 'statsby mean=r(mean) sd=r(sd), by(monday) clear: summarize y', 'list'],
    seeAlso: ['by', 'rolling', 'collapse'],
  },
  async run({ main }, context) {
    const [head, command] = splitPrefix(main, 'statsby');
    const { options, main: expressions } = bindArguments(head, OWN_SYNTAX, context);
    checkDestination(options, context);
    const { data, estimates } = context;
    const names = expandVariables(options.text('by') ?? '', data).map(({ name }) => name);
    const sorted = sortDataset(data, names);
    const starts = groupStarts(sorted, names);
    const collector = new Collector(expressions);
    const firstRows: number[] = [];
    const failures: ArchlabError[] = [];
    for (let group = 0; group < starts.length - 1; group++) {
      const first = starts[group];
      const unknown = names.map((name) => sorted.get(name).values[first]).some(isBlank);
      if (unknown && !options.has('missing')) continue;
      firstRows.push(first);
      context.data = sorted.takeRows(Int32Array.from({ length: starts[group + 1] - first }, (_, at) => first + at));
      context.progress({ label: 'statsby', done: group, total: starts.length - 1 });
      const failure = await collector.run(command, context, options.has('noisily'));
      if (failure) failures.push(failure);
    }
    if (firstRows.length === 0) fail(RC.noObservations, 'no observations');
    if (failures.length === firstRows.length) throw failures[0];
    if (failures.length > 0)
      context.print(warning(`${plural(failures.length, 'group')} failed, the first with: ${failures[0].message}`));
    Object.assign(context, { data, estimates });
    const keys = sorted.withVariables(names.map((name) => sorted.get(name))).takeRows(firstRows);
    const { valueLabels } = data.details;
    const results = Dataset.of([...keys.variables, ...collector.variables(options.has('double'))], {
      valueLabels,
      sortedBy: names,
      label: `statsby: ${command}`,
      changed: true,
    });
    context.print(...collector.warnings('group'));
    await deliver(results, options, context);
  },
};
