/** Walks over small expressions without compiling them. */
import { choose, type Expr, operation, plus, reciprocal, times } from './expression.js';
import { OPERATORS } from './operators.js';

/** Replaces the leaves for which `replacement` returns something, simplifying as it rebuilds. */
export function substitute(expr: Expr, replacement: (leaf: Expr) => Expr | undefined): Expr {
  if (expr.kind !== 'operation') return replacement(expr) ?? expr;
  const args = expr.args.map((arg) => substitute(arg, replacement));
  const [a, b, c] = args;
  switch (expr.operator) {
    case 'plus':
      return plus(a, b);
    case 'times':
      return times(a, b);
    case 'reciprocal':
      return reciprocal(a);
    case 'choose':
      return choose(a, b, c);
    default:
      return operation(expr.operator, ...args);
  }
}

/** The value of an expression, given the value of each leaf that is not a constant. */
export function evaluate(expr: Expr, leafValue: (leaf: Expr) => number): number {
  if (expr.kind === 'constant') return expr.value;
  if (expr.kind !== 'operation') return leafValue(expr);
  return OPERATORS[expr.operator].evaluate(...expr.args.map((arg) => evaluate(arg, leafValue)));
}

export function someLeaf(expr: Expr, test: (leaf: Expr) => boolean): boolean {
  return expr.kind === 'operation' ? expr.args.some((arg) => someLeaf(arg, test)) : test(expr);
}
