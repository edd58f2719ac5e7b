import { fail, RC } from '../../../errors.js';
import { checkLimit } from '../../../limits.js';
import { determinant } from '../../../numeric/decompositions.js';
import { isMissing, orNaN } from '../../../numeric/missing.js';
import type { NamedMatrix } from '../../../postestimation/estimates.js';
import { matrixElement, matrixPosition } from '../references.js';
import { type FunctionTable, numeric } from './definition.js';

/** The values of a square matrix, with NaN for the missing ones. */
export function squareValues({ values, columnNames }: NamedMatrix, user: string): number[][] {
  if (values.length !== columnNames.length)
    fail(RC.conformability, `conformability error: ${user} needs a square matrix`);
  return values.map((row) => row.map(orNaN));
}

export function isSymmetric({ values, columnNames }: NamedMatrix): boolean {
  const close = (a: number, b: number): boolean => Object.is(a, b) || Math.abs(a - b) <= 1e-12 * Math.abs(a);
  return (
    values.length === columnNames.length &&
    values.every((row, i) => row.every((value, j) => close(value, values[j][i])))
  );
}

export function traceOf(matrix: NamedMatrix): number {
  return squareValues(matrix, 'trace()').reduce((sum, row, at) => sum + row[at], 0);
}

export function determinantOf(matrix: NamedMatrix): number {
  checkLimit('factoredSide', matrix.values.length);
  return determinant(squareValues(matrix, 'det()'));
}

const numberAmong = (names: readonly string[], name: string): number => matrixPosition(names, name) + 1 || Number.NaN;

export const matrixFunctions: FunctionTable = {
  rowsof: numeric('m', (matrix: NamedMatrix) => matrix.rowNames.length),
  colsof: numeric('m', (matrix: NamedMatrix) => matrix.columnNames.length),
  rownumb: numeric('ms', (matrix: NamedMatrix, name: string) => numberAmong(matrix.rowNames, name)),
  colnumb: numeric('ms', (matrix: NamedMatrix, name: string) => numberAmong(matrix.columnNames, name)),
  el: numeric('mnn', matrixElement),
  trace: numeric('m', traceOf),
  det: numeric('m', determinantOf),
  issymmetric: numeric('m', isSymmetric),
  matmissing: numeric('m', (matrix: NamedMatrix) => matrix.values.some((row) => row.some(isMissing))),
};
