import { checkInterrupt } from '../../interrupt.js';
import type { Vector } from '../../numeric/matrix.js';
import { ArmaFilter } from './filter.js';
import { type ArimaData, type ArimaSpec, armaPolynomials, structuralMean } from './model.js';

/** Fills `out` with the log likelihood of each observed period, given the ones before. NaN where infeasible. */
export function logLikelihoods(spec: ArimaSpec, data: ArimaData, parameters: Vector, out: Float64Array): void {
  checkInterrupt();
  const sigma = parameters[parameters.length - 1];
  const polynomials = armaPolynomials(spec, parameters);
  let filter = sigma > 0 ? ArmaFilter.start(polynomials, spec.conditional) : undefined;
  if (!filter) {
    out.fill(Number.NaN);
    return;
  }
  let variance = Number.NaN;
  let logScale = 0;
  for (let period = 0, observed = 0; period < data.y.length; period++) {
    const disturbance = data.y[period] - structuralMean(spec, data, parameters, period);
    if (!Number.isNaN(disturbance)) {
      if (period > 0 && Number.isNaN(data.y[period - 1])) filter = filter.restartedAfterGap(polynomials);
      if (filter.variance !== variance) {
        variance = filter.variance;
        logScale = Math.log(2 * Math.PI * variance) + 2 * Math.log(sigma);
      }
      const error = (disturbance - filter.prediction) / sigma;
      out[observed++] = -0.5 * (logScale + (error * error) / variance);
    }
    filter.advance(disturbance);
  }
}
