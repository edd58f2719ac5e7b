import { pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import type { LinearConstraint } from '../../estimation/types.js';
import type { Options } from '../../language/options.js';
import { warning } from '../../output/blocks.js';
import { countText, exactText, plural } from '../../output/format.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { varianceLosses } from '../../postestimation/risk/coverage.js';
import { type OneStep, oneStep, refittedForecasts } from '../../postestimation/risk/one-step.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { keptOnly } from '../estimation/regressors.js';
import { noteTinyTail } from '../estimation/tail-percent.js';
import { checkGraphOptions, showChart } from '../graphics/show.js';
import { type Backtest, backtestChart, reportBacktest } from './backtest-report.js';
import { activeModel, type Fitted, fittedSeries, pickData, refuseWeights, timeAxis, wholeSample } from './fitted.js';
import { failedWindows, generateColumns } from './report.js';
import { CHART_OPTIONS, COLD_OPTION, readStub } from './shared-options.js';

const GENERATED = ['var', 'mean', 'variance', 'hit'];

export const archbacktest: Command = {
  syntax: {
    if: true,
    in: true,
    options: {
      VALUEatrisk: { takes: 'number', aliases: ['var'], help: 'the tail probability in percent; 1 unless given' },
      Window: { takes: 'integer', min: 10, help: 'forecast out of sample, from fits to this many observations' },
      REFit: { takes: 'integer', min: 1, help: 'fit again every # observations; 1 unless given' },
      RECursive: { help: 'let the window grow, keeping its start' },
      ...COLD_OPTION,
      Lags: {
        takes: 'integer',
        min: 1,
        max: 100,
        help: 'earlier exceedances in the dynamic quantile test; 4 unless given',
      },
      GENerate: {
        takes: 'text',
        label: 'stub',
        help: 'save stub_var, stub_mean, stub_variance and stub_hit, and with window() stub_failed',
      },
      ...CHART_OPTIONS,
    },
    otherOptions: true,
  },
  help: {
    summary: "Count and test the returns that fell below an arch model's value at risk",
    details: [
      'An exceedance is a return below its one-step value at risk. Kupiec tests that there are as many as promised, the independence test that one does not bring another the next period, Christoffersen both at once, and the dynamic quantile test that neither earlier exceedances nor the value at risk itself predict one. A small p-value rejects the model.',
      'By default the test is in sample: the coefficients have seen the returns that they are tested on. With if or in it covers those rows, and is out of sample if they all come after the estimation sample.',
      'With window() the model is fitted again as time passes, and each forecast uses only earlier returns. It runs from the start of the estimation sample to the end of the data, or over the rows that if and in choose. Where a fit fails, the last good one is kept and a warning counts them. Regressors are taken as known in the period forecast.',
    ],
    equation: ['QLIKE = mean(ln h + e^2/h),   MSE = mean((e^2 - h)^2);   lower is better, on the same rows'],
    stores: {
      'r(N), r(exceedances), r(expected), r(rate)':
        'forecasts tested, exceedances found and promised, and their percentage',
      'r(kupiec), r(independence), r(christoffersen), r(dq)': 'the chi-squared statistics',
      'r(p_kupiec), r(p_independence), r(p_christoffersen), r(p_dq)': 'their p-values',
      'r(df_dq)': 'degrees of freedom of the dynamic quantile test',
      'r(kind)': 'in sample, partly in sample, or out of sample',
      'r(qlike), r(mse)': 'losses of the variance forecasts, out of sample',
      'r(fits), r(failed), r(restricted)': 'with window(): windows fitted, and how many failed or were restricted',
    },
    examples: [
      'sysuse sp500',
      'arch ret, arch(1) garch(1) distribution(t) nolog',
      'archbacktest, valueatrisk(1)',
      'archbacktest, valueatrisk(5) window(1000) refit(100) generate(b) nograph',
    ],
    seeAlso: ['predict', 'archforecast', 'rolling', 'archselect'],
  },
  async run(args, context) {
    const { options } = args;
    checkGraphOptions(options);
    const percent = readPercent(options);
    const rolls = options.has('window');
    const stray = rolls ? undefined : ['refit', 'recursive', 'cold'].find((name) => options.has(name));
    if (stray) fail(RC.syntax, `${stray} needs window()`);
    const stub = readStub(options, rolls ? [...GENERATED, 'failed'] : GENERATED, context.data);
    const fitted = fittedSeries(activeModel(context), context, rolls);
    const made = rolls ? await refitted(fitted, args, percent, context) : asFitted(fitted, args, percent);

    const known = made.positions.map((_, at) => at).filter((at) => Number.isFinite(made.valueAtRisk[at]));
    const lags = options.number('lags') ?? 4;
    if (known.length < 2 * lags + 3) {
      const code = known.length === 0 ? RC.noObservations : RC.tooFewObservations;
      fail(code, `too few forecasts to test: ${known.length}, and ${2 * lags + 3} are needed`);
    }
    const positions = known.map((at) => made.positions[at]);
    const [mean, variance, valueAtRisk] = [made.mean, made.variance, made.valueAtRisk].map((each) =>
      pickRows(each, known),
    );
    const returns = pickRows(fitted.data.y, positions);
    const hits = returns.map((value, at) => Number(value < valueAtRisk[at]));
    const errors = returns.map((value, at) => value - mean[at]);
    const losses = made.kind === 'out of sample' ? varianceLosses(errors, variance) : undefined;
    const { kind, basis } = made;
    const backtest: Backtest = { fitted, percent, lags, kind, basis, positions, returns, valueAtRisk, hits, losses };
    const results = reportBacktest(backtest, context);
    noteTinyTail(options, context);
    const skipped = made.positions.length - known.length;
    if (skipped > 0) {
      context.print(warning(`the tests leave out ${plural(skipped, 'period')} with no fit or no positive variance.`));
    }
    if (!options.has('nograph')) await showChart(backtestChart(backtest, timeAxis(context.data)), context, options);
    if (stub !== undefined) {
      const allHits = new Float64Array(made.positions.length).fill(Number.NaN);
      for (const [at, place] of known.entries()) allHits[place] = hits[at];
      generateColumns(
        context,
        stub,
        made.positions.map((at) => fitted.rows[at]),
        {
          var: { values: made.valueAtRisk, label: `Value at risk at ${exactText(percent)}%, ${kind}` },
          mean: { values: made.mean, label: `One-step mean, ${kind}` },
          variance: { values: made.variance, label: `One-step variance, ${kind}` },
          hit: { values: allHits, label: 'Return below the value at risk', flag: true },
          ...(made.stale && { failed: { values: made.stale, label: 'The latest fit failed', flag: true } }),
        },
      );
    }
    return { ...results, ...made.counts };
  },
};

/** The forecasts, with one value for each of `positions`. */
interface Made extends OneStep, Pick<Backtest, 'kind' | 'basis' | 'positions'> {
  readonly stale?: Float64Array;
  readonly counts?: { fits: number; failed: number; restricted: number };
}

function readPercent(options: Options): number {
  const percent = options.number('valueatrisk') ?? 1;
  if (percent > 0 && percent < 50) return percent;
  const hint = 'It is the share of returns that should fall below: a 99% value at risk is valueatrisk(1).';
  fail(RC.outOfRange, 'valueatrisk() takes a percentage between 0 and 50', hint);
}

function chosen({ complete, rows }: Fitted, args: Arguments): Int32Array | undefined {
  if (!args.ifText && !args.inText) return undefined;
  const selected = args.selected();
  return complete.filter((at) => selected[rows[at]] === 1);
}

function asFitted(fitted: Fitted, args: Arguments, percent: number): Made {
  const positions = chosen(fitted, args) ?? wholeSample(fitted);
  const { mean, variance, valueAtRisk } = oneStep(fitted.model, fitted.data, percent / 100);
  const { tmax, tmins, tmaxs } = fitted.estimates.results;
  const later = positions.filter((at) => fitted.times[at] > Number(tmax)).length;
  return {
    positions,
    kind: later === 0 ? 'in sample' : later < positions.length ? 'partly in sample' : 'out of sample',
    basis: `One fit, to ${tmins} thru ${tmaxs}`,
    mean: pickRows(mean, positions),
    variance: pickRows(variance, positions),
    valueAtRisk: pickRows(valueAtRisk, positions),
  };
}

async function refitted(fitted: Fitted, args: Arguments, percent: number, context: Context): Promise<Made> {
  const { options } = args;
  const { estimates, complete, times } = fitted;
  refuseWeights(estimates, 'window()');
  const used = chosen(fitted, args) ?? complete.filter((at) => times[at] >= estimates.model.start.time);
  const [window, refit] = [options.number('window') ?? 0, options.number('refit') ?? 1];
  if (window >= used.length) {
    fail(RC.tooFewObservations, `window(${window}) leaves none of the ${plural(used.length, 'observation')} to test`);
  }
  const recursive = options.has('recursive');
  const found = await refittedForecasts(pickData(fitted.data, used), {
    spec: fitted.model.spec,
    options: { vce: 'none', constraints: constraintsOf(estimates) },
    cold: options.has('cold'),
    window,
    refit,
    recursive,
    probability: percent / 100,
    processors: context.settings.processors,
    onProgress: (done, total) => context.progress({ label: 'archbacktest', done, total }),
  });
  const failures = found.failures.map(({ window: [start, end], problem }) => ({
    span: `${fitted.when(used[start])} thru ${fitted.when(used[end - 1])}`,
    problem,
  }));
  context.print(...failedWindows(failures, found.fits, 'The last good fit, if any, stood in for each.'));
  const { restrictions } = found;
  if (restrictions.length > 0) {
    const share = `${countText(restrictions.length)} of ${plural(found.fits, 'window')}`;
    context.print(warning(`in ${share} the fit was restricted. In the first, ${restrictions[0]}.`));
  }
  const size = `${countText(window)}${recursive ? ' or more' : ''}`;
  return {
    positions: used.subarray(window),
    kind: 'out of sample',
    basis: `${plural(found.fits, 'fit')} to windows of ${size}, every ${refit === 1 ? 'period' : countText(refit)}`,
    mean: found.mean.subarray(window),
    variance: found.variance.subarray(window),
    valueAtRisk: found.valueAtRisk.subarray(window),
    stale: found.stale.subarray(window),
    counts: { fits: found.fits, failed: failures.length, restricted: restrictions.length },
  };
}

/** The constraints that the model was fitted under, from `e(Cns)`. */
function constraintsOf({ results: { Cns }, coefficients }: Estimates): LinearConstraint[] {
  if (typeof Cns !== 'object') return [];
  return Cns.values.map((row) => ({ weights: keptOnly(coefficients, row.slice(0, -1)), value: row[row.length - 1] }));
}
