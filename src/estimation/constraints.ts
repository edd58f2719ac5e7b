import { addScaled, identity, type Matrix, vectorOf } from '../numeric/matrix.js';
import type { LinearConstraint } from './types.js';

/** The solutions of R b = r: `origin` plus any combination of the rows of `directions`. */
export interface Solutions {
  readonly origin: number[];
  /** Row i moves parameter `free[i]` by 1, and no other free parameter. */
  readonly directions: Matrix;
  readonly free: number[];
  /** Positions of the constraints that the earlier ones imply, and of those that they contradict. */
  readonly redundant: number[];
  readonly inconsistent: number[];
}

/** Gauss-Jordan elimination, which keeps a constraint such as `b = 0.5` exact. */
export function solveConstraints(constraints: readonly LinearConstraint[], size: number): Solutions {
  if (constraints.length === 0) {
    const free: number[] = [];
    for (let index = 0; index < size; index++) free.push(index);
    return { origin: vectorOf(size, () => 0), directions: identity(size), free, redundant: [], inconsistent: [] };
  }
  const pivots: { column: number; row: number[] }[] = [];
  const redundant: number[] = [];
  const inconsistent: number[] = [];
  constraints.forEach(({ weights, value }, position) => {
    let row = [...Array.from(weights), value];
    for (const pivot of pivots) row = eliminate(row, pivot.row, pivot.column);
    let column = 0;
    for (let index = 1; index < size; index++) if (Math.abs(row[index]) >= Math.abs(row[column])) column = index;
    const leading = size > 0 ? row[column] : 0;
    if (leading === 0) {
      (row[size] === 0 ? redundant : inconsistent).push(position);
      return;
    }
    row = row.map((entry) => entry / leading);
    for (const pivot of pivots) pivot.row = eliminate(pivot.row, row, column);
    pivots.push({ column, row });
  });

  const origin = new Array<number>(size).fill(0);
  for (const { column, row } of pivots) origin[column] = row[size];
  const free = [...origin.keys()].filter((index) => !pivots.some(({ column }) => column === index));
  const directions = free.map((index) => {
    const direction = new Array<number>(size).fill(0);
    direction[index] = 1;
    for (const { column, row } of pivots) direction[column] -= row[index];
    return direction;
  });
  return { origin, directions, free, redundant, inconsistent };
}

/** An entry that all but cancels is zero. The test is entry by entry, so the parameters' units do not matter. */
function eliminate(row: number[], pivotRow: number[], column: number): number[] {
  return addScaled(row, -row[column], pivotRow).map((entry, index) =>
    Math.abs(entry) <= 1e-10 * Math.abs(row[index]) ? 0 : entry,
  );
}
