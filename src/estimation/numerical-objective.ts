import { dot } from '../numeric/matrix.js';
import { sum } from '../numeric/summary.js';
import { typicalSize } from './surface.js';
import type { Objective } from './types.js';

/**
 * An objective for a likelihood without analytic scores. `contributions` writes each observation's log likelihood,
 * or NaN anywhere if the point is infeasible. The scores are central differences.
 */
export function fromContributions(
  observations: number,
  contributions: (parameters: Float64Array, out: Float64Array) => void,
): Objective {
  const centre = new Float64Array(observations);
  const below = new Float64Array(observations);
  const scores: Float64Array[] = [];

  const evaluate = (parameters: Float64Array, out: Float64Array): number => {
    contributions(parameters, out);
    return sum(out);
  };

  /** Differences on one side where the other is infeasible. */
  const difference = (parameters: Float64Array, index: number, step: number, score: Float64Array): void => {
    const value = parameters[index];
    const upward = Number.isFinite(evaluate(parameters.with(index, value + step), score));
    const downward = Number.isFinite(evaluate(parameters.with(index, value - step), below));
    const width = (upward ? value + step : value) - (downward ? value - step : value);
    const [high, low] = [upward ? score : centre, downward ? below : centre];
    for (let row = 0; row < observations; row++) score[row] = (high[row] - low[row]) / width;
  };

  const steps: number[] = [];
  const gradient = (parameters: Float64Array, out: Float64Array): number => {
    const value = evaluate(parameters, centre);
    if (!Number.isFinite(value)) return Number.NaN;
    parameters.forEach((parameter, index) => {
      scores[index] ??= new Float64Array(observations);
      const score = scores[index];
      steps[index] ??= 1e-6 * Math.max(Math.abs(parameter), 1e-2);
      // The step should be near a thousandth of a standard error, which only the scores themselves can tell.
      for (let attempt = 0; attempt < 3; attempt++) {
        difference(parameters, index, steps[index], score);
        const wanted = Math.min(1e-3 / Math.sqrt(dot(score, score)), 1e-4 * typicalSize(parameter));
        if (wanted > steps[index] / 4 && wanted < steps[index] * 4) break;
        steps[index] = Math.max(wanted || steps[index] / 100, 1e-10 * Math.abs(parameter));
      }
      out[index] = sum(score);
    });
    return value;
  };

  return {
    value: (parameters) => evaluate(parameters, centre),
    gradient,
    outerProduct(parameters, out, outer) {
      const value = gradient(parameters, out);
      for (let row = 0; row < parameters.length && !Number.isNaN(value); row++) {
        for (let column = 0; column <= row; column++) {
          outer[row * parameters.length + column] = dot(scores[row], scores[column]);
        }
      }
      return value;
    },
  };
}
