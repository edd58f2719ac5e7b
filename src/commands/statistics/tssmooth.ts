import { fail, RC } from '../../errors.js';
import { parseNumlist } from '../../language/numlist.js';
import type { Options } from '../../language/options.js';
import { checkLimit } from '../../limits.js';
import { MISSING } from '../../numeric/missing.js';
import { mean } from '../../numeric/summary.js';
import { blank, text } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import {
  bestSmoothing,
  exponentialForecasts,
  weightedMovingAverage,
} from '../../postestimation/statistics/smoothing.js';
import type { Command } from '../command.js';
import { ASSIGNMENT_SYNTAX, numericAssignment } from '../data/numeric-assignment.js';
import { byPanel, storeSeries } from './by-panel.js';
import { requireObservations } from './sample.js';

const REPLACE = { replace: { help: 'overwrite the variable if it exists' } };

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
    storeSeries(target, smoothed, `moving average of ${target.expression}`, context, args.options.has('replace'));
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
    storeSeries(target, smoothed, `exponential smoothing of ${target.expression}`, context, options.has('replace'));
    return results;
  },
};
