import { fail, RC } from '../../errors.js';
import { ols } from '../../models/linear/ols.js';
import { type ChiSquaredTest, chiSquaredTest } from './test-result.js';
import { completeCases, lagsOf } from './time-grid.js';

/**
 * Engle's (1982) test: n R^2 from regressing the squared residual on a constant and its lags, over the n periods
 * that have all the lags. `residuals` has NaN where a period has none.
 */
export function archLm(residuals: Float64Array, lags: number): ChiSquaredTest & { readonly observations: number } {
  const squares = residuals.map((residual) => residual * residual);
  const [current, ...earlier] = completeCases([squares, ...lagsOf(squares, lags)]);
  if (current.length <= lags + 1) {
    const message = `insufficient observations: ${current.length} residuals have lags 1 to ${lags}`;
    fail(current.length === 0 ? RC.noObservations : RC.tooFewObservations, message);
  }
  return { ...chiSquaredTest(current.length * ols(current, earlier).rSquared, lags), observations: current.length };
}
