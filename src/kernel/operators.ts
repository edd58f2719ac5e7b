import { digamma, logGamma, trigamma } from '../numeric/gamma-function.js';
import { logNormalCdf, normalCdf, normalDensity } from '../numeric/normal.js';

export interface Operator {
  evaluate(...args: number[]): number;
  /** JavaScript for it, given names or numbers. Without this, generated code calls `evaluate`. */
  source?(...args: string[]): string;
}

/** The derivative of trigamma, by recurrence up to 12 and the asymptotic series from there. */
function tetragamma(argument: number): number {
  if (!(argument > 0)) return Number.NaN;
  let x = argument;
  let total = 0;
  for (; x < 12; x++) total -= 2 / x ** 3;
  const r = 1 / (x * x);
  return total - r * (1 + 1 / x + r * (1 / 2 - r * (1 / 6 - r * (1 / 6 - r * (3 / 10 - (r * 5) / 6)))));
}

function fromMath(name: 'exp' | 'log' | 'sqrt' | 'abs' | 'sin' | 'cos' | 'atan' | 'tanh' | 'floor'): Operator {
  return { evaluate: Math[name], source: (x) => `Math.${name}(${x})` };
}

const TABLE = {
  plus: { evaluate: (a, b) => a + b, source: (a, b) => `${a} + ${b}` },
  times: { evaluate: (a, b) => a * b, source: (a, b) => `${a} * ${b}` },
  divide: { evaluate: (a, b) => a / b, source: (a, b) => `${a} / ${b}` },
  reciprocal: { evaluate: (x) => 1 / x, source: (x) => `1 / ${x}` },
  square: { evaluate: (x) => x * x, source: (x) => `${x} * ${x}` },
  pow: { evaluate: Math.pow, source: (a, b) => `Math.pow(${a}, ${b})` },
  exp: fromMath('exp'),
  log: fromMath('log'),
  sqrt: fromMath('sqrt'),
  abs: fromMath('abs'),
  sin: fromMath('sin'),
  cos: fromMath('cos'),
  atan: fromMath('atan'),
  tanh: fromMath('tanh'),
  floor: fromMath('floor'),
  // Comparisons are numbers, not branches: the sign of a shock is a coin toss that a processor cannot predict.
  sign: { evaluate: (x) => +(x > 0) - +(x < 0), source: (x) => `+(${x} > 0) - +(${x} < 0)` },
  less: { evaluate: (a, b) => +(a < b), source: (a, b) => `+(${a} < ${b})` },
  atMost: { evaluate: (a, b) => +(a <= b), source: (a, b) => `+(${a} <= ${b})` },
  equal: { evaluate: (a, b) => +(a === b), source: (a, b) => `+(${a} === ${b})` },
  choose: { evaluate: (test, a, b) => (test !== 0 ? a : b), source: (test, a, b) => `${test} !== 0 ? ${a} : ${b}` },
  logGamma: { evaluate: logGamma },
  digamma: { evaluate: digamma },
  trigamma: { evaluate: trigamma },
  tetragamma: { evaluate: tetragamma },
  normalCdf: { evaluate: normalCdf },
  logNormalCdf: { evaluate: logNormalCdf },
  normalDensity: { evaluate: normalDensity },
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof TABLE;
export const OPERATORS: Record<OperatorName, Operator> = TABLE;
