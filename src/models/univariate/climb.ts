/** A search from one start, and the choice among several. */
import { ArchlabError, RC } from '../../errors.js';
import { maximize } from '../../estimation/maximize.js';
import type { Iteration, MaximizeSettings, Maximum, Problem } from '../../estimation/types.js';

/** Log likelihoods closer than this belong to the same maximum. */
const SAME_VALUE = 1e-6;
/** A difference in log likelihood too small to matter to any test. */
export const MARGIN = 0.05;

export interface Estimate extends Maximum {
  /** If it is the maximum only within the natural region: how the free search ended. */
  freeFailure?: Maximum;
}

export interface Climb extends Estimate {
  log: Iteration[];
  /** If it failed outside the model's natural region, the highest value that it passed inside. */
  highestSensible: number;
}

/** One search, from a start that is only a guess. Undefined if the likelihood cannot be computed there. */
export function maximizeFrom(
  problem: Problem,
  start: readonly number[],
  settings: MaximizeSettings,
): Maximum | undefined {
  try {
    return maximize({ ...problem, starts: [start] }, settings);
  } catch (error) {
    if (error instanceof ArchlabError && error.code === RC.infeasibleStart) return undefined;
    throw error;
  }
}

/** The highest, or the first of those that tie. */
export function highest(climbs: readonly Climb[]): Climb | undefined {
  return climbs.reduce<Climb | undefined>(
    (best, next) => (best && next.value < best.value + SAME_VALUE ? best : next),
    undefined,
  );
}

/**
 * A maximum beats a failed search, since the likelihood is unbounded wherever one variance can reach 0. But it is not
 * the estimate if some search passed a sensible point that is higher.
 */
export function acceptedMaximum(climbs: readonly Climb[]): Climb | undefined {
  const floor = Math.max(...climbs.map(({ highestSensible }) => highestSensible)) - MARGIN;
  return highest(climbs.filter(({ converged, value }) => converged && value >= floor));
}
