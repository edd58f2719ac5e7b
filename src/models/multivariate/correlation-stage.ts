import { fail, RC } from '../../errors.js';
import { meanOuterProduct, toCorrelation } from './packed.js';
import { correlationCells, correlationCount } from './processes/ccc.js';
import { type Search, type SearchPlan, type Surface, search } from './search.js';
import type { MgarchOptions } from './spec.js';
import type { Structure } from './structure.js';

export const STARTING_DEGREES = 8;

/** Pairs of lambda1 and lambda2. The likelihood often has a slow peak and a quick one, so both kinds are tried. */
const LAMBDA_GRID = [
  [0.003, 0.99],
  [0.01, 0.98],
  [0.01, 0.9],
  [0.03, 0.95],
  [0.04, 0.85],
  [0.03, 0.5],
  [0.1, 0.8],
  [0.2, 0.4],
];

/** Where lambda1 stands; lambda2 and any gamma follow it. */
export function firstAdjustment({ firstShared, layouts }: Structure): number {
  return firstShared + correlationCount(layouts.length);
}

export function adjustmentCount({ process, layouts }: Structure): number {
  return process.yields === 'correlation' ? process.parameters.length - correlationCount(layouts.length) : 0;
}

/** The series' own coefficients, followed by the sample correlations of their standardised residuals. */
export function withTargets({ likelihood }: Surface, own: readonly number[]): number[] {
  if (!likelihood.standardise(own)) {
    fail(RC.infeasibleStart, 'initial values not feasible: they make a conditional variance negative or zero');
  }
  const { shocks, series } = likelihood.pass;
  const moments = meanOuterProduct(shocks, series);
  const correlations = new Float64Array(moments.length);
  toCorrelation(moments, 0, series, correlations, 0);
  return [...own, ...correlationCells(correlations, series)];
}

/** Whole starting vectors that extend `targeted`, best first. */
export function correlationStarts({ likelihood }: Surface, targeted: readonly number[]): number[][] {
  const { structure } = likelihood;
  const count = adjustmentCount(structure);
  const degrees = structure.estimatesDegrees ? [STARTING_DEGREES] : [];
  if (count === 0) return [[...targeted, ...degrees]];
  return LAMBDA_GRID.map((lambdas) => [...targeted, ...[...lambdas, 0].slice(0, count), ...degrees])
    .map((b) => ({ b, value: likelihood.evaluate(b) || Number.NEGATIVE_INFINITY }))
    .sort((one, other) => other.value - one.value)
    .slice(0, 3)
    .map(({ b }) => b);
}

/** Maximises over the adjustment parameters and the degrees of freedom, with the margins and R held. */
export function searchCorrelationStage(surface: Surface, targeted: readonly number[], options: MgarchOptions = {}) {
  const starts = correlationStarts(surface, targeted).map((b) =>
    b.map((value, at) => (at < targeted.length ? value : (options.from?.[at] ?? value))),
  );
  const free = starts[0].map((_, at) => at).slice(targeted.length);
  return searchToBoundary(surface, { starts, free, held: starts[0], settings: options.maximize });
}

export interface BoundedSearch extends Search {
  readonly notes: string[];
}

/** How near lambda1 + lambda2 is held to 1 when it ends there. */
const SMALLEST_WEIGHT = 1e-6;

/**
 * A search that knows the two corners where a dynamic correlation model loses a parameter. With no response to news,
 * lambda2 means nothing; with lambda1 + lambda2 = 1, R has no weight. There it holds that parameter and finishes.
 */
export function searchToBoundary(surface: Surface, plan: SearchPlan): BoundedSearch {
  const { structure } = surface.likelihood;
  const found = search(surface, plan);
  const first = firstAdjustment(structure);
  const adjustments = Array.from({ length: adjustmentCount(structure) }, (_, at) => first + at);
  const constrained = (at: number) => plan.constraints?.some(({ weights }) => weights[at] !== 0);
  const stoppedByUser = found.maximum.outcome === 'iterationLimit' && plan.settings?.iterate !== undefined;
  if (adjustments.length === 0 || adjustments.some(constrained) || stoppedByUser) return { ...found, notes: [] };

  const finish = (b: number[], holding: number[], constraints = plan.constraints) => {
    const free = (plan.free ?? b.map((_, at) => at)).filter((at) => !holding.includes(at));
    const offset = found.maximum.iterations + 1;
    const log = plan.settings?.onIteration;
    const last = search(surface, {
      starts: [b],
      held: b,
      free,
      constraints,
      settings: {
        ...plan.settings,
        onIteration: log && ((line) => log({ ...line, iteration: line.iteration + offset })),
      },
    });
    return { ...last, maximum: { ...last.maximum, iterations: last.maximum.iterations + offset } };
  };
  const [lambda1, lambda2, gamma = 0] = adjustments.map((at) => found.b[at]);
  if (lambda1 + gamma < SMALLEST_WEIGHT) {
    const last = finish(
      found.b.map((value, at) => (adjustments.includes(at) ? 0 : value)),
      adjustments,
    );
    const note =
      'lambda1 is on its boundary of 0, so the correlations do not respond to news; lambda2 then has no effect ' +
      'and is set to 0. This is the constant-correlation model, mgarch ccc.';
    return { ...last, onBound: [...last.onBound, ...adjustments], notes: [note] };
  }
  if (!found.maximum.converged && lambda1 + lambda2 > 0.999) {
    const targeted = withTargets(surface, found.b.slice(0, structure.firstShared));
    const correlations = targeted.map((_, at) => at).filter((at) => at >= structure.firstShared && !constrained(at));
    const b = found.b.map((value, at) => (correlations.includes(at) ? targeted[at] : value));
    b[first + 1] = 1 - SMALLEST_WEIGHT - lambda1;
    const weights = b.map((_, at) => (at === first || at === first + 1 ? 1 : 0));
    const last = finish(b, correlations, [...(plan.constraints ?? []), { weights, value: 1 - SMALLEST_WEIGHT }]);
    const note =
      'lambda1 + lambda2 is on its boundary of 1, so the correlations have no long-run level. R then has no ' +
      'weight and is held at the sample correlation; the standard errors take the boundary as given.';
    if (last.maximum.converged) return { ...last, notes: [note] };
  }
  return { ...found, notes: [] };
}
