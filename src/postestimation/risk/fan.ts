/** The distribution of y over the periods ahead, from simulated paths. */
import { checkInterrupt } from '../../interrupt.js';
import { type ArchData, type ArchModel, type Future, simulateArch } from '../../models/univariate/index.js';
import { quantile } from '../../numeric/summary.js';

export interface FanRequest {
  readonly history: ArchData;
  readonly future: Future;
  readonly horizon: number;
  readonly paths: number;
  readonly probabilities: readonly number[];
  /** One standardized shock. */
  draw(): number;
}

/** Each array has one value a step. */
export interface Fan {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  readonly errorVariance: Float64Array;
  /** The standard error that the simulation leaves in `variance`. */
  readonly varianceError: Float64Array;
  /** One array for each of the probabilities. */
  readonly quantiles: Float64Array[];
  /** Paths that ended early because their variance stopped being positive and finite. */
  readonly lost: number;
}

/** Paths are made in groups of about this many values, so that only y is ever held for all of them. */
const VALUES_IN_GROUP = 500_000;
/** Odd, so that a run has a middle. With very many paths there is little noise to remove, and runs are of one. */
const SHOCKS_IN_RUN = 15;

/** Welford's running mean and variance. */
class Running {
  count = 0;
  mean = Number.NaN;
  private squares = 0;

  add(value: number): void {
    if (this.count++ === 0) this.mean = value;
    const deviation = value - this.mean;
    this.mean += deviation / this.count;
    this.squares += deviation * (value - this.mean);
  }

  get variance(): number {
    return this.squares / (this.count - 1);
  }
}

/**
 * One shock for each path, spread evenly over the distribution: the middle one of each run in a larger sorted sample.
 * A period's own shock is independent of the path up to it, so these can stand in for it. That takes most of the noise
 * out of the quantiles.
 */
function evenShocks(paths: number, draw: () => number): Float64Array {
  const run = paths > VALUES_IN_GROUP ? 1 : SHOCKS_IN_RUN;
  const sorted = new Float64Array(paths * run).map(draw).sort();
  return new Float64Array(paths).map((_, path) => sorted[path * run + (run - 1) / 2]);
}

export function simulateFan(model: ArchModel, request: FanRequest): Fan {
  const { history, future, horizon, paths, draw } = request;
  // y is its conditional mean plus a shock that is uncorrelated with it. Taking moments of the two parts is less noisy.
  const steps = Array.from({ length: horizon }, () => ({
    y: new Float64Array(paths),
    mean: new Running(),
    variance: new Running(),
  }));
  const lastShocks = evenShocks(paths, draw);
  const group = Math.ceil(Math.max(VALUES_IN_GROUP, history.y.length) / horizon);
  for (let made = 0; made < paths; made += group) {
    checkInterrupt();
    const count = Math.min(group, paths - made);
    const { y, variance, shock } = simulateArch(model, { length: horizon, paths: count, draw, history, future });
    for (const [ahead, step] of steps.entries()) {
      for (let path = made, at = ahead; at < y.length; path++, at += horizon) {
        if (!Number.isFinite(y[at])) continue;
        const mean = y[at] - shock[at];
        step.y[step.mean.count] = mean + Math.sqrt(variance[at]) * lastShocks[path];
        step.mean.add(mean);
        step.variance.add(variance[at]);
      }
    }
  }
  const sorted = steps.map(({ y, mean }) => {
    checkInterrupt();
    return y.subarray(0, mean.count).sort();
  });
  return {
    mean: Float64Array.from(steps, ({ mean }) => mean.mean),
    variance: Float64Array.from(steps, ({ variance }) => variance.mean),
    errorVariance: Float64Array.from(steps, ({ mean, variance }) => mean.variance + variance.mean),
    varianceError: Float64Array.from(steps, ({ variance }) => Math.sqrt(variance.variance / variance.count)),
    quantiles: request.probabilities.map((probability) =>
      Float64Array.from(sorted, (values) => (values.length > 0 ? quantile(values, probability) : Number.NaN)),
    ),
    lost: paths - steps[horizon - 1].mean.count,
  };
}
