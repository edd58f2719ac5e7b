import { type Dataset, pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { type Ols, ols } from '../../models/linear/ols.js';
import { fisherTail } from '../../numeric/fisher.js';
import { type Matrix, scale, submatrix } from '../../numeric/matrix.js';
import { type Facts, number } from '../../output/blocks.js';
import { type Coefficient, type Estimates, type Results, sampleOf } from '../../postestimation/estimates.js';
import { storedNumber } from '../../postestimation/inference.js';
import { waldTest } from '../../postestimation/wald.js';
import { isFlag, isNumber, listOf, shapeOf } from '../../shapes.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';
import { screenRegressors, withOmitted } from '../estimation/regressors.js';
import { timeSample } from '../estimation/time-sample.js';
import { requireObservations, splitSeries, type WeightedRows } from './sample.js';

/** What `regress` and `newey` keep. The coefficients' names say what the regressors are. */
export interface LinearModel {
  readonly constant: boolean;
  /** Each coefficient in standard deviations of y per standard deviation of its regressor, but for the constant. */
  readonly standardized: readonly number[];
}

export const isLinearModel = shapeOf({ constant: isFlag, standardized: listOf(isNumber) });

export interface LinearFit {
  readonly fit: Ols;
  readonly y: Float64Array;
  readonly columns: Float64Array[];
  readonly coefficients: Coefficient[];
  readonly constant: boolean;
  readonly sample: WeightedRows;
}

/** Least squares on the command's variables, with a note for each collinear one. */
export function fitLinear(args: Arguments, sample: WeightedRows, context: Context): LinearFit {
  const { depvar, regressors } = splitSeries(args);
  const constant = !args.options.has('noconstant');
  // Lags across weekend gaps can leave nothing. The time-series sample fails with the advice for that.
  if (sample.rows.length === 0 && args.series.some(({ operator }) => operator !== '')) {
    timeSample(context.data, new Uint8Array(context.data.rows), []);
  }
  requireObservations(sample.rows.length, constant ? 2 : 1);
  if (!constant && regressors.length === 0) fail(RC.required, 'noconstant needs at least one regressor');
  const { columns, all } = screenRegressors(regressors, sample.rows, { constant }, context);
  const y = pickRows(depvar.values, sample.rows);
  const coefficients = [...all, ...(constant ? [{ name: '_cons' }] : [])].map((each) => ({ equation: '', ...each }));
  const fit = ols(y, columns, { constant, weights: sample.weights?.values });
  return { fit, y, columns, coefficients, constant, sample };
}

export function linearEstimates(
  { fit, y, columns, coefficients, constant, sample }: LinearFit,
  covariance: Matrix,
  results: Results,
  args: Arguments,
  data: Dataset,
): Estimates<LinearModel> {
  const spread = (values: Float64Array): number =>
    Math.sqrt(ols(values, [], { weights: sample.weights?.values }).totalSumOfSquares);
  const spreadOfY = spread(y);
  const standardized = columns.map((column, at) => (fit.coefficients[at] * spread(column)) / spreadOfY);
  const slopes = [...columns.keys()];
  const wald = waldTest(fit.coefficients.slice(0, columns.length), submatrix(covariance, slopes));
  const estimator = args.command;
  return {
    estimator,
    coefficients,
    // A variance of zero would read as a constraint, so a perfect fit has missing errors.
    ...withOmitted(coefficients, fit.coefficients, fit.variance > 0 ? covariance : scale(covariance, Number.NaN)),
    results: {
      N: fit.observations,
      df_m: columns.length,
      df_r: fit.residualDf,
      F: columns.length === 0 ? 0 : wald.df === columns.length ? wald.chi2 / wald.df : Number.NaN,
      rank: fit.rank,
      cmd: estimator,
      cmdline: args.line,
      depvar: args.series[0].name,
      properties: 'b V',
      ...(args.weight ? { wtype: args.weight.kind, wexp: `= ${args.weight.expression}` } : {}),
      ...results,
    },
    sample: sampleOf(data, sample.rows),
    model: { constant, standardized: withOmitted(coefficients, [...standardized, 0], covariance).b },
  };
}

/** The header's count of observations and its F test of the slopes. */
export function modelFacts(estimates: Estimates): Facts['right'] {
  const [N, F, modelDf, residualDf] = ['N', 'F', 'df_m', 'df_r'].map(
    (name) => storedNumber(estimates, name) ?? Number.NaN,
  );
  return [
    ['Number of obs  ', number(N, '%13.0fc')],
    [`F(${modelDf}, ${residualDf})`, number(F, '%9.2f')],
    ['Prob > F', number(fisherTail(F, modelDf, residualDf), '%6.4f')],
  ];
}
