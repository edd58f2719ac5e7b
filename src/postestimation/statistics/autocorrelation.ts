import { checkInterrupt } from '../../interrupt.js';
import { checkLimit } from '../../limits.js';
import { dot, submatrix, zeros } from '../../numeric/matrix.js';
import { mean } from '../../numeric/summary.js';
import { cholesky, solveCholesky } from '../../numeric/symmetric.js';
import { type ChiSquaredTest, chiSquaredTest } from './test-result.js';

// A series has one value a period, and NaN where a period has none. Results by lag hold lag 1 at index 0.

/** Stata's default number of lags. */
export function defaultLags(observations: number): number {
  return Math.min(Math.floor(observations / 2) - 2, 40);
}

/** r[k] = sum (x[t] - m)(x[t-k] - m) / sum (x[t] - m)^2, over the pairs that exist. NaN for a constant series. */
export function autocorrelations(series: Float64Array, lags: number): number[] {
  const deviations = centred(series).map((value) => value || 0);
  const product = (lag: number): number => {
    checkInterrupt();
    let total = 0;
    for (let at = lag; at < deviations.length; at++) total += deviations[at] * deviations[at - lag];
    return total;
  };
  const squares = product(0);
  return Array.from({ length: lags }, (_, at) => product(at + 1) / squares);
}

/** The correlation of first[t] with second[t + k], for k from -reach to reach, over the pairs that exist. */
export function crossCorrelations(first: Float64Array, second: Float64Array, reach: number): number[] {
  const [x, y] = [first, second].map((series) => centred(series).map((value) => value || 0));
  const scale = Math.sqrt(dot(x, x)) * Math.sqrt(dot(y, y));
  return Array.from({ length: 2 * reach + 1 }, (_, at) => {
    checkInterrupt();
    const [early, late] = at < reach ? [y, x] : [x, y];
    const lag = Math.abs(at - reach);
    return dot(early.subarray(0, early.length - lag), late.subarray(lag)) / scale;
  });
}

/** Bartlett's standard error of each autocorrelation, if the series is a moving average of the order below it. */
export function bartlettErrors(correlations: readonly number[], observations: number): number[] {
  let squares = 0;
  return correlations.map((correlation) => {
    const error = Math.sqrt((1 + 2 * squares) / observations);
    squares += correlation * correlation;
    return error;
  });
}

/** Q = n (n + 2) sum r[k]^2 / (n - k), up to each lag. `fitted` parameters come off the degrees of freedom. */
export function ljungBox(correlations: readonly number[], observations: number, fitted = 0): ChiSquaredTest[] {
  let total = 0;
  return correlations.map((correlation, at) => {
    total += (correlation * correlation) / (observations - at - 1);
    return chiSquaredTest(observations * (observations + 2) * total, at + 1 - fitted);
  });
}

/** Partial autocorrelations from the Yule-Walker equations, by Durbin and Levinson's recursion. */
export function yuleWalkerPartials(correlations: readonly number[]): number[] {
  let weights: number[] = [];
  let variance = 1;
  return correlations.map((correlation, order) => {
    const partial = weights.reduce((rest, weight, at) => rest - weight * correlations[order - 1 - at], correlation);
    const last = partial / variance;
    weights = [...weights.map((weight, at, old) => weight - last * old[order - 1 - at]), last];
    variance *= 1 - last * last;
    return last;
  });
}

/**
 * Stata's partial autocorrelations: the last coefficient in a regression on a constant and lags 1 to k, over every
 * period that has those lags. NaN where that regression is singular. Going from the longest lag down, each sample
 * holds the one before, so one matrix of cross products serves them all.
 */
export function regressionPartials(series: Float64Array, lags: number): number[] {
  checkLimit('parameters', lags);
  const deviations = centred(series);
  const periodsByDepth: number[][] = Array.from({ length: lags + 1 }, () => []);
  for (let at = 0, depth = -1; at < series.length; at++) {
    depth = Number.isNaN(series[at]) ? -1 : depth + 1;
    if (depth > 0) periodsByDepth[Math.min(depth, lags)].push(at);
  }
  // Index 0 is the constant, and index k is lag k.
  const products = zeros(lags + 1);
  const targets = new Float64Array(lags + 1);
  const regressors = new Float64Array(lags + 1).fill(1);
  const partials = new Array<number>(lags);
  for (let order = lags; order > 0; order--) {
    for (const period of periodsByDepth[order]) {
      checkInterrupt();
      for (let lag = 1; lag <= order; lag++) regressors[lag] = deviations[period - lag];
      for (let row = 0; row <= order; row++) {
        const sums = products[row];
        const value = regressors[row];
        targets[row] += value * deviations[period];
        for (let column = 0; column <= row; column++) sums[column] += value * regressors[column];
      }
    }
    checkInterrupt();
    const factor = cholesky(submatrix(products, [...Array(order + 1).keys()]), 1e-12);
    partials[order - 1] = factor ? solveCholesky(factor, targets)[order] : Number.NaN;
  }
  return partials;
}

function centred(series: Float64Array): Float64Array {
  const centre = mean(series.filter((value) => !Number.isNaN(value)));
  return series.map((value) => value - centre);
}
