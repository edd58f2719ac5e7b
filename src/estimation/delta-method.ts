import { type Matrix, mapRows, sandwich } from '../numeric/matrix.js';
import type { Covariance } from './types.js';

/** The covariance of a function of the estimates, whose derivatives are the rows of `jacobian`. */
export function mapCovariance(covariance: Covariance, jacobian: Matrix): Covariance {
  const missing = jacobian.map((row) => {
    const causes = covariance.missing.filter((_, index) => row[index] !== 0);
    if (causes.includes('unidentified')) return 'unidentified';
    if (causes.includes(undefined)) return undefined;
    return causes.includes('bound') ? 'bound' : 'constrained';
  });
  const usable = mapRows(jacobian, (row, index) => (missing[index] ? row.map(() => 0) : row));
  return { matrix: sandwich(usable, covariance.matrix), missing, rank: covariance.rank, reason: covariance.reason };
}
