import { lowerCells, packedIndex, packedSize } from '../packed.js';
import type { Parameter, Process } from './process.js';

/** Every correlation process's parameters begin with the correlations in R. */
export function correlationCount(series: number): number {
  return packedSize(series) - series;
}

export function correlationParameters(names: readonly string[]): Parameter[] {
  return lowerCells(names.length, false).map(([row, column]) => ({
    equation: '/',
    name: `corr(${names[column]},${names[row]})`,
    scale: () => 1,
  }));
}

export function adjustmentParameters(...names: string[]): Parameter[] {
  return names.map((name) => ({ equation: 'Adjustment', name, scale: () => 0.1, lower: 0 }));
}

/** The sum may reach 1, give or take rounding, so that a constraint can ask for integrated correlations. */
export function areAdmissible(lambda1: number, lambda2: number): boolean {
  return lambda2 < 1 && lambda1 + lambda2 < 1 + 1e-12;
}

/** R, packed. */
export function correlationMatrix(parameters: ArrayLike<number>, series: number): Float64Array {
  const matrix = new Float64Array(packedSize(series)).fill(1);
  for (const [position, [row, column]] of lowerCells(series, false).entries()) {
    matrix[packedIndex(row, column)] = parameters[position];
  }
  return matrix;
}

/** The cells of a packed matrix below its diagonal, in the order of the parameters. */
export function correlationCells(matrix: ArrayLike<number>, series: number): number[] {
  return lowerCells(series, false).map(([row, column]) => matrix[packedIndex(row, column)]);
}

export function pullBackCorrelationMatrix(adjoint: Float64Array, weight: number, series: number, into: Float64Array) {
  for (const [position, value] of correlationCells(adjoint, series).entries()) into[position] += weight * value;
}

/** Bollerslev's constant conditional correlation: R[t] = R. */
export function ccc(names: readonly string[]): Process {
  return {
    yields: 'correlation',
    constant: true,
    parameters: correlationParameters(names),
    prime: () => new Float64Array(0),
    forward({ parameters, series, matrices }) {
      matrices.set(correlationMatrix(parameters, series));
      return true;
    },
    backward({ series }, adjoints) {
      pullBackCorrelationMatrix(adjoints.matrices, 1, series, adjoints.parameters);
    },
  };
}
