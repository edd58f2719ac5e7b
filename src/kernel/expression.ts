/**
 * Symbolic expressions. Equal expressions are the same object, so common subexpressions are computed once, and each
 * constructor simplifies as it builds.
 */
import { OPERATORS, type OperatorName } from './operators.js';
import type { State } from './recursion.js';

type Shape =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'parameter' | 'input'; readonly index: number }
  | { readonly kind: 'link'; readonly index: number; readonly dependsOn: number[]; readonly derivedBy: number[] }
  | { readonly kind: 'series'; readonly index: number; readonly lag: number }
  | { readonly kind: 'lag'; readonly state: State; readonly lag: number }
  | { readonly kind: 'fractional'; readonly state: State; readonly order: number; readonly lag: number }
  | { readonly kind: 'external'; readonly index: number }
  | { readonly kind: 'operation'; readonly operator: OperatorName };

export type Expr = Shape & {
  readonly id: number;
  readonly args: readonly Expr[];
  /** Whether it changes from row to row. What does not is computed outside the loop. */
  readonly varies: boolean;
};

export type Operand = Expr | number;

/** Sharing only saves work, so a long session may forget old expressions. */
const MOST_REMEMBERED = 200_000;
const known = new Map<string, Expr>();
let nextId = 0;

function intern(key: string, shape: Shape, args: readonly Expr[] = [], varies = args.some((arg) => arg.varies)): Expr {
  let expr = known.get(key);
  if (!expr) {
    if (known.size >= MOST_REMEMBERED) known.clear();
    expr = { ...shape, id: nextId++, args, varies };
    known.set(key, expr);
  }
  return expr;
}

export function constant(value: number): Expr {
  return intern(`c${value}`, { kind: 'constant', value });
}

function toExpr(operand: Operand): Expr {
  return typeof operand === 'number' ? constant(operand) : operand;
}

export function isConstant(expr: Expr, value: number): boolean {
  return expr.kind === 'constant' && expr.value === value;
}

export function parameter(index: number): Expr {
  return intern(`p${index}`, { kind: 'parameter', index });
}

/** A number from `Frame.inputs`, which derivatives hold fixed. */
export function input(index: number): Expr {
  return intern(`i${index}`, { kind: 'input', index });
}

/** A function of some parameters, whose value and derivatives the caller supplies in `Frame.links`. */
export function link(index: number, dependsOn: number[], derivedBy: number[] = []): Expr {
  return intern(`k${index}:${dependsOn}:${derivedBy}`, { kind: 'link', index, dependsOn, derivedBy });
}

/** A column of `Frame.series`. A lag that reaches before its first row is NaN. */
export function series(index: number, lag = 0): Expr {
  return intern(`x${index}:${lag}`, { kind: 'series', index, lag }, [], true);
}

/** The value of a state `lag` rows ago. At lag 0 it is the current value, and derivatives chain through it. */
export function lagOf(state: State, lag: number): Expr {
  return intern(`s${state.id}:${lag}`, { kind: 'lag', state, lag }, [], true);
}

/** Lags 1 to `lag` of the fractional difference (1 - L)^d of a state, or their `order`th derivative in d. */
export function fractionalLags(state: State, d: Expr, lag: number, order = 0): Expr {
  return intern(`f${state.id}:${d.id}:${lag}:${order}`, { kind: 'fractional', state, order, lag }, [d], true);
}

/** Calls `Frame.externals[index]` on the argument where `when` is not zero, and is 0 elsewhere. It has no derivative. */
export function external(index: number, when: Expr, argument: Expr): Expr {
  return intern(`e${index}:${when.id}:${argument.id}`, { kind: 'external', index }, [when, argument], true);
}

/** Applies an operator, working out the result now if every argument is a constant. */
export function operation(operator: OperatorName, ...operands: Operand[]): Expr {
  const args = operands.map(toExpr);
  const values: number[] = [];
  let key: string = operator;
  for (const arg of args) {
    if (arg.kind === 'constant') values.push(arg.value);
    key += `:${arg.id}`;
  }
  if (values.length === args.length) return constant(OPERATORS[operator].evaluate(...values));
  return intern(key, { kind: 'operation', operator }, args);
}

export function isOperation(expr: Expr, operator: OperatorName): boolean {
  return expr.kind === 'operation' && expr.operator === operator;
}

/** Constants first, then what is fixed across rows, so that a product's fixed factor is always on its left. */
function inOrder(first: Operand, second: Operand): [Expr, Expr] {
  const rank = (expr: Expr) => (expr.kind === 'constant' ? 0 : expr.varies ? 2 : 1);
  const [a, b] = [toExpr(first), toExpr(second)];
  return (rank(a) - rank(b) || a.id - b.id) <= 0 ? [a, b] : [b, a];
}

export function plus(first: Operand, second: Operand): Expr {
  const [a, b] = inOrder(first, second);
  if (isConstant(a, 0)) return b;
  return a === b ? product(2, a) : operation('plus', a, b);
}

function product(first: Operand, second: Operand): Expr {
  const [a, b] = inOrder(first, second);
  if (isConstant(a, 0) || isConstant(b, 0)) return constant(0);
  if (isConstant(a, 1)) return b;
  if (isOperation(b, 'times')) {
    const [factor, rest] = b.args;
    const bothFixed = b.varies && !a.varies && !factor.varies;
    const bothConstant = a.kind === 'constant' && factor.kind === 'constant';
    if (bothFixed || bothConstant) return product(product(a, factor), rest);
  }
  return operation('times', a, b);
}

export function times(first: Operand, ...others: Operand[]): Expr {
  return others.reduce<Expr>(product, toExpr(first));
}

/** Adds in a balanced tree, which keeps a long sum shallow. */
export function sum(operands: readonly Operand[]): Expr {
  if (operands.length <= 1) return toExpr(operands[0] ?? 0);
  const half = Math.ceil(operands.length / 2);
  return plus(sum(operands.slice(0, half)), sum(operands.slice(half)));
}

export const negate = (x: Operand): Expr => times(-1, x);
export const minus = (a: Operand, b: Operand): Expr => plus(a, negate(b));
export const divide = (a: Operand, b: Operand): Expr => operation('divide', a, b);
export const exp = (x: Operand): Expr => operation('exp', x);
export const log = (x: Operand): Expr => operation('log', x);
export const sqrt = (x: Operand): Expr => operation('sqrt', x);
export const abs = (x: Operand): Expr => operation('abs', x);
export const square = (x: Operand): Expr => operation('square', x);
export const isPositive = (x: Operand): Expr => operation('less', 0, x);

/** 1 / x. Multiplying by it lets many terms share one division. */
export function reciprocal(operand: Operand): Expr {
  const x = toExpr(operand);
  return isOperation(x, 'exp') ? exp(negate(x.args[0])) : operation('reciprocal', x);
}

export function pow(base: Operand, exponent: Operand): Expr {
  const power = toExpr(exponent);
  if (isConstant(power, 0)) return constant(1);
  if (isConstant(power, 1)) return toExpr(base);
  if (isConstant(power, 2)) return square(base);
  return isConstant(power, 0.5) ? sqrt(base) : operation('pow', base, power);
}

/** base^exponent for base >= 0 and exponent > 0. It shares its logarithm with its derivatives, which are 0 at 0. */
export function magnitudePower(base: Operand, exponent: Operand): Expr {
  const power = toExpr(exponent);
  if (isConstant(power, 1) || isConstant(power, 2)) return pow(base, power);
  return choose(operation('equal', base, 0), 0, exp(times(power, log(base))));
}

/** `whenTrue` where the condition is not zero. The other branch may be NaN without harm. */
export function choose(condition: Operand, whenTrue: Operand, whenFalse: Operand): Expr {
  const [test, a, b] = [toExpr(condition), toExpr(whenTrue), toExpr(whenFalse)];
  if (test.kind === 'constant') return test.value !== 0 ? a : b;
  return a === b ? a : operation('choose', test, a, b);
}

/** Splits an expression into summands, each a factor that is fixed across rows times a core (1 if nothing varies). */
export function summands(expr: Expr, factor: Expr = constant(1)): { factor: Expr; core: Expr }[] {
  if (!expr.varies) return [{ factor: times(factor, expr), core: constant(1) }];
  const [left, right] = expr.args;
  if (isOperation(expr, 'plus')) return [...summands(left, factor), ...summands(right, factor)];
  if (isOperation(expr, 'times') && !left.varies) return summands(right, times(factor, left));
  return [{ factor, core: expr }];
}
