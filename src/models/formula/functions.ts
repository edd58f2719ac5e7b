import { fail, RC } from '../../errors.js';
import {
  choose,
  constant,
  divide,
  type Expr,
  exp,
  log,
  minus,
  operation,
  plus,
  square,
  sum,
  times,
} from '../../kernel/expression.js';
import { applyFunction } from '../../kernel/functions.js';
import { plural } from '../../output/format.js';

/** RATS's names for functions that the kernel knows by Stata's. */
const RATS_NAMES: ReadonlyMap<string, string> = new Map([
  ['%if', 'cond'],
  ['%min', 'min'],
  ['%max', 'max'],
  ['%sign', 'sign'],
  ['%lngamma', 'lngamma'],
  ['%digamma', 'digamma'],
  ['%density', 'normalden'],
  ['%cdf', 'normal'],
  ['%logcdf', 'lnnormal'],
]);

/** The log density of a t variable times sqrt(spread / df). */
function logStudentDensity(x: Expr, df: Expr, spread: Expr): Expr {
  const half = times(0.5, plus(df, 1));
  return sum([
    minus(operation('logGamma', half), operation('logGamma', times(0.5, df))),
    times(-0.5, log(times(Math.PI, spread))),
    times(-1, half, log(plus(1, divide(square(x), spread)))),
  ]);
}

/** Functions made of the kernel's. Each takes as many arguments as it declares. */
const COMPOSED = new Map<string, (...args: Expr[]) => Expr>([
  [
    '%logdensity',
    (variance, x) => times(-0.5, sum([Math.log(2 * Math.PI), log(variance), divide(square(x), variance)])),
  ],
  ['%logtdensity', (variance, x, df) => logStudentDensity(x, df, times(variance, minus(df, 2)))],
  ['%tdensity', (x, df) => exp(logStudentDensity(x, df, df))],
  ['tden', (df, x) => exp(logStudentDensity(x, df, df))],
  ['%valid', (x) => operation('equal', x, x)],
]);

/** These would turn a missing argument into an ordinary number. */
const HIDE_MISSING = new Set(['<', '>', '<=', '>=', '==', '!=', '!', '&', '|', 'min', 'max', 'cond', 'sign']);

/** The name under which a function is stored in a `Term`. */
export function functionName(written: string): string {
  const name = written.toLowerCase();
  return RATS_NAMES.get(name) ?? name;
}

function build(name: string, args: readonly Expr[]): Expr | undefined {
  if (name === '+') return sum(args);
  const composed = COMPOSED.get(name);
  return composed?.length === args.length ? composed(...args) : applyFunction(name, args);
}

function takes(name: string, count: number): boolean {
  return build(name, new Array<Expr>(count).fill(constant(1))) !== undefined;
}

export function isFunction(written: string): boolean {
  return [1, 2, 3].some((count) => takes(functionName(written), count));
}

export function checkCall(name: string, count: number): void {
  if (takes(name, count)) return;
  if (isFunction(name)) fail(RC.syntax, `${name}() does not take ${plural(count, 'argument')}`);
  fail(RC.unknownFunction, `${name}() is not a function that a formula can use`, 'help frml lists those that it can.');
}

/** Applies an operator or a function. A missing argument makes the result missing, unless `cond` passes it by. */
export function applyCall(name: string, args: readonly Expr[]): Expr {
  const result = build(name, args) ?? fail(RC.internal, `${name}() was not checked`);
  const tested = HIDE_MISSING.has(name) ? args.slice(0, name === 'cond' ? 1 : undefined) : [];
  return tested.reduce((guarded, arg) => choose(operation('equal', arg, arg), guarded, Number.NaN), result);
}
