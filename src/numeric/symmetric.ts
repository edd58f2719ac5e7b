import { dot, type Matrix, mapRows, type Vector, zeros } from './matrix.js';

/** A pivot below this share of its own diagonal entry is rounding noise. The test ignores each row's units. */
const SINGULAR = 1e-13;

/** The lower factor L of A = L L', or undefined unless every pivot keeps `tolerance` of its diagonal entry. */
export function cholesky(matrix: Matrix, tolerance = 0): Matrix | undefined {
  const factor = zeros(matrix.length);
  for (let row = 0; row < matrix.length; row++) {
    const current = factor[row];
    for (let column = 0; column <= row; column++) {
      const earlier = factor[column];
      let rest = matrix[row][column];
      for (let inner = 0; inner < column; inner++) rest -= current[inner] * earlier[inner];
      if (column < row) current[column] = rest / earlier[column];
      else if (rest > Math.abs(tolerance * matrix[row][row])) current[row] = Math.sqrt(rest);
      else return undefined;
    }
  }
  return factor;
}

/** Solves L L' x = b. */
export function solveCholesky(factor: Matrix, rightSide: Vector): number[] {
  const size = factor.length;
  const solution: number[] = [];
  for (let row = 0; row < size; row++) solution.push((rightSide[row] - dot(solution, factor[row])) / factor[row][row]);
  for (let row = size - 1; row >= 0; row--) {
    solution[row] /= factor[row][row];
    for (let column = 0; column < row; column++) solution[column] -= factor[row][column] * solution[row];
  }
  return solution;
}

/** ln det(L L') */
export function logDeterminant(factor: Matrix): number {
  return factor.reduce((total, row, index) => total + 2 * Math.log(row[index]), 0);
}

export interface GeneralizedInverse {
  readonly inverse: Matrix;
  readonly rank: number;
  /** Rows that depend on earlier ones, or have no positive pivot. They are zero in the inverse. */
  readonly dropped: number[];
}

/** A generalised inverse by Goodnight's (1979) sweep operator, taking the rows in order. */
export function invertSymmetric(matrix: Matrix, tolerance = SINGULAR): GeneralizedInverse {
  const size = matrix.length;
  const swept = mapRows(matrix, (row) => row.slice());
  const dropped: number[] = [];
  for (let index = 0; index < size; index++) {
    const pivotRow = swept[index];
    const pivot = pivotRow[index];
    if (!(pivot > Math.abs(tolerance * matrix[index][index]))) {
      dropped.push(index);
      continue;
    }
    pivotRow[index] = 1;
    for (let column = 0; column < size; column++) pivotRow[column] /= pivot;
    for (const row of swept) {
      if (row === pivotRow) continue;
      const factor = row[index];
      row[index] = 0;
      for (let column = 0; column < size; column++) row[column] -= factor * pivotRow[column];
    }
  }
  for (const index of dropped) {
    for (let other = 0; other < size; other++) swept[index][other] = swept[other][index] = 0;
  }
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) swept[column][row] = swept[row][column];
  }
  return { inverse: swept, rank: size - dropped.length, dropped };
}
