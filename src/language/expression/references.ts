import { fail, RC } from '../../errors.js';
import { MISSING, orMissing } from '../../numeric/missing.js';
import { type Estimates, estimationResult, type NamedMatrix, type Results } from '../../postestimation/estimates.js';
import { coefficientIndex, findCoefficient, readCoefficientName } from '../coefficients.js';
import type { Environment } from '../environment.js';
import { didYouMean } from '../suggest.js';
import type { Node } from './ast.js';

/** `r(name)`, `e(name)` or `c(name)`, if it is set. */
export function storedResult(store: string, name: string, environment: Environment): Results[string] | undefined {
  const { estimates, returned } = environment;
  if (store === 'c') return environment.systemValue(name) ?? fail(RC.unknownFunction, `c(${name}) undefined`);
  if (store === 'e') return estimates && estimationResult(estimates, name);
  return Object.hasOwn(returned, name) ? returned[name] : undefined;
}

export function coefficientValue(node: Node & { kind: 'coefficient' }, estimates: Estimates | undefined): number {
  if (!estimates) fail(RC.notFound, `_${node.statistic}[${node.name}] not found: there are no estimates`);
  const index = findCoefficient(estimates.coefficients, node);
  return orMissing(node.statistic === 'b' ? estimates.b[index] : Math.sqrt(estimates.V[index][index]));
}

/** The matrix that a name or a stored result stands for, if it stands for one. */
export function findMatrix(node: Node, environment: Environment): NamedMatrix | undefined {
  if (node.kind === 'name') return environment.matrices.get(node.name);
  const result = node.kind === 'result' ? storedResult(node.store, node.name, environment) : undefined;
  return typeof result === 'object' ? result : undefined;
}

export function needMatrix(node: Node, environment: Environment): NamedMatrix {
  const matrix = findMatrix(node, environment);
  if (matrix) return matrix;
  if (node.kind === 'name') {
    fail(RC.notFound, `matrix ${node.name} not found`, didYouMean(node.name, environment.matrices.keys()));
  }
  if (node.kind === 'result') fail(RC.notFound, `matrix ${node.store}(${node.name}) not found`);
  return fail(
    RC.matrixNotAllowed,
    'only the name of a matrix is allowed here',
    'Store the result first, with matrix NAME = ...',
  );
}

/** The position, from 0, of a row or column given by its number or its name; -1 if there is none. */
export function matrixPosition(names: readonly string[], index: number | string): number {
  if (typeof index === 'number') return index >= 1 && index < names.length + 1 ? Math.trunc(index) - 1 : -1;
  const coefficients = names.map(readCoefficientName).map(({ equation = '', name }) => ({ equation, name }));
  return names.includes(index) ? names.indexOf(index) : coefficientIndex(coefficients, readCoefficientName(index));
}

export function matrixElement(matrix: NamedMatrix, row: number | string, column: number | string): number {
  const value = matrix.values[matrixPosition(matrix.rowNames, row)]?.[matrixPosition(matrix.columnNames, column)];
  return orMissing(value ?? MISSING);
}
