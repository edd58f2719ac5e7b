/** A matrix as its rows. Functions here never change their arguments. */
export type Matrix = number[][];
export type Vector = ArrayLike<number>;

export function zeros(rows: number, columns: number = rows): Matrix {
  const result: Matrix = [];
  for (let row = 0; row < rows; row++) {
    const values: number[] = [];
    for (let column = 0; column < columns; column++) values.push(0);
    result.push(values);
  }
  return result;
}

export function tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const result: Matrix = [];
  for (let row = 0; row < rows; row++) {
    const values: number[] = [];
    for (let column = 0; column < columns; column++) values.push(entry(row, column));
    result.push(values);
  }
  return result;
}

/**
 * Use this in place of `map` where a search spends its time. V8 lays out the result of `map` in one way before it has
 * optimised the caller and in another after, and then throws away the optimised code of whatever reads that result.
 */
export function vectorOf(length: number, entry: (index: number) => number): number[] {
  const result: number[] = [];
  for (let index = 0; index < length; index++) result.push(entry(index));
  return result;
}

/** As `vectorOf`, for the rows of a matrix. */
export function mapRows(matrix: Matrix, change: (row: number[], index: number) => number[]): Matrix {
  const result: Matrix = [];
  for (let index = 0; index < matrix.length; index++) result.push(change(matrix[index], index));
  return result;
}

export function identity(size: number): Matrix {
  return tabulate(size, size, (row, column) => (row === column ? 1 : 0));
}

export function transpose(matrix: Matrix): Matrix {
  return tabulate(matrix[0]?.length ?? 0, matrix.length, (row, column) => matrix[column][row]);
}

/** The square part that has these rows and the same columns. */
export function submatrix(matrix: Matrix, kept: readonly number[]): Matrix {
  return kept.map((row) => kept.map((column) => matrix[row][column]));
}

/** The symmetric matrix whose lower triangle is stored row by row in a flat size by size array. */
export function fromLowerTriangle(flat: Vector, size: number): Matrix {
  return tabulate(size, size, (row, column) => (column <= row ? flat[row * size + column] : flat[column * size + row]));
}

export function symmetrize(matrix: Matrix): Matrix {
  return tabulate(matrix.length, matrix.length, (row, column) => (matrix[row][column] + matrix[column][row]) / 2);
}

export function dot(left: Vector, right: Vector): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

/** base + factor * direction */
export function addScaled(base: Vector, factor: number, direction: Vector): number[] {
  const result: number[] = [];
  for (let index = 0; index < base.length; index++) result.push(base[index] + factor * direction[index]);
  return result;
}

export function add(left: Matrix, right: Matrix): Matrix {
  return mapRows(left, (row, index) => addScaled(row, 1, right[index]));
}

export function scale(matrix: Matrix, factor: number): Matrix {
  return mapRows(matrix, (row) => vectorOf(row.length, (column) => row[column] * factor));
}

export function multiplyVector(matrix: Matrix, vector: Vector): number[] {
  return vectorOf(matrix.length, (row) => dot(matrix[row], vector));
}

/** The sum of weights[i] * rows[i], which is rows' * weights. */
export function combineRows(rows: Matrix, weights: Vector, length: number = rows[0]?.length ?? 0): number[] {
  const result = vectorOf(length, () => 0);
  for (let index = 0; index < rows.length; index++) {
    const weight = weights[index];
    if (weight === 0) continue;
    const row = rows[index];
    for (let column = 0; column < length; column++) result[column] += weight * row[column];
  }
  return result;
}

export function multiply(left: Matrix, right: Matrix): Matrix {
  return mapRows(left, (row) => combineRows(right, row));
}

/** outer * inner * outer', for a symmetric inner matrix. */
export function sandwich(outer: Matrix, inner: Matrix): Matrix {
  const half = transpose(multiply(outer, inner));
  return symmetrize(mapRows(outer, (row) => combineRows(half, row, outer.length)));
}
