/** One-step forecasts of the mean, the variance and the value at risk, from one model or from rolling refits. */
import { type ArchData, type ArchModel, innovationsOf, predictArch } from '../../models/univariate/index.js';
import { type Batch, inBatches, sliceData, type Window } from './batch.js';
import { runBatches } from './pool.js';

/** By position in the data, with NaN where there is no forecast. */
export interface OneStep {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  readonly valueAtRisk: Float64Array;
}

export function oneStep(model: ArchModel, data: ArchData, probability: number): OneStep {
  const { mean, variance } = predictArch(model, data);
  const quantile = innovationsOf(model).quantile(probability);
  return { mean, variance, valueAtRisk: mean.map((centre, at) => centre + quantile * Math.sqrt(variance[at])) };
}

export interface RefitPlan extends Omit<Batch, 'windows'> {
  /** Observations in each fit, or in the first if `recursive`. */
  readonly window: number;
  /** Forecasts made from each fit. */
  readonly refit: number;
  readonly recursive: boolean;
  readonly probability: number;
  readonly processors: number;
  onProgress(done: number, total: number): void;
}

export interface Refitted extends OneStep {
  readonly fits: number;
  readonly failures: { readonly window: Window; readonly problem: string }[];
  /** The warning of each fit that was held to its model's natural region. */
  readonly restrictions: string[];
  /** 1 at each forecast whose own fit failed. */
  readonly stale: Float64Array;
}

/**
 * Forecasts each period from a fit that ends before it. The coefficients and the priming value both come from the
 * window alone. Where a fit fails, the last good one is kept, as it would have been at the time.
 */
export async function refittedForecasts(data: ArchData, plan: RefitPlan): Promise<Refitted> {
  const { spec, options, cold, window, refit } = plan;
  const { length } = data.y;
  const windows = Array.from({ length: Math.ceil((length - window) / refit) }, (_, at): Window => {
    return [plan.recursive ? 0 : at * refit, at * refit + window];
  });
  const [mean, variance, valueAtRisk, stale] = [0, 1, 2, 3].map(() => new Float64Array(length).fill(Number.NaN));
  const result: Refitted = { mean, variance, valueAtRisk, stale, fits: windows.length, failures: [], restrictions: [] };
  let model: ArchModel | undefined;
  let done = 0;
  for await (const attempts of runBatches(data, inBatches({ spec, options, cold, windows }), plan.processors)) {
    for (const fit of attempts) {
      const [start, end] = windows[done++];
      if (fit.converged) model = fit;
      else result.failures.push({ window: [start, end], problem: fit.problem ?? 'convergence not achieved' });
      if (fit.converged && fit.restricted) result.restrictions.push(fit.restricted);
      stale.fill(Number(!fit.converged), end, end + refit);
      if (!model) continue;
      const found = oneStep(model, sliceData(data, [start, end + refit]), plan.probability);
      for (const name of ['mean', 'variance', 'valueAtRisk'] as const) {
        result[name].set(found[name].subarray(end - start), end);
      }
    }
    plan.onProgress(done, windows.length);
  }
  return result;
}
