import { plus, times } from '../../../kernel/expression.js';
import { normalCdf, normalDensity, normalQuantile } from '../../../numeric/normal.js';
import type { Distribution } from './distribution.js';

export const gaussian: Distribution = {
  label: 'Gaussian',
  parameters: [],
  logDensity: ({ squared }) => times(-0.5, plus(Math.log(2 * Math.PI), squared)),
  law: () => ({
    cdf: normalCdf,
    quantile: normalQuantile,
    shortfall: (probability) => -normalDensity(normalQuantile(probability)) / probability,
    mode: 0,
    momentLimit: Infinity,
    exponentialLimit: Infinity,
  }),
};
