/** The terms that add to the variance itself. */
import { abs, isPositive, minus, plus, square, times } from '../../../kernel/expression.js';
import type { VarianceTerm } from './term.js';

/** Engle (1982): a e^2. */
export const arch: VarianceTerm = {
  name: 'arch',
  option: 'ARCH',
  summary: 'lagged squared shocks',
  addsTo: 'variance',
  degree: 2,
  coefficients: [{ name: 'arch', role: 'news' }],
  contribution: ([a], { shock }) => times(a, square(shock)),
};

/** Bollerslev (1986): a h. */
export const garch: VarianceTerm = {
  name: 'garch',
  option: 'Garch',
  summary: 'lagged variances',
  addsTo: 'variance',
  degree: 2,
  coefficients: [{ name: 'garch', role: 'memory' }],
  contribution: ([a], { variance }) => times(a, variance),
};

/** Engle (1990): a e. */
export const saarch: VarianceTerm = {
  name: 'saarch',
  option: 'SAArch',
  summary: 'lagged shocks, with their sign (simple asymmetry)',
  addsTo: 'variance',
  degree: 1,
  coefficients: [{ name: 'saarch', role: 'asymmetry' }],
  contribution: ([a], { shock }) => times(a, shock),
};

/** Glosten, Jagannathan and Runkle (1993): a e^2 (e > 0). Stata puts the threshold on positive shocks. */
export const tarch: VarianceTerm = {
  name: 'tarch',
  option: 'TArch',
  summary: 'squared positive shocks (the GJR threshold)',
  addsTo: 'variance',
  degree: 2,
  thresholdOn: 'arch',
  coefficients: [{ name: 'tarch', role: 'asymmetry' }],
  contribution: ([a], { shock }) => times(a, times(square(shock), isPositive(shock))),
};

/** a (|e| + g e)^2. */
export const aarch: VarianceTerm = {
  name: 'aarch',
  option: 'AArch',
  summary: 'squared shocks, tilted by their sign',
  addsTo: 'variance',
  degree: 2,
  conflictsWith: ['arch', 'tarch'],
  reducesTo: 'arch',
  coefficients: [
    { name: 'aarch', role: 'news' },
    // (a, g) and (a g^2, 1 / g) are the same term, so this range loses nothing and makes the estimates unique.
    { name: 'aarch_e', role: 'tilt', range: [-0.999999, 0.999999] },
  ],
  contribution: ([a, g], { shock }) => times(a, square(plus(abs(shock), times(g, shock)))),
};

/** a (e - k)^2. */
export const narch: VarianceTerm = {
  name: 'narch',
  option: 'NArch',
  summary: 'squared shocks about a shifted centre, one for each lag',
  addsTo: 'variance',
  degree: 2,
  conflictsWith: ['arch', 'saarch', 'narchk', 'nparch', 'nparchk'],
  reducesTo: 'arch',
  coefficients: [
    { name: 'narch', role: 'news' },
    { name: 'narch_k', role: 'shift' },
  ],
  contribution: ([a, k], { shock }) => times(a, square(minus(shock, k))),
};

export const narchk: VarianceTerm = {
  ...narch,
  name: 'narchk',
  option: 'NARCHK',
  summary: 'squared shocks about one shifted centre',
  conflictsWith: ['arch', 'saarch', 'nparch', 'nparchk'],
  coefficients: [
    { name: 'narch', role: 'news' },
    { name: 'narch_k', role: 'shift', shared: true },
  ],
};
