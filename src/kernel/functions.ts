import {
  abs,
  choose,
  divide,
  type Expr,
  exp,
  log,
  minus,
  negate,
  operation,
  plus,
  pow,
  sqrt,
  square,
  times,
} from './expression.js';

interface NamedFunction {
  least: number;
  most: number;
  build(...args: Expr[]): Expr;
}

const taking = (least: number, build: NamedFunction['build'], most = least): NamedFunction => ({ least, most, build });
const not = (x: Expr) => operation('equal', x, 0);

/** Reads (x), (x, sd) or (x, mean, sd), as Stata's normal densities do. */
function logNormalDensity(x: Expr, ...rest: Expr[]): Expr {
  const sd = rest.at(-1) ?? 1;
  const z = divide(rest.length === 2 ? minus(x, rest[0]) : x, sd);
  return minus(times(-0.5, plus(Math.log(2 * Math.PI), square(z))), log(sd));
}

const FUNCTIONS = new Map<string, NamedFunction>(
  Object.entries({
    '+': taking(2, plus),
    '-': taking(1, (a, b) => (b ? minus(a, b) : negate(a)), 2),
    '*': taking(2, times),
    '/': taking(2, divide),
    '^': taking(2, pow),
    neg: taking(1, negate),
    '<': taking(2, (a, b) => operation('less', a, b)),
    '>': taking(2, (a, b) => operation('less', b, a)),
    '<=': taking(2, (a, b) => operation('atMost', a, b)),
    '>=': taking(2, (a, b) => operation('atMost', b, a)),
    '==': taking(2, (a, b) => operation('equal', a, b)),
    '!=': taking(2, (a, b) => not(operation('equal', a, b))),
    '!': taking(1, not),
    '&': taking(2, (a, b) => not(plus(not(a), not(b)))),
    '|': taking(2, (a, b) => not(times(not(a), not(b)))),
    cond: taking(3, choose),
    min: taking(1, (...args) => args.reduce((a, b) => choose(operation('less', b, a), b, a)), Infinity),
    max: taking(1, (...args) => args.reduce((a, b) => choose(operation('less', a, b), b, a)), Infinity),
    abs: taking(1, abs),
    sqrt: taking(1, sqrt),
    exp: taking(1, exp),
    ln: taking(1, log),
    log: taking(1, log),
    log10: taking(1, (x) => divide(log(x), Math.LN10)),
    sign: taking(1, (x) => operation('sign', x)),
    floor: taking(1, (x) => operation('floor', x)),
    ceil: taking(1, (x) => negate(operation('floor', negate(x)))),
    sin: taking(1, (x) => operation('sin', x)),
    cos: taking(1, (x) => operation('cos', x)),
    tan: taking(1, (x) => divide(operation('sin', x), operation('cos', x))),
    atan: taking(1, (x) => operation('atan', x)),
    tanh: taking(1, (x) => operation('tanh', x)),
    atanh: taking(1, (x) => times(0.5, log(divide(plus(1, x), minus(1, x))))),
    logit: taking(1, (x) => log(divide(x, minus(1, x)))),
    invlogit: taking(1, (x) => divide(1, plus(1, exp(negate(x))))),
    lngamma: taking(1, (x) => operation('logGamma', x)),
    lnfactorial: taking(1, (x) => operation('logGamma', plus(x, 1))),
    digamma: taking(1, (x) => operation('digamma', x)),
    normal: taking(1, (x) => operation('normalCdf', x)),
    lnnormal: taking(1, (x) => operation('logNormalCdf', x)),
    normalden: taking(1, (x, ...rest) => exp(logNormalDensity(x, ...rest)), 3),
    lnnormalden: taking(1, logNormalDensity, 3),
  }),
);

/** An operator or function by its name in Stata. Undefined if there is none that takes this many arguments. */
export function applyFunction(name: string, args: readonly Expr[]): Expr | undefined {
  const entry = FUNCTIONS.get(name);
  return entry && args.length >= entry.least && args.length <= entry.most ? entry.build(...args) : undefined;
}
