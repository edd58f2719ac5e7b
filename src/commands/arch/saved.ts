import { fail, RC } from '../../errors.js';
import { coefficientNames } from '../../models/univariate/index.js';
import type { ArchModel } from '../../models/univariate/spec.js';
import { type Estimates, fullName } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { keptOnly } from '../estimation/regressors.js';
import { activeEstimates } from '../postestimation/active.js';

/** What `arch` keeps so that it can replay and predict. `estimates save` writes it, so it may only grow. */
export interface SavedArch {
  /** Has no omitted coefficients. Its regressors are named as `expandSeries` reads them. */
  readonly fitted: ArchModel & { readonly b: number[] };
  /** The dependent series, such as `D.tenn`. */
  readonly dependent: string;
  /** Where the fit's recursions began. The value of the dependent series there tells that data from any other. */
  readonly start: { readonly time: number; readonly value: number };
  /** Printed under the table. */
  readonly notes: readonly string[];
}

/** The last estimates, which must be from `arch`. */
export function activeArch(context: Context): Estimates<SavedArch> {
  const estimates = activeEstimates(context);
  if (estimates.estimator !== 'arch') {
    fail(RC.wrongEstimates, `this needs a model fitted by arch, and the last one is from ${estimates.results.cmd}`);
  }
  return asArch(estimates);
}

/** The model takes its coefficients from `b`, which `predictnl` moves to differentiate a prediction. */
export function asArch(estimates: Estimates): Estimates<SavedArch> {
  const { coefficients, b } = estimates;
  const model = estimates.model as SavedArch;
  const listed = keptOnly(coefficients, coefficients).map(fullName);
  if (listed.join() !== coefficientNames(model.fitted.spec).map(fullName).join()) {
    fail(RC.badFile, 'these estimates are damaged: their coefficients are not those of their model');
  }
  return { ...estimates, model: { ...model, fitted: { ...model.fitted, b: keptOnly(coefficients, b) } } };
}
