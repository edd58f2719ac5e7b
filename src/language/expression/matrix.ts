import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { checkLimit } from '../../limits.js';
import { invert } from '../../numeric/decompositions.js';
import { dot, type Matrix, tabulate, transpose } from '../../numeric/matrix.js';
import { orMissing, orNaN } from '../../numeric/missing.js';
import { cholesky, invertSymmetric } from '../../numeric/symmetric.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Environment } from '../environment.js';
import type { BinaryOperator, Index, Node } from './ast.js';
import { evaluate, evaluateNumber } from './evaluate.js';
import { determinantOf, isSymmetric, squareValues, traceOf } from './functions/matrices.js';
import { parseMatrixExpression } from './parse.js';
import { findMatrix, matrixPosition, needMatrix, storedResult } from './references.js';

/** A matrix under way. It holds NaN for a missing value, and may lack names. */
interface Operand {
  readonly values: Matrix;
  readonly rowNames?: readonly string[];
  readonly columnNames?: readonly string[];
}

const rowsOf = ({ values }: Operand): number => values.length;
const columnsOf = ({ values }: Operand): number => values[0]?.length ?? 0;
const isScalar = (operand: Operand): boolean => rowsOf(operand) === 1 && columnsOf(operand) === 1;
const numbered = (letter: string, count: number, from = 0): string[] =>
  Array.from({ length: count }, (_, at) => letter + (from + at + 1));

export function named(operand: Operand): NamedMatrix {
  const {
    values,
    rowNames = numbered('r', rowsOf(operand)),
    columnNames = numbered('c', columnsOf(operand)),
  } = operand;
  return { values: values.map((row) => row.map(orMissing)), rowNames, columnNames };
}

function operandOf(matrix: NamedMatrix): Operand {
  return { ...matrix, values: matrix.values.map((row) => row.map(orNaN)) };
}

export function checkMatrixSize(rows: number, columns: number): void {
  checkLimit('matrixSide', Math.max(rows, columns));
  checkLimit('matrixCells', rows * columns);
}

function sized(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  if (![rows, columns].every((size) => Number.isInteger(size) && size >= 1))
    fail(RC.syntax, `a matrix cannot be ${rows} x ${columns}`);
  checkMatrixSize(rows, columns);
  return tabulate(rows, columns, entry);
}

function conform(holds: boolean, operation: string, left: Operand, right: Operand): void {
  const size = (operand: Operand): string => `${rowsOf(operand)} x ${columnsOf(operand)}`;
  if (!holds) fail(RC.conformability, `conformability error: ${operation} between ${size(left)} and ${size(right)}`);
}

function flipped({ values, rowNames, columnNames }: Operand): Operand {
  return { values: transpose(values), rowNames: columnNames, columnNames: rowNames };
}

function mapped(operand: Operand, change: (value: number, row: number, column: number) => number): Operand {
  return { ...operand, values: operand.values.map((row, i) => row.map((value, j) => change(value, i, j))) };
}

function elementwise(
  operation: string,
  left: Operand,
  right: Operand,
  combine: (a: number, b: number) => number,
): Operand {
  conform(rowsOf(left) === rowsOf(right) && columnsOf(left) === columnsOf(right), operation, left, right);
  return mapped({ ...left, ...right }, (value, i, j) => combine(left.values[i][j], value));
}

function stacked(top: Operand, bottom: Operand, letter: string): Operand {
  checkMatrixSize(rowsOf(top) + rowsOf(bottom), columnsOf(top));
  const namesOf = (part: Operand, from: number): readonly string[] =>
    part.rowNames ?? numbered(letter, rowsOf(part), from);
  const rowNames = top.rowNames || bottom.rowNames ? [...namesOf(top, 0), ...namesOf(bottom, rowsOf(top))] : undefined;
  return { values: [...top.values, ...bottom.values], rowNames, columnNames: top.columnNames ?? bottom.columnNames };
}

/** A missing value spoils its row or column of the product even where it meets a zero. */
function product(left: Matrix, right: Matrix): Matrix {
  const columns = transpose(right);
  return left.map((row) => {
    checkInterrupt();
    return columns.map((column) => dot(row, column));
  });
}

function binary(operator: BinaryOperator, left: Operand, right: Operand, environment: Environment): Operand {
  // nullmat() of a matrix that does not exist yet has no rows.
  if ((operator === ',' || operator === '\\') && rowsOf(left) * rowsOf(right) === 0)
    return rowsOf(left) > 0 ? left : right;
  const [rows, columns] = [rowsOf(right), columnsOf(right)];
  switch (operator) {
    case '+':
      return elementwise('+', left, right, (a, b) => a + b);
    case '-':
      return elementwise('-', left, right, (a, b) => a - b);
    case '*':
      if (isScalar(left) && rows !== 1) return mapped(right, (value) => left.values[0][0] * value);
      if (isScalar(right) && columnsOf(left) !== 1) return mapped(left, (value) => value * right.values[0][0]);
      conform(columnsOf(left) === rows, '*', left, right);
      checkMatrixSize(rowsOf(left), columns);
      return {
        values: product(left.values, right.values),
        rowNames: left.rowNames ?? (isScalar(left) ? right.rowNames : undefined),
        columnNames: right.columnNames ?? (isScalar(right) ? left.columnNames : undefined),
      };
    case '/':
      conform(isScalar(right), '/', left, right);
      return mapped(left, (value) => value / right.values[0][0]);
    case '#':
      return {
        values: sized(
          rowsOf(left) * rows,
          columnsOf(left) * columns,
          (i, j) => left.values[Math.floor(i / rows)][Math.floor(j / columns)] * right.values[i % rows][j % columns],
        ),
      };
    case '\\':
      conform(columnsOf(left) === columns, '\\', left, right);
      return stacked(left, right, 'r');
    case ',':
      conform(rowsOf(left) === rows, ',', left, right);
      return flipped(stacked(flipped(left), flipped(right), 'c'));
    default: {
      if (!isScalar(left) || !isScalar(right)) fail(RC.matrixNotAllowed, `${operator} does not work on matrices`);
      const [a, b] = [left, right].map((side): Node => ({ kind: 'number', value: orMissing(side.values[0][0]) }));
      return scalarOperand({ kind: 'binary', operator, left: a, right: b }, environment);
    }
  }
}

/** The values of a square matrix that is about to be factored. */
export function square(matrix: NamedMatrix, user: string, symmetric = false): Matrix {
  checkLimit('factoredSide', matrix.values.length);
  const values = squareValues(matrix, user);
  if (values.some((row) => row.some(Number.isNaN))) fail(RC.matrixHasMissing, `${user}: the matrix has missing values`);
  if (symmetric && !isSymmetric(matrix)) fail(RC.notSymmetric, `${user}: the matrix is not symmetric`);
  return values;
}

const UNARY_FUNCTIONS: Readonly<Record<string, (operand: Operand) => Operand>> = {
  inv: (operand) => ({
    ...flipped(operand),
    values: invert(square(named(operand), 'inv()')) ?? fail(RC.matrixHasMissing, 'inv(): the matrix is singular'),
  }),
  invsym: (operand) => ({ ...operand, values: invertSymmetric(square(named(operand), 'invsym()', true)).inverse }),
  syminv: (operand) => UNARY_FUNCTIONS.invsym(operand),
  cholesky: (operand) => ({
    ...operand,
    values:
      cholesky(square(named(operand), 'cholesky()', true)) ??
      fail(RC.notPositiveDefinite, 'cholesky(): the matrix is not positive definite'),
  }),
  corr: (operand) => {
    const values = square(named(operand), 'corr()', true);
    return mapped(operand, (value, i, j) => value / Math.sqrt(values[i][i] * values[j][j]));
  },
  vecdiag: (operand) => ({
    values: [squareValues(named(operand), 'vecdiag()').map((row, at) => row[at])],
    columnNames: operand.columnNames,
  }),
  vec: (operand) => ({
    values: transpose(operand.values)
      .flat()
      .map((value) => [value]),
  }),
  diag: (operand) => {
    const { values, columnNames } = rowsOf(operand) === 1 ? operand : flipped(operand);
    if (values.length !== 1) fail(RC.conformability, 'conformability error: diag() needs a vector');
    return {
      values: sized(values[0].length, values[0].length, (i, j) => (i === j ? values[0][i] : 0)),
      rowNames: columnNames,
      columnNames,
    };
  },
};

class MatrixEvaluator {
  constructor(private readonly environment: Environment) {}

  operand(node: Node): Operand {
    const stored = findMatrix(node, this.environment);
    if (stored) return operandOf(stored);
    if (node.kind === 'unary' && node.operator === "'") return flipped(this.operand(node.operand));
    if (node.kind === 'unary' && node.operator === '-') return mapped(this.operand(node.operand), (value) => 0 - value);
    if (node.kind === 'binary')
      return binary(node.operator, this.operand(node.left), this.operand(node.right), this.environment);
    if (node.kind === 'subscript' && node.indices.length === 2)
      return this.part(named(this.operand(node.target)), node.indices);
    return (
      (node.kind === 'call' ? this.call(node.name, node.args) : undefined) ?? scalarOperand(node, this.environment)
    );
  }

  private call(name: string, args: readonly Node[]): Operand | undefined {
    const number = (at: number): number => this.operand(args[at]).values[0][0];
    if (Object.hasOwn(UNARY_FUNCTIONS, name) && args.length === 1) return UNARY_FUNCTIONS[name](this.operand(args[0]));
    if (name === 'I' && args.length === 1) return { values: sized(number(0), number(0), (i, j) => Number(i === j)) };
    if (name === 'J' && args.length === 3) {
      const fill = number(2);
      return { values: sized(number(0), number(1), () => fill) };
    }
    if (name === 'hadamard' && args.length === 2)
      return elementwise('hadamard()', this.operand(args[0]), this.operand(args[1]), (a, b) => a * b);
    if ((name === 'trace' || name === 'det') && args.length === 1) {
      const matrix = named(this.operand(args[0]));
      return { values: [[name === 'det' ? determinantOf(matrix) : traceOf(matrix)]] };
    }
    if (name === 'nullmat' && args.length === 1)
      return findMatrix(args[0], this.environment) ? this.operand(args[0]) : { values: [] };
    return undefined;
  }

  private part(matrix: NamedMatrix, [rowIndex, columnIndex]: readonly Index[]): Operand {
    const rows = this.positions(matrix.rowNames, rowIndex);
    const columns = this.positions(matrix.columnNames, columnIndex);
    return operandOf({
      values: rows.map((row) => columns.map((column) => matrix.values[row][column])),
      rowNames: rows.map((row) => matrix.rowNames[row]),
      columnNames: columns.map((column) => matrix.columnNames[column]),
    });
  }

  private positions(names: readonly string[], { from, to = from }: Index): number[] {
    const [first, last] = [from, to].map((end) => (end === 'end' ? names.length : evaluate(end, this.environment)));
    const all = [...names.keys()];
    // "ARCH:" stands for the whole equation.
    const found =
      typeof first === 'string' && first.endsWith(':')
        ? all.filter((at) => names[at].startsWith(first))
        : matrixPosition(names, first) < 0
          ? []
          : all.slice(matrixPosition(names, first), matrixPosition(names, last) + 1);
    return found.length > 0
      ? found
      : fail(
          RC.conformability,
          `conformability error: the matrix has no row or column ${first === last ? first : `${first}..${last}`}`,
        );
  }
}

function scalarOperand(node: Node, environment: Environment): Operand {
  const unknownName =
    node.kind === 'name' &&
    !environment.scalars.has(node.name) &&
    !node.name.startsWith('_') &&
    !environment.data.find(node.name);
  const unsetResult =
    node.kind === 'result' &&
    storedResult(node.store, node.name, environment) === undefined &&
    /^(b|V|table|C)$/.test(node.name);
  if (unknownName || unsetResult) needMatrix(node, environment);
  const value = evaluateNumber(node, environment);
  return { values: [[orNaN(value)]] };
}

export function evaluateMatrix(text: string, environment: Environment): NamedMatrix {
  const result = new MatrixEvaluator(environment).operand(parseMatrixExpression(text));
  return rowsOf(result) > 0 ? named(result) : fail(RC.notFound, `${text.trim()} is empty`);
}

export function isMatrixFunction(name: string): boolean {
  return Object.hasOwn(UNARY_FUNCTIONS, name) || ['I', 'J', 'hadamard', 'nullmat'].includes(name);
}
