/** Finds the maximum: one start if its result leaves no doubt, otherwise other starts and the models that it nests. */
import { ArchlabError, fail, RC } from '../../errors.js';
import { maximize } from '../../estimation/maximize.js';
import type { Iteration, LinearConstraint, MaximizeSettings, Maximum, Problem } from '../../estimation/types.js';
import { fullName, type Layout, layoutOf, longestLag } from './layout.js';
import { ArchLikelihood } from './likelihood.js';
import { boundsOf, integratedConstraint, targetConstraint } from './restrictions.js';
import { type Sample, sampleOf } from './sample.js';
import type { ArchSpec } from './spec.js';
import { embed, otherMixes, simplerSpecs, startingValues, USUAL_MIX } from './starts.js';
import { Units } from './units.js';

/** Log likelihoods closer than this belong to the same maximum. */
const SAME_VALUE = 1e-6;
/** The second derivatives of the priming value grow with the square of the mean's coefficients. */
const MOST_FOR_EXACT_HESSIAN = 120;
/** How many simpler models one fit may call on. */
const MOST_NESTED_FITS = 40;

interface NestedFit {
  layout: Layout;
  b: number[];
  value: number;
  priming: number;
}

export class Search {
  readonly likelihood: ArchLikelihood;
  readonly units: Units;
  /** In inner units, and without starts. */
  readonly problem: Problem;

  constructor(
    readonly layout: Layout,
    readonly sample: Sample,
    userConstraints: readonly LinearConstraint[] = [],
    private readonly nestedFits = new Map<string, NestedFit | undefined>(),
  ) {
    const constraints = [...userConstraints];
    if (layout.spec.integrated) constraints.push(integratedConstraint(layout));
    if (layout.spec.target) constraints.push(targetConstraint(layout, this.targetVariance()));
    const likelihood = new ArchLikelihood(layout, sample);
    const units = new Units(layout, sample, (index) => constraints.some(({ weights }) => weights[index] !== 0));
    const objective = units.objective((b, derivatives) => likelihood.evaluate(b, derivatives));
    if (layout.meanCount > MOST_FOR_EXACT_HESSIAN) objective.hessian = undefined;
    if (likelihood.rule === 'fixedPoint') objective.reprime = (inner) => likelihood.reprime(units.toUser(inner));
    const { lower, upper, step } = boundsOf(layout);
    const inner = (bounds: number[]) => bounds.map((bound, index) => bound / units.scales[index]);
    this.likelihood = likelihood;
    this.units = units;
    this.problem = {
      objective,
      names: layout.names.map(fullName),
      starts: [],
      bounds: { lower: inner(lower), upper: inner(upper), step },
      constraints: constraints.map((constraint) => ({
        ...constraint,
        weights: units.scales.map((scale, index) => scale * constraint.weights[index]),
      })),
    };
  }

  /** The mean squared residual of the mean equation alone. */
  private targetVariance(): number {
    const { spec, ar, ma } = this.layout;
    if (ar.length + ma.length === 0) return this.sample.variance;
    const { depvar, regressors, noconstant, arma0 } = spec;
    const fit = this.fitSimpler({
      depvar,
      regressors,
      noconstant,
      ar: spec.ar,
      ma: spec.ma,
      arma0,
      condobs: this.sample.conditioning,
    });
    return (
      fit?.b[fit.layout.varianceConstant] ??
      fail(RC.noConvergence, 'the mean equation, which sets the target, did not converge')
    );
  }

  run(from: readonly (number | undefined)[] | undefined, settings: MaximizeSettings = {}): Maximum {
    const { layout, sample, units } = this;
    const usual = () => startingValues(layout, sample, units.scales, USUAL_MIX);
    const complete = from?.length === layout.names.length && !from.includes(undefined);
    const first = complete ? (from as number[]) : usual().map((value, index) => from?.[index] ?? value);
    let lines = 0;
    const report = (line: Iteration, restarted: boolean) =>
      settings.onIteration?.({ ...line, iteration: lines++, restarted });
    let best = this.climb(first, settings, settings.onIteration && ((line) => report(line, false)));
    if (best?.outcome === 'iterationLimit' && settings.iterate !== undefined) return best;
    if (best?.converged && !settings.difficult && (from || !this.isDoubtful(best))) return best;
    if (!best && from && settings.iterate === 0)
      fail(RC.infeasibleStart, 'the log likelihood cannot be computed at the starting values');

    // Only a search that improves on the best so far joins the iteration log.
    const attempt = (start: number[], floor = -Infinity) => {
      const log: Iteration[] = [];
      const found = this.climb(start, settings, settings.onIteration && ((line) => log.push(line)));
      if (!found || !isBetter(found, best, floor)) return;
      for (const [index, line] of log.entries()) report(line, index === 0 && lines > 0);
      best = { ...found, iterations: found.iterations + (best ? best.iterations + 1 : 0) };
    };
    if (from) attempt(usual());
    const tried = new Set([`${usual()}`]);
    for (const mix of otherMixes(layout)) {
      const start = startingValues(layout, sample, units.scales, mix);
      if (!tried.has(`${start}`)) attempt(start);
      tried.add(`${start}`);
    }
    for (const spec of simplerSpecs(layout)) {
      const nested = this.fitSimpler(spec);
      if (!nested || (best?.converged && best.value > nested.value + 1)) continue;
      // Unless the user's constraints rule the simpler model out, a maximum below it is not the one asked for.
      const floor = this.problem.constraints?.length ? -Infinity : nested.value - 0.05;
      attempt(embed(layout, nested.layout, nested.b, nested.priming), floor);
    }
    if (!best)
      fail(
        RC.infeasibleStart,
        'the log likelihood cannot be computed at any starting values',
        'check the constraints, or give values with from()',
      );
    this.problem.objective.reprime?.(Float64Array.from(best.parameters));
    return best;
  }

  /** Undefined if the start is infeasible. */
  private climb(
    start: readonly number[],
    settings: MaximizeSettings,
    report?: (line: Iteration) => void,
  ): Maximum | undefined {
    const { units, likelihood } = this;
    const onIteration =
      report &&
      ((line: Iteration) => {
        const parameters = Array.from(units.toUser(line.parameters));
        report({ ...line, parameters, gradient: units.gradientToUser(line.parameters, line.gradient) });
      });
    likelihood.forgetPriming();
    try {
      return maximize({ ...this.problem, starts: [units.toInner(start)] }, { ...settings, onIteration });
    } catch (error) {
      if (error instanceof ArchlabError && error.code === RC.infeasibleStart) return undefined;
      throw error;
    }
  }

  /**
   * Whether a higher maximum could well exist. The common models have only one when the data show plain ARCH effects.
   * Others appear when the effects are weak, when they are so strong that the mean is wrong (a series in levels), and
   * when terms can stand in for each other.
   */
  private isDoubtful(maximum: Maximum): boolean {
    const { layout, sample } = this;
    if (layout.terms.length === 0 && layout.vreg.length === 0) return layout.ar.length > 0 && layout.ma.length > 0;
    const b = this.units.toUser(maximum.parameters);
    const shifted = layout.terms.some(({ term }) => term.coefficients.some(({ role }) => role === 'shift'));
    const interchangeable =
      longestLag(layout.terms) > 1 || (layout.ar.length > 0 && layout.ma.length > 0) || !!layout.component;
    const memory = layout.terms.filter(({ term }) => term.coefficients[0].role === 'memory');
    const odd = memory.some(({ indices }) => !(b[indices[0]] > 0.5 && b[indices[0]] < 1));
    const gain = maximum.value / sample.totalWeight + (Math.log(2 * Math.PI * sample.variance) + 1) / 2;
    const weak = gain * sample.observations < 50;
    if (weak || gain > 0.4) return true;
    return sample.observations < 20_000 && (odd || shifted || interchangeable || maximum.onBound.some(Boolean));
  }

  private fitSimpler(spec: ArchSpec): NestedFit | undefined {
    const key = JSON.stringify(spec);
    if (this.nestedFits.has(key) || this.nestedFits.size >= MOST_NESTED_FITS) return this.nestedFits.get(key);
    this.nestedFits.set(key, undefined);
    try {
      const layout = layoutOf(spec);
      const { data } = this.sample;
      const sample = sampleOf(layout, { ...data, het: spec.het && data.het, vreg: spec.vreg && data.vreg });
      const search = new Search(layout, sample, [], this.nestedFits);
      const { converged, parameters, value } = search.run(undefined);
      const b = Array.from(search.units.toUser(parameters));
      if (converged) this.nestedFits.set(key, { layout, b, value, priming: search.likelihood.priming(b) });
    } catch (error) {
      // A simpler model can be meaningless or infeasible. It then offers no start, which is no fault of this one.
      if (!(error instanceof ArchlabError) || error.code === RC.break) throw error;
    }
    return this.nestedFits.get(key);
  }
}

/** A maximum beats a failed search, since the likelihood is unbounded wherever one variance can reach 0. */
function isBetter(found: Maximum, best: Maximum | undefined, floor: number): boolean {
  if (!best) return true;
  if (best.value < floor) return found.value > best.value;
  if (found.converged !== best.converged) return found.converged;
  return found.value > best.value + SAME_VALUE;
}
