import { divide, exp, log, minus, operation, plus, sqrt, square, times } from '../../../kernel/expression.js';
import type { Distribution } from './distribution.js';
import { degreesOfFreedom, logPeak, logStudent, unitStudent } from './student.js';

/**
 * Hansen's (1994) skewed t. w = b z + a is a unit-variance t whose left half is stretched by 1 - skew and whose right
 * half by 1 + skew; a and b are its mean and standard deviation.
 */
export const skewedStudent: Distribution = {
  label: 'skewed t',
  nests: 't',
  parameters: [
    degreesOfFreedom,
    {
      coefficient: 'atanhskew',
      label: 'skew',
      natural: (coefficient) => operation('tanh', coefficient),
      start: 0,
      neutral: 0,
      range: [-4, 4],
      above: -1,
    },
  ],
  logDensity({ value }, [df, skew]) {
    const a = times(4, skew, exp(logPeak(df)), divide(minus(df, 2), minus(df, 1)));
    const b = sqrt(minus(plus(1, times(3, square(skew))), square(a)));
    const w = plus(times(b, value), a);
    return plus(log(b), logStudent(square(divide(w, plus(1, times(skew, operation('sign', w))))), df));
  },
  law([df, skew]) {
    const half = unitStudent(df);
    const [left, right] = [1 - skew, 1 + skew];
    const a = -4 * skew * half.lowerMean(0);
    const b = Math.sqrt(1 + 3 * skew ** 2 - a ** 2);
    const quantileOfW = (p: number) =>
      p < left / 2 ? left * half.quantile(p / left) : -right * half.quantile((1 - p) / right);
    return {
      cdf(z) {
        const w = b * z + a;
        return w < 0 ? left * half.cdf(w / left) : 1 - right * half.cdf(-w / right);
      },
      quantile: (probability) => (quantileOfW(probability) - a) / b,
      shortfall(probability) {
        const w = quantileOfW(probability);
        const lowerMean = w < 0 ? left ** 2 * half.lowerMean(w / left) : a + right ** 2 * half.lowerMean(w / right);
        return (lowerMean / probability - a) / b;
      },
      draw: (uniform) => ((uniform() < left / 2 ? -left : right) * Math.abs(half.draw(uniform)) - a) / b,
      mode: -a / b,
      momentLimit: df,
      exponentialLimit: 0,
    };
  },
};
