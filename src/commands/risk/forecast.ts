import { fail, RC } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { forecastArch, innovationsOf, persistenceOf } from '../../models/univariate/index.js';
import { Random } from '../../numeric/random.js';
import { moments } from '../../numeric/summary.js';
import { exactText } from '../../output/format.js';
import { simulateFan } from '../../postestimation/risk/fan.js';
import type { Command } from '../command.js';
import { LEVEL_OPTION } from '../estimation/options.js';
import { checkGraphOptions, showChart } from '../graphics/show.js';
import { activeModel, residualsAt, timeAxis } from './fitted.js';
import { type Origin, reachAhead } from './forecast-origin.js';
import { type Forecasts, fanChart, forecastMatrix, type Method, printForecasts } from './forecast-report.js';
import { generateColumns } from './report.js';
import { CHART_OPTIONS, readSeed, readStub, SEED_OPTION } from './shared-options.js';

const GENERATED = ['mean', 'variance', 'll', 'ul'];
/** The fan's inner bands, in percent. */
const INNER_LEVELS = [80, 50];
/** Fewer residuals than this say nothing about the tails. */
const FEWEST_RESIDUALS = 30;

export const archforecast: Command = {
  syntax: {
    options: {
      Horizon: { takes: 'integer', min: 1, max: LIMITS.lag.most, help: 'periods to forecast; 10 unless given' },
      ...LEVEL_OPTION,
      METHod: {
        takes: 'choice',
        choices: ['Exact', 'SIMulation', 'BOOTstrap'],
        help: 'formulas, draws from the fitted distribution, or draws from the residuals; exact where it can be, unless given',
      },
      Reps: { takes: 'integer', min: 100, help: 'paths to simulate; 10,000 unless given' },
      ...SEED_OPTION,
      ORIgin: {
        takes: 'text',
        label: 'time',
        help: 'the last period whose data is used; the last observed, unless given',
      },
      GENerate: {
        takes: 'text',
        label: 'stub',
        help: 'save stub_mean, stub_variance, stub_ll and stub_ul, adding periods if needed',
      },
      ...CHART_OPTIONS,
    },
    otherOptions: true,
  },
  help: {
    summary: 'Forecast the mean, the variance and intervals after arch, with a fan chart',
    details: [
      'The mean and variance come from formulas where the model has them, as GARCH, GJR, FIGARCH and the component model do. For EGARCH, TARCH and power models the variance beyond one step is an average over simulated paths. The output says which.',
      'An error several periods ahead is neither normal nor t, because the variance on the way there is random. So beyond one step the interval holds the middle of the simulated paths, whatever the method. It does not allow for error in the coefficients.',
      'A model with regressors needs their values in the periods ahead: add rows with tsappend and fill them in. Lags of the dependent variable are forecast along with it.',
    ],
    stores: {
      'r(table)': 'a row a step: time, mean, variance, sd, se (of the forecast error), ll and ul',
      'r(origin), r(horizon), r(level)': 'the last period used, the steps, and the level of the intervals',
      'r(method)': 'how the variance was found: exact, simulation or bootstrap',
      'r(intervals)': 'the same for the intervals',
      'r(reps), r(seed)': 'paths simulated, and their seed',
      'r(longrun)': 'the long-run variance, if the model has one',
    },
    examples: [
      'sysuse dem2gbp',
      'arch y, arch(1) garch(1) distribution(t) nolog',
      'archforecast, horizon(10)',
      'archforecast, horizon(20) method(bootstrap) seed(1) generate(f) nograph',
    ],
    seeAlso: ['predict', 'archbacktest', 'archsim', 'tsappend'],
  },
  async run({ options }, context) {
    checkGraphOptions(options);
    const estimates = activeModel(context);
    const horizon = options.number('horizon') ?? 10;
    const level = options.number('level') ?? context.settings.level;
    const reps = options.number('reps') ?? 10_000;
    if (horizon * reps > LIMITS.observations.most) {
      const size = `horizon(${horizon}) times reps(${reps}) is over the limit of ${LIMITS.observations.most}`;
      fail(RC.limit, size, 'Lower one of them.');
    }
    const stub = readStub(options, GENERATED, context.data);
    const before = context.data;
    const origin = await reachAhead(estimates, horizon, options.text('origin'), context);
    const method = options.choice('method') as Method | undefined;
    const forecasts = forecast(origin, { level, reps, method, seed: readSeed(options, context) });
    printForecasts(forecasts, origin, context);
    if (!options.has('nograph')) await showChart(fanChart(forecasts, origin, timeAxis(context.data)), context, options);
    if (stub === undefined) context.data = before;
    else {
      const { mean, variance, bands } = forecasts;
      const about = `${estimates.model.dependent}, from ${origin.fitted.when(origin.position)}`;
      generateColumns(context, stub, origin.fitted.rows.subarray(origin.position + 1).subarray(0, horizon), {
        mean: { values: mean, label: `Forecast of ${about}` },
        variance: { values: variance, label: `Variance forecast of ${about}` },
        ll: { values: bands[0].lower, label: `Lower ${exactText(level)}% limit of ${about}` },
        ul: { values: bands[0].upper, label: `Upper ${exactText(level)}% limit of ${about}` },
      });
    }
    return {
      origin: origin.fitted.times[origin.position],
      horizon,
      level,
      reps,
      seed: forecasts.seed,
      longrun: forecasts.longRun ?? Number.NaN,
      method: forecasts.exact.variance ? 'exact' : forecasts.drawn,
      intervals: forecasts.exact.firstInterval && horizon === 1 ? 'exact' : forecasts.drawn,
      table: forecastMatrix(forecasts, origin),
    };
  },
};

function forecast(origin: Origin, asked: { level: number; reps: number; seed: number; method?: Method }): Forecasts {
  const { history, future, horizon } = origin;
  const { model, estimates } = origin.fitted;
  const { method, level, reps, seed } = asked;
  const formula = forecastArch(model, history, horizon, future);
  if (method === 'exact' && !(formula.exact.mean && formula.exact.variance)) {
    const what = formula.exact.variance ? 'mean' : 'variance';
    const hint = 'Use method(simulation) or method(bootstrap).';
    fail(RC.invalid, `no formula gives the expected ${what} of ${estimates.results.model} beyond one step`, hint);
  }
  const useFormulas = method === undefined || method === 'exact';
  const exact = {
    mean: useFormulas && formula.exact.mean,
    variance: useFormulas && formula.exact.variance,
    errorVariance: useFormulas && formula.exact.errorVariance,
    firstInterval: useFormulas,
  };
  const innovations = innovationsOf(model);
  const random = new Random(seed);
  const uniform = () => random.uniform();
  const draw = method === 'bootstrap' ? resampler(origin, random) : () => innovations.draw(uniform);
  const levels = [level, ...INNER_LEVELS.filter((inner) => inner < level)];
  const probabilities = levels.flatMap((each) => [0.5 - each / 200, 0.5 + each / 200]);
  const fan = simulateFan(model, { history, future, horizon, paths: reps, probabilities, draw });
  if (!(formula.variance[0] > 0))
    fail(RC.badData, 'the model gives no positive variance for the period after the origin');
  if (exact.firstInterval) {
    for (const [at, probability] of probabilities.entries()) {
      fan.quantiles[at][0] = formula.mean[0] + innovations.quantile(probability) * Math.sqrt(formula.variance[0]);
    }
  }
  const best = (name: 'mean' | 'variance' | 'errorVariance') => (exact[name] ? formula : fan)[name];
  return {
    mean: best('mean'),
    variance: best('variance'),
    errorVariance: best('errorVariance'),
    varianceError: fan.varianceError,
    bands: levels.map((each, at) => ({ level: each, lower: fan.quantiles[2 * at], upper: fan.quantiles[2 * at + 1] })),
    exact,
    drawn: method === 'bootstrap' ? method : 'simulation',
    unbounded: method !== 'bootstrap' && !!model.spec.terms?.earch && innovations.exponentialLimit === 0,
    longRun: persistenceOf(model).variance,
    lost: fan.lost,
    reps,
    seed,
  };
}

/** Draws from the standardized residuals up to the origin, set to a mean of 0 and a variance of 1. */
function resampler({ fitted, position }: Origin, random: Random): () => number {
  const from = fitted.sample[0] ?? 0;
  const { standardized } = residualsAt(
    fitted,
    fitted.complete.filter((at) => at >= from && at <= position),
  );
  const { count, mean, variance } = moments(standardized);
  if (count < FEWEST_RESIDUALS) {
    fail(
      RC.tooFewObservations,
      `a bootstrap needs ${FEWEST_RESIDUALS} residuals up to the origin, and there are ${count}`,
    );
  }
  const spread = Math.sqrt((variance * (count - 1)) / count);
  return () => (standardized[random.integer(count)] - mean) / spread;
}
