import { addScaled, combineRows, dot, type Matrix, multiplyVector, sandwich } from '../numeric/matrix.js';
import { cholesky, solveCholesky } from '../numeric/symmetric.js';
import { solveConstraints } from './constraints.js';

/** normal . position >= limit */
export interface Wall {
  readonly normal: number[];
  readonly limit: number;
}

export function slack(wall: Wall, position: number[]): number {
  return dot(wall.normal, position) - wall.limit;
}

export function isAgainst(wall: Wall, position: number[]): boolean {
  const size = wall.normal.reduce((total, weight, index) => total + Math.abs(weight * position[index]), 0);
  return slack(wall, position) <= 1e-13 * size;
}

/** The longest multiple of a direction that stays inside, and the wall that stops it. */
export function reach(
  walls: readonly Wall[],
  position: number[],
  direction: number[],
): { length: number; wall?: Wall } {
  let nearest: { length: number; wall?: Wall } = { length: Number.POSITIVE_INFINITY };
  for (const wall of walls) {
    const approach = -dot(wall.normal, direction);
    const length = Math.max(0, slack(wall, position)) / approach;
    if (approach > 0 && length < nearest.length) nearest = { length, wall };
  }
  return nearest;
}

/** A basis of the directions that slide along all the given walls. */
export function slidingDirections(walls: readonly Wall[], size: number): Matrix {
  const constraints = walls.map(({ normal }) => ({ weights: normal, value: 0 }));
  return solveConstraints(constraints, size).directions;
}

/** The Cholesky factor, after adding as much of the diagonal as makes the matrix positive definite (Marquardt 1963). */
export function ridgeFactor(matrix: Matrix): Matrix {
  const plain = cholesky(matrix, 1e-13);
  if (plain) return plain;
  const ridged = (ridge: number): Matrix =>
    matrix.map((row, index) => row.with(index, row[index] + ridge * (Math.abs(row[index]) || 1)));
  for (let ridge = 1e-10; ridge < 1e30; ridge *= 8) {
    // Twice what suffices, or the step along the weakest direction would be unbounded.
    const factor = cholesky(ridged(ridge), 1e-13) && cholesky(ridged(2 * ridge));
    if (factor) return factor;
  }
  return matrix.map((row, index) => row.map((_, column) => (column === index ? 1 : 0)));
}

/** Solves curvature * step = gradient among the directions that slide along the held walls. */
export function slidingSolver(curvature: Matrix, held: readonly Wall[]): (gradient: number[]) => number[] {
  if (held.length === 0) {
    const factor = ridgeFactor(curvature);
    return (gradient) => solveCholesky(factor, gradient);
  }
  const basis = slidingDirections(held, curvature.length);
  const factor = ridgeFactor(sandwich(basis, curvature));
  return (gradient) => combineRows(basis, solveCholesky(factor, multiplyVector(basis, gradient)), curvature.length);
}

export interface Step {
  readonly direction: number[];
  /** gradient . direction: away from walls g' inv(B) g, the squared distance to the maximum in standard errors. */
  readonly decrement: number;
  /** The walls that the step ends on. */
  readonly held: readonly Wall[];
}

/**
 * Maximises g'd - d'Bd/2 inside the walls by the primal active-set method (Nocedal and Wright 2006, section 16.5).
 * With `shorten` it stops at the first wall that it meets.
 */
export function quadraticStep(
  curvature: Matrix,
  gradient: number[],
  position: number[],
  walls: readonly Wall[],
  shorten = false,
): Step {
  if (walls.length === 0) {
    const direction = solveCholesky(ridgeFactor(curvature), gradient);
    return { direction, decrement: dot(gradient, direction), held: [] };
  }
  let held = walls.filter((wall) => isAgainst(wall, position));
  let direction = gradient.map(() => 0);
  let pull = gradient;
  for (let round = 0; round <= 4 * walls.length; round++) {
    const advance = slidingSolver(curvature, held)(pull);
    const others = walls.filter((wall) => !held.includes(wall));
    const { length, wall } = reach(others, addScaled(position, 1, direction), advance);
    direction = addScaled(direction, Math.min(length, 1), advance);
    pull = addScaled(gradient, -1, multiplyVector(curvature, direction));
    if (wall && length < 1) {
      held = [...held, wall];
      // A step cut very short says nothing about convergence, so it goes on along the wall.
      if (shorten && length > 1e-3 && dot(gradient, direction) > 1e-3) break;
      continue;
    }
    const released = held.find((candidate) => pullsAway(candidate, held, pull));
    if (!released) break;
    held = held.filter((candidate) => candidate !== released);
  }
  return { direction, decrement: dot(gradient, direction), held };
}

/** Whether the wall's Lagrange multiplier has the sign that lets the step leave it. */
function pullsAway(wall: Wall, held: readonly Wall[], pull: number[]): boolean {
  const others = held.filter((other) => other !== wall);
  const leaving = slidingDirections(others, pull.length).find((way) => Math.abs(dot(way, wall.normal)) > 1e-12);
  return leaving !== undefined && dot(leaving, pull) * dot(leaving, wall.normal) > 0;
}
