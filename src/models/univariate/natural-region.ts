/**
 * Where a model's coefficients mean what its authors intended: shocks of either sign raise the variance, past variances
 * do not grow, and the ARMA filter is stable. No fit is held to this unless its free likelihood has no maximum.
 * The limits are in the search's units.
 */
import type { LinearConstraint, Maximum, Problem } from '../../estimation/types.js';
import type { Layout } from './layout.js';
import { positionsWithRole } from './starts.js';

/** least <= the sum of some coefficients <= most. */
export interface Limit {
  indices: number[];
  least: number;
  most: number;
}

export function naturalLimits(layout: Layout): Limit[] {
  const [news, memory] = (['news', 'memory'] as const).map((role) =>
    positionsWithRole(layout, role).map(({ index }) => index),
  );
  const notNegative = (...indices: number[]): Limit => ({ indices, least: 0, most: Infinity });
  const limits = [...news, ...memory].map((index) => notNegative(index));
  for (const { term, lag, indices } of layout.terms) {
    if (!term.thresholdOn) continue;
    const base = layout.terms.find((other) => other.term.name === term.thresholdOn && other.lag === lag);
    limits.push(notNegative(...(base ? [base.indices[0]] : []), indices[0]));
  }
  if (memory.length > 0) limits.push({ indices: memory, least: -Infinity, most: 1 });
  if (layout.scale !== 'log' && layout.het.length === 0) limits.push(notNegative(layout.varianceConstant));
  // With several AR or MA lags the stable region has curved sides, which are left open.
  const lone = [layout.ar, layout.ma].filter((lags) => lags.length === 1).flat();
  // As the variance turns constant, its weight in the mean can run away. At 1, doubling it moves the mean by one sd.
  for (const { index } of [...lone, ...layout.archm]) limits.push({ indices: [index], least: -1, most: 1 });
  return limits;
}

export function sumAt({ indices }: Limit, b: ArrayLike<number>): number {
  return indices.reduce((total, index) => total + b[index], 0);
}

export function brokenLimits(limits: readonly Limit[], parameters: readonly number[]): Limit[] {
  return limits.filter((limit) => sumAt(limit, parameters) < limit.least || sumAt(limit, parameters) > limit.most);
}

export function isWithin(limits: readonly Limit[], parameters: readonly number[]): boolean {
  return brokenLimits(limits, parameters).length === 0;
}

/** The problem with the limits added to its own bounds. */
export function confine(problem: Problem, limits: readonly Limit[]): Problem {
  const { names, bounds } = problem;
  const lower = names.map((_, index) => bounds?.lower[index] ?? -Infinity);
  const upper = names.map((_, index) => bounds?.upper[index] ?? Infinity);
  const inequalities: LinearConstraint[] = [];
  for (const { indices, least, most } of limits) {
    if (indices.length === 1) {
      const [index] = indices;
      [lower[index], upper[index]] = [Math.max(lower[index], least), Math.min(upper[index], most)];
      continue;
    }
    const weights = (sign: number) => names.map((_, index) => (indices.includes(index) ? sign : 0));
    if (least > -Infinity) inequalities.push({ weights: weights(1), value: least });
    if (most < Infinity) inequalities.push({ weights: weights(-1), value: -most });
  }
  return { ...problem, bounds: { lower, upper }, inequalities };
}

/** The limits that a confined maximum rests on. */
export function heldLimits(limits: readonly Limit[], { parameters }: Maximum): Limit[] {
  return limits.filter((limit) =>
    [limit.least, limit.most].some((end) => Math.abs(sumAt(limit, parameters) - end) < 1e-13),
  );
}
