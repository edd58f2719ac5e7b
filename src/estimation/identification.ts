import { type Matrix, multiplyVector } from '../numeric/matrix.js';
import { cholesky, type GeneralizedInverse, invertSymmetric } from '../numeric/symmetric.js';
import { listed } from '../output/format.js';

/** A sum of squares and products is exact to rounding, so a pivot this small means a dependence among the scores. */
export const OUTER_TOLERANCE = 1e-12;

export interface Identification extends GeneralizedInverse {
  /** Directions in which the curvature is zero or has the wrong sign, less their negligible entries. */
  readonly weakDirections: Matrix;
}

/** A differenced Hessian is noisy, so a small pivot is believed only if the scores are not dependent too. */
export function identifyInformation(information: Matrix, outerProduct: () => Matrix | undefined): Identification {
  const strict = identify(information, 1e-5);
  if (strict.dropped.length === 0) return strict;
  const outer = outerProduct();
  if (!outer) return identify(information, 1e-8);
  return cholesky(outer, OUTER_TOLERANCE) ? identify(information, 1e-11) : strict;
}

export function identify(curvature: Matrix, tolerance: number): Identification {
  const { inverse, rank, dropped: dependent } = invertSymmetric(curvature, tolerance);
  const weakDirections = dependent.map((dropped) =>
    multiplyVector(inverse, curvature[dropped]).map((loading, index) => {
      if (index === dropped) return 1;
      const matters = loading ** 2 * curvature[index][index] > 1e-8 * Math.abs(curvature[dropped][dropped]);
      return matters && curvature[dropped][dropped] !== 0 ? -loading : 0;
    }),
  );
  return { inverse, rank, dropped: dependent, weakDirections };
}

/** The names of the parameters that any of the directions moves. */
export function movedBy(directions: Matrix, names: readonly string[]): string[] {
  return names.filter((_, index) => directions.some((direction) => direction[index] !== 0));
}

/** "a", "a and b", "a, b and c", with a count in place of a long tail. */
export function listNames(names: readonly string[]): string {
  const shown = names.length > 8 ? [...names.slice(0, 6), `${names.length - 6} more`] : names;
  return listed(shown);
}

export function describeFlat(names: readonly string[]): string {
  return names.length === 1
    ? `the log likelihood is flat in ${names[0]}, so the data do not identify it`
    : `the log likelihood is flat along a combination of ${listNames(names)}, so the data do not identify them separately`;
}
