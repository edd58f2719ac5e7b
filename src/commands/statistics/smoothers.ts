import { unitOf } from '../../data/time/format.js';
import { timeIndex } from '../../data/time-index.js';
import { isNumericType, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { parseNumlist } from '../../language/numlist.js';
import type { Options } from '../../language/options.js';
import { splitTop } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { type NewVariable, parseNewVariables } from '../../language/varlist.js';
import { checkLimit } from '../../limits.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import { mean } from '../../numeric/summary.js';
import { blank, text } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import {
  bestSmoothing,
  exponentialForecasts,
  hodrickPrescottCycle,
  weightedMovingAverage,
} from '../../postestimation/statistics/smoothing.js';
import { onGrid, type TimeGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { ASSIGNMENT_SYNTAX, numericAssignment } from '../data/numeric-assignment.js';
import { panelRows } from '../data/periods.js';
import { requireObservations } from './sample.js';

const REPLACE = { replace: { help: 'overwrite the variable if it exists' } };

/** Applies `work` to each panel's series among the given rows, and gathers its results into a column. */
function byPanel(
  values: Float64Array,
  wanted: (row: number) => boolean,
  longestGap: number,
  { data }: Context,
  work: (series: Float64Array, grid: TimeGrid) => Float64Array,
): Float64Array {
  const column = new Float64Array(data.rows).fill(MISSING);
  const panels = panelRows(timeIndex(data))
    .map((rows) => rows.filter(wanted))
    .filter((rows) => rows.some((row) => !isMissing(values[row])));
  if (panels.length === 0) fail(RC.noObservations, 'no observations');
  for (const rows of panels) {
    const grid = timeGrid(data, rows, longestGap);
    const result = work(onGrid(grid, values), grid);
    for (const [at, row] of grid.rows.entries()) if (row >= 0) column[row] = result[at];
  }
  return column;
}

function store(target: NewVariable, values: Float64Array, label: string, context: Context, replace = false): void {
  const { name, type = context.settings.type } = target;
  if (!isNumericType(type)) fail(RC.typeMismatch, `type mismatch: ${name} may not be a string`);
  const variable = numericVariable(name, type, values, { label });
  context.data = replace && context.data.find(name) ? context.data.replace(variable) : context.data.add(variable);
}

/** The weights from the earliest period to the latest, and how many come before the present one. */
function readWeights(options: Options): { weights: number[]; lags: number } {
  if (options.has('window') === options.has('weights')) fail(RC.syntax, 'give either window() or weights()');
  if (options.has('weights')) {
    const parts = /^([^<>]*)<([^<>]+)>([^<>]*)$/.exec(options.text('weights') ?? '')?.slice(1);
    const [before, own, after] = parts?.map((part) => (part.trim() ? parseNumlist(part) : [])) ?? [];
    if (own?.length !== 1) fail(RC.syntax, 'weights() needs one weight in < >, as in weights(1 2 <3> 2 1)');
    return { weights: [...before, ...own, ...after], lags: before.length };
  }
  const [lags, own = 0, leads = 0, extra] = options.numlist('window') ?? [];
  if (own > 1 || extra !== undefined || lags + own + leads === 0) {
    fail(RC.syntax, 'window() takes the lags, 0 or 1 for the present period, and the leads');
  }
  checkLimit('lag', Math.max(lags, leads));
  return { weights: [...Array(lags).fill(1), own, ...Array(leads).fill(1)], lags };
}

export const tssmoothMa: Command = {
  syntax: {
    ...ASSIGNMENT_SYNTAX,
    options: {
      Window: { takes: 'numlist', integers: true, min: 0, label: 'lags [0|1 [leads]]', help: 'weigh these equally' },
      WEights: { takes: 'text', label: '[numlist] <#> [numlist]', help: 'the weights, with the present in < >' },
      ...REPLACE,
    },
  },
  help: {
    summary: 'Make a moving average',
    details: [
      'window(20) averages the 20 periods before each one, and window(19 1) ends with the period itself. Missing values are left out of each mean.',
    ],
    examples: ['sysuse sp500', 'tssmooth ma variance = ret^2, window(20)', 'tsline variance'],
    seeAlso: ['tssmooth exponential', 'tsfilter hp'],
  },
  run(args, context) {
    const { weights, lags } = readWeights(args.options);
    const [target, values] = numericAssignment(args, context);
    const selected = args.selected();
    const smoothed = byPanel(
      values,
      (row) => selected[row] === 1,
      weights.length,
      context,
      (series) => weightedMovingAverage(series, weights, lags),
    );
    store(target, smoothed, `moving average of ${target.expression}`, context, args.options.has('replace'));
  },
};

export const tssmoothExponential: Command = {
  syntax: {
    ...ASSIGNMENT_SYNTAX,
    options: {
      Parms: { takes: 'number', min: 0, max: 1, help: 'alpha; unless given, the one with the least squared error' },
      s0: { takes: 'number', help: 'the first forecast' },
      SAmp0: { takes: 'integer', min: 1, help: 'start from the mean of this many values; half of them unless given' },
      Forecast: { takes: 'integer', min: 0, max: 500, help: 'forecast this many periods past the end of the data' },
      ...REPLACE,
    },
  },
  help: {
    summary: 'Make one-step forecasts by exponential smoothing',
    details: ["On squared returns, parms(.06) gives RiskMetrics' variance."],
    equation: ['f[t+1] = alpha x[t] + (1 - alpha) f[t]'],
    stores: {
      'r(alpha), r(s1_0)': 'alpha and the first forecast, of the last panel if there are several',
      'r(N), r(rss), r(rmse)': "observations, and the forecast errors' sum of squares and root mean square",
    },
    examples: ['sysuse sp500', 'tssmooth exponential ewma = ret^2, parms(.06)', 'tsline ewma'],
    seeAlso: ['tssmooth ma', 'arch'],
  },
  async run(args, context) {
    const { options } = args;
    if (options.has('s0') && options.has('samp0')) fail(RC.conflictingOptions, 's0() and samp0() may not be combined');
    const ahead = options.number('forecast') ?? 0;
    if (ahead > 0 && (args.ifText || args.inText)) {
      fail(RC.syntax, 'forecast() may not be combined with if or in', 'Smooth cond(CONDITION, x, .) instead.');
    }
    const known = context.data;
    if (ahead > 0) await context.execute(`tsappend, add(${ahead})`, { quietly: true });
    const [target, values] = numericAssignment(args, context);
    const selected = args.selected();
    if (ahead > 0) {
      // An expression such as L.x has a value in an added row, but that row is not data.
      const old = new Set(Array.from({ length: known.rows }, (_, row) => known.rowId(row)));
      for (let row = 0; row < values.length; row++) if (!old.has(context.data.rowId(row))) values[row] = MISSING;
    }
    let results = {};
    const smoothed = byPanel(
      values,
      (row) => selected[row] === 1,
      0,
      context,
      (series) => {
        const present = series.filter((value) => !Number.isNaN(value));
        const N = present.length;
        const opening = options.number('samp0') ?? Math.max(1, Math.floor(N / 2));
        requireObservations(N, opening);
        const start = options.number('s0') ?? mean(present.subarray(0, opening));
        const alpha = options.number('parms') ?? bestSmoothing(series, start);
        const { forecasts, sumOfSquares } = exponentialForecasts(series, alpha, start);
        const rmse = Math.sqrt(sumOfSquares / N);
        const line = (label: string, value: number, format: string): string =>
          `${label.padEnd(24)} = ${formatNumber(value, format)}`;
        const lines = [
          line('exponential coefficient', alpha, '%13.4f'),
          line('sum-of-squared residuals', sumOfSquares, '%13.0g'),
          line('root mean squared error', rmse, '%13.0g'),
        ];
        context.print(blank, text(lines.join('\n')));
        results = { N, alpha, rss: sumOfSquares, rmse, s1_0: start };
        return forecasts.fill(
          Number.NaN,
          0,
          series.findIndex((value) => !Number.isNaN(value)),
        );
      },
    );
    store(target, smoothed, `exponential smoothing of ${target.expression}`, context, options.has('replace'));
    return results;
  },
};

/** Ravn and Uhlig's (2002) rule is 1600 times the fourth power of the periods in a quarter. */
const PERIODS_A_QUARTER: Readonly<Record<string, number>> = { y: 1 / 4, h: 1 / 2, m: 3, w: 12, d: 365 / 4 };

function newNames(written: string, count: number, { data }: Context): NewVariable[] {
  const names = parseNewVariables(written, data);
  const [first] = names;
  if (names.length === 1 && first.name.endsWith('*')) {
    return Array.from({ length: count }, (_, at) => ({ ...first, name: first.name.slice(0, -1) + (at + 1) }));
  }
  return names.length === count ? names : fail(RC.syntax, `${names.length} new names for ${count} variables`);
}

export const tsfilterHp: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvars = varlist', min: 1 },
    if: true,
    in: true,
    options: {
      Smooth: { takes: 'number', min: 1e-6, help: 'lambda; 1600 for quarters, 129600 for months, 6.25 for years' },
      Trend: { takes: 'text', label: 'newvars', help: 'save the trend too' },
    },
  },
  help: {
    summary: 'Split a series into trend and cycle with the Hodrick-Prescott filter',
    details: [
      "The new variable is the cycle. Unless given, lambda follows the time variable's format, and is 1600 where that shows no frequency.",
    ],
    equation: ['minimise sum (y - trend)^2 + lambda sum (D2.trend)^2'],
    stores: { 'r(smooth)': 'lambda' },
    examples: [
      'sysuse usmacro',
      'generate lgdp = ln(realgdp)',
      'tsfilter hp cycle = lgdp, trend(potential)',
      'tsline cycle',
    ],
    seeAlso: ['tssmooth ma'],
  },
  run(args: Arguments, context) {
    const { data } = context;
    const [left, right = '', extra] = splitTop(args.main, '=');
    if (right.trim() === '' || extra !== undefined) fail(RC.syntax, 'write tsfilter hp NEWVAR = VARIABLE');
    const inputs = expandSeries(right, data);
    const cycles = newNames(left, inputs.length, context);
    const trend = args.options.text('trend');
    const trends = trend === undefined ? [] : newNames(trend, inputs.length, context);
    const unit = unitOf(data.get(timeIndex(data).settings.time).format) ?? '';
    const smooth = args.options.number('smooth') ?? 1600 * (PERIODS_A_QUARTER[unit] ?? 1) ** 4;
    const selected = args.selected();
    for (const [at, { name, values }] of inputs.entries()) {
      const cycle = byPanel(
        values,
        (row) => selected[row] === 1 && !isMissing(values[row]),
        1,
        context,
        (series, { gaps }) => {
          if (gaps > 0)
            fail(
              RC.invalid,
              `${name} has gaps, which the filter does not allow`,
              'For trading days, use tsset with tradingdays.',
            );
          requireObservations(series.length, 3);
          return hodrickPrescottCycle(series, smooth);
        },
      );
      const rest = cycle.map((value, row) => (isMissing(value) ? MISSING : values[row] - value));
      store(cycles[at], cycle, `${name} cyclical component from hp filter`, context);
      if (trends[at])
        store({ type: cycles[at].type, ...trends[at] }, rest, `${name} trend component from hp filter`, context);
    }
    return { smooth };
  },
};
