/** The terms of Nelson's (1991) EGARCH, which add to the log of the variance. */
import { abs, minus, plus, times } from '../../../kernel/expression.js';
import type { VarianceTerm } from './term.js';

/** a z + g (|z| - sqrt(2/pi)). Stata centres |z| by its normal mean under every distribution. */
export const earch: VarianceTerm = {
  name: 'earch',
  option: 'EArch',
  summary: 'the sign and size of standardized shocks, in the log variance',
  addsTo: 'log',
  degree: 0,
  primedAtZero: true,
  coefficients: [
    { name: 'earch', role: 'asymmetry' },
    { name: 'earch_a', role: 'news' },
  ],
  contribution: ([a, g], { standardized }) =>
    plus(times(a, standardized), times(g, minus(abs(standardized), Math.sqrt(2 / Math.PI)))),
};

/** a ln h. */
export const egarch: VarianceTerm = {
  name: 'egarch',
  option: 'EGarch',
  summary: 'lagged log variances',
  addsTo: 'log',
  degree: 0,
  coefficients: [{ name: 'egarch', role: 'memory' }],
  contribution: ([a], { logVariance }) => times(a, logVariance),
};
