import { type LeastSquares, leastSquares, residuals } from '../../numeric/least-squares.js';
import type { Vector } from '../../numeric/matrix.js';
import { sum } from '../../numeric/summary.js';

export interface OlsOptions {
  /** An intercept, as the last coefficient. True unless given. */
  readonly constant?: boolean;
  /** Their sum, rounded down, counts as the number of observations, so scale analytic weights to a mean of 1. */
  readonly weights?: Vector;
}

export interface Ols extends LeastSquares {
  readonly observations: number;
  readonly residuals: Float64Array;
  /** Around the mean, or around zero with no intercept. */
  readonly totalSumOfSquares: number;
  readonly rSquared: number;
  readonly residualDf: number;
  /** The residual sum of squares over its degrees of freedom. */
  readonly variance: number;
  /** The classical ones. 0 for an omitted column. */
  readonly standardErrors: number[];
  readonly logLikelihood: number;
}

/** Ordinary least squares on data with no missing values. A collinear column is omitted, with coefficient 0. */
export function ols(y: Vector, columns: readonly Vector[], { constant = true, weights }: OlsOptions = {}): Ols {
  const fit = leastSquares(y, columns, { constant, weights });
  const observations = weights ? Math.floor(sum(weights) * (1 + 1e-13)) : y.length;
  const totalSumOfSquares = leastSquares(y, [], { constant, weights }).residualSumOfSquares;
  const residualDf = observations - fit.rank;
  const variance = residualDf > 0 ? fit.residualSumOfSquares / residualDf : Number.NaN;
  return {
    ...fit,
    observations,
    residuals: residuals(y, columns, fit.coefficients),
    totalSumOfSquares,
    rSquared: Math.max(0, 1 - fit.residualSumOfSquares / totalSumOfSquares),
    residualDf,
    variance,
    standardErrors: fit.inverseCrossProduct.map((row, at) => Math.sqrt(variance * row[at])),
    logLikelihood: normalLogLikelihood(fit.residualSumOfSquares, observations),
  };
}

/** The normal log likelihood at its maximum over the variance. */
export function normalLogLikelihood(sumOfSquares: number, observations: number): number {
  return -0.5 * observations * (1 + Math.log((2 * Math.PI * sumOfSquares) / observations));
}
