import type { Ols } from '../../models/linear/ols.js';
import { bartlettSums } from '../../models/linear/robust.js';
import { dot, type Vector } from '../../numeric/matrix.js';
import { normalCdf } from '../../numeric/normal.js';
import { polynomial } from './normality.js';

/** The deterministic terms of a unit-root regression. */
export type Deterministic = 'none' | 'constant' | 'trend';

/** MacKinnon's (1994) response surfaces: two polynomials that meet at `join`, and hold from `least` to `most`. */
const SURFACES = {
  none: {
    least: -19.04,
    join: -1.04,
    most: Number.POSITIVE_INFINITY,
    low: [0.6344, 1.2378, 0.032496],
    high: [0.4797, 0.93557, -0.06999, 0.033066],
  },
  constant: {
    least: -18.83,
    join: -1.61,
    most: 2.74,
    low: [2.1659, 1.4412, 0.038269],
    high: [1.7339, 0.93202, -0.12745, -0.010368],
  },
  trend: {
    least: -16.18,
    join: -2.89,
    most: 0.7,
    low: [3.2512, 1.6047, 0.049588],
    high: [2.5261, 0.61654, -0.37956, -0.060285],
  },
};

/** The asymptotic p-value of a Dickey-Fuller t statistic. */
export function mackinnonP(statistic: number, terms: Deterministic): number {
  const { least, join, most, low, high } = SURFACES[terms];
  if (statistic < least) return 0;
  return statistic > most ? 1 : normalCdf(polynomial(statistic <= join ? low : high, statistic));
}

const SAMPLE_SIZES = [25, 50, 100, 250, 500];

/** Fuller's (1976) lower 1%, 5% and 10% points, negated, at each sample size and then in the limit. */
const FULLER = {
  t: {
    none: [
      [2.66, 2.62, 2.6, 2.58, 2.58, 2.58],
      [1.95, 1.95, 1.95, 1.95, 1.95, 1.95],
      [1.6, 1.61, 1.61, 1.62, 1.62, 1.62],
    ],
    constant: [
      [3.75, 3.58, 3.51, 3.46, 3.44, 3.43],
      [3.0, 2.93, 2.89, 2.88, 2.87, 2.86],
      [2.63, 2.6, 2.58, 2.57, 2.57, 2.57],
    ],
    trend: [
      [4.38, 4.15, 4.04, 3.99, 3.98, 3.96],
      [3.6, 3.5, 3.45, 3.43, 3.42, 3.41],
      [3.24, 3.18, 3.15, 3.13, 3.13, 3.12],
    ],
  },
  rho: {
    none: [
      [11.9, 12.9, 13.3, 13.6, 13.7, 13.8],
      [7.3, 7.7, 7.9, 8.0, 8.0, 8.1],
      [5.3, 5.5, 5.6, 5.7, 5.7, 5.7],
    ],
    constant: [
      [17.2, 18.9, 19.8, 20.3, 20.5, 20.7],
      [12.5, 13.3, 13.7, 14.0, 14.0, 14.1],
      [10.2, 10.7, 11.0, 11.2, 11.2, 11.3],
    ],
    trend: [
      [22.5, 25.7, 27.4, 28.4, 28.9, 29.5],
      [17.9, 19.8, 20.7, 21.3, 21.5, 21.8],
      [15.6, 16.8, 17.5, 18.0, 18.1, 18.3],
    ],
  },
};

/** The 1%, 5% and 10% critical values, linear in the sample size between Fuller's rows, and the limit above 500. */
export function fullerCriticalValues(statistic: 't' | 'rho', terms: Deterministic, observations: number): number[] {
  const above = SAMPLE_SIZES.findIndex((size) => size >= observations);
  return FULLER[statistic][terms].map((points) => {
    if (above <= 0) return -points[above === 0 ? 0 : SAMPLE_SIZES.length];
    const share = (observations - SAMPLE_SIZES[above - 1]) / (SAMPLE_SIZES[above] - SAMPLE_SIZES[above - 1]);
    return -(points[above - 1] + share * (points[above] - points[above - 1]));
  });
}

/**
 * Phillips and Perron's (1988) statistics, as in Hamilton (1994, table 17.2). `fit` is the regression of the level,
 * with the lagged level first, and `periods` says when each residual fell.
 */
export function phillipsPerron(fit: Ols, periods: Vector, lags: number): { rho: number; t: number } {
  const { residuals, observations: n } = fit;
  const shortRun = fit.residualSumOfSquares / n;
  const longRun = dot(residuals, bartlettSums(residuals, periods, lags)) / n;
  const slope = fit.coefficients[0] - 1;
  const error = fit.standardErrors[0];
  const ratio = (n * error) / Math.sqrt(fit.variance);
  return {
    rho: n * slope - 0.5 * ratio ** 2 * (longRun - shortRun),
    t: (Math.sqrt(shortRun) * (slope / error) - 0.5 * ratio * (longRun - shortRun)) / Math.sqrt(longRun),
  };
}
