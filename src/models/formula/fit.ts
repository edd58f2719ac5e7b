import { ArchlabError, fail, RC } from '../../errors.js';
import { covariance } from '../../estimation/covariance.js';
import { maximize } from '../../estimation/maximize.js';
import type { Covariance, CovarianceKind, MaximizeSettings, Maximum, Problem } from '../../estimation/types.js';
import type { Evaluator } from './evaluator.js';
import { explainMissing } from './missing-cause.js';
import type { Term } from './model.js';

export interface FormulaProblem extends Pick<Problem, 'constraints' | 'bounds'> {
  /** One row's log likelihood. */
  readonly likelihood: Term;
  readonly weight?: Term;
  /** How messages name the likelihood, such as "formula L". */
  readonly title: string;
  /** The first is the user's own. */
  readonly starts: readonly number[][];
  readonly vce: CovarianceKind;
  readonly observations: number;
  /** The user's number for a position in the series. */
  rowNumber(row: number): number;
}

export interface FormulaFit {
  readonly maximum: Maximum;
  readonly covariance: Covariance;
}

/** Maximises a likelihood written as formulas, on the compiled kernel. */
export function fitFormula(evaluator: Evaluator, request: FormulaProblem, settings: MaximizeSettings): FormulaFit {
  const { likelihood, starts, constraints, bounds, observations } = request;
  const names = evaluator.model.parameters;
  if (observations < names.length) {
    fail(RC.tooFewObservations, `too few observations: ${observations} for ${names.length} parameters`);
  }
  const problem = { objective: evaluator.objective(likelihood, request.weight), names, starts, constraints, bounds };
  let maximum: Maximum;
  try {
    maximum = maximize(problem, settings);
  } catch (error) {
    if (!(error instanceof ArchlabError) || error.code !== RC.infeasibleStart) throw error;
    evaluator.reprime(starts[0]);
    const cause = explainMissing(evaluator, likelihood, request.title, starts[0], request.rowNumber);
    throw cause
      ? new ArchlabError(RC.infeasibleStart, cause, 'Change the starting values, or the rows of the sample.')
      : error;
  }
  if (maximum.converged) evaluator.checkSettled();
  return { maximum, covariance: covariance(problem, maximum, request.vce, observations) };
}
