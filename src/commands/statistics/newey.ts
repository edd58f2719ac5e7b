import { pickRows } from '../../data/dataset.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { type RobustMethod, robustCovariance } from '../../models/linear/robust.js';
import { blank } from '../../output/blocks.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { storedNumber } from '../../postestimation/inference.js';
import { timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Arguments } from '../arguments.js';
import type { Command, Estimator } from '../command.js';
import type { Context } from '../context.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { DISPLAY_OPTIONS, type Display, readDisplay, readReplay } from '../estimation/options.js';
import { replayIfBare } from '../estimation/replay.js';
import { fitLinear, isLinearModel, linearEstimates, modelFacts } from './linear-estimates.js';
import { linearPredict } from './linear-predict.js';
import { requireObservations, type WeightedRows, weightedRows, weighting } from './sample.js';

const TITLE = 'Regression with Newey–West standard errors';

export const newey: Command = {
  syntax: {
    main: { kind: 'series', label: 'depvar [indepvars]', factors: true },
    if: true,
    in: true,
    weights: ['aweight'],
    options: {
      lag: { takes: 'integer', min: 0, max: LIMITS.lag.most, help: 'the longest lag of autocorrelation; required' },
      noCONStant: { help: 'leave out the constant' },
      force: { help: 'allow gaps in time' },
      ...DISPLAY_OPTIONS,
    },
  },
  by: 'repeat',
  help: {
    summary: 'Fit a linear regression with errors robust to heteroskedasticity and autocorrelation',
    details: [
      'Lag j has weight 1 - j/(lag+1), there is no prewhitening, and the covariance carries the factor n/(n-k). So lag(0) gives the errors of regress, vce(robust). Afterwards predict gives xb, residuals and stdp.',
    ],
    stores: { 'e(N), e(df_m), e(df_r), e(F)': 'as after regress', 'e(lag)': 'the longest lag' },
    examples: ['sysuse usmacro', 'newey infl unemp, lag(4)'],
    seeAlso: ['regress', 'estat bgodfrey'],
  },
  async run(args, context) {
    if (await replayIfBare(args, context, 'newey')) return;
    const lags = args.options.number('lag') ?? fail(RC.syntax, 'option lag() required');
    const found = weightedRows(
      args,
      args.series.map(({ values }) => values),
    );
    const { sample, method } =
      lags > 0 ? neweySample(found, lags, args, context) : { sample: found, method: { kind: 'robust' } as const };
    const linear = fitLinear(args, sample, context);
    requireObservations(sample.rows.length, linear.fit.rank + 1);
    const covariance = robustCovariance(linear.fit, linear.columns, method, sample.weights);
    const results = { lag: lags, title: TITLE, vcetype: 'Newey–West' };
    const estimates = linearEstimates(linear, covariance, results, args, context.data);
    context.estimates = estimates;
    await report(estimates, readDisplay(args.options, context), context);
  },
};

export const neweyEstimator: Estimator = {
  predict: linearPredict,
  replay: (estimates, options, context) => report(estimates, readReplay(options, context), context),
  isModel: isLinearModel,
};

function neweySample(
  found: WeightedRows,
  lags: number,
  args: Arguments,
  { data }: Context,
): { sample: WeightedRows; method: RobustMethod } {
  const { period, settings } = timeIndex(data);
  const { rows, gaps } = timeGrid(data, found.rows, 0);
  if (gaps > 0 && !args.options.has('force')) {
    const hint = `For trading days, use tsset ${settings.time}, tradingdays. The option force allows the gaps.`;
    fail(RC.invalid, `${settings.time} is not regularly spaced`, hint);
  }
  const given = args.weights();
  const weights = given && weighting('aweight', pickRows(given, rows));
  return { sample: { rows, weights }, method: { kind: 'newey', periods: pickRows(period, rows), lags } };
}

async function report(estimates: Estimates, display: Display, context: Context): Promise<void> {
  if (display.header) {
    const left = [TITLE, `Maximum lag = ${storedNumber(estimates, 'lag')}`];
    context.print(blank, { kind: 'facts', left, right: modelFacts(estimates) }, blank);
  }
  await printCoefficients(estimates, display, context);
}
