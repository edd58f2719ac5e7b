import { checkInterrupt } from '../../interrupt.js';

// A series has one value a period, and NaN where a period has none.

/** The weighted mean of the values that exist around each period. `weights[lags]` is that of the period itself. */
export function weightedMovingAverage(series: Float64Array, weights: readonly number[], lags: number): Float64Array {
  return series.map((_, period) => {
    if (period % 1024 === 0) checkInterrupt();
    let [sum, total] = [0, 0];
    for (let at = Math.max(0, lags - period); at < weights.length && period + at - lags < series.length; at++) {
      const value = series[period + at - lags];
      if (Number.isNaN(value)) continue;
      sum += weights[at] * value;
      total += weights[at];
    }
    return sum / total;
  });
}

/** One-step forecasts f[t+1] = alpha x[t] + (1 - alpha) f[t], from f[0] = start. A gap leaves the forecast as it is. */
export function exponentialForecasts(
  series: Float64Array,
  alpha: number,
  start: number,
): { forecasts: Float64Array; sumOfSquares: number } {
  const forecasts = new Float64Array(series.length);
  let [level, sumOfSquares] = [start, 0];
  for (let period = 0; period < series.length; period++) {
    forecasts[period] = level;
    const error = series[period] - level || 0;
    sumOfSquares += error * error;
    level += alpha * error;
  }
  return { forecasts, sumOfSquares };
}

/** The alpha in [0, 1] with the least squared forecast error: the best of a grid that narrows round by round. */
export function bestSmoothing(series: Float64Array, start: number): number {
  let [best, least] = [0.5, Number.POSITIVE_INFINITY];
  for (let [step, reach] = [0.02, 25]; step > 1e-8; [step, reach] = [step / 4, 4]) {
    const centre = best;
    for (let at = -reach; at <= reach; at++) {
      checkInterrupt();
      const alpha = Math.min(1, Math.max(0, centre + at * step));
      const { sumOfSquares } = exponentialForecasts(series, alpha, start);
      if (sumOfSquares < least) [best, least] = [alpha, sumOfSquares];
    }
  }
  return best;
}

/**
 * Hodrick and Prescott's cycle of a series with no gaps. With D the second-difference matrix it is
 * D' (I/lambda + D D')^-1 D y, a form that the series' level and slope do not enter. The matrix has five
 * diagonals, so its L d L' factors take time in proportion to the periods.
 */
export function hodrickPrescottCycle(series: Float64Array, lambda: number): Float64Array {
  const count = series.length - 2;
  // Two cells of padding at each end spare the edges their own cases.
  const [pivot, first, second, solution] = Array.from({ length: 4 }, () => new Float64Array(count + 4));
  for (let at = 2; at < count + 2; at++) {
    pivot[at] = 6 + 1 / lambda - first[at - 1] ** 2 * pivot[at - 1] - second[at - 2];
    first[at] = (-4 - first[at - 1]) / pivot[at];
    second[at] = 1 / pivot[at];
    const difference = series[at] - 2 * series[at - 1] + series[at - 2];
    solution[at] = difference - first[at - 1] * solution[at - 1] - second[at - 2] * solution[at - 2];
  }
  for (let at = count + 1; at >= 2; at--) {
    solution[at] = solution[at] / pivot[at] - first[at] * solution[at + 1] - second[at] * solution[at + 2];
  }
  return series.map((_, at) => solution[at] - 2 * solution[at + 1] + solution[at + 2]);
}
