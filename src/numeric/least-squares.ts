import { checkInterrupt } from '../interrupt.js';
import { addScaled, dot, type Matrix, tabulate, type Vector, zeros } from './matrix.js';

export interface LeastSquaresOptions {
  /** Adds an intercept, as the last coefficient. */
  readonly constant?: boolean;
  /** Minimises the sum of weight * residual^2. */
  readonly weights?: Vector;
}

export interface LeastSquares {
  readonly coefficients: number[];
  /** Columns that the earlier ones and the intercept explain. Their coefficient is 0. */
  readonly omitted: boolean[];
  readonly rank: number;
  readonly residualSumOfSquares: number;
  /** inv(X'WX), with zero rows for omitted columns. */
  readonly inverseCrossProduct: Matrix;
}

/** A column is collinear when this share of its spread is unexplained: above the rounding of a float variable. */
const COLLINEAR = 1e-6;
/** The share of a column's level that centring cannot resolve. */
const ROUNDING = 1e-14;
const BLOCK_ROWS = 256;

/** Least squares by a QR factorisation that never copies the data, which must have no missing values. */
export function leastSquares(y: Vector, columns: readonly Vector[], options: LeastSquaresOptions = {}): LeastSquares {
  const { constant = false, weights } = options;
  const size = columns.length;
  const totalWeight = weights ? weightedSum(weights, undefined, 0) : y.length;
  if (size === 0) return aboutMean(y, constant, weights, totalWeight);
  const means = [...columns, y].map((column) => (constant ? weightedMean(column, weights, totalWeight) : 0));
  const reduced = triangularize([...columns, y], means, weights);

  // Modified Gram-Schmidt on the small factor, leaving out collinear columns. `solvers` holds inv(R) by columns.
  const basis: Matrix = [];
  const solvers: Matrix = [];
  const project = (index: number): { rest: number[]; combination: number[] } => {
    let rest = reduced[index];
    let combination = new Array<number>(size).fill(0);
    basis.forEach((unit, position) => {
      const loading = dot(unit, rest);
      rest = addScaled(rest, -loading, unit);
      combination = addScaled(combination, loading, solvers[position]);
    });
    return { rest, combination };
  };
  const omitted = columns.map((_, index) => {
    const { rest, combination } = project(index);
    const length = Math.sqrt(dot(rest, rest));
    const spread = Math.sqrt(dot(reduced[index], reduced[index]));
    if (!(length > COLLINEAR * spread + ROUNDING * Math.abs(means[index]) * Math.sqrt(totalWeight))) return true;
    basis.push(rest.map((value) => value / length));
    solvers.push(combination.map((value, position) => ((position === index ? 1 : 0) - value) / length));
    return false;
  });

  const { rest, combination: coefficients } = project(size);
  if (constant) {
    coefficients.push(means[size] - dot(coefficients, means));
    for (const solver of solvers) solver.push(-dot(solver, means));
    solvers.push([...columns.map(() => 0), 1 / Math.sqrt(totalWeight)]);
    omitted.push(false);
  }
  const inverseCrossProduct = tabulate(omitted.length, omitted.length, (row, column) =>
    solvers.reduce((total, solver) => total + solver[row] * solver[column], 0),
  );
  return { coefficients, omitted, rank: solvers.length, residualSumOfSquares: dot(rest, rest), inverseCrossProduct };
}

/** A regression on the intercept alone, or on nothing. Every plain GARCH fit begins with one. */
function aboutMean(y: Vector, constant: boolean, weights: Vector | undefined, totalWeight: number): LeastSquares {
  const rough = constant ? weightedSum(y, weights, 0) / totalWeight : 0;
  let total = 0;
  let squares = 0;
  for (let row = 0; row < y.length; row++) {
    const residual = y[row] - rough;
    const weighted = weights ? residual * weights[row] : residual;
    total += weighted;
    squares += weighted * residual;
  }
  // As in weightedMean, this removes the first pass's rounding.
  const correction = constant ? total / totalWeight : 0;
  const mean = rough + correction;
  const residualSumOfSquares = Math.max(0, squares - correction * total);
  const coefficients = constant ? [mean] : [];
  return {
    coefficients,
    omitted: coefficients.map(() => false),
    rank: coefficients.length,
    residualSumOfSquares,
    inverseCrossProduct: constant ? [[1 / totalWeight]] : [],
  };
}

/** y - X b. A coefficient beyond the columns is the intercept. */
export function residuals(y: Vector, columns: readonly Vector[], coefficients: Vector): Float64Array {
  const intercept = coefficients[columns.length] ?? 0;
  const result = new Float64Array(y.length);
  for (let row = 0; row < result.length; row++) result[row] = y[row] - intercept;
  columns.forEach((column, index) => {
    const coefficient = coefficients[index];
    for (let row = 0; row < result.length; row++) result[row] -= coefficient * column[row];
  });
  return result;
}

/** Which columns `leastSquares` would omit. */
export function collinearColumns(columns: readonly Vector[], options: LeastSquaresOptions = {}): boolean[] {
  return columns.length === 0 ? [] : leastSquares(columns[0], columns, options).omitted.slice(0, columns.length);
}

function weightedSum(values: Vector, weights: Vector | undefined, origin: number): number {
  let total = 0;
  for (let row = 0; row < values.length; row++) total += (values[row] - origin) * (weights ? weights[row] : 1);
  return total;
}

/** The second pass removes the first one's rounding, so that a constant column centres to zero. */
function weightedMean(values: Vector, weights: Vector | undefined, totalWeight: number): number {
  const rough = weightedSum(values, weights, 0) / totalWeight;
  return rough + weightedSum(values, weights, rough) / totalWeight;
}

/** The columns of R in the QR factorisation of the centred, weighted data, folding in one block of rows at a time. */
function triangularize(columns: readonly Vector[], means: Vector, weights: Vector | undefined): Matrix {
  const rows = columns[0].length;
  const factor = zeros(columns.length);
  const block = columns.map(() => new Float64Array(BLOCK_ROWS));
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    checkInterrupt();
    const count = Math.min(BLOCK_ROWS, rows - first);
    for (let index = 0; index < columns.length; index++) {
      const source = columns[index];
      const target = block[index];
      const mean = means[index];
      for (let row = 0; row < count; row++) target[row] = source[first + row] - mean;
      if (weights) for (let row = 0; row < count; row++) target[row] *= Math.sqrt(weights[first + row]);
    }
    for (let index = 0; index < columns.length; index++) reflect(factor, block, index, count);
  }
  return factor;
}

/** One Householder reflection, which moves a column of the block into the factor's diagonal. */
function reflect(factor: Matrix, block: Float64Array[], index: number, count: number): void {
  const pivotColumn = block[index];
  let squares = 0;
  for (let row = 0; row < count; row++) squares += pivotColumn[row] * pivotColumn[row];
  if (squares === 0) return;
  const top = factor[index][index];
  const length = Math.sqrt(top * top + squares) * (top < 0 ? -1 : 1);
  const head = top + length;
  factor[index][index] = -length;
  for (let later = index + 1; later < block.length; later++) {
    const column = block[later];
    let product = head * factor[later][index];
    for (let row = 0; row < count; row++) product += pivotColumn[row] * column[row];
    const multiple = product / (length * head);
    factor[later][index] -= multiple * head;
    for (let row = 0; row < count; row++) column[row] -= multiple * pivotColumn[row];
  }
}
