import { EigenvalueDecomposition, Matrix as LibraryMatrix, LuDecomposition } from 'ml-matrix';
import { identity, type Matrix, symmetrize, transpose } from './matrix.js';

/** Eigenvalues in descending order; `vectors[i]` has unit length and belongs to `values[i]`. */
export function symmetricEigen(matrix: Matrix): { values: number[]; vectors: Matrix } {
  if (!isUsable(matrix)) return { values: matrix.map(() => Number.NaN), vectors: identity(matrix.length) };
  const decomposition = new EigenvalueDecomposition(symmetrize(matrix), { assumeSymmetric: true });
  return {
    values: decomposition.realEigenvalues.reverse(),
    vectors: transpose(decomposition.eigenvectorMatrix.to2DArray()).reverse(),
  };
}

export function eigenvalues(matrix: Matrix): { real: number[]; imaginary: number[] } {
  if (!isUsable(matrix)) return { real: matrix.map(() => Number.NaN), imaginary: matrix.map(() => Number.NaN) };
  const decomposition = new EigenvalueDecomposition(matrix);
  return { real: decomposition.realEigenvalues, imaginary: decomposition.imaginaryEigenvalues };
}

/** Solves A X = B for a square A, or gives undefined if A is singular, whatever its rows' and columns' units. */
export function solve(matrix: Matrix, rightSides: Matrix): Matrix | undefined {
  if (matrix.length === 0) return [];
  const rowSizes = matrix.map(largestMagnitude);
  const byRow = divideRows(matrix, rowSizes);
  const columnSizes = transpose(byRow).map(largestMagnitude);
  const balanced = transpose(divideRows(transpose(byRow), columnSizes));
  if (!isUsable(balanced)) return undefined;
  const decomposition = new LuDecomposition(balanced);
  const pivots = decomposition.upperTriangularMatrix.diag();
  if (pivots.some((pivot) => Math.abs(pivot) < 4 * matrix.length * Number.EPSILON)) return undefined;
  return divideRows(decomposition.solve(new LibraryMatrix(divideRows(rightSides, rowSizes))).to2DArray(), columnSizes);
}

export function invert(matrix: Matrix): Matrix | undefined {
  return solve(matrix, identity(matrix.length));
}

export function determinant(matrix: Matrix): number {
  return matrix.length === 0 ? 1 : new LuDecomposition(matrix).determinant;
}

/** The library refuses an empty matrix, and its iterations need not end on NaN. */
function isUsable(matrix: Matrix): boolean {
  return matrix.length > 0 && matrix.every((row) => row.every(Number.isFinite));
}

function largestMagnitude(values: number[]): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

function divideRows(matrix: Matrix, divisors: number[]): Matrix {
  return matrix.map((row, index) => row.map((value) => value / divisors[index]));
}
