import { pickRows } from '../../data/dataset.js';
import { checkInterrupt } from '../../interrupt.js';
import type { Syntax } from '../../language/syntax.js';
import { checkLimit } from '../../limits.js';
import { dot, type Matrix, tabulate } from '../../numeric/matrix.js';
import { studentTail } from '../../numeric/student.js';
import { mean, sum } from '../../numeric/summary.js';
import { blank, type Cell, number, type Row, text } from '../../output/blocks.js';
import { countText, numberText } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { requireObservations, type WeightedRows, weightedRows } from './sample.js';

const SYNTAX: Syntax = {
  main: { kind: 'series', label: '[varlist]', allByDefault: true, min: 1 },
  if: true,
  in: true,
  weights: ['aweight', 'fweight'],
};

const COLUMNS_A_PANEL = 7;

export const correlate: Command = {
  syntax: {
    ...SYNTAX,
    options: {
      Means: { help: 'show the means, standard deviations and extremes too' },
      Covariance: { help: 'show covariances, with divisor n - 1' },
      Wrap: { help: 'keep a wide matrix in one piece' },
    },
  },
  by: 'repeat',
  help: {
    summary: 'Show correlations or covariances, over the rows that have every variable',
    stores: {
      'r(C), r(N)': 'the matrix and the observations',
      'r(rho)': 'the correlation of the first two variables',
      'r(cov_12), r(Var_1), r(Var_2)': 'their covariance and variances, under covariance',
    },
    examples: ['sysuse eustocks', 'correlate r_*', 'correlate r_dax L.r_ftse, covariance'],
    seeAlso: ['pwcorr', 'corrgram'],
  },
  run(args, context) {
    const { options, series } = args;
    const names = series.map(({ name }) => name);
    const columns = series.map(({ values }) => values);
    const sample = weightedRows(args, columns);
    requireObservations(sample.rows.length, 1);
    const { count, means, covariances, correlations } = comoments(columns, sample);
    context.print(text(`(obs=${countText(count)})`));
    if (options.has('means')) {
      const extreme = (at: number, pick: typeof Math.min): number =>
        pickRows(columns[at], sample.rows).reduce((a, b) => pick(a, b));
      context.print(blank, {
        kind: 'table',
        columns: [{ width: 12, divider: true }, ...[13, 13, 13, 13].map((width) => ({ width }))],
        head: [['Variable', 'Mean', 'Std. dev.', 'Min', 'Max']],
        rows: names.map((name, at) => [
          name,
          ...[means[at], Math.sqrt(covariances[at][at]), extreme(at, Math.min), extreme(at, Math.max)].map((value) =>
            number(value),
          ),
        ]),
      });
    }
    const asCovariance = options.has('covariance');
    const matrix = asCovariance ? covariances : correlations;
    const cell = (row: number, column: number): Cell => number(matrix[row][column], asCovariance ? '%8.0g' : '%7.4f');
    printTriangle(names, [cell], options.has('wrap') ? names.length : COLUMNS_A_PANEL, context);
    const second = Math.min(1, names.length - 1);
    const pair = asCovariance
      ? { cov_12: matrix[0][second], Var_1: matrix[0][0], Var_2: matrix[second][second] }
      : undefined;
    return { N: count, ...(pair ?? { rho: matrix[0][second] }), C: named(matrix, names) };
  },
};

export const pwcorr: Command = {
  syntax: {
    ...SYNTAX,
    options: {
      Obs: { help: 'show the number of observations of each pair' },
      sig: { help: 'show the two-sided p-value of each correlation' },
      LISTwise: { aliases: ['CASEwise'], help: 'use only the rows that have every variable' },
      Print: { takes: 'number', min: 0, help: 'show only the correlations significant at this level' },
      STar: { takes: 'number', min: 0, help: 'star the correlations significant at this level' },
      Bonferroni: { help: "adjust the p-values by Bonferroni's rule" },
      SIDak: { help: "adjust the p-values by Šidák's rule" },
    },
  },
  by: 'repeat',
  help: {
    summary: 'Show correlations, each over the rows that have its two variables',
    details: ['A level of 1 or more in star() or print() is read as a percentage.'],
    stores: {
      'r(C), r(sig), r(Nobs)': 'correlations, p-values and observations',
      'r(rho), r(N)': 'the correlation and observations of the first two variables',
    },
    examples: ['sysuse eustocks', 'pwcorr r_*, sig star(.05)'],
    seeAlso: ['correlate'],
  },
  run(args, context) {
    const { options, series } = args;
    options.oneOf(['bonferroni', 'sidak']);
    const names = series.map(({ name }) => name);
    const columns = series.map(({ values }) => values);
    checkLimit('matrixCells', names.length ** 2);
    const tests = (names.length * (names.length - 1)) / 2;
    const selected = args.selected();
    const common = options.has('listwise') ? weightedRows(args, columns, selected) : undefined;
    const pairs = columns.map((left, row) =>
      columns.slice(0, row + 1).map((right, column) => {
        const { count, correlations } = comoments([left, right], common ?? weightedRows(args, [left, right], selected));
        const r = correlations[1][0];
        const raw =
          row === column ? Number.NaN : 2 * studentTail(Math.abs(r) * Math.sqrt((count - 2) / (1 - r * r)), count - 2);
        const p = options.has('bonferroni')
          ? Math.min(1, tests * raw)
          : options.has('sidak')
            ? 1 - (1 - raw) ** tests
            : raw;
        return { r, p, count };
      }),
    );
    const level = (name: string, fallback: number): number => {
      const given = options.number(name);
      return given === undefined ? fallback : given >= 1 ? given / 100 : given;
    };
    const line =
      (show: (pair: (typeof pairs)[0][0], diagonal: boolean) => string) =>
      (row: number, column: number): Cell =>
        pairs[row][column].p > level('print', 1) ? '' : show(pairs[row][column], row === column);
    const lines = [
      line(({ r, p }) => numberText(r, '%7.4f') + (p <= level('star', -1) ? '*' : ' ')),
      ...(options.has('sig') ? [line(({ p }, diagonal) => (diagonal ? '' : `${numberText(p, '%6.4f')} `))] : []),
      ...(options.has('obs') ? [line(({ count }) => `${count} `)] : []),
    ];
    printTriangle(names, lines, COLUMNS_A_PANEL, context);
    const whole = (field: 'r' | 'p' | 'count'): NamedMatrix =>
      named(
        tabulate(names.length, names.length, (a, b) => pairs[Math.max(a, b)][Math.min(a, b)][field]),
        names,
      );
    const [first] = pairs[1] ?? pairs[0];
    return { N: first.count, rho: first.r, C: whole('r'), sig: whole('p'), Nobs: whole('count') };
  },
};

function comoments(
  columns: readonly Float64Array[],
  { rows, weights }: WeightedRows,
): { count: number; means: number[]; covariances: Matrix; correlations: Matrix } {
  checkLimit('matrixCells', columns.length ** 2);
  const count = weights?.frequency ? sum(weights.values) : rows.length;
  const means: number[] = [];
  const deviations = columns.map((column) => {
    const values = pickRows(column, rows);
    const plain = mean(values);
    const centre = weights
      ? plain +
        dot(
          weights.values,
          values.map((value) => value - plain),
        ) /
          count
      : plain;
    means.push(centre);
    return values.map((value, at) => (value - centre) * Math.sqrt(weights?.values[at] ?? 1));
  });
  const covariances = tabulate(columns.length, columns.length, (row, column) => {
    checkInterrupt();
    return dot(deviations[row], deviations[column]) / (count - 1);
  });
  const correlations = covariances.map((values, row) =>
    values.map((value, column) =>
      Math.max(-1, Math.min(1, value / Math.sqrt(covariances[row][row] * covariances[column][column]))),
    ),
  );
  return { count, means, covariances, correlations };
}

function named(values: Matrix, names: string[]): NamedMatrix {
  return { values, rowNames: names, columnNames: names };
}

/** The lower triangle, in panels of `width` columns. Each variable has one line for each of `lines`. */
function printTriangle(
  names: string[],
  lines: ((row: number, column: number) => Cell)[],
  width: number,
  context: Context,
): void {
  for (let first = 0; first < names.length && !context.quiet; first += width) {
    const shown = [...names.keys()].slice(first, first + width);
    const rows = [...names.keys()]
      .slice(first)
      .flatMap((row): Row[] => [
        ...lines.map((cell, at) => [
          at === 0 ? names[row] : '',
          ...shown.filter((column) => column <= row).map((column) => cell(row, column)),
        ]),
        ...(lines.length > 1 ? [[]] : []),
      ]);
    const columns = [{ width: 12, divider: true }, ...shown.map(() => ({ width: 9 }))];
    context.print(blank, { kind: 'table', columns, head: [['', ...shown.map((column) => names[column])]], rows });
  }
}
