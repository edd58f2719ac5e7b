import { fail, RC } from '../../errors.js';
import { covariance } from '../../estimation/covariance.js';
import { mapCovariance } from '../../estimation/delta-method.js';
import type {
  Covariance,
  CovarianceKind,
  LinearConstraint,
  MaximizeSettings,
  Maximum,
} from '../../estimation/types.js';
import { type Matrix, zeros } from '../../numeric/matrix.js';
import type { Estimate } from './climb.js';
import { curvatureAtCusp, lowestExponent } from './cusps.js';
import { isAmbiguous } from './doubt.js';
import { explainFailure, whyHopeless } from './failure.js';
import { restrictionWarning } from './last-resort.js';
import { fullName, type Layout, layoutOf } from './layout.js';
import { ArchLikelihood } from './likelihood.js';
import { heldLimits, naturalLimits } from './natural-region.js';
import { type Sample, sampleOf } from './sample.js';
import { Search } from './search.js';
import type { ArchData, ArchModel, ArchSpec, CoefficientName } from './spec.js';
import { withTargetUncertainty } from './targeting.js';

export interface ArchOptions {
  /** The default is `opg`. */
  vce?: CovarianceKind | 'none';
  /** On the coefficients of `coefficientNames(spec)`, in the data's own units. */
  constraints?: readonly LinearConstraint[];
  /** Starting values; undefined leaves one to us. Other starts are tried only if the search from these fails. */
  from?: readonly (number | undefined)[];
  maximize?: MaximizeSettings;
  /** False makes a likelihood with no maximum a failure, for a caller that cannot show `restricted`. */
  lastResort?: boolean;
}

export interface ArchFit extends ArchModel {
  names: CoefficientName[];
  b: number[];
  /** Rows are zero for a coefficient that has no standard error; `missing` says why. */
  V: Matrix;
  missing: Covariance['missing'];
  vce: CovarianceKind | 'none';
  ll: number;
  N: number;
  /** Leading rows that the likelihood leaves out. */
  conditioning: number;
  gaps: number;
  converged: boolean;
  /** The likelihood may well have several maxima. The fit has then tried other starts, unless it was given `from`. */
  ambiguous: boolean;
  iterations: number;
  /** Why the fit failed, or why some coefficient has no standard error. */
  problem?: string;
  /** A warning that must reach the user: the free likelihood has no maximum, and these estimates are held to limits. */
  restricted?: string;
  notes: string[];
  /** The positions of the coefficients that ended on a bound. */
  onBound: number[];
  /** The number of coefficients less the number of constraints, for information criteria. */
  freeParameters: number;
  gradient: number[];
}

const FLAT = 'the log likelihood is flat at the estimates, so the data do not identify them all';

function checkOptions({ names }: Layout, { constraints = [], from }: ArchOptions): void {
  if (constraints.some(({ weights }) => weights.length !== names.length)) {
    fail(RC.conformability, `a constraint needs one weight for each of the ${names.length} coefficients`);
  }
  if (from && from.length > names.length) {
    fail(RC.conformability, `there are ${from.length} starting values for ${names.length} coefficients`);
  }
}

function covarianceOf(search: Search, maximum: Maximum, kind: CovarianceKind, notes: string[]): Covariance {
  const { likelihood, units, sample, layout } = search;
  let { problem } = search;
  let { outerProduct, information } = maximum;
  if (kind === 'robust' && sample.data.weights) {
    const weighted = units.objective((b, derivatives) => {
      likelihood.prime(b, derivatives);
      return likelihood.kernels.weightedScores.evaluate(b, likelihood.frame, derivatives);
    });
    problem = { ...problem, objective: { ...problem.objective, outerProduct: weighted.outerProduct } };
    outerProduct = undefined;
  }
  const exponent = lowestExponent(layout, units.toUser(maximum.parameters));
  const smoothed = curvatureAtCusp(layout, problem, maximum, exponent, kind, sample.observations);
  if (smoothed.information || smoothed.outerProduct) {
    notes.push(
      'the log likelihood bends sharply where a residual is zero, so the standard errors use its average curvature near the estimates',
    );
  }
  outerProduct = smoothed.outerProduct ?? outerProduct;
  information = smoothed.information ?? information;
  const unchanged = outerProduct === maximum.outerProduct && information === maximum.information;
  const curved = unchanged ? maximum : { ...maximum, outerProduct, information };
  const inner = covariance(problem, curved, kind, sample.observations);
  return mapCovariance(
    layout.spec.target ? withTargetUncertainty(search, maximum, inner) : inner,
    units.jacobian(maximum.parameters),
  );
}

function notesOn(layout: Layout, maximum: Estimate, b: readonly number[]): string[] {
  if (!maximum.onBound.some(Boolean)) return [];
  const held = maximum.freeFailure ? heldLimits(naturalLimits(layout), maximum) : [];
  return maximum.onBound.flatMap((side, index) => {
    // The warning already names these.
    if (!side || held.some(({ indices }) => `${indices}` === `${index}`)) return [];
    const name = layout.names[index];
    const tails = side === 'upper' ? 'no heavier than normal' : 'too heavy for the variance to exist';
    const meaning = name.name === 'lndfm2' ? ` (the tails are ${tails})` : '';
    return `${fullName(name)} is on its ${side} bound of ${+b[index].toPrecision(6)}${meaning}; it has no standard error, and the others are conditional on it`;
  });
}

/** The result when no search is worth starting. */
function unfitted(spec: ArchSpec, { names }: Layout, sample: Sample, vce: ArchFit['vce'], problem: string): ArchFit {
  return {
    spec,
    names,
    b: names.map((_, index) => sample.regression[index] ?? 0),
    priming: sample.variance,
    V: zeros(names.length),
    missing: names.map(() => 'unidentified'),
    vce,
    ll: Number.NaN,
    N: sample.observations,
    conditioning: sample.conditioning,
    gaps: sample.segments.length - 2,
    converged: false,
    ambiguous: true,
    iterations: 0,
    problem,
    restricted: undefined,
    notes: [],
    onBound: [],
    freeParameters: names.length,
    gradient: names.map(() => Number.NaN),
  };
}

/** Fits a model by maximum likelihood. Failure to converge is a result, not an error: look at `converged`. */
export function fitArch(spec: ArchSpec, data: ArchData, options: ArchOptions = {}): ArchFit {
  return fitLaidOut(spec, layoutOf(spec), data, options);
}

/** `fitArch` for one model on many samples, which checks the model once. */
export function archFitter(spec: ArchSpec): (data: ArchData, options: ArchOptions) => ArchFit {
  let layout: Layout | undefined;
  return (data, options) => {
    layout ??= layoutOf(spec);
    return fitLaidOut(spec, layout, data, options);
  };
}

function fitLaidOut(spec: ArchSpec, layout: Layout, data: ArchData, options: ArchOptions): ArchFit {
  checkOptions(layout, options);
  const sample = sampleOf(layout, data);
  const { names } = layout;
  const { vce = 'opg', constraints = [] } = options;
  const hopeless = whyHopeless(layout, sample, names.length - constraints.length);
  if (hopeless) return unfitted(spec, layout, sample, vce, hopeless);

  const search = new Search(layout, sample, constraints);
  const maximum = search.run(options.from, options.maximize, options.lastResort ?? true);
  const b = search.units.toUser(maximum.parameters);
  const priming = search.likelihood.priming(b);
  const notes = notesOn(layout, maximum, b);
  if (options.from && search.startWasInfeasible) {
    notes.push('the log likelihood cannot be computed at the given starting values, so the search began elsewhere');
  }
  if (maximum.converged && !maximum.freeFailure && maximum.higherValue !== undefined) {
    notes.push(
      `this is a local maximum: from another start the log likelihood rose to ${maximum.higherValue.toFixed(2)} without converging`,
    );
  }
  const errors = vce === 'none' ? undefined : covarianceOf(search, maximum, vce, notes);
  const stoppedByUser = maximum.outcome === 'iterationLimit' && options.maximize?.iterate !== undefined;
  const cause =
    maximum.converged || stoppedByUser ? undefined : explainFailure(layout, { spec, b, priming }, sample, maximum);
  return {
    spec,
    names,
    b,
    priming,
    V: errors?.matrix ?? zeros(names.length),
    missing: errors?.missing ?? names.map(() => undefined),
    vce,
    ll: maximum.value,
    N: sample.observations,
    conditioning: sample.conditioning,
    gaps: sample.segments.length - 2,
    converged: maximum.converged,
    ambiguous: !maximum.converged || !!maximum.freeFailure || isAmbiguous(layout, sample, maximum, b),
    iterations: maximum.iterations,
    problem: cause ?? maximum.diagnosis ?? errors?.reason ?? (maximum.converged ? undefined : FLAT),
    restricted: restrictionWarning(layout, maximum, b),
    notes,
    onBound: names.map((_, index) => index).filter((index) => maximum.onBound[index]),
    // The target is a constraint, but the variance that it names was estimated.
    freeParameters: names.length - constraints.length - (spec.integrated ? 1 : 0) + maximum.redundantConstraints.length,
    gradient: search.units.gradientToUser(maximum.parameters, maximum.gradient),
  };
}

function likelihoodAt(model: ArchModel, data: ArchData): ArchLikelihood {
  const layout = layoutOf(model.spec);
  const likelihood = new ArchLikelihood(layout, sampleOf(layout, data));
  if (likelihood.rule === 'fixedPoint') likelihood.reprime(model.b);
  return likelihood;
}

/** The log likelihood at the model's coefficients, primed from these data as a fit would be. */
export function logLikelihoodArch(model: ArchModel, data: ArchData): number {
  return likelihoodAt(model, data).evaluate(model.b);
}

/** Each row's derivatives of the log likelihood, as one column a coefficient. */
export function scoresArch(model: ArchModel, data: ArchData): Float64Array[] {
  const likelihood = likelihoodAt(model, data);
  likelihood.prime(model.b, { gradient: new Float64Array(0) });
  return likelihood.kernels.logLikelihood.scores(model.b, likelihood.frame);
}
