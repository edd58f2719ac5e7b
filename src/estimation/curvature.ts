import {
  add,
  addScaled,
  dot,
  type Matrix,
  mapRows,
  multiplyVector,
  sandwich,
  scale,
  tabulate,
} from '../numeric/matrix.js';
import { cholesky } from '../numeric/symmetric.js';
import { ridgeFactor, slidingDirections, type Wall } from './quadratic-step.js';
import type { Point } from './surface.js';

// Positive definite stand-ins for minus the Hessian.

/** A step and the fall in the gradient over it. */
export interface Secant {
  readonly step: number[];
  readonly fall: number[];
}

export function secantBetween(from: Point, to: Point): Secant {
  return { step: addScaled(to.position, -1, from.position), fall: addScaled(from.gradient, -1, to.gradient) };
}

/** The BFGS or DFP update, in place. Powell's (1978) damping keeps it positive definite where the surface is convex. */
export function updateCurvature(curvature: Matrix, secant: Secant, formula: 'bfgs' | 'dfp'): void {
  const expected = multiplyVector(curvature, secant.step);
  const modelled = dot(secant.step, expected);
  if (!(modelled > 0)) return;
  let fall = secant.fall;
  let observed = dot(secant.step, fall);
  if (observed < 0.1 * modelled) {
    fall = addScaled(expected, (0.9 * modelled) / (modelled - observed), addScaled(fall, -1, expected));
    observed = 0.1 * modelled;
  }
  for (let row = 0; row < curvature.length; row++) {
    const values = curvature[row];
    const fallShare = fall[row] / observed;
    const onFall = formula === 'bfgs' ? fallShare : fallShare * (1 + modelled / observed) - expected[row] / observed;
    const onExpected = formula === 'bfgs' ? expected[row] / modelled : fallShare;
    for (let column = 0; column < values.length; column++) {
      values[column] += onFall * fall[column] - onExpected * expected[column];
    }
  }
}

/**
 * The outer product here, corrected by BFGS updates for the latest steps. The outer product follows the
 * curvature as it changes; the updates remove its bias when the errors do not have the assumed distribution.
 */
export function correctedOuterProduct(outer: Matrix, secants: readonly Secant[]): Matrix {
  const curvature = mapRows(outer, (row) => row.slice());
  for (const secant of secants) updateCurvature(curvature, secant, 'bfgs');
  return curvature;
}

export function positiveDefinite(matrix: Matrix): Matrix {
  const factor = ridgeFactor(matrix);
  return tabulate(matrix.length, matrix.length, (row, column) => dot(factor[row], factor[column]));
}

export function isConcave(information: Matrix, held: readonly Wall[]): boolean {
  const along = held.length === 0 ? information : sandwich(slidingDirections(held, information.length), information);
  return cholesky(along, 1e-13) !== undefined;
}

/** Adds enough of the outer product to make a Newton step climb. Unlike a diagonal ridge, it follows the valleys. */
export function blendUntilConcave(information: Matrix, outer: Matrix | undefined, held: readonly Wall[]): Matrix {
  for (let share = 1e-3; outer && share < 1e3; share *= 3) {
    if (isConcave(add(information, scale(outer, share)), held)) return add(information, scale(outer, 2 * share));
  }
  return information;
}
