/** The terms that add to s^p, for one power p that the whole model shares. */
import { abs, isPositive, magnitudePower, minus, plus, times } from '../../../kernel/expression.js';
import type { VarianceTerm } from './term.js';

/** Higgins and Bera (1992): a |e|^p. */
export const parch: VarianceTerm = {
  name: 'parch',
  option: 'Parch',
  summary: 'absolute shocks to a power',
  addsTo: 'power',
  degree: 'power',
  reducesTo: 'arch',
  coefficients: [{ name: 'parch', role: 'news' }],
  contribution: ([a], { shock }, p) => times(a, magnitudePower(abs(shock), p)),
};

/** a |e|^p (e > 0). */
export const tparch: VarianceTerm = {
  name: 'tparch',
  option: 'TParch',
  summary: 'positive shocks to a power',
  addsTo: 'power',
  degree: 'power',
  conflictsWith: ['tarch'],
  reducesTo: 'tarch',
  thresholdOn: 'parch',
  coefficients: [{ name: 'tparch', role: 'asymmetry' }],
  contribution: ([a], { shock }, p) => times(a, times(magnitudePower(abs(shock), p), isPositive(shock))),
};

/** Ding, Granger and Engle (1993): a (|e| + g e)^p. */
export const aparch: VarianceTerm = {
  name: 'aparch',
  option: 'AParch',
  summary: 'shocks tilted by their sign, to a power',
  addsTo: 'power',
  degree: 'power',
  reducesTo: 'arch',
  coefficients: [
    { name: 'aparch', role: 'news' },
    // Past 1 the base is negative. At 1 itself the slope in g is that of a, so the range stops just short.
    { name: 'aparch_e', role: 'tilt', range: [-0.999999, 0.999999] },
  ],
  contribution: ([a, g], { shock }, p) => times(a, magnitudePower(plus(abs(shock), times(g, shock)), p)),
};

/** a |e - k|^p. */
export const nparch: VarianceTerm = {
  name: 'nparch',
  option: 'NParch',
  summary: 'shocks about a shifted centre, one for each lag, to a power',
  addsTo: 'power',
  degree: 'power',
  conflictsWith: ['arch', 'saarch', 'nparchk'],
  reducesTo: 'narch',
  coefficients: [
    { name: 'nparch', role: 'news' },
    { name: 'nparch_k', role: 'shift' },
  ],
  contribution: ([a, k], { shock }, p) => times(a, magnitudePower(abs(minus(shock, k)), p)),
};

export const nparchk: VarianceTerm = {
  ...nparch,
  name: 'nparchk',
  option: 'NPARCHK',
  summary: 'shocks about one shifted centre, to a power',
  conflictsWith: ['arch', 'saarch'],
  reducesTo: 'narchk',
  coefficients: [
    { name: 'nparch', role: 'news' },
    { name: 'nparch_k', role: 'shift', shared: true },
  ],
};

/** a s^p. */
export const pgarch: VarianceTerm = {
  name: 'pgarch',
  option: 'PGarch',
  summary: 'lagged standard deviations to a power',
  addsTo: 'power',
  degree: 'power',
  reducesTo: 'garch',
  coefficients: [{ name: 'pgarch', role: 'memory' }],
  contribution: ([a], { poweredSd }) => times(a, poweredSd),
};
