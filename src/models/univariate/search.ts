/** Finds the maximum: one start if its result leaves no doubt, otherwise other starts and the models that it nests. */
import { fail, isRecoverable, RC } from '../../errors.js';
import type { Iteration, LinearConstraint, MaximizeSettings, Problem } from '../../estimation/types.js';
import { vectorOf } from '../../numeric/matrix.js';
import { acceptedMaximum, type Climb, type Estimate, highest, MARGIN, maximizeFrom } from './climb.js';
import { climbCusps, lowestExponent } from './cusps.js';
import { isDoubtful, isSpike, vetted } from './doubt.js';
import { vanishingRow } from './failure.js';
import { confinedMaximum, isTooShort, mayConfine } from './last-resort.js';
import { fullName, type Layout, layoutOf, perLayout } from './layout.js';
import { ArchLikelihood } from './likelihood.js';
import { isWithin, naturalLimits } from './natural-region.js';
import { predictArch } from './predict.js';
import { boundsOf, integratedConstraint, targetConstraint } from './restrictions.js';
import { type Sample, sampleOf } from './sample.js';
import type { ArchSpec } from './spec.js';
import { embed, otherMixes, simplerSpecs, startingValues, USUAL_MIX } from './starts.js';
import { Units } from './units.js';
import { fromUnshifted, unshiftedSpec } from './unshifted.js';

/** The second derivatives of the priming value grow with the square of the mean's coefficients. */
const MOST_FOR_EXACT_HESSIAN = 60;
/** A fit calls on no more simpler models once it has fitted this many, or once its passes times its coefficients reach this. */
const MOST_NESTED_FITS = 24;
const MOST_PASSES = 70_000;
/** No further search starts after this much work, in rows times derivatives: some seconds, on any data. */
const MOST_WORK = 1e9;
/** A simpler model whose first maximum is this far below ours is not searched further. */
const OUT_OF_REACH = 5;
/** A search that has not converged by now is almost always on a ridge with no top. */
const FALLBACK_ITERATIONS = 80;

/** What a fit and the simpler fits that it calls on have done so far. */
interface Effort {
  passes: number;
  work: number;
  /** The highest maximum of the model that was asked for. */
  highest: number;
  fits: Map<string, NestedFit | undefined>;
}

interface NestedFit {
  layout: Layout;
  b: number[];
  value: number;
  priming: number;
}

const namesOf = perLayout(({ names }) => names.map(fullName));
const knownBounds = perLayout(boundsOf);

export class Search {
  readonly likelihood: ArchLikelihood;
  readonly units: Units;
  /** In inner units, and without starts. */
  readonly problem: Problem;
  startWasInfeasible = false;
  private readonly effort: Effort;
  private readonly isNested: boolean;

  constructor(
    readonly layout: Layout,
    readonly sample: Sample,
    userConstraints: readonly LinearConstraint[] = [],
    parentEffort?: Effort,
  ) {
    this.effort = parentEffort ?? { passes: 0, work: 0, highest: -Infinity, fits: new Map() };
    this.isNested = parentEffort !== undefined;
    const constraints = [...userConstraints];
    if (layout.spec.integrated) constraints.push(integratedConstraint(layout));
    if (layout.spec.target) constraints.push(targetConstraint(layout, this.targetVariance()));
    const likelihood = new ArchLikelihood(layout, sample);
    const units = new Units(layout, sample, (index) => constraints.some(({ weights }) => weights[index] !== 0));
    const objective = units.objective((b, derivatives) => {
      const perRow = derivatives.hessian ? b.length : derivatives.outer ? 1 + b.length / 10 : 1;
      this.effort.work += sample.observations * b.length * perRow;
      return likelihood.evaluate(b, derivatives);
    });
    if (layout.meanCount > MOST_FOR_EXACT_HESSIAN) objective.hessian = undefined;
    if (likelihood.rule === 'fixedPoint') objective.reprime = (inner) => likelihood.reprime(units.toUser(inner));
    objective.isSingular = (inner) => {
      if (isSpike(layout, inner)) return true;
      if (isWithin(naturalLimits(layout), inner)) return false;
      const b = units.toUser(inner);
      const { variance } = predictArch({ spec: layout.spec, b, priming: likelihood.priming(b) }, sample.data);
      return vanishingRow(variance, sample) >= 0;
    };
    const { lower, upper, step } = knownBounds(layout);
    const inner = (bounds: number[]) => vectorOf(bounds.length, (index) => bounds[index] / units.scales[index]);
    this.likelihood = likelihood;
    this.units = units;
    this.problem = {
      objective,
      names: namesOf(layout),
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

  run(
    from: readonly (number | undefined)[] | undefined,
    settings: MaximizeSettings = {},
    lastResort = false,
  ): Estimate {
    const { layout, sample, units } = this;
    const usual = () => startingValues(layout, sample, units.scales, USUAL_MIX);
    const complete = from?.length === layout.names.length && !from.includes(undefined);
    const start = complete ? (from as number[]) : usual().map((value, index) => from?.[index] ?? value);
    const report = (line: Iteration) => settings.onIteration?.(this.inUserUnits(line));
    const first = this.climb(start, settings, report);
    if (!first && from && settings.iterate === 0) {
      fail(RC.infeasibleStart, 'the log likelihood cannot be computed at the starting values');
    }
    this.startWasInfeasible = !first;
    if (first?.outcome === 'iterationLimit' && settings.iterate !== undefined && !this.isNested) return first;
    if (first?.converged && this.isNested && first.value < this.effort.highest - OUT_OF_REACH) return first;
    if (
      first?.converged &&
      !settings.difficult &&
      (from || !isDoubtful(layout, sample, first, units.toUser(first.parameters)))
    )
      return first;

    const climbs = [...(first ? [first] : []), ...this.otherClimbs(first, from ? [usual()] : [], settings)];
    if (!acceptedMaximum(climbs) && !this.isNested && settings.iterate === undefined) {
      // Before giving up, give the most promising searches that were cut short their full length.
      const cutShort = climbs.filter((climb) => climb !== first && climb.outcome === 'iterationLimit');
      for (const climb of cutShort.sort((a, b) => b.value - a.value).slice(0, 2)) {
        const further = this.effort.work < MOST_WORK && this.climb(units.toUser(climb.parameters), settings);
        if (further) climbs.push(further);
      }
    }
    const best = this.choose(climbs, settings, lastResort && settings.iterate === undefined);
    if (!best) {
      fail(
        RC.infeasibleStart,
        'the log likelihood cannot be computed at any starting values',
        'check the constraints, or give values with from()',
      );
    }
    // Of the later searches, only the one that gave the result joins the iteration log.
    const earlier = first && best !== first ? first.log.length : 0;
    for (const line of best === first ? [] : best.log) {
      report({ ...line, iteration: earlier + line.iteration, restarted: earlier > 0 && line.iteration === 0 });
    }
    this.likelihood.forgetPriming();
    this.problem.objective.reprime?.(Float64Array.from(best.parameters));
    const top = highest(climbs)?.value ?? best.value;
    return { ...best, iterations: earlier + best.iterations, higherValue: top > best.value + MARGIN ? top : undefined };
  }

  /** Searches from the given starts, from other mixes of news and memory, and from the fits of simpler models. */
  private otherClimbs(first: Climb | undefined, starts: number[][], given: MaximizeSettings): Climb[] {
    const { layout, sample, units } = this;
    const settings = { iterate: FALLBACK_ITERATIONS, ...given };
    const [usual, ...others] = [USUAL_MIX, ...otherMixes(layout)].map((mix) =>
      startingValues(layout, sample, units.scales, mix),
    );
    const distinct = new Map(
      [...starts, ...others.filter((start) => `${start}` !== `${usual}`)].map((start) => [`${start}`, start]),
    );
    const climbs = [...distinct.values()].flatMap((start, index) => {
      const affordable = this.effort.work < MOST_WORK || (index === 0 && !first?.converged);
      return (affordable && this.climb(start, settings)) || [];
    });
    if (first && [first, ...climbs].every(({ parameters }) => isSpike(layout, parameters))) return climbs;
    const unshifted = first?.converged ? undefined : unshiftedSpec(layout);
    const detour = unshifted && this.fitSimpler(unshifted);
    const viaDetour = detour && this.climb(fromUnshifted(layout, detour.layout, detour.b), settings);
    if (viaDetour) climbs.push(viaDetour);
    for (const spec of simplerSpecs(layout)) {
      const nested = this.fitSimpler(spec);
      if (!nested || [first, ...climbs].some((climb) => climb?.converged && climb.value > nested.value + 1)) continue;
      const climb = this.climb(embed(layout, nested.layout, nested.b, nested.priming), settings);
      // The simpler model's maximum is a sensible point, whatever its signs.
      if (climb) climbs.push({ ...climb, highestSensible: Math.max(climb.highestSensible, climb.log[0].value) });
    }
    return climbs;
  }

  /** The estimate: a free maximum, or else a confined one, or else the failed search that got highest. */
  private choose(climbs: readonly Climb[], settings: MaximizeSettings, lastResort: boolean): Climb | undefined {
    const { layout, sample, problem } = this;
    const accepted = acceptedMaximum(climbs);
    // A sample that is too short has many stray maxima outside the natural region. One that was beaten means nothing.
    const stray = accepted && isTooShort(layout, sample) && !isWithin(naturalLimits(layout), accepted.parameters);
    if (accepted && !stray) return accepted;
    const confinable = lastResort && mayConfine(layout, problem, sample);
    return (confinable ? this.confined(climbs, settings) : undefined) ?? highest(climbs);
  }

  private confined(free: readonly Climb[], given: MaximizeSettings): Climb | undefined {
    const { layout, sample, units } = this;
    const mixed = [USUAL_MIX, ...otherMixes(layout)].map((mix) => startingValues(layout, sample, units.scales, mix));
    const distinct = [...new Map(mixed.map((start) => [`${start}`, units.toInner(start)])).values()];
    const starts = this.effort.work < MOST_WORK / 2 ? distinct : distinct.slice(0, 1);
    return confinedMaximum(layout, this.problem, free, starts, (start, within) =>
      this.climb(units.toUser(start), { iterate: FALLBACK_ITERATIONS, ...given }, undefined, within),
    );
  }

  private inUserUnits(line: Iteration): Iteration {
    const parameters = this.units.toUser(line.parameters);
    return { ...line, parameters, gradient: this.units.gradientToUser(line.parameters, line.gradient) };
  }

  /** Undefined if the start is infeasible. */
  private climb(
    start: readonly number[],
    settings: MaximizeSettings,
    report?: (line: Iteration) => void,
    problem = this.problem,
  ): Climb | undefined {
    const { layout, units, likelihood } = this;
    const log: Iteration[] = [];
    const onIteration = (line: Iteration) => {
      log.push(line);
      report?.(line);
    };
    likelihood.forgetPriming();
    let maximum = maximizeFrom(problem, units.toInner(start), Object.assign({}, settings, { onIteration }));
    if (!maximum) return undefined;
    this.effort.passes += maximum.passes * layout.names.length;
    const stoppedByUser = maximum.outcome === 'iterationLimit' && maximum.iterations < FALLBACK_ITERATIONS;
    if (
      maximum.outcome !== 'converged' &&
      maximum.outcome !== 'singular' &&
      !stoppedByUser &&
      lowestExponent(layout, units.toUser(maximum.parameters)) < 1.1
    ) {
      const onCusp = climbCusps(layout, problem, maximum, this.sample.observations);
      if (onCusp) {
        maximum = { ...onCusp, iterations: onCusp.iterations + 1 };
        const { value, parameters, gradient, iterations: iteration } = maximum;
        onIteration({
          ...log[log.length - 1],
          iteration,
          value,
          parameters,
          gradient,
          switched: false,
          notConcave: false,
        });
      }
    }
    maximum = vetted(layout, maximum);
    if (maximum.converged && !this.isNested) this.effort.highest = Math.max(this.effort.highest, maximum.value);
    const limits = maximum.converged ? undefined : naturalLimits(layout);
    const strayed = limits && !isWithin(limits, maximum.parameters);
    const sensible = strayed ? log.findLast(({ parameters }) => isWithin(limits, parameters)) : undefined;
    return { log, highestSensible: sensible?.value ?? -Infinity, ...maximum };
  }

  private fitSimpler(spec: ArchSpec): NestedFit | undefined {
    const key = JSON.stringify(spec);
    const { fits, passes, work } = this.effort;
    if (fits.has(key) || fits.size >= MOST_NESTED_FITS || passes > MOST_PASSES || work > MOST_WORK)
      return fits.get(key);
    fits.set(key, undefined);
    try {
      const layout = layoutOf(spec);
      const { data } = this.sample;
      const sample = sampleOf(layout, { ...data, het: spec.het && data.het, vreg: spec.vreg && data.vreg });
      const search = new Search(layout, sample, [], this.effort);
      const { converged, parameters, value } = search.run(undefined, { iterate: FALLBACK_ITERATIONS });
      const b = search.units.toUser(parameters);
      if (converged) fits.set(key, { layout, b, value, priming: search.likelihood.priming(b) });
    } catch (error) {
      // A simpler model can be meaningless or infeasible. It then offers no start, which is no fault of this one.
      if (!isRecoverable(error)) throw error;
    }
    return fits.get(key);
  }
}
