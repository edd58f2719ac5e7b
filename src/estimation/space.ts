import { fail, RC } from '../errors.js';
import {
  addScaled,
  combineRows,
  dot,
  type Matrix,
  multiplyVector,
  sandwich,
  tabulate,
  type Vector,
  vectorOf,
  zeros,
} from '../numeric/matrix.js';
import { cholesky, solveCholesky } from '../numeric/symmetric.js';
import { type Solutions, solveConstraints } from './constraints.js';
import { isAgainst, slack, type Wall } from './quadratic-step.js';
import type { Bounds, LinearConstraint } from './types.js';

export interface BoundWall extends Wall {
  readonly parameter: number;
  readonly side: 'lower' | 'upper';
  readonly bound: number;
}

interface InequalityWall extends Wall {
  readonly inequality: LinearConstraint;
}

/** Where the search moves. A position lists the parameters that the constraints leave free; bounds become walls. */
export class Space {
  readonly solutions: Solutions;
  readonly boundWalls: BoundWall[] = [];
  readonly inequalityWalls: InequalityWall[];
  readonly walls: Wall[];
  private readonly unconstrained: boolean;

  constructor(
    readonly names: readonly string[],
    constraints: readonly LinearConstraint[] = [],
    bounds?: Bounds,
    inequalities: readonly LinearConstraint[] = [],
  ) {
    this.solutions = solveConstraints(constraints, names.length);
    this.unconstrained = this.solutions.free.length === names.length;
    const [contradiction] = this.solutions.inconsistent;
    if (contradiction !== undefined) {
      const label = constraints[contradiction].label ?? `constraint ${contradiction + 1}`;
      fail(
        RC.badConstraints,
        `${label} ${contradiction > 0 ? 'contradicts the constraints before it' : 'cannot hold'}`,
      );
    }
    for (let parameter = 0; bounds && parameter < names.length; parameter++) {
      this.addWall(parameter, 'lower', bounds.lower[parameter]);
      this.addWall(parameter, 'upper', bounds.upper[parameter]);
    }
    this.inequalityWalls = inequalities.map((inequality) => ({
      normal: multiplyVector(this.solutions.directions, inequality.weights),
      limit: inequality.value - dot(this.solutions.origin, inequality.weights),
      inequality,
    }));
    this.walls = [...this.boundWalls, ...this.inequalityWalls];
  }

  private addWall(parameter: number, side: 'lower' | 'upper', bound: number): void {
    if (!Number.isFinite(bound)) return;
    const sign = side === 'lower' ? 1 : -1;
    const normal = this.solutions.directions.map((direction) => sign * direction[parameter]);
    const limit = sign * (bound - this.solutions.origin[parameter]);
    if (normal.some((entry) => entry !== 0)) this.boundWalls.push({ normal, limit, parameter, side, bound });
    else if (limit > 1e-12) fail(RC.badConstraints, `the constraints put ${this.names[parameter]} outside its bounds`);
  }

  parameters(position: number[]): number[] {
    if (this.unconstrained) return position;
    const { origin, directions } = this.solutions;
    const parameters = addScaled(origin, 1, this.expandDirection(position));
    if (directions.length > 0) {
      for (const wall of this.boundWalls) if (isAgainst(wall, position)) parameters[wall.parameter] = wall.bound;
    }
    return parameters;
  }

  position(parameters: Vector): number[] {
    const { free } = this.solutions;
    return vectorOf(free.length, (at) => parameters[free[at]]);
  }

  expandDirection(direction: Vector): number[] {
    return combineRows(this.solutions.directions, direction, this.names.length);
  }

  reduceGradient(gradient: number[]): number[] {
    return this.unconstrained ? gradient : multiplyVector(this.solutions.directions, gradient);
  }

  reduceMatrix(matrix: Matrix): Matrix {
    return this.unconstrained ? matrix : sandwich(this.solutions.directions, matrix);
  }

  /** A matrix over all the parameters that `reduceMatrix` turns back into this one. */
  embedMatrix(matrix: Matrix): Matrix {
    if (this.unconstrained) return matrix;
    const { free } = this.solutions;
    const result = zeros(this.names.length);
    for (const [row, index] of free.entries()) {
      for (const [column, other] of free.entries()) result[index][other] = matrix[row][column];
    }
    return result;
  }

  /** position + length * direction, landing exactly on any wall that it reaches. */
  move(position: number[], length: number, direction: Vector): number[] {
    const moved = addScaled(position, length, direction);
    const reaches = (wall: Wall) => slack(wall, moved) <= 1e-12 * Math.abs(slack(wall, position));
    for (const wall of this.boundWalls) {
      const index = this.solutions.free.indexOf(wall.parameter);
      if (index >= 0 && reaches(wall)) moved[index] = wall.bound;
    }
    for (const wall of this.inequalityWalls) {
      // A coordinate that is exactly 0 is likely to be on a bound, which it must not leave.
      const index = wall.normal.findLastIndex((weight, at) => weight !== 0 && moved[at] !== 0);
      if (index >= 0 && reaches(wall)) moved[index] -= slack(wall, moved) / wall.normal[index];
    }
    return moved;
  }

  /** Ways to make a start obey the constraints and bounds: the nearest point, then its free parameters as they are. */
  admit(start: Vector): number[][] {
    const { origin, directions } = this.solutions;
    const candidates = [this.position(start)];
    if (!this.unconstrained) {
      const size = directions.length;
      const factor = cholesky(tabulate(size, size, (row, column) => dot(directions[row], directions[column])));
      if (factor) candidates.unshift(solveCholesky(factor, multiplyVector(directions, addScaled(start, -1, origin))));
    }
    return candidates.map((candidate) => this.moveInside(candidate)).filter((candidate) => candidate !== undefined);
  }

  /** Projects onto each violated wall in turn. */
  private moveInside(start: number[]): number[] | undefined {
    let position = start;
    for (let round = 0; round < 1000; round++) {
      const wall = this.walls.find((each) => slack(each, position) < -1e-13);
      if (!wall) return position;
      position = this.move(position, -slack(wall, position) / dot(wall.normal, wall.normal), wall.normal);
    }
    return undefined;
  }
}
