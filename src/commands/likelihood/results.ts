import type { CovarianceKind, LinearConstraint } from '../../estimation/types.js';
import type { FormulaFit } from '../../models/formula/fit.js';
import { note } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import { type Coefficient, type Estimates, fullName } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { constraintResults } from '../estimation/constraints.js';
import { type Display, vceResults } from '../estimation/options.js';
import { withOmitted } from '../estimation/regressors.js';
import { failToConverge, printHeader } from '../estimation/report.js';

export interface Noted {
  /** Printed under the table. */
  readonly notes: readonly string[];
}

export interface FitFacts {
  readonly coefficients: readonly Coefficient[];
  readonly constraints: readonly LinearConstraint[];
  readonly vce: CovarianceKind;
  readonly observations: number;
}

/** What `maximize` and `mlexp` store alike. */
export function likelihoodEstimates(
  { maximum, covariance }: FormulaFit,
  { coefficients, constraints, vce, observations }: FitFacts,
): Pick<Estimates, 'coefficients' | 'b' | 'V' | 'results'> & Noted {
  const kept = coefficients.filter(({ omitted }) => !omitted);
  const unidentified = covariance.missing.map((why) => why === 'unidentified');
  const V = covariance.matrix.map((values, row) =>
    values.map((value, column) => (unidentified[row] || unidentified[column] ? Number.NaN : value)),
  );
  const onBound = kept.filter((_, at) => maximum.onBound[at]).map(fullName);
  return {
    coefficients,
    ...withOmitted(coefficients, maximum.parameters, V),
    results: {
      N: observations,
      ll: maximum.value,
      k: coefficients.length,
      rank: covariance.rank,
      ic: maximum.iterations,
      converged: Number(maximum.converged),
      properties: 'b V',
      ...vceResults(vce),
      ...constraintResults(constraints, coefficients),
      ...(onBound.length > 0 ? { onbound: onBound.join(' ') } : {}),
    },
    notes: [
      ...(covariance.reason && covariance.reason !== maximum.diagnosis
        ? [`some standard errors are missing: ${covariance.reason}.`]
        : []),
      ...(onBound.length > 0
        ? ['a parameter on its bound has no standard error, and the others are conditional on it.']
        : []),
      ...maximum.redundantConstraints.map((at) => `${constraints[at].label} follows from the others.`),
    ],
  };
}

export async function showLikelihood(estimates: Estimates, display: Display, context: Context): Promise<void> {
  const { first, last, ic, converged } = estimates.results;
  const progress = `${converged ? 'Converged' : 'Stopped'} after ${plural(Number(ic), 'iteration')}`;
  printHeader(estimates, display, context, first === undefined ? [] : [`Sample: rows ${first} thru ${last}`, progress]);
  await printCoefficients(estimates, display, context);
  if (display.table) context.print(...(estimates.model as Noted).notes.map(note));
}

/** Makes the estimates the active ones and prints them. A fit that did not converge then fails. */
export async function reportFit(
  estimates: Estimates<Noted>,
  fit: FormulaFit,
  display: Display,
  context: Context,
): Promise<void> {
  context.estimates = estimates;
  await showLikelihood(estimates, display, context);
  if (!fit.maximum.converged) failToConverge(context, fit.maximum.diagnosis);
}
