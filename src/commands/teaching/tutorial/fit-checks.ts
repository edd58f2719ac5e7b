/** Checks on fitted models. They go by the likelihood and the estimates, whatever the command and the names were. */
import type { Dataset } from '../../../data/dataset.js';
import { countText, listed } from '../../../output/format.js';
import type { Estimates } from '../../../postestimation/estimates.js';
import { activeEstimates } from '../../postestimation/active.js';
import { STORED_ESTIMATES } from '../../postestimation/stored.js';
import { byTime, sameSeries } from './checks.js';
import type { Check } from './lab.js';

const WRITTEN_BY_HAND = ['maximize', 'mlexp'];

/** In standard errors. It lets a hand-written likelihood treat the rows before the sample in its own way. */
const ESTIMATE_TOLERANCE = 0.25;
const LIKELIHOOD_TOLERANCE = 0.005;

/** The student's fit under the model's names and order, if it has the same estimates. */
function aligned(yours: Estimates, wanted: Estimates): Estimates | undefined {
  if (yours.b.length !== wanted.b.length || yours.results.converged === 0) return undefined;
  const left = [...yours.b];
  const b = wanted.b.map((target) => {
    left.sort((first, second) => Math.abs(first - target) - Math.abs(second - target));
    return left.shift() ?? Number.NaN;
  });
  const close = b.every((value, at) => Math.abs(value - wanted.b[at]) <= ESTIMATE_TOLERANCE * wanted.V[at][at] ** 0.5);
  return close ? { ...wanted, b, results: yours.results } : undefined;
}

function sameLikelihood({ results: yours }: Estimates, { results: wanted }: Estimates): boolean {
  return yours.N === wanted.N && Math.abs(Number(yours.ll) - Number(wanted.ll)) < LIKELIHOOD_TOLERANCE;
}

function matched(yours: Estimates | undefined, wanted: Estimates): Estimates | undefined {
  return yours?.estimator === wanted.estimator && sameLikelihood(yours, wanted) ? aligned(yours, wanted) : undefined;
}

/** The values of a fit's dependent variables, by name. One with an operator, or that was dropped, has none. */
function dependents({ results }: Estimates, data: Dataset): [string, Float64Array][] {
  return String(results.depvar)
    .split(' ')
    .map((name) => [name, byTime(data, data.find(name)?.values ?? [])]);
}

function difference(yours: Estimates, wanted: Estimates, strangers: readonly string[]): string {
  const [got, want] = [yours.results, wanted.results];
  if (yours.estimator !== wanted.estimator) return `That fit is by ${got.cmd}, and this step needs ${want.cmd}.`;
  if (got.converged === 0) return 'That fit did not converge.';
  if (strangers.length > 0) return `That is a model of ${listed(strangers)}, which this step is not about.`;
  if (got.model !== want.model) return `You fitted ${got.model}, and this step asks for ${want.model}.`;
  if (yours.b.length !== wanted.b.length) {
    return `That model has ${yours.b.length} coefficients, and the one asked for has ${wanted.b.length}.`;
  }
  if (got.N !== want.N) return sampleDifference(yours, wanted);
  return 'That fit has another likelihood than the one asked for. Look at its variables, its lags and its options.';
}

function sampleDifference({ results: yours }: Estimates, { results: wanted }: Estimates): string {
  return `That fit used ${countText(Number(yours.N))} observations, and this step uses ${countText(Number(wanted.N))}.`;
}

/** The active fit is the model answer's. */
export const sameFit: Check = (model) => {
  const wanted = activeEstimates(model.context);
  const subjects = dependents(wanted, model.context.data);
  return ({ context: { estimates, data }, before }) => {
    const fit = matched(estimates, wanted);
    if (fit) return { fit };
    if (!estimates || estimates === before.estimates) return undefined;
    const strangers = dependents(estimates, data)
      .filter(([, values]) => !subjects.some(([, subject]) => sameSeries(values, subject)))
      .map(([name]) => name);
    return difference(estimates, wanted, strangers);
  };
};

/** The model answer's fit is stored, under any name. */
export const sameStoredFit: Check = (model) => {
  const wanted = activeEstimates(model.context);
  return ({ context }) => {
    const stored = [...context.read(STORED_ESTIMATES).values()].findLast(({ estimates }) => matched(estimates, wanted));
    return stored && { name: stored.name };
  };
};

/** A likelihood that the student wrote has the model answer's maximum. Its constants and its first row are free. */
export function sameMaximum(advice: string): Check {
  return (model) => {
    const wanted = activeEstimates(model.context);
    return ({ context: { estimates }, before }) => {
      if (!estimates) return undefined;
      const byHand = WRITTEN_BY_HAND.includes(estimates.estimator);
      const sameRows = Math.abs(Number(estimates.results.N) - Number(wanted.results.N)) <= 1;
      const fit = byHand && sameRows ? aligned(estimates, wanted) : undefined;
      if (fit) return { fit };
      if (estimates === before.estimates) return undefined;
      if (!byHand) return `That fit is by ${estimates.results.cmd}. Here you write the likelihood yourself.`;
      if (!sameRows) return sampleDifference(estimates, wanted);
      const [count, needed] = [estimates.b.length, wanted.b.length];
      return count === needed ? advice : `That likelihood has ${count} parameters, and this model has ${needed}.`;
    };
  };
}
