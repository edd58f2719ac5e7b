import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import type { BinaryOperator } from './ast.js';

export type Compiled =
  | { readonly type: 'number'; readonly at: (row: number) => number }
  | { readonly type: 'string'; readonly at: (row: number) => string };

type Reader<Value> = (row: number) => Value;

export const numberOf = (at: Reader<number>): Compiled => ({ type: 'number', at });
export const stringOf = (at: Reader<string>): Compiled => ({ type: 'string', at });

export function constant(value: number | string): Compiled {
  return typeof value === 'number' ? numberOf(() => value) : stringOf(() => value);
}

export function needNumber(compiled: Compiled, user: string): Reader<number> {
  return compiled.type === 'number'
    ? compiled.at
    : fail(RC.typeMismatch, `type mismatch: ${user} needs a number, not a string`);
}

const ARITHMETIC: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
};

/** Missing values take part in comparisons as the greatest numbers, and count as true. */
const TESTS: Partial<Record<BinaryOperator, (a: number, b: number) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&': (a, b) => a !== 0 && b !== 0,
  '|': (a, b) => a !== 0 || b !== 0,
};

export function combine(operator: BinaryOperator, left: Compiled, right: Compiled): Compiled {
  const arithmetic = ARITHMETIC[operator];
  const test = TESTS[operator];
  if (left.type === 'number' && right.type === 'number') {
    const [first, second] = [left.at, right.at];
    if (test) return numberOf((row) => (test(first(row), second(row)) ? 1 : 0));
    if (!arithmetic) fail(RC.syntax, `${operator} works on matrices only`);
    return numberOf((row) => {
      const a = first(row);
      const b = second(row);
      const result = arithmetic(a, b);
      return isMissing(a) || isMissing(b) || isMissing(result) ? MISSING : result;
    });
  }
  if (left.type === 'string' && right.type === 'string') {
    if (operator === '+') return stringOf((row) => repeat(left.at(row) + right.at(row), 1));
    if (test && operator !== '&' && operator !== '|') {
      return numberOf((row) => {
        const a = left.at(row);
        const b = right.at(row);
        return test(a < b ? -1 : a > b ? 1 : 0, 0) ? 1 : 0;
      });
    }
  } else if (operator === '*') {
    const [text, count] = left.type === 'string' ? [left, right] : [right, left];
    return stringOf((row) => repeat(String(text.at(row)), Number(count.at(row))));
  }
  return fail(RC.typeMismatch, `type mismatch: ${operator} between a ${left.type} and a ${right.type}`);
}

function repeat(text: string, count: number): string {
  const times = isMissing(count) ? 0 : Math.max(0, Math.trunc(count));
  checkLimit('textLength', text.length * times);
  return text === '' ? '' : text.repeat(times);
}
