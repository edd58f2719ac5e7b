/** What a fit does when its free likelihood has no maximum: it looks for one within the model's natural region. */
import { listNames } from '../../estimation/identification.js';
import type { Problem } from '../../estimation/types.js';
import { type Climb, type Estimate, highest, MARGIN } from './climb.js';
import { fullName, type Layout } from './layout.js';
import { brokenLimits, confine, heldLimits, isWithin, type Limit, naturalLimits, sumAt } from './natural-region.js';
import type { Sample } from './sample.js';

/** With under 10 observations for each coefficient it is the sample that fails, and limits would hide that. */
export function isTooShort({ names }: Layout, { observations }: Sample): boolean {
  return observations < 10 * names.length;
}

/** Restrictions that the user chose are never added to. The two models left out have regions with curved sides. */
export function mayConfine(layout: Layout, { constraints = [] }: Problem, sample: Sample): boolean {
  const { bounded, figarch, component } = layout.spec;
  return constraints.length === 0 && !bounded && !figarch && !component && !isTooShort(layout, sample);
}

/**
 * The highest maximum within the natural region, if the free searches failed by leaving it. It does not count if some
 * coefficient is not identified there, or if it is below a simpler model's maximum. `starts` are in the search's units.
 */
export function confinedMaximum(
  layout: Layout,
  problem: Problem,
  free: readonly Climb[],
  starts: readonly (readonly number[])[],
  climb: (start: readonly number[], problem: Problem) => Climb | undefined,
): Climb | undefined {
  const limits = naturalLimits(layout);
  const failure = highest(free);
  if (!failure || isWithin(limits, failure.parameters)) return undefined;
  const passed = free.flatMap(({ log }) => log.findLast(({ parameters }) => isWithin(limits, parameters)) ?? []);
  const nearest = passed.sort((a, b) => b.value - a.value).slice(0, 1);
  const within = confine(problem, limits);
  const confined = [...nearest.map(({ parameters }) => parameters), ...starts].flatMap(
    (start) => climb(start, within) ?? [],
  );
  const best = highest(confined.filter(({ converged }) => converged));
  if (!best) return undefined;
  // A free maximum close by, which every other start missed, is better than a held one.
  const released = heldLimits(limits, best).length > 0 ? climb(best.parameters, problem) : best;
  const floor = Math.max(...confined.map(({ value }) => value), ...free.map((each) => each.highestSensible)) - MARGIN;
  const isSound = ({ converged, outcome, value }: Climb) => converged && outcome !== 'flat' && value >= floor;
  if (released && isSound(released)) return released;
  return isSound(best) ? { ...best, freeFailure: failure } : undefined;
}

/** The warning that goes with a confined maximum. `b` is that maximum in the user's units. */
export function restrictionWarning(layout: Layout, estimate: Estimate, b: readonly number[]): string | undefined {
  const { parameters } = estimate.freeFailure ?? {};
  if (!parameters) return undefined;
  const limits = naturalLimits(layout);
  const nameOf = ({ indices }: Limit) => indices.map((index) => fullName(layout.names[index])).join(' + ');
  const strayed = brokenLimits(limits, parameters).map((limit) => {
    if (layout.archm.some(({ index }) => index === limit.indices[0])) return `${nameOf(limit)} growing in size`;
    return `${nameOf(limit)} ${sumAt(limit, parameters) < limit.least ? `below ${limit.least}` : `above ${limit.most}`}`;
  });
  const held = heldLimits(limits, estimate).map((limit) => {
    const value = sumAt(limit, b);
    return `${nameOf(limit)} at ${limit.indices.length > 1 ? Math.round(value) : +value.toPrecision(6)}`;
  });
  return `the unrestricted log likelihood has no maximum that the search could find: it keeps rising with ${listNames(strayed)}. These estimates are the maximum within the model's natural region, which holds ${listNames(held)}. The standard errors take that as given`;
}
