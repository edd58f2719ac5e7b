import { checkInterrupt } from '../../interrupt.js';
import { dot, type Matrix, scale, tabulate, type Vector } from '../../numeric/matrix.js';
import type { Ols } from './ols.js';

/** How the sandwich treats the residuals. */
export type RobustMethod =
  | { readonly kind: 'robust' | 'hc2' | 'hc3' }
  /** Each observation's cluster, numbered from 0. */
  | { readonly kind: 'cluster'; readonly clusters: Int32Array; readonly count: number }
  /** Each observation's period, in rising order. */
  | { readonly kind: 'newey'; readonly periods: Vector; readonly lags: number };

export interface Weighting {
  readonly values: Float64Array;
  /** A weight counts repeats of its observation. */
  readonly frequency: boolean;
}

/** x' A x for each observation. A row of A beyond the columns belongs to the intercept. */
export function quadraticForms(columns: readonly Vector[], matrix: Matrix, length: number): Float64Array {
  const forms = new Float64Array(length);
  matrix.forEach((row, index) => {
    const combined = combineColumns(columns, row, length);
    for (let at = 0; at < length; at++) forms[at] += combined[at] * (index < columns.length ? columns[index][at] : 1);
  });
  return forms;
}

/** X b. A coefficient beyond the columns is the intercept. */
export function combineColumns(columns: readonly Vector[], coefficients: Vector, length: number): Float64Array {
  checkInterrupt();
  const combined = new Float64Array(length).fill(coefficients[columns.length] ?? 0);
  columns.forEach((column, index) => {
    for (let at = 0; at < length; at++) combined[at] += coefficients[index] * column[at];
  });
  return combined;
}

/**
 * The sandwich covariance of White (1980), MacKinnon and White (1985) or Newey and West (1987), with Stata's factors:
 * n/(n-k), or G/(G-1) (n-1)/(n-k) for G clusters, and none for hc2 and hc3.
 */
export function robustCovariance(
  fit: Ols,
  columns: readonly Vector[],
  method: RobustMethod,
  weights?: Weighting,
): Matrix {
  const { residuals, inverseCrossProduct, observations, residualDf } = fit;
  const power = method.kind === 'hc2' ? 0.5 : method.kind === 'hc3' ? 1 : 0;
  const leverage = power > 0 ? quadraticForms(columns, inverseCrossProduct, residuals.length) : undefined;
  const multipliers = residuals.map((residual, at) => {
    const weight = weights?.values[at] ?? 1;
    const weighted = residual * (weights?.frequency && method.kind !== 'cluster' ? Math.sqrt(weight) : weight);
    const free = 1 - (leverage?.[at] ?? 0) * (weights?.frequency ? 1 : weight);
    // An observation with a dummy of its own has leverage 1 and no residual to speak of.
    return free > 1e-10 ? weighted / free ** power : 0;
  });
  // Each observation's influence on each coefficient. The covariance is a sum of their products.
  const influences = inverseCrossProduct.map((row) =>
    combineColumns(columns, row, residuals.length).map((value, at) => value * multipliers[at]),
  );
  if (method.kind === 'cluster') {
    const totals = influences.map((influence) => clusterTotals(influence, method.clusters, method.count));
    return scale(products(totals, totals), (method.count / (method.count - 1)) * ((observations - 1) / residualDf));
  }
  const partners =
    method.kind === 'newey' ? influences.map((each) => bartlettSums(each, method.periods, method.lags)) : influences;
  return scale(products(influences, partners), power > 0 ? 1 : observations / residualDf);
}

/** For each observation, the sum of the values within `lags` periods of it, weighted by 1 - distance / (lags + 1). */
export function bartlettSums(values: Float64Array, periods: Vector, lags: number): Float64Array {
  const sums = values.slice();
  for (let at = 1; at < values.length; at++) {
    if (at % 4096 === 0) checkInterrupt();
    for (let earlier = at - 1; earlier >= 0 && periods[at] - periods[earlier] <= lags; earlier--) {
      const weight = 1 - (periods[at] - periods[earlier]) / (lags + 1);
      sums[at] += weight * values[earlier];
      sums[earlier] += weight * values[at];
    }
  }
  return sums;
}

function clusterTotals(values: Float64Array, clusters: Int32Array, count: number): Float64Array {
  const totals = new Float64Array(count);
  for (let at = 0; at < values.length; at++) totals[clusters[at]] += values[at];
  return totals;
}

function products(left: readonly Float64Array[], right: readonly Float64Array[]): Matrix {
  const lower = left.map((column, row) => {
    checkInterrupt();
    return right.slice(0, row + 1).map((other) => dot(column, other));
  });
  return tabulate(left.length, left.length, (row, column) => lower[Math.max(row, column)][Math.min(row, column)]);
}
