import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { blank, text } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import type { Estimates, Results } from '../../postestimation/estimates.js';
import { jointResults, storedNumber } from '../../postestimation/inference.js';
import { covarianceOf, waldTest } from '../../postestimation/wald.js';
import type { Context } from '../context.js';

export const DF_OPTION: OptionTable = {
  df: { takes: 'number', min: 1, help: 'use the t or F distribution with # residual degrees of freedom' },
};

export const DELTA_OPTIONS: OptionTable = {
  ...DF_OPTION,
  ITERate: { takes: 'integer', min: 0, help: 'accepted, with no effect: no step size has to be searched for' },
};

export const JOINT_RESULTS = {
  'r(chi2), r(F)': 'the statistic: F if it has residual degrees of freedom',
  'r(df), r(df_r)': 'its degrees of freedom',
  'r(p)': 'p-value',
  'r(drop)': '1 if a redundant restriction was dropped',
};

/** For linear hypotheses. The delta method holds only in large samples, so it takes no `e(df_r)`. */
export function residualDf(options: Options, estimates: Estimates): number | undefined {
  return options.number('df') ?? storedNumber(estimates, 'df_r');
}

/** Prints a Wald test that some functions of the coefficients are zero, given their values and gradients. */
export async function reportJointTest(
  values: readonly number[],
  gradients: readonly (readonly number[])[],
  estimates: Estimates,
  denominator: number | undefined,
  context: Context,
): Promise<Results> {
  const covariance = covarianceOf(gradients, estimates.V);
  if (covariance.flat().some(Number.isNaN)) {
    fail(RC.notPositiveDefinite, 'the test needs a coefficient that has no standard error');
  }
  const { chi2, df, dropped } = waldTest(values, covariance);
  const results = await jointResults(chi2, df, denominator);
  const [name, statistic, degrees] =
    denominator === undefined
      ? ['chi2', chi2, String(df).padStart(3)]
      : ['F', chi2 / df, `${String(df).padStart(3)},${formatNumber(denominator, '%6.0g')}`];
  context.print(
    ...dropped.map((at) => text(`       Constraint ${at + 1} dropped`)),
    blank,
    text(`${`${name}(${degrees})`.padStart(20)} =${formatNumber(statistic, '%8.2f')}`),
    text(`${`Prob > ${name}`.padStart(20)} =${formatNumber(Number(results.p), '%10.4f')}`),
  );
  return { ...results, drop: Number(dropped.length > 0) };
}
