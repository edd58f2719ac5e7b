import { addScaled, type Matrix, sandwich, transpose, type Vector } from '../numeric/matrix.js';
import type { Covariance } from './types.js';

/** The covariance of a function of the estimates, whose derivatives are the rows of `jacobian`. */
export function mapCovariance(covariance: Covariance, jacobian: Matrix): Covariance {
  const missing = jacobian.map((row) => {
    const causes = covariance.missing.filter((_, index) => row[index] !== 0);
    if (causes.includes('unidentified')) return 'unidentified';
    if (causes.includes(undefined)) return undefined;
    return causes.includes('bound') ? 'bound' : 'constrained';
  });
  const usable = jacobian.map((row, index) => (missing[index] ? row.map(() => 0) : row));
  return { ...covariance, matrix: sandwich(usable, covariance.matrix), missing };
}

/** The derivatives of a smooth map by central differences: row i belongs to its result i. */
export function numericalJacobian(map: (parameters: number[]) => Vector, at: Vector): Matrix {
  const centre = Array.from(at);
  const columns = centre.map((value, index) => {
    const step = 1e-6 * Math.max(Math.abs(value), 1e-2);
    const [above, below] = [value + step, value - step];
    const high = Array.from(map(centre.with(index, above)));
    return addScaled(high, -1, map(centre.with(index, below))).map((rise) => rise / (above - below));
  });
  return transpose(columns);
}
