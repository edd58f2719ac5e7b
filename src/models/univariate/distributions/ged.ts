import { divide, exp, log, magnitudePower, minus, operation, sum, times } from '../../../kernel/expression.js';
import { gammaTail, gammaTailQuantile } from '../../../numeric/gamma.js';
import { logGamma } from '../../../numeric/gamma-function.js';
import { normalQuantile } from '../../../numeric/normal.js';
import { drawGamma } from '../../../numeric/random.js';
import type { Distribution } from './distribution.js';

/**
 * The generalized error distribution: f(z) is proportional to exp(-|a z|^shape), with a^2 = G(3/shape) / G(1/shape)
 * for unit variance. So |a z|^shape has a gamma distribution of shape 1/shape.
 */
export const ged: Distribution = {
  label: 'GED',
  nests: 'gaussian',
  parameters: [
    {
      coefficient: 'lnshape',
      label: 'shape',
      natural: exp,
      start: Math.log(1.5),
      neutral: Math.LN2,
      range: [-3, 4],
      above: 0,
    },
  ],
  logDensity({ squared }, [shape]) {
    const logGammaOne = operation('logGamma', divide(1, shape));
    const logSquaredRate = minus(operation('logGamma', divide(3, shape)), logGammaOne);
    const logPeak = sum([log(times(0.5, shape)), times(0.5, logSquaredRate), times(-1, logGammaOne)]);
    return minus(logPeak, magnitudePower(times(exp(logSquaredRate), squared), times(0.5, shape)));
  },
  law([shape]) {
    const rate = Math.exp((logGamma(3 / shape) - logGamma(1 / shape)) / 2);
    const meanSize = Math.exp(logGamma(2 / shape) - logGamma(1 / shape)) / rate;
    const gammaPoint = (probability: number) =>
      gammaTailQuantile(2 * Math.min(probability, 1 - probability), 1 / shape);
    return {
      cdf(z) {
        const tail = gammaTail(Math.abs(rate * z) ** shape, 1 / shape) / 2;
        return z < 0 ? tail : 1 - tail;
      },
      quantile: (probability) => (Math.sign(probability - 0.5) * gammaPoint(probability) ** (1 / shape)) / rate,
      shortfall: (probability) => (-meanSize * gammaTail(gammaPoint(probability), 2 / shape)) / (2 * probability),
      draw(uniform) {
        const size = drawGamma(1 / shape, { uniform, normal: () => normalQuantile(uniform()) }) ** (1 / shape) / rate;
        return uniform() < 0.5 ? -size : size;
      },
      mode: 0,
      momentLimit: Infinity,
      exponentialLimit: shape > 1 ? Infinity : shape === 1 ? rate : 0,
    };
  },
};
