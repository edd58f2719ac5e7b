import { type Search, type SearchPlan, type Surface, search } from './search.js';
import { adjustmentCount, firstAdjustment } from './structure.js';
import { hasValidTarget, withTargets } from './targets.js';

export interface BoundedSearch extends Search {
  readonly notes: string[];
}

/** How near lambda1 + lambda2 is held to 1 when it ends there. */
const SMALLEST_WEIGHT = 1e-6;

/** A search that fails with lambda1 + lambda2 above this has run into 1. */
const NEARLY_INTEGRATED = 0.999;

/** Below these the response to news counts as 0: at a maximum, and where a search gave up. */
const NO_RESPONSE = 1e-8;
const STALLED_AT_NO_RESPONSE = 1e-4;

const NOTES = {
  heldTarget:
    'with lambda1 + lambda2 near 1, R has too little weight to be estimated as a correlation matrix. It is held at ' +
    'the sample correlation of the standardized residuals.',
  invalidTarget: 'R is not a valid correlation matrix under these constraints, so long forecasts will not be usable.',
  integrated:
    'lambda1 + lambda2 is on its boundary of 1, so the correlations have no long-run level. The standard errors ' +
    'take that as given.',
  constant:
    'with no response to news, lambda2 has no effect and is set to 0. This is the constant-correlation model, ' +
    'mgarch ccc.',
  fading: 'with no response to news, lambda2 only measures how quickly the starting correlations fade.',
};

/**
 * A search that knows the two corners where a dynamic correlation model loses a parameter. As lambda1 + lambda2
 * nears 1, R loses its weight; with no response to news, lambda2 means nothing. It then holds that one and goes on.
 */
export function searchToBoundary(surface: Surface, plan: SearchPlan): BoundedSearch {
  const { structure } = surface.likelihood;
  const { firstShared, names } = structure;
  const { free = [...names.keys()], constraints = [], settings } = plan;
  const first = firstAdjustment(structure);
  const adjustments = Array.from({ length: adjustmentCount(structure) }, (_, at) => first + at);
  const unconstrained = (at: number) => constraints.every(({ weights }) => weights[at] === 0);
  const correlations = free.filter((at) => at >= firstShared && at < first && unconstrained(at));
  let found = search(surface, plan);
  const stoppedByUser = found.maximum.outcome === 'iterationLimit' && settings?.iterate !== undefined;
  if (adjustments.length === 0 || stoppedByUser) return { ...found, notes: [] };

  /** Goes on from the latest estimates, with R put back at its target and the lambdas perhaps changed. */
  const resume = (holding: readonly number[], lambdas: readonly number[] = [], extra: typeof constraints = []) => {
    const targeted = withTargets(surface, found.b.slice(0, firstShared));
    const b = found.b.map((value, at) => (correlations.includes(at) ? targeted[at] : (lambdas[at - first] ?? value)));
    const offset = found.maximum.iterations + 1;
    const log = settings?.onIteration;
    const next = search(surface, {
      starts: [b],
      held: b,
      free: free.filter((at) => !holding.includes(at)),
      constraints: [...constraints, ...extra],
      settings: {
        ...settings,
        onIteration:
          log && ((line) => log({ ...line, iteration: line.iteration + offset, restarted: line.iteration === 0 })),
      },
    });
    return { ...next, maximum: { ...next.maximum, iterations: next.maximum.iterations + offset } };
  };
  const ranIntoOne = () => !found.maximum.converged && found.b[first] + found.b[first + 1] > NEARLY_INTEGRATED;
  const notes: string[] = [];
  const weightless = 1 - found.b[first] - found.b[first + 1] < SMALLEST_WEIGHT;
  if (correlations.length > 0 && (weightless || ranIntoOne() || !hasValidTarget(structure, found.b))) {
    found = resume(correlations);
    notes.push(NOTES.heldTarget);
  }
  if (!hasValidTarget(structure, found.b)) notes.push(NOTES.invalidTarget);
  if (!unconstrained(first + 1)) return { ...found, notes };

  const isUnresponsive = () => {
    const [lambda1, , gamma = 0] = adjustments.map((at) => found.b[at]);
    return lambda1 + gamma < (found.maximum.converged ? NO_RESPONSE : STALLED_AT_NO_RESPONSE);
  };
  if (!isUnresponsive() && ranIntoOne()) {
    const value = 1 - SMALLEST_WEIGHT;
    const weights = names.map((_, at) => (at === first || at === first + 1 ? 1 : 0));
    const integrated = resume(correlations, [found.b[first], value - found.b[first]], [{ weights, value }]);
    if (!integrated.maximum.converged) return { ...found, notes };
    // Along that boundary the search can end in the other corner.
    found = integrated;
    notes.unshift(NOTES.integrated);
  }
  if (!isUnresponsive()) return { ...found, notes };
  const zeroed = adjustments.filter(unconstrained);
  const constant = resume(
    zeroed,
    adjustments.map(() => 0),
  );
  if (found.maximum.converged && found.value > constant.value + 1e-4)
    return { ...found, notes: [...notes, NOTES.fading] };
  return { ...constant, onBound: [...zeroed, ...constant.onBound], notes: [NOTES.constant] };
}
