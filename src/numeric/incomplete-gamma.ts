import { stirlingError } from './gamma-function.js';

// Written here because @stdlib's gammainc is wrong for large arguments (it gives 0.4931 for P(1500, 1500) = 0.5034),
// and because every coefficient table needs it at start-up.

/** x^a exp(-x) / Gamma(a + 1), in Loader's (2000) form, which does not cancel when a and x are large. */
export function poissonTerm(x: number, shape: number): number {
  if (shape === 0.5) return 2 * Math.sqrt(x / Math.PI) * Math.exp(-x);
  const excess = (x - shape) / shape;
  const logRatio = excess > -0.5 ? Math.log1p(excess) : Math.log(x / shape);
  return Math.exp(shape * (logRatio - excess) - stirlingError(shape)) / Math.sqrt(2 * Math.PI * shape);
}

/** Q(a, x) / (a poissonTerm), by Legendre's continued fraction and Lentz's method. Needs x >= a + 1. */
export function upperFraction(x: number, shape: number): number {
  let denominator = x + 1 - shape;
  let forward = Number.POSITIVE_INFINITY;
  let backward = 1 / denominator;
  let fraction = backward;
  for (let term = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; term++) {
    const numerator = term * (shape - term);
    denominator += 2;
    backward = 1 / (denominator + numerator * backward);
    forward = denominator + numerator / forward;
    change = forward * backward;
    fraction *= change;
  }
  return fraction;
}

/** The regularised incomplete gamma function: Q(a, x) if `upper`, otherwise P(a, x). */
export function incompleteGamma(x: number, shape: number, upper: boolean): number {
  if (Number.isNaN(x) || !(shape > 0 && shape < Number.POSITIVE_INFINITY)) return Number.NaN;
  if (x <= 0) return upper ? 1 : 0;
  if (x === Number.POSITIVE_INFINITY) return upper ? 0 : 1;
  if (shape > 1e10) {
    // The sums below take about sqrt(a) terms. Wilson and Hilferty's normal approximation errs by about 1/a.
    const z = 3 * Math.sqrt(shape) * (Math.expm1(Math.log(x / shape) / 3) + 1 / (9 * shape));
    const smaller = incompleteGamma((z * z) / 2, 0.5, true) / 2;
    return upper === z > 0 ? smaller : 1 - smaller;
  }
  const leading = poissonTerm(x, shape);
  if (x >= shape + 1) {
    const tail = leading > 0 ? shape * leading * upperFraction(x, shape) : 0;
    return upper ? tail : 1 - tail;
  }
  let series = 1;
  for (let index = 1, term = 1; term > series * 1e-17; index++) {
    term *= x / (shape + index);
    series += term;
  }
  const lower = Math.min(1, leading * series);
  return upper ? 1 - lower : lower;
}
