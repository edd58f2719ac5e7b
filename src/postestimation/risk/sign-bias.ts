import { fail, RC } from '../../errors.js';
import { ols } from '../../models/linear/ols.js';
import { studentTail } from '../../numeric/student.js';
import { type ChiSquaredTest, chiSquaredTest } from '../statistics/test-result.js';

export interface SignBias {
  /** Of the sign, the size of a negative shock, and the size of a positive one. */
  readonly effects: { readonly coefficient: number; readonly t: number; readonly p: number }[];
  readonly joint: ChiSquaredTest;
  readonly observations: number;
}

/**
 * Engle and Ng (1993), as one regression with S = 1 after a negative shock:
 * z[t]^2 = c + b1 S + b2 S e[t-1] + b3 (1 - S) e[t-1]. The joint statistic is the Wald test of the three slopes.
 */
export function signBias(shocks: Float64Array, standardized: Float64Array): SignBias {
  const previous = shocks.subarray(0, -1);
  const fit = ols(
    standardized.subarray(1).map((z) => z * z),
    [
      previous.map((shock) => Number(shock < 0)),
      previous.map((shock) => Math.min(shock, 0)),
      previous.map((shock) => Math.max(shock, 0)),
    ],
  );
  if (fit.omitted.includes(true) || fit.residualDf < 1) {
    fail(RC.tooFewObservations, 'the sign bias test needs several residuals of each sign');
  }
  const effects = fit.coefficients.slice(0, -1).map((coefficient, at) => {
    const t = coefficient / fit.standardErrors[at];
    return { coefficient, t, p: 2 * studentTail(Math.abs(t), fit.residualDf) };
  });
  const wald = (fit.totalSumOfSquares - fit.residualSumOfSquares) / fit.variance;
  return { effects, joint: chiSquaredTest(wald, effects.length), observations: fit.observations };
}
