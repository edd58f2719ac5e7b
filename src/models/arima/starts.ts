import { leastSquares, residuals } from '../../numeric/least-squares.js';
import { ArmaFilter } from './filter.js';
import { type ArimaSpec, armaPolynomials } from './model.js';
import { isStable } from './polynomials.js';

const LONGEST_AUTOREGRESSION = 40;

/**
 * Starting values by Hannan and Rissanen (1982): a long autoregression estimates the innovations, and a regression on
 * lagged disturbances and innovations gives the ARMA coefficients. They shrink until stationary and invertible.
 * `disturbances` are the residuals at the coefficients `mean`, with NaN where a period has none.
 */
export function regressionStart(spec: ArimaSpec, mean: readonly number[], disturbances: Float64Array): number[] {
  const filled = disturbances.map((value) => value || 0);
  const weights = disturbances.map((value) => (Number.isNaN(value) ? 0 : 1));
  const back = (series: Float64Array, lag: number): Float64Array => series.map((_, at) => series[at - lag] ?? 0);

  let innovations: Float64Array = filled;
  if (spec.factors.some((factor) => factor.ma.length > 0)) {
    const order = Math.min(Math.ceil(Math.log(filled.length) ** 2), filled.length >> 2, LONGEST_AUTOREGRESSION);
    const padded = new Float64Array(order + filled.length);
    padded.set(filled, order);
    const past = Array.from({ length: order }, (_, at) => padded.subarray(at, at + filled.length));
    innovations = residuals(filled, past, leastSquares(filled, past, { weights }).coefficients);
  }
  const columns = spec.factors.flatMap(({ period, ar, ma }) => [
    ...ar.map((lag) => back(filled, lag * period)),
    ...ma.map((lag) => back(innovations, lag * period)),
  ]);
  let arma = leastSquares(filled, columns, { weights }).coefficients;
  for (;;) {
    const polynomials = armaPolynomials(spec, [...mean, ...arma]);
    const filter = isStable(polynomials.ar) && isStable(polynomials.ma) && ArmaFilter.start(polynomials, false);
    if (filter) return [...mean, ...arma, innovationSpread(filter, disturbances)];
    arma = arma.map((value) => (Number.isFinite(value) ? 0.95 * value : 0));
  }
}

/** The sigma that maximises the likelihood, given the filter's coefficients. */
function innovationSpread(filter: ArmaFilter, disturbances: Float64Array): number {
  let squares = 0;
  let count = 0;
  for (const disturbance of disturbances) {
    if (!Number.isNaN(disturbance)) {
      squares += (disturbance - filter.prediction) ** 2 / filter.variance;
      count++;
    }
    filter.advance(disturbance);
  }
  return Math.sqrt(squares / count);
}
