import { checkInterrupt } from '../../interrupt.js';
import { MISSING } from '../../numeric/missing.js';
import type { Environment } from '../environment.js';
import type { Node } from './ast.js';
import { type CompileOptions, Compiler } from './compile.js';
import { type Compiled, needNumber } from './operations.js';
import { parseExpression } from './parse.js';

export type { CompileOptions, Groups } from './compile.js';
export type { Compiled } from './operations.js';

/** Call the result's `at` in row order: `sum()` and the random functions keep state. */
export function compileExpression(
  source: string | Node,
  environment: Environment,
  options: CompileOptions = {},
): Compiled {
  return new Compiler(environment, options).compile(typeof source === 'string' ? parseExpression(source) : source);
}

/** One value. A variable stands for its first row. */
export function evaluate(source: string | Node, environment: Environment): number | string {
  return compileExpression(source, environment).at(0);
}

export function evaluateNumber(source: string | Node, environment: Environment): number {
  return needNumber(compileExpression(source, environment), typeof source === 'string' ? source.trim() : 'this')(0);
}

/** A value for each row, missing where `selected` is 0. */
export function evaluateColumn(
  source: string | Node,
  environment: Environment,
  options: CompileOptions & { readonly selected?: Uint8Array } = {},
): Float64Array | string[] {
  const { rows } = environment.data;
  const { selected } = options;
  const { type, at } = compileExpression(source, environment, options);
  const column = type === 'number' ? new Float64Array(rows).fill(MISSING) : new Array<string>(rows).fill('');
  for (let row = 0; row < rows; row++) {
    if ((row & 0xffff) === 0) checkInterrupt();
    if (!selected || selected[row]) column[row] = at(row);
  }
  return column;
}
