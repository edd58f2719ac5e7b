import { fail, RC } from '../../errors.js';
import { covariance } from '../../estimation/covariance.js';
import { mapCovariance } from '../../estimation/delta-method.js';
import { maximize } from '../../estimation/maximize.js';
import { fromContributions } from '../../estimation/numerical-objective.js';
import type {
  Covariance,
  CovarianceKind,
  LinearConstraint,
  MaximizeSettings,
  Maximum,
  Problem,
} from '../../estimation/types.js';
import { dot, tabulate, type Vector } from '../../numeric/matrix.js';
import { isStable } from '../../numeric/stability.js';
import { ols } from '../linear/ols.js';
import { logLikelihoods } from './likelihood.js';
import { type ArimaData, type ArimaSpec, meanSize, placedFactors, structuralMean } from './model.js';
import { inverseRoots, invertibleTwin, lagPolynomial, ON_CIRCLE } from './polynomials.js';
import { persistentStarts, regressionStart } from './starts.js';

export interface ArimaOptions {
  /** One for each parameter, for messages. */
  readonly names: readonly string[];
  readonly vce: CovarianceKind;
  readonly constraints?: readonly LinearConstraint[];
  readonly from?: readonly (number | undefined)[];
  readonly settings?: MaximizeSettings;
}

export interface ArimaFit extends Pick<Maximum, 'converged' | 'diagnosis' | 'iterations'> {
  readonly parameters: number[];
  readonly covariance: Covariance;
  readonly logLikelihood: number;
  /** Whether a root of the moving average lies on the unit circle. */
  readonly unitMaRoot: boolean;
}

/** Fits by maximum likelihood. `data.y` must be NaN wherever a regressor is. */
export function fitArima(spec: ArimaSpec, data: ArimaData, options: ArimaOptions): ArimaFit {
  const { names, constraints = [], from, settings = {} } = options;
  const observed = (series: Float64Array): Float64Array => series.filter((_, at) => !Number.isNaN(data.y[at]));
  const y = observed(data.y);
  if (y.length <= names.length) {
    fail(RC.tooFewObservations, `insufficient observations: ${y.length} for ${names.length} parameters`);
  }
  const linear = ols(y, data.regressors.map(observed), { constant: spec.constant });
  const spread = Math.sqrt(linear.residualSumOfSquares / y.length);
  if (!(spread > 1e-13 * Math.sqrt(dot(y, y) / y.length))) {
    fail(RC.badData, 'the dependent variable is constant, or its regressors fit it exactly');
  }
  const disturbances = data.y.map((value, at) => value - structuralMean(spec, data, linear.coefficients, at));
  const start = regressionStart(spec, linear.coefficients, disturbances);
  const sigmaAt = names.length - 1;
  const whiteNoise = start.map((value, at) => (at < meanSize(spec) ? value : at === sigmaAt ? spread : 0));

  // The search runs in units of order one, so that the answer does not depend on the scale of the data.
  const origin = start.map((value, at) => (at < meanSize(spec) ? value : 0));
  const units = start.map((value, at) =>
    at < meanSize(spec) ? linear.standardErrors[at] * Math.sqrt(y.length) : at === sigmaAt ? value : 1,
  );
  const toUser = (point: Vector): number[] => units.map((unit, at) => origin[at] + unit * point[at]);
  const toSearch = (point: Vector): number[] => units.map((unit, at) => (point[at] - origin[at]) / unit);
  const starts = from
    ? [start.map((value, at) => from[at] ?? value)]
    : [start, whiteNoise, ...persistentStarts(spec, linear.coefficients, disturbances)];
  const problem: Problem = {
    objective: fromContributions(y.length, (point, out) => logLikelihoods(spec, data, toUser(point), out)),
    names,
    starts: starts.map(toSearch),
    // Roots can nearly cancel, or pile up on the unit circle, which gives the likelihood several peaks.
    tryAllStarts:
      settings.iterate !== 0 && sigmaAt - meanSize(spec) > 1 && spec.factors.some(({ ma }) => ma.length > 0),
    constraints: constraints.map(({ weights, value, label }) => ({
      weights: units.map((unit, at) => unit * weights[at]),
      value: value - dot(weights, origin),
      label,
    })),
  };
  let maximum = maximize(problem, {
    ...settings,
    onIteration: (step) =>
      settings.onIteration?.({
        ...step,
        parameters: toUser(step.parameters),
        gradient: step.gradient.map((slope, at) => slope / units[at]),
      }),
  });
  const { iterations } = maximum;
  const mayReflect = maximum.converged && constraints.length === 0 && !spec.conditional && !from;
  const twin = mayReflect ? invertibleParameters(spec, toUser(maximum.parameters)) : undefined;
  if (twin) maximum = maximize({ ...problem, starts: [toSearch(twin)] });

  // On the unit circle the scores are always dependent, so only the Hessian can say whether the point is a maximum.
  const onCircle = spec.conditional ? [] : termsOnCircle(spec, toUser(maximum.parameters));
  const unitMaRoot = onCircle.length > 0;
  const { value, gradient } = problem.objective;
  const withoutScores = { ...problem, objective: { value, gradient }, starts: [maximum.parameters] };
  if (unitMaRoot && maximum.outcome === 'flat') maximum = maximize(withoutScores);
  const errors =
    unitMaRoot && options.vce === 'oim'
      ? covariance(withoutScores, { ...maximum, outerProduct: undefined }, 'oim', y.length)
      : covariance(problem, maximum, options.vce, y.length);

  // Rounding can hide that dependence, and would leave errors that are merely huge.
  const dependent = unitMaRoot && options.vce === 'opg' ? [...onCircle, sigmaAt] : [];
  const missing = errors.missing.map((cause, at) => cause ?? (dependent.includes(at) ? 'unidentified' : undefined));

  const jacobian = tabulate(units.length, units.length, (row, column) => (row === column ? units[row] : 0));
  return {
    parameters: toUser(maximum.parameters),
    covariance: mapCovariance({ ...errors, missing }, jacobian),
    unitMaRoot,
    logLikelihood: maximum.value,
    converged: maximum.converged,
    diagnosis: maximum.diagnosis,
    iterations,
  };
}

/** The positions of the coefficients of each moving average whose largest inverse root is on the unit circle. */
function termsOnCircle(spec: ArimaSpec, parameters: readonly number[]): number[] {
  return placedFactors(spec).flatMap(({ ma, maAt }) => {
    const [largest] = inverseRoots(lagPolynomial(ma, parameters.slice(maAt)));
    return Math.abs(largest?.modulus - 1) < ON_CIRCLE ? ma.map((_, at) => maAt + at) : [];
  });
}

/** The exact likelihood cannot tell an MA root from its reciprocal. Undefined if there is no root to reflect. */
function invertibleParameters(spec: ArimaSpec, parameters: readonly number[]): number[] | undefined {
  const reflected = [...parameters];
  let changed = false;
  for (const { ma, maAt } of placedFactors(spec)) {
    const polynomial = [1, ...parameters.slice(maAt, maAt + ma.length)];
    if (ma.some((lag, at) => lag !== at + 1) || isStable(polynomial)) continue;
    const twin = invertibleTwin(polynomial);
    reflected.splice(maAt, ma.length, ...twin.polynomial.slice(1));
    reflected[reflected.length - 1] *= twin.gain;
    changed = true;
  }
  return changed ? reflected : undefined;
}
