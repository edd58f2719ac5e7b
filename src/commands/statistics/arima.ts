import { calendarsOf } from '../../data/time/calendars.js';
import { checkLimit } from '../../limits.js';
import { fitArima } from '../../models/arima/fit.js';
import type { ArimaSpec } from '../../models/arima/model.js';
import { warning } from '../../output/blocks.js';
import { type Coefficient, type Estimates, fullName, sampleOf } from '../../postestimation/estimates.js';
import { onGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Command, Estimator } from '../command.js';
import type { Context } from '../context.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { CONSTRAINT_OPTIONS, constraintResults, readConstraints } from '../estimation/constraints.js';
import { MAXIMIZE_OPTIONS, readMaximize } from '../estimation/maximize-options.js';
import {
  DISPLAY_OPTIONS,
  type Display,
  readDisplay,
  readReplay,
  readVce,
  vceOptions,
  vceResults,
} from '../estimation/options.js';
import { keptOnly, screenRegressors, withOmitted } from '../estimation/regressors.js';
import { replayIfBare } from '../estimation/replay.js';
import { failToConverge, printHeader, waldResults } from '../estimation/report.js';
import { readFrom } from '../estimation/starting-values.js';
import { reportGaps, timeSample } from '../estimation/time-sample.js';
import { arimaPredict } from './arima-predict.js';
import {
  ARIMA_MODEL_OPTIONS,
  armaCoefficients,
  differenced,
  isSavedArima,
  reach,
  readOrders,
  type SavedArima,
} from './arima-specification.js';

const UNIT_MA_ROOT =
  'an MA root lies on the unit circle, as it does when a series is differenced once too often or has too many terms. OPG errors of the MA terms do not exist there; vce(oim) gives errors, but the usual tests do not hold.';

export const arima: Command = {
  syntax: {
    main: { kind: 'series', label: 'depvar [indepvars]' },
    if: true,
    in: true,
    options: {
      ...ARIMA_MODEL_OPTIONS,
      ...CONSTRAINT_OPTIONS,
      ...vceOptions(['opg', 'oim', 'robust']),
      DETail: { help: 'list the gaps in the sample' },
      SAVEspace: { help: 'accepted; it changes nothing' },
      ...DISPLAY_OPTIONS,
      ...MAXIMIZE_OPTIONS,
    },
  },
  by: 'repeat',
  help: {
    summary: 'Fit a regression with ARMA errors, or an ARIMA model, by exact maximum likelihood',
    details: [
      'The constant is the mean of the differenced series, not the intercept of an autoregression. Differences apply to the regressors too. The Kalman filter starts from the stationary distribution and runs on through missing values and gaps; under condition it starts from zero, and does so again after each gap.',
      'Standard errors come from the outer product of the scores unless vce() says otherwise; R and gretl use the Hessian, which is vce(oim). A model with an MA term and any other ARMA term is searched from several starts, and the highest maximum is kept.',
      'Afterwards predict gives xb, the prediction of the differenced series; y, the same in levels; residuals and yresiduals; and mse, the mean squared error of xb. They look one step ahead. From the time in dynamic() on, predictions stand in for the data. structural leaves out the ARMA part, and t0() says where the filter starts.',
    ],
    equation: ['y[t] = x[t] b + u[t]', 'u[t] = sum ar[j] u[t-j] + sum ma[k] e[t-k] + e[t],   e[t] ~ N(0, sigma^2)'],
    stores: {
      'e(N), e(ll), e(sigma)': 'observations, log likelihood and sigma',
      'e(chi2), e(df_m), e(p)': 'the Wald test of the slopes and the ARMA terms',
      'e(converged), e(ic)': 'whether it converged, and in how many iterations',
      'e(b), e(V)': 'coefficients and their covariance',
    },
    examples: [
      'sysuse usmacro',
      'arima cpi, arima(1,1,1) nolog',
      'estat aroots',
      'estat archlm, lags(4)',
      'tsappend, add(8)',
      'predict forecast, y dynamic(tq(2009q4))',
    ],
    seeAlso: ['arch', 'estat aroots', 'corrgram', 'dfuller'],
  },
  async run(args, context) {
    if (await replayIfBare(args, context, 'arima')) return;
    const { options } = args;
    const { data } = context;
    const display = readDisplay(options, context);
    const vce = readVce(options, 'opg');
    const orders = readOrders(options);
    const [depvar, ...regressors] = args.series.map((series) => differenced(series, orders, data));
    const columns = [depvar, ...regressors].map(({ values }) => values);
    const sample = timeSample(data, args.selected(), columns, calendarsOf(context));
    const constant = !options.has('noconstant');
    const { kept, all } = screenRegressors(regressors, sample.rows, { constant }, context);
    const { factors } = orders;
    const spec: ArimaSpec = { regressors: kept.length, constant, factors, conditional: options.has('condition') };
    const equation = depvar.variable.name;
    const coefficients: Coefficient[] = [
      ...[...all, ...(constant ? [{ name: '_cons' }] : [])].map((each) => ({ equation, ...each })),
      ...armaCoefficients(factors),
      { equation: '/', name: 'sigma' },
    ];
    checkLimit('parameters', coefficients.length);
    const constraints = readConstraints(options, coefficients, context);
    const from = readFrom(options, coefficients, context);
    const names = keptOnly(coefficients, coefficients.map(fullName));
    const described = vceResults(vce, 'Semirobust');
    const consequence = spec.conditional ? undefined : 'the Kalman filter treats the gaps as missing values.';
    reportGaps(sample, context, options.has('detail'), consequence);

    const grid = timeGrid(data, sample.rows, spec.conditional ? 1 : Number.POSITIVE_INFINITY);
    const fit = fitArima(
      spec,
      { y: onGrid(grid, depvar.values), regressors: kept.map(({ values }) => onGrid(grid, values)) },
      {
        names,
        vce,
        constraints: constraints.map((each) => ({ ...each, weights: keptOnly(coefficients, each.weights) })),
        from: from && keptOnly(coefficients, from),
        settings: readMaximize(options, context, { names, criterion: described.crittype }),
      },
    );
    const { matrix, missing, rank, reason } = fit.covariance;
    const unknown = (at: number): boolean => missing[at] === 'unidentified';
    const covariance = matrix.map((row, at) =>
      row.map((value, column) => (unknown(at) || unknown(column) ? Number.NaN : value)),
    );
    const { b, V } = withOmitted(coefficients, fit.parameters, covariance);
    const tested = [...coefficients.keys()]
      .slice(0, -1)
      .filter((at) => coefficients[at].name !== '_cons' && !coefficients[at].omitted);
    const estimates: Estimates<SavedArima> = {
      estimator: 'arima',
      coefficients,
      b,
      V,
      results: {
        N: sample.rows.length,
        k: coefficients.length,
        ll: fit.logLikelihood,
        sigma: b[b.length - 1],
        ...waldResults(b, V, tested),
        rank,
        ic: fit.iterations,
        converged: Number(fit.converged),
        ar_max: reach(factors, 'ar'),
        ma_max: reach(factors, 'ma'),
        ...sample.results,
        ...described,
        ...constraintResults(constraints, coefficients),
        ...(spec.conditional ? { cond: 'condition' } : {}),
        cmd: 'arima',
        cmdline: args.line,
        depvar: depvar.name,
        title: 'ARIMA regression',
        properties: 'b V',
      },
      sample: sampleOf(data, sample.rows),
      model: { spec, depvar: depvar.name, regressors: kept.map(({ name }) => name) },
    };
    context.estimates = estimates;
    await report(estimates, display, context);
    if (fit.unitMaRoot) context.print(warning(UNIT_MA_ROOT));
    else if (reason) context.print(warning(reason));
    if (!fit.converged) failToConverge(context, fit.diagnosis);
  },
};

export const arimaEstimator: Estimator = {
  predict: arimaPredict,
  replay: (estimates, options, context) => report(estimates, readReplay(options, context), context),
  isModel: isSavedArima,
};

async function report(estimates: Estimates, display: Display, context: Context): Promise<void> {
  printHeader(estimates, display, context);
  await printCoefficients(estimates, display, context, {
    oneSided: estimates.b.length - 1,
    footnotes: ['Note: the test of sigma is one-sided, and its interval stops at zero.'],
  });
}
