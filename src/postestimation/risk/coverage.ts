/** Tests of a value at risk. `hits` is 1 where the return fell below it and 0 elsewhere, in time order. */
import { ols } from '../../models/linear/ols.js';
import { sum } from '../../numeric/summary.js';
import { type ChiSquaredTest, chiSquaredTest } from '../statistics/test-result.js';
import { lagsOf } from '../statistics/time-grid.js';

/** The log likelihood of independent trials. It is a sum of logs, since the product underflows in a long sample. */
function bernoulli(hits: number, misses: number, rate = hits / (hits + misses)): number {
  return (hits > 0 ? hits * Math.log(rate) : 0) + (misses > 0 ? misses * Math.log1p(-rate) : 0);
}

function likelihoodRatio(free: number, restricted: number): ChiSquaredTest {
  return chiSquaredTest(Math.max(0, 2 * (free - restricted)), 1);
}

/** Kupiec (1995): the rate of hits is `probability`. */
export function kupiec(hits: Float64Array, probability: number): ChiSquaredTest {
  const count = sum(hits);
  const misses = hits.length - count;
  return likelihoodRatio(bernoulli(count, misses), bernoulli(count, misses, probability));
}

/** Christoffersen (1998): a hit is as likely after a hit as after a miss. */
export function independence(hits: Float64Array): ChiSquaredTest {
  const [afterMiss, afterHit] = [
    [0, 0],
    [0, 0],
  ];
  for (let at = 1; at < hits.length; at++) (hits[at - 1] ? afterHit : afterMiss)[hits[at]]++;
  return likelihoodRatio(
    bernoulli(afterMiss[1], afterMiss[0]) + bernoulli(afterHit[1], afterHit[0]),
    bernoulli(afterMiss[1] + afterHit[1], afterMiss[0] + afterHit[0]),
  );
}

/** Christoffersen's conditional coverage: both of the above at once. */
export function christoffersen(hits: Float64Array, probability: number): ChiSquaredTest {
  return chiSquaredTest(kupiec(hits, probability).statistic + independence(hits).statistic, 2);
}

/**
 * Engle and Manganelli (2004): d = hit - p is not explained by X, a constant, earlier hits and the value at risk.
 * DQ = d'X (X'X)^-1 X'd / (p (1 - p)), with as many degrees of freedom as X has independent columns.
 */
export function dynamicQuantile(
  hits: Float64Array,
  valueAtRisk: Float64Array,
  probability: number,
  lags: number,
): ChiSquaredTest {
  const surprises = hits.subarray(lags).map((hit) => hit - probability);
  const columns = [...lagsOf(hits, lags), valueAtRisk].map((column) => column.subarray(lags));
  const { residuals, rank } = ols(surprises, columns);
  const explained = sum(surprises.map((surprise, at) => (surprise - residuals[at]) ** 2));
  return chiSquaredTest(explained / (probability * (1 - probability)), rank);
}

/** The mean losses of variance forecasts, with the squared forecast error standing for the true variance. */
export function varianceLosses(errors: Float64Array, variance: Float64Array): { qlike: number; mse: number } {
  const mean = (loss: (square: number, forecast: number) => number) =>
    sum(errors.map((error, at) => loss(error * error, variance[at]))) / errors.length;
  return {
    qlike: mean((square, forecast) => Math.log(forecast) + square / forecast),
    mse: mean((square, forecast) => (square - forecast) ** 2),
  };
}
