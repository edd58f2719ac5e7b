import { labelledText, valueText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { unitOf } from '../../data/time/format.js';
import { storageName, type Variable } from '../../data/variable.js';
import { isBlank, MISSING } from '../../numeric/missing.js';
import { blank, type Cell, number, type Row, type Table, text } from '../../output/blocks.js';
import { countText, exactText, numberText } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { presentRows } from './columns.js';
import { Sample } from './statistics.js';

const countCell = (count: number): Cell => number(count, '%12.0fc');

/** The rows of each distinct value, in rising order of the values. */
function distinct(variable: Variable, selected: Uint8Array, withBlanks = false): Int32Array[] {
  const groups = [...eachGroup(groupRows([variable], selected.length, selected))];
  return withBlanks ? groups : groups.filter(([row]) => !isBlank(variable.values[row]));
}

function sampleOf(variable: Variable, rows: Int32Array): Sample {
  if (variable.type === 'string') return new Sample(new Float64Array());
  return Sample.at(variable.values, presentRows(variable.values, rows));
}

function entry(variable: Variable, groups: Int32Array[], rows: Int32Array, tabulated: number, context: Context): Table {
  const calendars = calendarsOf(context);
  const sample = sampleOf(variable, rows);
  const show = (value: number): string =>
    valueText(value, unitOf(variable.format) ? variable.format : '%9.0g', calendars);
  const shown = ([row]: Int32Array): string => labelledText(context.data, variable, row, calendars);
  const present = groups.reduce((sum, group) => sum + group.length, 0);
  const facts: Row[] = [['Type:', `${variable.type === 'string' ? 'String' : 'Numeric'} (${storageName(variable)})`]];
  if (sample.count > 0) facts.push(['Range:', `[${show(sample.min)},${show(sample.max)}]`]);
  facts.push(['Unique values:', countText(groups.length)]);
  facts.push(['Missing:', `${countText(rows.length - present)}/${countText(rows.length)}`]);
  if (groups.length <= tabulated) facts.push(...groups.map((group) => [`${shown(group)}:`, countText(group.length)]));
  else if (variable.type === 'string') facts.push(['Examples:', groups.slice(0, 3).map(shown).join(', ')]);
  else {
    facts.push(['Mean:', show(sample.mean)], ['Std. dev.:', numberText(sample.sd)]);
    facts.push(...[10, 25, 50, 75, 90].map((percent) => [`${percent}%:`, show(sample.percentile(percent))]));
  }
  const head = [[{ content: variable.name, align: 'left' as const }, variable.label || '(unlabeled)']];
  return { kind: 'table', columns: [{ width: 23 }, { width: 55, align: 'left' }], head, rows: facts };
}

export const codebook: Command = {
  syntax: {
    main: { kind: 'variables', label: '[varlist]', allByDefault: true },
    if: true,
    in: true,
    options: {
      Compact: { help: 'one line for each variable' },
      Tabulate: { takes: 'integer', min: 0, help: 'count each value if there are at most this many; 9 by default' },
    },
  },
  help: {
    summary: 'Show the range, the distinct values and the missing values of variables',
    examples: ['sysuse sp500', 'codebook date ret', 'codebook, compact'],
    seeAlso: ['describe', 'misstable summarize'],
  },
  run(args, context) {
    const [selected, rows] = [args.selected(), args.rows()];
    if (!args.options.has('compact')) {
      const tabulated = args.options.number('tabulate') ?? 9;
      for (const each of args.variables)
        context.print(blank, entry(each, distinct(each, selected), rows, tabulated, context));
      return;
    }
    const lines = args.variables.map((variable) => {
      const groups = distinct(variable, selected);
      const { mean, min, max } = sampleOf(variable, rows);
      const counts = [groups.reduce((sum, group) => sum + group.length, 0), groups.length].map(countCell);
      return [variable.name, ...counts, ...[mean, min, max].map((value) => number(value)), variable.label];
    });
    context.print(blank, {
      kind: 'table',
      columns: [{ width: 9, align: 'left' }, {}, {}, { width: 10 }, { width: 10 }, { width: 10 }, { align: 'left' }],
      head: [['Variable', 'Obs', 'Unique', 'Mean', 'Min', 'Max', 'Label']],
      rows: lines,
    });
  },
};

export const misstable: Command = {
  syntax: {
    main: { kind: 'variables', label: '[varlist]', allByDefault: true },
    if: true,
    in: true,
    options: { all: { help: 'show variables with no missing values too' } },
  },
  help: {
    summary: 'Count the missing values of numeric variables',
    stores: { 'r(N_eq_dot), r(N_gt_dot), r(N_lt_dot)': 'the three counts, for the last variable' },
    examples: ['sysuse sp500', 'misstable summarize'],
    seeAlso: ['codebook'],
  },
  run(args, context) {
    const rows = args.rows();
    const lines: Row[] = [];
    let counts = [0, 0, 0];
    for (const variable of args.variables) {
      if (variable.type === 'string') continue;
      const { count, min, max, values } = sampleOf(variable, rows);
      const plain = rows.filter((row) => variable.values[row] === MISSING).length;
      counts = [plain, rows.length - count - plain, count];
      if (count === rows.length && !args.options.has('all')) continue;
      lines.push([variable.name, ...[...counts, new Set(values).size].map(countCell), number(min), number(max)]);
    }
    const columns = [12, 10, 10, 10, 8, 11, 11].map((width, at) => ({ width, divider: at === 0 || at === 3 }));
    const head = [['Variable', 'Obs=.', 'Obs>.', 'Obs<.', 'Unique', 'Min', 'Max']];
    context.print(
      blank,
      lines.length > 0
        ? { kind: 'table', columns, head, rows: lines }
        : text('(no numeric variable has missing values)'),
    );
    return { N_eq_dot: counts[0], N_gt_dot: counts[1], N_lt_dot: counts[2] };
  },
};

export const levelsof: Command = {
  syntax: {
    main: { kind: 'variables', label: 'varname', min: 1, max: 1 },
    if: true,
    in: true,
    options: {
      Local: { takes: 'text', label: 'macname', help: 'put the list in this local macro' },
      Clean: { help: 'leave strings unquoted' },
      MISSing: { help: 'include missing values' },
      Separate: { takes: 'text', help: 'what goes between the values; a space by default' },
    },
  },
  help: {
    summary: 'List the distinct values of a variable, to loop over',
    stores: { 'r(levels)': 'the list', 'r(r)': 'its length', 'r(N)': 'observations' },
    examples: ['sysuse sp500', 'generate year = year(date)', 'levelsof year, local(years)'],
  },
  run(args, context) {
    const { options } = args;
    const [variable] = args.variables;
    const groups = distinct(variable, args.selected(), options.has('missing'));
    const written = groups.map(([row]) => {
      const value = variable.values[row];
      return typeof value === 'number' ? exactText(value) : options.has('clean') ? value : `\`"${value}"'`;
    });
    const levels = written.join(options.string('separate') || ' ');
    const local = options.text('local');
    if (local) context.locals.set(local, levels);
    context.print(text(levels));
    return { N: groups.reduce((sum, group) => sum + group.length, 0), r: groups.length, levels };
  },
};
