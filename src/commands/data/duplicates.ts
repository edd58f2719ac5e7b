import { eachGroup, groupRows, sortDataset } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import { MISSING } from '../../numeric/missing.js';
import { blank, number, text } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { countBlank, namesOf, valueCell } from './columns.js';
import { keepRows } from './drop.js';
import { compactVariable } from './storage.js';

const syntax = { main: { kind: 'variables', label: '[varlist]', allByDefault: true }, if: true, in: true } as const;
const DOUBLED = ['sysuse usmacro', 'expand 2 in 1/2'];

/** Announces what is compared, and returns the rows of each distinct observation. */
function copies(args: Arguments, context: Context): Int32Array[] {
  context.print(
    blank,
    text(`Duplicates in terms of ${args.main ? namesOf(args.variables).join(' ') : 'all variables'}`),
    blank,
  );
  return [...eachGroup(groupRows(args.variables, context.data.rows, args.selected()))];
}

export const duplicatesReport: Command = {
  syntax,
  help: {
    summary: 'Count the observations that occur once, twice and so on',
    stores: { 'r(N)': 'observations', 'r(unique_value)': 'distinct observations' },
    examples: [...DOUBLED, 'duplicates report quarter'],
    seeAlso: ['duplicates list', 'duplicates drop', 'isid'],
  },
  run(args, context) {
    const groups = copies(args, context);
    const sizes = new Map<number, number>();
    for (const { length } of groups) sizes.set(length, (sizes.get(length) ?? 0) + 1);
    const figures = [...sizes]
      .sort(([a], [b]) => a - b)
      .map(([size, count]) => [size, size * count, (size - 1) * count]);
    context.print({
      kind: 'table',
      framed: true,
      columns: [{ width: 9, divider: true }, { width: 13 }, { width: 14 }],
      head: [['Copies', 'Observations', 'Surplus']],
      rows: figures.map((row) => row.map((value) => number(value, '%12.0g'))),
    });
    return { N: figures.reduce((sum, [, count]) => sum + count, 0), unique_value: groups.length };
  },
};

export const duplicatesList: Command = {
  syntax,
  help: { summary: 'List the observations that have copies', examples: [...DOUBLED, 'duplicates list quarter'] },
  run(args, context) {
    const calendars = calendarsOf(context);
    const repeated = copies(args, context).filter(({ length }) => length > 1);
    const rows = repeated.flatMap((group, at) =>
      Array.from(group, (row) => [
        number(at + 1, '%12.0g'),
        number(row + 1, '%12.0g'),
        ...args.variables.map((variable) => valueCell(context.data, variable, variable.values[row], calendars)),
      ]),
    );
    const head = ['Group', 'Obs', ...namesOf(args.variables)];
    const columns = head.map((_, at) => ({ width: at < 2 ? 7 : 12 }));
    context.print(
      rows.length > 0
        ? { kind: 'table', framed: true, columns, head: [head], rows }
        : text('(0 observations are duplicates)'),
    );
  },
};

export const duplicatesTag: Command = {
  syntax: {
    ...syntax,
    options: { Generate: { takes: 'text', label: 'newvar', required: true, help: 'the variable to make' } },
  },
  help: {
    summary: 'Make a variable that counts the other copies of each observation',
    examples: [...DOUBLED, 'duplicates tag quarter, generate(copies)'],
  },
  run(args, context) {
    const values = new Float64Array(context.data.rows).fill(MISSING);
    for (const group of copies(args, context)) for (const row of group) values[row] = group.length - 1;
    context.data = context.data.add(compactVariable(args.options.text('generate') ?? '', values));
  },
};

export const duplicatesDrop: Command = {
  syntax: { ...syntax, options: { force: { help: 'needed with a varlist, since the other variables may differ' } } },
  help: {
    summary: 'Keep only the first copy of each observation',
    stores: { 'r(N_drop)': 'observations dropped' },
    examples: [...DOUBLED, 'duplicates drop'],
  },
  run(args, context) {
    if (args.main && !args.options.has('force')) fail(RC.syntax, 'force option required with duplicates drop varlist');
    const kept = new Uint8Array(context.data.rows).fill(1);
    for (const group of copies(args, context)) for (let at = 1; at < group.length; at++) kept[group[at]] = 0;
    return { N_drop: keepRows(kept, context) };
  },
};

export const isid: Command = {
  syntax: {
    main: { kind: 'variables', label: 'varlist', min: 1 },
    options: { Sort: { help: 'sort by the variables too' }, Missok: { help: 'allow missing values' } },
  },
  help: {
    summary: 'Check that variables tell all the observations apart',
    examples: ['sysuse sp500', 'isid date'],
    seeAlso: ['duplicates report'],
  },
  run({ variables, options }, context) {
    const { data } = context;
    const names = namesOf(variables);
    const incomplete = options.has('missok') ? undefined : variables.find((variable) => countBlank(variable) > 0);
    if (incomplete) fail(RC.badData, `variable ${incomplete.name} should never be missing`);
    if (groupRows(variables, data.rows).starts.length <= data.rows)
      fail(RC.badData, notUnique(names, 'the observations'));
    if (options.has('sort')) context.data = sortDataset(data, names);
  },
};

export function notUnique(names: readonly string[], what: string): string {
  return `${names.length > 1 ? `variables ${names.join(' ')} do` : `variable ${names[0]} does`} not uniquely identify ${what}`;
}
