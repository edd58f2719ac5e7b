import { placeRows } from '../../data/dataset.js';
import type { OptionTable } from '../../language/syntax.js';
import { type Ols, ols } from '../../models/linear/ols.js';
import { robustCovariance } from '../../models/linear/robust.js';
import { scale, submatrix } from '../../numeric/matrix.js';
import { blank, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { Results } from '../../postestimation/estimates.js';
import { chiSquaredTest } from '../../postestimation/statistics/test-result.js';
import { completeCases, lagsOf, onGrid, type TimeGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import { waldTest } from '../../postestimation/wald.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { fittedRegression } from './fitted-regression.js';
import { byLag, LAG_ORDERS, noteGaps, printLagTests, smallSample } from './lag-tests.js';
import { requireObservations } from './sample.js';

const OPTIONS: OptionTable = {
  Lags: LAG_ORDERS,
  noMiss0: { help: 'drop the periods that lack a lagged residual, instead of taking it as 0' },
  Small: { help: 'divide the statistic by p and refer it to the F distribution' },
};

const STORES = {
  'r(chi2) or r(F), r(df), r(p)': 'statistics, degrees of freedom and p-values, as row vectors',
  'r(N), r(N_gaps), r(k)': 'observations, gaps and coefficients of the regression',
};

export const estatBgodfrey: Command = {
  syntax: { options: OPTIONS },
  help: {
    summary: "Test a regression's residuals for serial correlation, after Breusch and Godfrey",
    details: ['The statistic is n R-squared from regressing the residual on the regressors and p of its own lags.'],
    stores: STORES,
    examples: ['sysuse usmacro', 'regress infl unemp', 'estat bgodfrey, lags(1 4)'],
    seeAlso: ['estat durbinalt', 'estat dwatson', 'newey'],
  },
  run: (args, context) =>
    serialTest('Breusch–Godfrey LM test for autocorrelation', args, context, (fit) => fit.observations * fit.rSquared),
};

export const estatDurbinalt: Command = {
  syntax: {
    options: {
      ...OPTIONS,
      Robust: { help: 'use a covariance that is robust to heteroskedasticity' },
      force: { help: 'accepted; the test runs after robust errors without it' },
    },
  },
  help: {
    summary: "Test a regression's residuals for serial correlation, by Durbin's alternative test",
    details: [
      'It is the Wald test of the lags in a regression of the residual on the regressors and p of its own lags.',
    ],
    stores: STORES,
    examples: ['sysuse usmacro', 'regress infl L.infl unemp', 'estat durbinalt, lags(1/2)'],
    seeAlso: ['estat bgodfrey', 'estat dwatson'],
  },
  run: (args, context) =>
    serialTest("Durbin's alternative test for autocorrelation", args, context, (fit, columns, lags) => {
      const covariance = args.options.has('robust')
        ? robustCovariance(fit, columns, { kind: 'robust' })
        : scale(fit.inverseCrossProduct, fit.variance);
      const tested = [...columns.keys()].slice(-lags);
      return waldTest(
        tested.map((at) => fit.coefficients[at]),
        submatrix(covariance, tested),
      ).chi2;
    }),
};

export const estatDwatson: Command = {
  syntax: {},
  help: {
    summary: 'Show the Durbin-Watson statistic of a regression',
    details: ['It is near 2 without serial correlation. With a lagged dependent variable, use estat bgodfrey instead.'],
    stores: { 'r(dw)': 'the statistic', 'r(N), r(N_gaps), r(k)': 'observations, gaps and coefficients' },
    examples: ['sysuse usmacro', 'regress infl unemp', 'estat dwatson'],
    seeAlso: ['estat bgodfrey'],
  },
  run(args, context) {
    const { rows, fit } = fittedRegression(args, context);
    const grid = timeGrid(context.data, rows, 1);
    const residuals = byPeriod(grid, fit.residuals, rows, context);
    const changes = residuals.reduce((total, value, at) => total + ((value - residuals[at - 1]) ** 2 || 0), 0);
    const dw = changes / fit.residualSumOfSquares;
    noteGaps(rows, context);
    const sizes = `${String(fit.rank).padStart(3)}, ${String(rows.length).padStart(5)}`;
    context.print(blank, text(`Durbin–Watson d-statistic(${sizes}) = ${numberText(dw)}`));
    return { dw, N: rows.length, N_gaps: grid.gaps, k: fit.rank };
  },
};

function byPeriod(grid: TimeGrid, values: Float64Array, rows: Int32Array, { data }: Context): Float64Array {
  return onGrid(grid, placeRows(values, rows, data.rows));
}

function serialTest(
  title: string,
  args: Arguments,
  context: Context,
  statistic: (auxiliary: Ols, columns: Float64Array[], lags: number) => number,
): Results {
  const { options } = args;
  options.oneOf(['robust', 'small']);
  const { rows, columns, constant, fit } = fittedRegression(args, context);
  const orders = options.numlist('lags') ?? [1];
  const grid = timeGrid(context.data, rows, Math.max(...orders));
  const [residuals, ...regressors] = [fit.residuals, ...columns].map((values) => byPeriod(grid, values, rows, context));
  const asF = options.has('small') || options.has('robust');
  const tests = orders.map((lag) => {
    const earlier = lagsOf(residuals, lag).map((each) =>
      options.has('nomiss0') ? each : each.map((value) => value || 0),
    );
    const [y, ...right] = completeCases([residuals, ...regressors, ...earlier]);
    requireObservations(y.length, fit.rank + lag + 1);
    const auxiliary = ols(y, right, { constant });
    const test = { lag, ...chiSquaredTest(statistic(auxiliary, right, lag), lag) };
    return asF ? smallSample(test, auxiliary.residualDf) : test;
  });
  noteGaps(rows, context);
  printLagTests(title, tests, 'H0: no serial correlation', context);
  return {
    N: rows.length,
    N_gaps: grid.gaps,
    k: fit.rank,
    lags: orders.join(' '),
    [asF ? 'F' : 'chi2']: byLag(tests, 'statistic'),
    ...(asF ? { df_r: byLag(tests, 'residualDf') } : {}),
    df: byLag(tests, 'df'),
    p: byLag(tests, 'p'),
  };
}
