import { leastSquares, residuals } from '../../numeric/least-squares.js';
import { dot } from '../../numeric/matrix.js';
import { isStable } from '../../numeric/stability.js';
import { ArmaFilter } from './filter.js';
import { type ArimaSpec, armaPolynomials } from './model.js';
import { convolve } from './polynomials.js';

const LONGEST_AUTOREGRESSION = 40;
/** No MA(1) has a first autocorrelation above this. */
const PERSISTENT = 0.5;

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

/**
 * A moving average fitted to a persistent series has its roots near the unit circle, with a peak for each way of
 * placing them. This start, (1 + L/2)^q, leads to peaks that the others miss. There is none for other series.
 */
export function persistentStarts(spec: ArimaSpec, mean: readonly number[], disturbances: Float64Array): number[][] {
  const filled = disturbances.map((value) => value || 0);
  if (dot(filled.subarray(1), filled.subarray(0, -1)) < PERSISTENT * dot(filled, filled)) return [];
  const arma = spec.factors.flatMap(({ ar, ma }) => [
    ...ar.map(() => 0),
    ...ma.reduce((product) => convolve(product, [1, 0.5]), [1]).slice(1),
  ]);
  const filter = ArmaFilter.start(armaPolynomials(spec, [...mean, ...arma]), false);
  return filter ? [[...mean, ...arma, innovationSpread(filter, disturbances)]] : [];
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
