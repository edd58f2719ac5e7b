import { digamma, logGamma, trigamma } from '../../../numeric/gamma-function.js';
import { isBlank, isMissing, MISSING } from '../../../numeric/missing.js';
import { type FunctionTable, numeric, type Value, withMissing } from './definition.js';

/** These return a missing argument as it is, so `.a` stays `.a`. */
const rounding = (round: (x: number) => number) => withMissing(numeric('n', (x) => (isMissing(x) ? x : round(x) + 0)));

const extreme = (pick: (...values: number[]) => number) =>
  withMissing(
    numeric('nn*', (...values: number[]) => {
      const present = values.filter((value) => !isMissing(value));
      return pick(...(present.length > 0 ? present : values));
    }),
  );

const missing = withMissing(numeric('a*', (...values: Value[]) => values.some(isBlank)));

function combinations(n: number, k: number): number {
  if (!Number.isInteger(n) || !Number.isInteger(k) || k < 0 || k > n) return Number.NaN;
  let count = 1;
  for (let taken = 1; taken <= Math.min(k, n - k) && count < MISSING; taken++)
    count = (count * (n - taken + 1)) / taken;
  return Math.round(count);
}

/** A missing end of the range leaves that side open; a missing number is never inside. */
function inRange(value: Value, low: Value, high: Value): boolean {
  if (typeof value === 'string') return low <= value && value <= high;
  return !isMissing(value) && (isBlank(low) || Number(low) <= value) && value <= Number(high);
}

export const mathFunctions: FunctionTable = {
  abs: numeric('n', Math.abs),
  sign: numeric('n', Math.sign),
  sqrt: numeric('n', Math.sqrt),
  exp: numeric('n', Math.exp),
  expm1: numeric('n', Math.expm1),
  ln: numeric('n', Math.log),
  log: numeric('n', Math.log),
  log10: numeric('n', Math.log10),
  ln1p: numeric('n', Math.log1p),
  log1p: numeric('n', Math.log1p),
  ln1m: numeric('n', (x) => Math.log1p(-x)),
  logit: numeric('n', (p) => Math.log(p / (1 - p))),
  invlogit: numeric('n', (x) => 1 / (1 + Math.exp(-x))),
  sin: numeric('n', Math.sin),
  cos: numeric('n', Math.cos),
  tan: numeric('n', Math.tan),
  asin: numeric('n', Math.asin),
  acos: numeric('n', Math.acos),
  atan: numeric('n', Math.atan),
  atan2: numeric('nn', Math.atan2),
  sinh: numeric('n', Math.sinh),
  cosh: numeric('n', Math.cosh),
  tanh: numeric('n', Math.tanh),
  asinh: numeric('n', Math.asinh),
  acosh: numeric('n', Math.acosh),
  atanh: numeric('n', Math.atanh),
  int: rounding(Math.trunc),
  trunc: rounding(Math.trunc),
  floor: rounding(Math.floor),
  ceil: rounding(Math.ceil),
  float: rounding(Math.fround),
  // Halves go up, as in Stata: round(-4.5) is -4.
  round: withMissing(
    numeric('nN', (x, unit = 1) => {
      if (isMissing(x) || unit === 0) return x;
      return isMissing(unit) ? MISSING : Math.floor(x / unit + 0.5) * unit + 0;
    }),
  ),
  mod: numeric('nn', (x, y) => (y > 0 ? x - y * Math.floor(x / y) : Number.NaN)),
  min: extreme(Math.min),
  max: extreme(Math.max),
  clip: withMissing(
    numeric('nnn', (x, low, high) => (isMissing(x) ? x : Math.min(isMissing(low) ? x : Math.max(x, low), high))),
  ),
  reldif: withMissing(
    numeric('nn', (x, y) =>
      x === y ? 0 : isMissing(x) || isMissing(y) ? MISSING : Math.abs(x - y) / (Math.abs(y) + 1),
    ),
  ),
  lngamma: numeric('n', logGamma),
  digamma: numeric('n', digamma),
  trigamma: numeric('n', trigamma),
  lnfactorial: numeric('n', (n) => (n >= 0 && Number.isInteger(n) ? logGamma(n + 1) : Number.NaN)),
  comb: numeric('nn', combinations),
  missing,
  mi: missing,
  cond: {
    takes: 'nxxX',
    gives: 'x',
    seesMissing: true,
    apply: (test, yes, no, unknown = yes) => (isMissing(test) ? unknown : test !== 0 ? yes : no),
  },
  inlist: withMissing(numeric('xx*', (value, ...list) => list.includes(value))),
  inrange: withMissing(numeric('xxx', inRange)),
};
