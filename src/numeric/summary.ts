import type { Vector } from './matrix.js';

// Descriptive statistics of values with none missing.

/** Neumaier's compensated sum. */
export function sum(values: Vector): number {
  let total = 0;
  let lost = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const next = total + value;
    lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
    total = next;
  }
  return Number.isFinite(total) ? total + lost : total;
}

/** The mean of equal values is exact, so that their variance is zero. */
export function mean(values: Vector): number {
  const rough = sum(values) / values.length;
  for (let index = 1; index < values.length; index++) if (values[index] !== values[0]) return rough;
  return values.length > 0 ? values[0] : rough;
}

/** With divisor n - 1. */
export function variance(values: Vector): number {
  return moments(values).variance;
}

export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** With divisor n - 1. */
  readonly variance: number;
  /** m3 / m2^1.5 and m4 / m2^2, from central moments with divisor n. The normal has kurtosis 3. */
  readonly skewness: number;
  readonly kurtosis: number;
}

export function moments(values: Vector): Moments {
  const count = values.length;
  const centre = mean(values);
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let index = 0; index < count; index++) {
    const deviation = values[index] - centre;
    const square = deviation * deviation;
    second += square;
    third += square * deviation;
    fourth += square * square;
  }
  return {
    count,
    mean: centre,
    variance: count > 1 ? second / (count - 1) : Number.NaN,
    skewness: (Math.sqrt(count) * third) / second ** 1.5,
    kurtosis: (count * fourth) / (second * second),
  };
}

export function sortedCopy(values: Vector): Float64Array {
  return new Float64Array(values).sort();
}

/** Stata's percentile: the next order statistic, or the mean of two where n p / 100 is whole. */
export function percentile(sorted: Vector, percent: number): number {
  if (sorted.length === 0 || !(percent >= 0 && percent <= 100)) return Number.NaN;
  const position = (sorted.length * percent) / 100;
  const whole = Math.round(position);
  if (Math.abs(position - whole) > 4 * Number.EPSILON * position) return sorted[Math.floor(position)];
  return (sorted[Math.max(whole - 1, 0)] + sorted[Math.min(whole, sorted.length - 1)]) / 2;
}

/** The quantile by linear interpolation between order statistics: Hyndman and Fan's (1996) type 7. */
export function quantile(sorted: Vector, probability: number): number {
  if (sorted.length === 0 || !(probability >= 0 && probability <= 1)) return Number.NaN;
  const position = (sorted.length - 1) * probability;
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** The number of values that are below `limit`, or at it too if `inclusive`. */
export function countBelow(sorted: Vector, limit: number, inclusive = false): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < limit || (inclusive && sorted[middle] === limit)) low = middle + 1;
    else high = middle;
  }
  return low;
}
