import { fail, RC } from '../../errors.js';
import type { Syntax } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import { blank, note, number, text } from '../../output/blocks.js';
import { formatNumber, plural } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import {
  autocorrelations,
  defaultLags,
  ljungBox,
  regressionPartials,
  yuleWalkerPartials,
} from '../../postestimation/statistics/autocorrelation.js';
import { onGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { requireObservations } from './sample.js';

const SYNTAX: Syntax = {
  main: { kind: 'series', label: 'varname', min: 1, max: 1 },
  if: true,
  in: true,
  options: {
    Lags: { takes: 'integer', min: 1, max: LIMITS.lag.most, help: 'how many lags; n/2 - 2, at most 40, unless given' },
  },
};

export interface CorrelogramSample {
  readonly name: string;
  readonly series: Float64Array;
  readonly observations: number;
  readonly lags: number;
}

/** Reads the command's one series and its `lags()`. */
export function correlogramSample(args: Arguments, context: Context): CorrelogramSample {
  const [{ name, values }] = args.series;
  const asked = args.options.number('lags');
  const rows = args.rows(values);
  const grid = timeGrid(context.data, rows, asked ?? defaultLags(Number.POSITIVE_INFINITY));
  const { observations } = grid;
  if (asked === undefined) requireObservations(observations, 6);
  const lags = asked ?? defaultLags(observations);
  if (lags >= observations) fail(RC.invalid, `lags(${lags}) is too large for ${plural(observations, 'observation')}`);
  if (rows.every((row) => values[row] === values[rows[0]])) fail(RC.badData, `${name} is constant`);
  if (grid.gaps > 0) context.print(note(`time series has ${plural(grid.gaps, 'gap')}.`));
  return { name, series: onGrid(grid, values), observations, lags };
}

export const corrgram: Command = {
  syntax: {
    ...SYNTAX,
    options: {
      ...SYNTAX.options,
      noplot: { help: 'leave out the character plots' },
      yw: { help: 'take the partial autocorrelations from the Yule-Walker equations' },
    },
  },
  help: {
    summary: 'Tabulate autocorrelations, partial autocorrelations and Ljung-Box Q statistics',
    details: [
      "The partial autocorrelation at lag k is the last coefficient in a regression on a constant and lags 1 to k. R's pacf and gretl use the Yule-Walker equations, which the option yw gives.",
    ],
    stores: {
      'r(ac#), r(pac#), r(q#)': 'the three statistics at lag #',
      'r(AC), r(PAC), r(Q)': 'the same as row vectors',
      'r(lags)': 'the number of lags',
    },
    examples: ['sysuse dem2gbp', 'generate y2 = y^2', 'corrgram y2, lags(10)'],
    seeAlso: ['ac', 'pac', 'wntestq'],
  },
  run(args, context) {
    const { series, observations, lags } = correlogramSample(args, context);
    const correlations = autocorrelations(series, lags);
    const partials = args.options.has('yw') ? yuleWalkerPartials(correlations) : regressionPartials(series, lags);
    const tests = ljungBox(correlations, observations);
    const shown = args.options.has('noplot') ? 5 : 7;
    const scale = '-1       0       1';
    const plot = { width: 19, align: 'left' } as const;
    context.print(blank, {
      kind: 'table',
      columns: [
        { width: 5, align: 'left' } as const,
        { width: 10 },
        { width: 9 },
        { width: 9 },
        { width: 8 },
        plot,
        plot,
      ].slice(0, shown),
      head: [
        ...(shown > 5 ? [['', '', '', '', '', scale, scale]] : []),
        [' LAG', 'AC  ', 'PAC ', 'Q  ', 'Prob>Q', ' [Autocorrelation]', ' [Partial autocor]'].slice(0, shown),
      ],
      rows: tests.map(({ statistic, p }, at) =>
        [
          String(at + 1),
          number(correlations[at], '%7.4f'),
          number(partials[at], '%7.4f'),
          number(statistic, '%7.0g'),
          number(p, '%6.4f'),
          correlationBar(correlations[at]),
          correlationBar(partials[at]),
        ].slice(0, shown),
      ),
    });
    const statistics = Object.entries({ AC: correlations, PAC: partials, Q: tests.map(({ statistic }) => statistic) });
    const vector = (values: number[]): NamedMatrix => ({
      values: [values],
      rowNames: ['r1'],
      columnNames: values.map((_, at) => `lag${at + 1}`),
    });
    return Object.fromEntries([
      ['lags', lags],
      ...statistics.flatMap(([name, values]) => values.map((value, at) => [`${name.toLowerCase()}${at + 1}`, value])),
      ...statistics.map(([name, values]) => [name, vector(values)]),
    ]);
  },
};

/** One dash for each eighth. */
export function correlationBar(correlation: number): string {
  const dashes = '-'.repeat(Math.min(8, Math.floor(8 * Math.abs(correlation || 0))));
  return correlation < 0 ? `${dashes}|`.padStart(10) : `${'|'.padStart(10)}${dashes}`;
}

export const wntestq: Command = {
  syntax: SYNTAX,
  help: {
    summary: 'Test a series for white noise, by the Ljung-Box Q statistic',
    details: ['The degrees of freedom are the number of lags, with nothing taken off for a fitted model.'],
    equation: ['Q = n (n + 2) sum r[k]^2 / (n - k)'],
    stores: { 'r(stat), r(df), r(p)': 'Q, its degrees of freedom and its p-value' },
    examples: ['sysuse dem2gbp', 'wntestq y, lags(10)'],
    seeAlso: ['corrgram', 'estat archlm'],
  },
  run(args, context) {
    const { series, observations, lags } = correlogramSample(args, context);
    const { statistic, p } = ljungBox(autocorrelations(series, lags), observations)[lags - 1];
    const line = (label: string, value: number): string => ` ${label.padEnd(25)} = ${formatNumber(value, '%10.4f')}`;
    const lines = [line('Portmanteau (Q) statistic', statistic), line(`Prob > chi2(${lags})`, p)];
    context.print(blank, text(['Portmanteau test for white noise', '-'.repeat(39), ...lines].join('\n')));
    return { stat: statistic, df: lags, p };
  },
};
