import type { Estimates } from './estimates.js';
import { storedNumber } from './inference.js';
import { waldTest } from './wald.js';

/** How many parameters were free: `e(rank)`, or else the rank of the covariance. */
export function freeParameters(estimates: Estimates): number {
  return storedNumber(estimates, 'rank') ?? waldTest(estimates.b, estimates.V).df;
}

/** AIC = -2 ll + 2 k and BIC = -2 ll + k ln N. Both are NaN for a model without a likelihood. */
export function informationCriteria(
  estimates: Estimates,
  observations = storedNumber(estimates, 'N') ?? Number.NaN,
): { aic: number; bic: number } {
  return criteriaOf(storedNumber(estimates, 'll') ?? Number.NaN, freeParameters(estimates), observations);
}

export function criteriaOf(ll: number, parameters: number, observations: number): { aic: number; bic: number } {
  return { aic: -2 * ll + 2 * parameters, bic: -2 * ll + parameters * Math.log(observations) };
}
