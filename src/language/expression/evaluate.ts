import { textBudget } from '../../data/text-budget.js';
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

export interface ColumnOptions extends CompileOptions {
  readonly selected?: Uint8Array;
  /** Is asked just before each row is computed, so that `regexs()` sees the `regexm()` of its own row's `if`. */
  readonly chooses?: (row: number) => boolean;
}

/** A value for each row, missing where it is not selected or chosen. */
export function evaluateColumn(
  source: string | Node,
  environment: Environment,
  options: ColumnOptions = {},
): Float64Array | string[] {
  const { rows } = environment.data;
  const { selected, chooses } = options;
  const compiled = compileExpression(source, environment, options);
  const counted = textBudget();
  const at = compiled.type === 'number' ? compiled.at : (row: number) => counted(compiled.at(row));
  const column = compiled.type === 'number' ? new Float64Array(rows).fill(MISSING) : new Array<string>(rows).fill('');
  for (let row = 0; row < rows; row++) {
    if ((row & 0xffff) === 0) checkInterrupt();
    if ((!selected || selected[row]) && (!chooses || chooses(row))) column[row] = at(row);
  }
  return column;
}
