import { type Expr, exp, log, minus, operation, plus, reciprocal, times } from '../../../kernel/expression.js';
import { studentCdf, studentDensity, studentQuantile } from '../../../numeric/student.js';
import type { Distribution, ShapeParameter } from './distribution.js';

/** On normal data the likelihood rises with df for ever, so the search stops at 2 + e^10, about 22,000. */
export const degreesOfFreedom: ShapeParameter = {
  coefficient: 'lndfm2',
  label: 'df',
  natural: (coefficient) => plus(2, exp(coefficient)),
  start: Math.log(6),
  neutral: 10,
  range: [-5, 10],
  above: 2,
};

/** The log of the unit-variance t density at 0. */
export function logPeak(df: Expr): Expr {
  const ratio = minus(operation('logGamma', times(0.5, plus(df, 1))), operation('logGamma', times(0.5, df)));
  return minus(ratio, times(0.5, log(times(Math.PI, minus(df, 2)))));
}

/** The log of the unit-variance t density, given the square of its argument. */
export function logStudent(squared: Expr, df: Expr): Expr {
  return plus(logPeak(df), times(-0.5, plus(df, 1), log(plus(1, times(reciprocal(minus(df, 2)), squared)))));
}

/** The t distribution scaled to unit variance. `lowerMean(z)` is the integral of x f(x) up to z. */
export function unitStudent(df: number) {
  const scale = Math.sqrt((df - 2) / df);
  return {
    cdf: (z: number) => studentCdf(z / scale, df),
    quantile: (probability: number) => scale * studentQuantile(probability, df),
    lowerMean: (z: number) => (-scale * studentDensity(z / scale, df) * (df + (z / scale) ** 2)) / (df - 1),
    /** Bailey's (1994) polar form, which needs no quantile. */
    draw: (uniform: () => number) =>
      Math.sqrt((df - 2) * Math.expm1((-2 / df) * Math.log(uniform()))) * Math.cos(2 * Math.PI * uniform()),
  };
}

export const student: Distribution = {
  label: 't',
  nests: 'gaussian',
  parameters: [degreesOfFreedom],
  logDensity: ({ squared }, [df]) => logStudent(squared, df),
  law([df]) {
    const { cdf, quantile, lowerMean, draw } = unitStudent(df);
    const shortfall = (probability: number) => lowerMean(quantile(probability)) / probability;
    return { cdf, quantile, shortfall, draw, mode: 0, momentLimit: df, exponentialLimit: 0 };
  },
};
