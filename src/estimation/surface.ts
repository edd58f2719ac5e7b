import { checkInterrupt } from '../interrupt.js';
import { fromLowerTriangle, type Matrix, scale } from '../numeric/matrix.js';
import type { Space } from './space.js';
import type { Objective } from './types.js';

/** What one pass computes beside the value. */
export type Detail = 'gradient' | 'outerProduct' | 'hessian';

/** A feasible point, in the coordinates of the search. */
export interface Point {
  readonly position: number[];
  readonly value: number;
  readonly gradient: number[];
  /** The gradient in every parameter, constrained or not. */
  readonly fullGradient: number[];
  outer?: Matrix;
  /** Minus the Hessian. */
  information?: Matrix;
}

/** A parameter's size, for steps that have no curvature to go by. */
export function typicalSize(value: number): number {
  return Math.max(Math.abs(value), 1);
}

/** The objective as a function of the free parameters. */
export class Surface {
  passes = 0;
  private readonly parameters: Float64Array;
  private readonly gradient: Float64Array;
  private square: Float64Array | undefined;

  constructor(
    readonly objective: Objective,
    readonly space: Space,
  ) {
    const size = space.names.length;
    this.parameters = new Float64Array(size);
    this.gradient = new Float64Array(size);
  }

  /** Undefined where the value or a derivative is not finite. Detail that the objective lacks is left out. */
  at(position: number[], detail: Detail = 'gradient'): Point | undefined {
    this.square ??= new Float64Array(this.gradient.length ** 2);
    const { objective, space, parameters, gradient, square } = this;
    checkInterrupt();
    this.passes++;
    parameters.set(space.parameters(position));
    const method = detail === 'gradient' ? undefined : objective[detail];
    const value = method
      ? method.call(objective, parameters, gradient, square)
      : objective.gradient(parameters, gradient);
    if (!Number.isFinite(value)) return undefined;
    const fullGradient: number[] = [];
    for (let index = 0; index < gradient.length; index++) fullGradient.push(gradient[index]);
    if (!fullGradient.every(Number.isFinite)) return undefined;

    const point: Point = {
      position,
      value,
      gradient: space.reduceGradient(fullGradient),
      fullGradient,
      outer: undefined,
      information: undefined,
    };
    if (!method) return point;
    const matrix = space.reduceMatrix(fromLowerTriangle(square, gradient.length));
    if (!matrix.every((row) => row.every(Number.isFinite))) return undefined;
    if (detail === 'hessian') point.information = scale(matrix, -1);
    else point.outer = clearRoundingNoise(matrix, position);
    return point;
  }

  /** The point's outer product of scores, computed if need be. */
  outerAt(point: Point): Matrix | undefined {
    if (this.objective.outerProduct) point.outer ??= this.at(point.position, 'outerProduct')?.outer;
    return point.outer;
  }

  /** NaN where infeasible. */
  valueAt(position: number[]): number {
    checkInterrupt();
    this.passes++;
    this.parameters.set(this.space.parameters(position));
    const value = this.objective.value(this.parameters);
    return Number.isFinite(value) ? value : Number.NaN;
  }

  /** Whether the objective changed. */
  reprime(position: number[]): boolean {
    if (!this.objective.reprime) return false;
    this.parameters.set(this.space.parameters(position));
    return this.objective.reprime(this.parameters);
  }
}

/** The scores of a parameter with no effect are rounding errors, which a scale-free test would take for information. */
function clearRoundingNoise(outer: Matrix, position: number[]): Matrix {
  for (let index = 0; index < outer.length; index++) {
    if (outer[index][index] * typicalSize(position[index]) ** 2 > 1e-22) continue;
    for (let other = 0; other < outer.length; other++) outer[index][other] = outer[other][index] = 0;
  }
  return outer;
}
