import { incompleteGamma, poissonTerm } from './incomplete-gamma.js';
import { positiveQuantile } from './roots.js';

// The gamma distribution with unit scale.

export function gammaDensity(x: number, shape: number): number {
  if (!(shape > 0)) return Number.NaN;
  if (x < 0 || x === Number.POSITIVE_INFINITY) return 0;
  return x === 0 ? 0 ** (shape - 1) : (poissonTerm(x, shape) * shape) / x;
}

export function gammaCdf(x: number, shape: number): number {
  return incompleteGamma(x, shape, false);
}

export function gammaTail(x: number, shape: number): number {
  return incompleteGamma(x, shape, true);
}

export function gammaQuantile(probability: number, shape: number): number {
  return positiveQuantile((x, upper) => incompleteGamma(x, shape, upper), probability, false, shape);
}

export function gammaTailQuantile(probability: number, shape: number): number {
  return positiveQuantile((x, upper) => incompleteGamma(x, shape, upper), probability, true, shape);
}
