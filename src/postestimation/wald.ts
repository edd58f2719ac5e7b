import { dot, multiplyVector, tabulate } from '../numeric/matrix.js';
import { invertSymmetric } from '../numeric/symmetric.js';

type Covariance = readonly (readonly number[])[];

export interface Wald {
  /** NaN if nothing could be tested. */
  readonly chi2: number;
  readonly df: number;
  /** Positions of the restrictions that have no variance of their own, given the earlier ones. */
  readonly dropped: number[];
}

/** d' inv(C) d, over the restrictions that are not redundant. */
export function waldTest(discrepancy: readonly number[], covariance: Covariance): Wald {
  if (!covariance.every((row) => row.every(Number.isFinite))) {
    return { chi2: Number.NaN, df: discrepancy.length, dropped: [] };
  }
  const { inverse, rank, dropped } = invertSymmetric(covariance.map((row) => [...row]));
  const chi2 = rank === 0 ? Number.NaN : dot(discrepancy, multiplyVector(inverse, discrepancy));
  return { chi2, df: rank, dropped };
}

/** Rounding leaves about 1e-16 of a variance that a constraint cancels. Anything below this share is that. */
const CANCELLED = 1e-13;

/**
 * G V G', the covariance of functions with gradients G. A coefficient without a standard error spoils only
 * the functions that depend on it.
 */
export function covarianceOf(gradients: Covariance, V: Covariance): number[][] {
  const used = gradients.map((gradient) => gradient.flatMap((slope, at) => (slope === 0 ? [] : [at])));
  const entry = (left: number, right: number, size = (term: number) => term): number => {
    let sum = 0;
    for (const i of used[left])
      for (const j of used[right]) sum += size(gradients[left][i] * V[i][j] * gradients[right][j]);
    return sum;
  };
  const fixed = gradients.map((_, at) => entry(at, at) <= CANCELLED * entry(at, at, Math.abs));
  return tabulate(gradients.length, gradients.length, (row, column) =>
    fixed[row] || fixed[column] ? 0 : entry(row, column),
  );
}
