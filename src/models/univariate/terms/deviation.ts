/** The terms of Taylor (1986) and Zakoian (1994), whose sum is squared before it adds to the variance. */
import { abs, isPositive, times } from '../../../kernel/expression.js';
import type { VarianceTerm } from './term.js';

/** a |e|. */
export const abarch: VarianceTerm = {
  name: 'abarch',
  option: 'ABarch',
  summary: 'absolute shocks',
  addsTo: 'deviation',
  degree: 1,
  coefficients: [{ name: 'abarch', role: 'news' }],
  contribution: ([a], { shock }) => times(a, abs(shock)),
};

/** a |e| (e > 0). */
export const atarch: VarianceTerm = {
  name: 'atarch',
  option: 'ATarch',
  summary: 'absolute positive shocks',
  addsTo: 'deviation',
  degree: 1,
  thresholdOn: 'abarch',
  coefficients: [{ name: 'atarch', role: 'asymmetry' }],
  contribution: ([a], { shock }) => times(a, times(abs(shock), isPositive(shock))),
};

/** a s. */
export const sdgarch: VarianceTerm = {
  name: 'sdgarch',
  option: 'SDgarch',
  summary: 'lagged standard deviations',
  addsTo: 'deviation',
  degree: 1,
  coefficients: [{ name: 'sdgarch', role: 'memory' }],
  contribution: ([a], { sd }) => times(a, sd),
};
