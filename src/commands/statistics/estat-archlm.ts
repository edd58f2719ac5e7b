import { flaggedRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { isMissing } from '../../numeric/missing.js';
import { sampleFlags } from '../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../postestimation/inference.js';
import { archLm } from '../../postestimation/statistics/arch-lm.js';
import { onGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { activeEstimates } from '../postestimation/active.js';
import { byLag, LAG_ORDERS, noteGaps, printLagTests } from './lag-tests.js';

/** The option of `predict` that gives what each estimator takes to be free of ARCH. */
const RESIDUALS: Readonly<Record<string, string>> = {
  regress: 'residuals',
  newey: 'residuals',
  arima: 'residuals',
  arch: 'standardized',
};

export const estatArchlm: Command = {
  syntax: {
    options: {
      Lags: LAG_ORDERS,
      force: { help: 'accepted; the test runs after robust errors without it' },
    },
  },
  help: {
    summary: "Test the last model's residuals for ARCH effects",
    details: [
      "Engle's Lagrange multiplier test regresses the squared residual on a constant and p of its lags. The statistic is n R-squared, over the n periods that have all the lags.",
      'It follows regress, newey and arima. After arch it tests the standardized residuals, so it asks whether any ARCH is left; there the chi-squared distribution is only a guide, as it ignores the fitted variance parameters.',
    ],
    stores: {
      'r(arch), r(df), r(p)': 'statistics, degrees of freedom and p-values, as row vectors',
      'r(chi2)': 'the statistic at the last order',
      'r(N), r(N_gaps), r(k)': 'observations, gaps and coefficients of the model',
    },
    examples: ['sysuse dem2gbp', 'regress y', 'estat archlm, lags(1 5 10)'],
    seeAlso: ['arch', 'regress', 'wntestq'],
  },
  async run({ options }, context) {
    const estimates = activeEstimates(context);
    const statistic = RESIDUALS[estimates.estimator];
    if (!statistic) fail(RC.wrongEstimates, `estat archlm is not valid after ${storedText(estimates, 'cmd')}`);
    if (statistic === 'residuals' && storedText(estimates, 'wtype')) {
      fail(RC.notAllowed, 'estat archlm is not valid after a weighted regression');
    }
    const orders = options.numlist('lags') ?? [1];
    const column = await predicted(statistic, context);
    const rows = flaggedRows(sampleFlags(estimates, context.data)).filter((row) => !isMissing(column[row]));
    const grid = timeGrid(context.data, rows, 1);
    noteGaps(rows, context);
    const residuals = onGrid(grid, column);
    const tests = orders.map((lag) => ({ lag, ...archLm(residuals, lag) }));
    const subject = statistic === 'standardized' ? '\nin the standardized residuals' : '';
    const title = `LM test for autoregressive conditional heteroskedasticity (ARCH)${subject}`;
    printLagTests(title, tests, 'H0: no ARCH effects      vs.  H1: ARCH(p) disturbance', context);
    return {
      N: grid.observations,
      N_gaps: grid.gaps,
      k: storedNumber(estimates, 'rank') ?? Number.NaN,
      chi2: tests[tests.length - 1].statistic,
      lags: orders.join(' '),
      arch: byLag(tests, 'statistic'),
      df: byLag(tests, 'df'),
      p: byLag(tests, 'p'),
    };
  },
};

/** Runs the estimator's own `predict`, and leaves the data as it was. */
async function predicted(statistic: string, context: Context): Promise<Float64Array> {
  const { data } = context;
  let name = '__residual';
  for (let count = 1; data.find(name); count++) name = `__residual${count}`;
  await context.execute(`predict double ${name}, ${statistic}`, { quietly: true });
  const { values } = context.data.numeric(name);
  context.data = data;
  return values;
}
