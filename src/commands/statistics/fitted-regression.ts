import { flaggedRows, pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { evaluateColumn } from '../../language/expression/evaluate.js';
import type { WeightKind } from '../../language/syntax.js';
import { type Ols, ols } from '../../models/linear/ols.js';
import { sampleFlags } from '../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../postestimation/inference.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';
import { keptOnly } from '../estimation/regressors.js';
import { activeEstimates } from '../postestimation/active.js';
import type { LinearModel } from './linear-estimates.js';
import { regressorNames, seriesValues } from './linear-predict.js';
import { weighting } from './sample.js';

/** The last regression, over the rows that it used. */
export interface FittedRegression {
  readonly depvar: string;
  readonly names: readonly string[];
  readonly rows: Int32Array;
  readonly y: Float64Array;
  readonly columns: readonly Float64Array[];
  readonly constant: boolean;
  readonly weights?: Float64Array;
  readonly fit: Ols;
}

/** Rebuilds the last regression for a diagnostic. It refuses if the data no longer gives the same fit. */
export function fittedRegression(
  args: Arguments,
  context: Context,
  allowedWeights: readonly WeightKind[] = [],
): FittedRegression {
  const estimates = activeEstimates(context);
  const { data } = context;
  if (!['regress', 'newey'].includes(estimates.estimator)) {
    fail(
      RC.wrongEstimates,
      `${args.command} is not valid after ${storedText(estimates, 'cmd')}`,
      'It follows regress.',
    );
  }
  const kind = storedText(estimates, 'wtype') as WeightKind | undefined;
  if (kind && !allowedWeights.includes(kind)) fail(RC.notAllowed, `${args.command} is not valid with ${kind}s`);
  const rows = flaggedRows(sampleFlags(estimates, data));
  if (rows.length === 0) fail(RC.noObservations, 'no observations: e(sample) is empty', 'Fit the regression again.');
  const depvar = storedText(estimates, 'depvar') ?? '';
  const names = regressorNames(estimates);
  const [y, ...columns] = [depvar, ...names].map((name) => pickRows(seriesValues(name, data), rows));
  const expression = storedText(estimates, 'wexp')?.replace(/^=/, '') ?? '';
  const weights = kind && weighting(kind, pickRows(evaluateColumn(expression, context) as Float64Array, rows)).values;
  const { constant } = estimates.model as LinearModel;
  const fit = ols(y, columns, { constant, weights });
  const unchanged = keptOnly(estimates.coefficients, estimates.b).every(
    (b, at) => Math.abs(b - fit.coefficients[at]) <= 1e-6 * (Math.abs(b) + (fit.standardErrors[at] || 0)),
  );
  if (!unchanged || Math.round(fit.observations) !== Math.round(storedNumber(estimates, 'N') ?? 0)) {
    fail(RC.badData, 'the data have changed since the regression', 'Fit it again.');
  }
  return { depvar, names, rows, y, columns, constant, weights, fit };
}
