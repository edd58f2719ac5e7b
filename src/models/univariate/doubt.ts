/** When a maximum is not to be taken at its word. */
import type { Maximum } from '../../estimation/types.js';
import { type Layout, longestLag } from './layout.js';
import type { Sample } from './sample.js';
import { positionsWithRole } from './starts.js';

/** How far the maximum is above a regression with a constant variance, for each observation. */
function gainOf(sample: Sample, { value }: Maximum): number {
  return value / sample.totalWeight + (Math.log(2 * Math.PI * sample.variance) + 1) / 2;
}

/** Whether a higher maximum could well exist. The common models have only one when ARCH effects are plain to see. */
export function isDoubtful(layout: Layout, sample: Sample, maximum: Maximum, b: ArrayLike<number>): boolean {
  const weak = layout.terms.length > 0 && gainOf(sample, maximum) * sample.observations < 50;
  const loosePower = layout.power !== undefined && sample.observations < 1000;
  return weak || loosePower || isAmbiguous(layout, sample, maximum, b);
}

/**
 * Whether the model or its estimates `b` are of a kind that has several maxima: terms that can stand in for each other,
 * unusual coefficients, or effects so strong that the mean must be wrong, as with a series in levels.
 */
export function isAmbiguous(layout: Layout, sample: Sample, maximum: Maximum, b: ArrayLike<number>): boolean {
  const commonRoot = layout.ar.length > 0 && layout.ma.length > 0;
  if (layout.terms.length === 0 && layout.vreg.length === 0) return commonRoot;
  if (gainOf(sample, maximum) > 0.4) return true;
  if (sample.observations >= 20_000) return false;
  const valuesOf = (role: 'news' | 'memory' | 'shift') => positionsWithRole(layout, role).map(({ index }) => b[index]);
  const interchangeable =
    commonRoot || longestLag(layout.terms) > 1 || !!layout.component || valuesOf('shift').length > 0;
  const unusual =
    valuesOf('news').some((value) => value < 0) || valuesOf('memory').some((value) => value < 0.5 || value >= 1);
  return interchangeable || unusual || maximum.onBound.some(Boolean);
}

/** The position of a weight of the variance in the mean so large that only a constant variance could bear it. */
export function runawayInMean({ archm }: Layout, { parameters }: Maximum): number | undefined {
  return archm.find(({ index }) => Math.abs(parameters[index]) > 20)?.index;
}

/** As its shape falls the GED becomes a spike, so on data with many equal values the likelihood has no maximum. */
export function isSpike({ spec, shapes }: Layout, parameters: readonly number[]): boolean {
  return spec.distribution === 'ged' && parameters[shapes[0]] < Math.log(0.1);
}

/** Withdraws the optimiser's verdict of convergence where the model shows it to be wrong. */
export function vetted(layout: Layout, maximum: Maximum): Maximum {
  const { shapes } = layout;
  const { outcome, onBound } = maximum;
  const spike = isSpike(layout, maximum.parameters);
  // Far out on that ridge, rounding makes a smooth likelihood look as if it had a corner.
  const ridge = outcome === 'kink' && runawayInMean(layout, maximum) !== undefined;
  if (spike || ridge) return { ...maximum, converged: false, outcome: 'stalled' };
  // A weight on its bound can leave another coefficient without effect. The distribution's parameters cannot.
  const unexplained = outcome === 'flat' && onBound.every((side, index) => !side || shapes.includes(index));
  return unexplained ? { ...maximum, converged: false } : maximum;
}
