/** The bounds and linear constraints that a spec implies, in the user's units. */
import type { Bounds, LinearConstraint } from '../../estimation/types.js';
import { freeShapes } from './distributions/index.js';
import type { Layout } from './layout.js';

/** Towards 0 a power model becomes a log model, and its other coefficients run away. */
const POWER_RANGE = [0.1, 10] as const;

/** Apart from TSP's, these only mark where the model stops being defined. The fit reports any that it ends on. */
export function boundsOf(layout: Layout): Bounds & { lower: number[]; upper: number[] } {
  const lower = layout.names.map(() => -Infinity);
  const upper = layout.names.map(() => Infinity);
  const limit = (index: number | undefined, range: readonly [number, number] | undefined) => {
    if (index !== undefined && range) [lower[index], upper[index]] = range;
  };
  for (const { term, indices } of layout.terms) {
    for (const [position, { range }] of term.coefficients.entries()) limit(indices[position], range);
  }
  for (const [position, { range }] of freeShapes(layout.spec).entries()) limit(layout.shapes[position], range);
  limit(layout.power, POWER_RANGE);
  limit(layout.fraction, [0, 1]);
  for (const index of layout.presample) limit(index, [0, Infinity]);

  const { bounded } = layout.spec;
  if (bounded) {
    for (const { indices } of layout.terms) limit(indices[0], [0, 1]);
    limit(layout.varianceConstant, [0, Infinity]);
    for (const { index } of bounded.relax ? [] : layout.archm) limit(index, [0, 1]);
    for (const index of bounded.relax ? [] : layout.vreg) limit(index, [0, Infinity]);
  }
  return { lower, upper, step: bounded?.nozero ? 'shorten' : 'cut' };
}

/** Each coefficient's weight in the persistence of a model with arch, tarch and garch terms and symmetric shocks. */
export function persistenceWeights(layout: Layout): number[] {
  const weights = layout.names.map(() => 0);
  for (const { term, indices } of layout.terms) weights[indices[0]] = term.name === 'tarch' ? 0.5 : 1;
  return weights;
}

export function integratedConstraint(layout: Layout): LinearConstraint {
  return { weights: persistenceWeights(layout), value: 1, label: 'integrated' };
}

/** c / (1 - persistence) = variance, which is linear in the coefficients. */
export function targetConstraint(layout: Layout, variance: number): LinearConstraint {
  const weights = persistenceWeights(layout).map((weight) => weight * variance);
  weights[layout.varianceConstant] = 1;
  return { weights, value: variance, label: 'target' };
}
