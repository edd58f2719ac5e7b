import type { Vector } from '../../numeric/matrix.js';
import { logNormalCdf, normalQuantile, normalTail } from '../../numeric/normal.js';
import { findRoot } from '../../numeric/roots.js';
import { moments } from '../../numeric/summary.js';
import { type ChiSquaredTest, chiSquaredTest } from './test-result.js';

// Tests of normality, on values with none missing.

/** Jarque and Bera (1987): n/6 (S^2 + (K - 3)^2 / 4). */
export function jarqueBera(values: Vector): ChiSquaredTest & { readonly skewness: number; readonly kurtosis: number } {
  const { count, skewness, kurtosis } = moments(values);
  return { ...chiSquaredTest((count / 6) * (skewness ** 2 + (kurtosis - 3) ** 2 / 4), 2), skewness, kurtosis };
}

export interface SkewnessKurtosisTest extends ChiSquaredTest {
  readonly skewnessP: number;
  readonly kurtosisP: number;
}

/** The test of D'Agostino, Belanger and D'Agostino (1990). It needs 8 values. */
export function skewnessKurtosisTest(values: Vector, adjust: boolean): SkewnessKurtosisTest {
  const { count: n, skewness, kurtosis } = moments(values);
  const y = skewness * Math.sqrt(((n + 1) * (n + 3)) / (6 * (n - 2)));
  const beta = (3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3)) / ((n - 2) * (n + 5) * (n + 7) * (n + 9));
  const w2 = Math.sqrt(2 * (beta - 1)) - 1;
  const skewnessZ = Math.asinh(y / Math.sqrt(2 / (w2 - 1))) / Math.sqrt(Math.log(w2) / 2);

  const spread = Math.sqrt((24 * n * (n - 2) * (n - 3)) / ((n + 1) ** 2 * (n + 3) * (n + 5)));
  const x = (kurtosis - (3 * (n - 1)) / (n + 1)) / spread;
  const third =
    ((6 * (n * n - 5 * n + 2)) / ((n + 7) * (n + 9))) * Math.sqrt((6 * (n + 3) * (n + 5)) / (n * (n - 2) * (n - 3)));
  const a = 6 + (8 / third) * (2 / third + Math.sqrt(1 + 4 / third ** 2));
  const root = Math.cbrt((1 - 2 / a) / (1 + x * Math.sqrt(2 / (a - 4))));
  const kurtosisZ = (1 - 2 / (9 * a) - root) / Math.sqrt(2 / (9 * a));

  const joint = skewnessZ ** 2 + kurtosisZ ** 2;
  return {
    ...chiSquaredTest(adjust ? roystonAdjusted(joint, n) : joint, 2),
    skewnessP: 2 * normalTail(Math.abs(skewnessZ)),
    kurtosisP: 2 * normalTail(Math.abs(kurtosisZ)),
  };
}

/** Royston's (1991) correction, which makes the joint statistic closer to chi-squared in small samples. */
function roystonAdjusted(statistic: number, n: number): number {
  // The normal deviate with the same upper tail. It is found in logs, since long return series underflow the tail.
  const raw = findRoot((z) => logNormalCdf(-z) + statistic / 2, -40, Math.sqrt(statistic) + 1);
  const logN = Math.log(n);
  const cut = 0.55 * n ** 0.2 - 0.21;
  const a1 = (-5 + 3.46 * logN) * Math.exp(-1.37 * logN);
  const b1 = 1 + (0.854 - 0.148 * logN) * Math.exp(-0.55 * logN);
  const bend = 2.13 / (1 - 2.37 * logN);
  const z = raw < -1 ? raw : raw < cut ? a1 + b1 * raw : a1 - bend * cut + (b1 + bend) * raw;
  return -2 * logNormalCdf(-z);
}

export interface ShapiroWilk {
  readonly w: number;
  /** 1 - W over its median under normality. */
  readonly v: number;
  readonly z: number;
  readonly p: number;
}

/** Shapiro and Wilk's W of 4 or more sorted values, with Royston's (1992) weights and p-value. */
export function shapiroWilk(sorted: Vector, averageTies: boolean): ShapiroWilk {
  const n = sorted.length;
  const ranks = Float64Array.from({ length: n }, (_, at) => at + 1);
  for (let first = 0, end = 1; averageTies && first < n; first = end++) {
    while (end < n && sorted[end] === sorted[first]) end++;
    ranks.fill((first + 1 + end) / 2, first, end);
  }
  const weights = ranks.map((rank) => normalQuantile((rank - 0.375) / (n + 0.25)));
  const squares = weights.reduce((total, score) => total + score * score, 0);
  const corrections = [
    [0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
    [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
  ].slice(0, n > 5 ? 2 : 1);
  const ends = corrections.map((terms, at) => weights[n - 1 - at] / Math.sqrt(squares) + polynomial(terms, n ** -0.5));
  const innerScores = ends.reduce((rest, _, at) => rest - 2 * weights[n - 1 - at] ** 2, squares);
  const innerShare = ends.reduce((rest, end) => rest - 2 * end * end, 1);
  for (let at = 0; at < n; at++) weights[at] *= Math.sqrt(innerShare / innerScores);
  ends.forEach((end, at) => {
    weights[at] = -end;
    weights[n - 1 - at] = end;
  });

  const ofValues = moments(sorted);
  const product = weights.reduce((total, weight, at) => total + weight * (sorted[at] - ofValues.mean), 0);
  const w = (product / (n - 1)) ** 2 / (ofValues.variance * moments(weights).variance);
  if (n < 12) {
    const gamma = 0.459 * n - 2.273;
    const centre = polynomial([0.544, -0.39978, 0.025054, -0.0006714], n);
    const spread = Math.exp(polynomial([1.3822, -0.77857, 0.062767, -0.0020322], n));
    const z = (-Math.log(gamma - Math.log(1 - w)) - centre) / spread;
    return { w, v: (1 - w) / Math.exp(gamma - Math.exp(-centre)), z, p: normalTail(z) };
  }
  const centre = polynomial([-1.5861, -0.31082, -0.083751, 0.0038915], Math.log(n));
  const z = (Math.log(1 - w) - centre) / Math.exp(polynomial([-0.4803, -0.082676, 0.0030302], Math.log(n)));
  return { w, v: (1 - w) / Math.exp(centre), z, p: normalTail(z) };
}

/** The constant term comes first. */
export function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((value, coefficient) => value * x + coefficient, 0);
}
