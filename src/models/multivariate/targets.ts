import { fail, RC } from '../../errors.js';
import { factorise, meanOuterProduct, packedSize, toCorrelation } from './packed.js';
import { correlationCells, correlationMatrix } from './processes/ccc.js';
import type { Surface } from './search.js';
import type { Structure } from './structure.js';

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

/** Whether R is positive definite. A dynamic model can keep every H[t] in a sample so without that. */
export function hasValidTarget({ firstShared, layouts }: Structure, b: readonly number[]): boolean {
  const series = layouts.length;
  return (
    factorise(correlationMatrix(b.slice(firstShared), series), 0, series, new Float64Array(packedSize(series))) > 0
  );
}
