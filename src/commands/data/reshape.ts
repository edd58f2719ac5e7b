import { Dataset } from '../../data/dataset.js';
import { eachGroup, groupRows, sortDataset } from '../../data/sort.js';
import { checkName, stringVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { listItems, words } from '../../language/scan.js';
import { findVariable } from '../../language/varlist.js';
import { text } from '../../output/blocks.js';
import { countText, exactText } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { countBlank, namesOf, optionVariables } from './columns.js';
import { stacked } from './combine.js';
import { notUnique } from './duplicates.js';
import { compactVariable } from './storage.js';

const syntax = {
  main: { kind: 'text', label: 'stubs', min: 1 },
  options: {
    i: { takes: 'varlist', required: true, help: 'the variables that identify a row of the wide form' },
    j: {
      takes: 'text',
      label: 'varname [values]',
      required: true,
      help: 'the variable that tells the long rows of one i apart',
    },
    String: { help: 'j holds strings' },
  },
} as const;

const TO_LONG = ['sysuse eustocks', 'keep t r_*', 'reshape long r_, i(t) j(market) string'];

/** A stub's wide name. The level goes at the end, or in place of `@`. */
const wideName = (stub: string, level: string): string =>
  stub.includes('@') ? stub.replace('@', level) : stub + level;
const longName = (stub: string): string => stub.replace('@', '');

function finish(result: Dataset, sortedBy: readonly string[], context: Context): void {
  const change = (label: string, size: (data: Dataset) => number): string =>
    `${label.padEnd(24)}${countText(size(context.data)).padStart(10)}   ->   ${countText(size(result))}`;
  context.print(
    text(change('Number of observations', (data) => data.rows)),
    text(change('Number of variables', (data) => data.variables.length)),
  );
  context.data = sortDataset(result.withDetails({ timeSettings: undefined }), sortedBy);
}

/** The levels that the names of the wide variables hold. */
function levelsInNames(stubs: readonly string[], { options }: Arguments, data: Dataset): string[] {
  const levels = stubs.flatMap((stub) => {
    const [before, after = ''] = stub.split('@');
    const names = data.names.filter((name) => name.startsWith(before) && name.endsWith(after));
    return names.map((name) => name.slice(before.length, name.length - after.length));
  });
  return [...new Set(levels)].filter((level) => (options.has('string') ? level !== '' : /^(0|[1-9]\d*)$/.test(level)));
}

export const reshapeLong: Command = {
  syntax,
  help: {
    summary: 'Turn columns such as x1 x2 into rows of one variable',
    details: ['The level follows the stub in a name, or stands where the stub has @.'],
    examples: TO_LONG,
    seeAlso: ['reshape wide'],
  },
  run(args, context) {
    const { data } = context;
    const [stubs, keys] = [words(args.main), optionVariables(args, 'i', data)];
    const [j = '', ...given] = listItems(args.options.text('j') ?? '');
    const levels = given.length > 0 ? given : levelsInNames(stubs, args, data.drop(namesOf(keys)));
    if (!args.options.has('string') && levels.some((level) => !/^\d+$/.test(level)))
      fail(RC.syntax, 'the values in j() must be whole numbers, without string');
    if (groupRows(keys, data.rows).starts.length <= data.rows)
      fail(RC.assertionFalse, notUnique(namesOf(keys), 'the observations'));
    Dataset.checkSize(data.rows * levels.length, stubs.length + keys.length);
    const columns = stubs.map((stub) => {
      const parts = levels.map((level) => {
        const part = data.find(wideName(stub, level));
        return Dataset.of(part ? [{ ...part, name: checkName(longName(stub)), label: '' }] : [], {}, data.rows);
      });
      const [column] = parts.reduce((all, part) => stacked(all, part, false), Dataset.of()).variables;
      return (
        column ??
        fail(
          RC.notFound,
          `no variables named ${wideName(stub, '#')} found`,
          'If the levels are not numbers, add the option string.',
        )
      );
    });
    const rows = new Int32Array(data.rows * levels.length).map((_, row) => row % data.rows);
    const level = Array.from(rows, (_, row) => levels[Math.floor(row / data.rows)]);
    const index = args.options.has('string')
      ? stringVariable(j, level)
      : compactVariable(j, Float64Array.from(level, Number));
    const rest = data.drop(stubs.flatMap((stub) => levels.map((each) => wideName(stub, each))));
    finish(rest.takeRows(rows).add(index, ...columns), [...namesOf(keys), j], context);
  },
};

export const reshapeWide: Command = {
  syntax,
  help: {
    summary: 'Turn the rows of each group into columns',
    examples: [...TO_LONG, 'reshape wide r_, i(t) j(market) string'],
    seeAlso: ['reshape long'],
  },
  run(args, context) {
    const { data } = context;
    const [stubs, keys] = [words(args.main), optionVariables(args, 'i', data)];
    const j = findVariable(args.options.text('j') ?? '', data);
    if (countBlank(j) > 0) fail(RC.invalid, `variable ${j.name} contains missing values`);
    const groups = [...eachGroup(groupRows(keys, data.rows))];
    const rest = data.drop([j.name, ...stubs.map(longName)]);
    const varying = rest.variables.find(({ values }) =>
      groups.some((rows) => rows.some((row) => values[row] !== values[rows[0]])),
    );
    if (varying)
      fail(
        RC.assertionFalse,
        `variable ${varying.name} is not constant within ${namesOf(keys).join(' ')}`,
        'Drop it, or name it as a stub.',
      );
    const groupOf = new Int32Array(data.rows);
    for (const [at, rows] of groups.entries()) for (const row of rows) groupOf[row] = at;
    const levels = [...eachGroup(groupRows([j], data.rows))];
    Dataset.checkSize(groups.length, levels.length * stubs.length);
    const sources = data.withVariables(stubs.map((stub) => data.get(longName(stub))));
    const columns = levels.flatMap((rows) => {
      const value = j.values[rows[0]];
      const level = typeof value === 'string' ? value : exactText(value);
      const picked = new Int32Array(groups.length).fill(-1);
      for (const row of rows) {
        if (picked[groupOf[row]] >= 0)
          fail(RC.assertionFalse, `values of variable ${j.name} not unique within ${namesOf(keys).join(' ')}`);
        picked[groupOf[row]] = row;
      }
      const named = (column: Variable, at: number): Variable => ({
        ...column,
        name: wideName(stubs[at], level),
        label: `${level} ${column.name}`,
      });
      return sources.takeRows(picked).variables.map(named);
    });
    finish(rest.takeRows(groups.map(([first]) => first)).add(...columns), namesOf(keys), context);
  },
};
