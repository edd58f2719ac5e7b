import { Dataset } from '../../data/dataset.js';
import { labelledText, valueText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { checkName, numericVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { zeros } from '../../numeric/matrix.js';
import { MISSING } from '../../numeric/missing.js';
import { sum } from '../../numeric/summary.js';
import { blank, type Cell, number, type Row, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { NamedMatrix, Results } from '../../postestimation/estimates.js';
import { chiSquaredTest } from '../../postestimation/statistics/test-result.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { flagsOf, type WeightedRows, weightedRows, withValues } from './sample.js';

const ONE_WAY = ['generate', 'sort'];
const TWO_WAY = ['chi2', 'lrchi2', 'row', 'column', 'cell', 'expected', 'matcol'];
const MOST_CELLS = 100_000;

export const tabulateCommand: Command = {
  syntax: {
    main: { kind: 'variables', label: 'varname [varname]', min: 1, max: 2 },
    if: true,
    in: true,
    weights: ['fweight', 'aweight', 'iweight'],
    options: {
      Missing: { help: 'count missing values as categories' },
      noLabel: { help: 'show values, not their labels' },
      noFreq: { help: 'do not show the counts' },
      Generate: { takes: 'text', label: 'stub', help: 'one-way: make an indicator of each category, stub1 and on' },
      sort: { help: 'one-way: put the commonest category first' },
      CHi2: { help: "two-way: Pearson's test of independence" },
      LRchi2: { help: 'two-way: the likelihood-ratio test of independence' },
      Row: { help: 'two-way: show percentages of each row' },
      COlumn: { help: 'two-way: show percentages of each column' },
      CEll: { help: 'two-way: show percentages of the total' },
      Expected: { help: 'two-way: show the counts expected under independence' },
      matcell: { takes: 'text', label: 'name', help: 'keep the counts in a matrix' },
      matrow: { takes: 'text', label: 'name', help: "keep the rows' values in a matrix" },
      matcol: { takes: 'text', label: 'name', help: "two-way: keep the columns' values in a matrix" },
    },
  },
  by: 'repeat',
  help: {
    summary: 'Count the rows in each category of one variable, or of two',
    details: ["Pearson's statistic has no continuity correction."],
    stores: {
      'r(N), r(r), r(c)': 'observations, rows and columns',
      'r(chi2), r(p), r(chi2_lr), r(p_lr)': 'the tests that were asked for',
    },
    examples: [
      'sysuse dem2gbp',
      'tabulate monday, generate(day)',
      'generate up = y > 0',
      'tabulate monday up, row chi2',
    ],
    seeAlso: ['tabstat', 'count'],
  },
  run(args, context) {
    const { options, variables } = args;
    const stray = (variables.length === 1 ? TWO_WAY : ONE_WAY).find((name) => options.has(name));
    if (stray) fail(RC.syntax, `option ${stray} not allowed in a ${variables.length === 1 ? 'one' : 'two'}-way table`);
    const sample = weightedRows(args, [], withValues(args.selected(), options.has('missing') ? [] : variables));
    if (sample.rows.length === 0) {
      context.print(text('no observations'));
      return { N: 0, r: 0 };
    }
    const [down, across] = variables.map((variable) => categoriesOf(variable, sample, args, context));
    const cells = down.labels.length * (across?.labels.length ?? 1);
    if (cells > MOST_CELLS) fail(134, `too many values: the table has ${cells} cells, and the limit is ${MOST_CELLS}`);
    const counts = zeros(down.labels.length, across?.labels.length ?? 1);
    sample.rows.forEach((row, at) => {
      counts[down.byRow[row]][across?.byRow[row] ?? 0] += sample.weights?.values[at] ?? 1;
    });
    keepMatrices(counts, down, across, args, context);
    return across ? twoWay(counts, down, across, args, context) : oneWay(counts.flat(), down, args, context);
  },
};

interface Categories {
  readonly variable: Variable;
  readonly labels: string[];
  readonly values: (number | string)[];
  /** Each row's category, or -1 outside the sample. */
  readonly byRow: Int32Array;
}

function categoriesOf(
  variable: Variable,
  { rows }: WeightedRows,
  { options }: Arguments,
  context: Context,
): Categories {
  const { data } = context;
  const calendars = calendarsOf(context);
  const used = flagsOf(rows, data.rows);
  const found: Categories = { variable, labels: [], values: [], byRow: new Int32Array(data.rows).fill(-1) };
  for (const group of eachGroup(groupRows([variable], data.rows, used))) {
    const value = variable.values[group[0]];
    for (const row of group) found.byRow[row] = found.labels.length;
    found.values.push(value);
    found.labels.push(
      options.has('nolabel')
        ? valueText(value, variable.format, calendars)
        : labelledText(data, variable, group[0], calendars),
    );
  }
  return found;
}

const count = (value: number): Cell => number(value, '%11.0gc');
const titleOf = ({ variable }: Categories): string =>
  variable.label.length > 0 && variable.label.length <= 24 ? variable.label : variable.name;

function oneWay(counts: number[], categories: Categories, { options }: Arguments, context: Context): Results {
  const total = sum(counts);
  const order = [...counts.keys()];
  if (options.has('sort')) order.sort((a, b) => counts[b] - counts[a]);
  let running = 0;
  const percent = (value: number): Cell => number((100 * value) / total, '%6.2f');
  const rows = order.map((at): Row => {
    running += counts[at];
    return [categories.labels[at], count(counts[at]), percent(counts[at]), percent(running)];
  });
  if (!options.has('nofreq')) {
    context.print(blank, {
      kind: 'table',
      columns: [{ width: 11, divider: true }, { width: 11 }, { width: 12 }, { width: 12 }],
      head: [[titleOf(categories), 'Freq.', 'Percent', 'Cum.']],
      rows: [...rows, 'rule', ['Total', count(total), percent(total)]],
    });
  }
  const stub = options.string('generate')?.trim();
  if (stub !== undefined) {
    const { variable, labels, byRow } = categories;
    Dataset.checkSize(byRow.length, context.data.variables.length + labels.length);
    const indicators = labels.map((label, at) => {
      const values = Float64Array.from(byRow, (category) => (category < 0 ? MISSING : Number(category === at)));
      return numericVariable(`${stub}${at + 1}`, 'byte', values, { label: `${variable.name}==${label}` });
    });
    context.data = context.data.add(...indicators);
  }
  return { N: total, r: counts.length };
}

function twoWay(counts: number[][], down: Categories, across: Categories, args: Arguments, context: Context): Results {
  const { options } = args;
  const rowTotals = counts.map(sum);
  const columnTotals = counts[0].map((_, column) => sum(counts.map((row) => row[column])));
  const total = sum(rowTotals);
  const bordered = [...counts.map((row, at) => [...row, rowTotals[at]]), [...columnTotals, total]];
  const [ofRow, ofColumn] = [
    [...rowTotals, total],
    [...columnTotals, total],
  ];
  const expected = (row: number, column: number): number => (ofRow[row] * ofColumn[column]) / total;
  const share = (value: number, whole: number): Cell => number((100 * value) / whole, '%6.2f');
  const offered: [shown: boolean, key: string, cell: (value: number, row: number, column: number) => Cell][] = [
    [!options.has('nofreq'), 'frequency', count],
    [options.has('expected'), 'expected frequency', (_, row, column) => number(expected(row, column), '%10.1fc')],
    [options.has('row'), 'row percentage', (value, row) => share(value, ofRow[row])],
    [options.has('column'), 'column percentage', (value, _, column) => share(value, ofColumn[column])],
    [options.has('cell'), 'cell percentage', (value) => share(value, total)],
  ];
  const lines = offered.filter(([shown]) => shown);
  const rows = bordered.flatMap((values, row): Row[] => [
    ...(row > 0 && (lines.length > 1 || row === counts.length) ? (['rule'] as const) : []),
    ...lines.map(([, , cell], at) => [
      at > 0 ? '' : (down.labels[row] ?? 'Total'),
      ...values.map((value, column) => cell(value, row, column)),
    ]),
  ]);
  const width = across.labels.length;
  if (lines.length > 0) {
    context.print(blank, {
      kind: 'table',
      title: lines.length > 1 ? `Key: ${lines.map(([, key]) => key).join(', ')}\n` : undefined,
      columns: [
        { width: 10, divider: true },
        ...across.labels.map((_, at) => ({ width: 11, divider: at === width - 1 })),
        { width: 11 },
      ],
      head: [
        ['', { content: titleOf(across), span: width, align: 'center' }],
        [titleOf(down), ...across.labels, 'Total'],
      ],
      rows,
    });
  }

  const results: Record<string, number> = { N: total, r: counts.length, c: width };
  const test = (label: string, suffix: string, term: (observed: number, mean: number) => number): void => {
    if (args.weight && args.weight.kind !== 'fweight')
      fail(RC.notAllowed, `the tests are not valid with ${args.weight.kind}s`);
    const terms = counts.flatMap((values, row) => values.map((value, column) => term(value, expected(row, column))));
    const { statistic, df, p } = chiSquaredTest(sum(terms), (counts.length - 1) * (width - 1));
    const figures = `${numberText(statistic, '%8.4f').padStart(8)}   Pr = ${numberText(p, '%5.3f')}`;
    context.print(text(`${label.padStart(17)} chi2(${df}) = ${figures}`));
    Object.assign(results, { [`chi2${suffix}`]: statistic, [`p${suffix}`]: p });
  };
  if (options.has('chi2') || options.has('lrchi2')) context.print(blank);
  if (options.has('chi2')) test('Pearson', '', (observed, mean) => (observed - mean) ** 2 / mean);
  if (options.has('lrchi2'))
    test('Likelihood-ratio', '_lr', (observed, mean) => observed && 2 * observed * Math.log(observed / mean));
  return results;
}

function keepMatrices(
  counts: number[][],
  down: Categories,
  across: Categories | undefined,
  { options }: Arguments,
  context: Context,
): void {
  const numeric = ({ variable, values }: Categories): number[] =>
    variable.type === 'string'
      ? fail(RC.typeMismatch, `a matrix cannot hold the strings of ${variable.name}`)
      : (values as number[]);
  const keep = (option: string, build: () => number[][]): void => {
    const name = options.string(option)?.trim();
    if (name === undefined) return;
    const values = build();
    const matrix: NamedMatrix = {
      values,
      rowNames: values.map((_, at) => `r${at + 1}`),
      columnNames: values[0].map((_, at) => `c${at + 1}`),
    };
    context.matrices.set(checkName(name), matrix);
  };
  keep('matcell', () => counts);
  keep('matrow', () => numeric(down).map((value) => [value]));
  if (across) keep('matcol', () => [numeric(across)]);
}
