import { packedSize, pullBackCorrelation, toCorrelation } from '../packed.js';
import {
  adjustmentParameters,
  areAdmissible,
  correlationCount,
  correlationMatrix,
  correlationParameters,
  pullBackCorrelationMatrix,
} from './ccc.js';
import type { Adjoints, Pass, Process } from './process.js';

/**
 * Tse and Tsui's varying conditional correlation, for m series:
 *
 *     R[t] = w R + l1 Psi[t-1] + l2 R[t-1]        w = 1 - l1 - l2
 *
 * Psi[t-1] is the Pearson correlation of the m + 1 vectors z before t. The Pearson correlation of the whole sample,
 * which is the priming, stands for R[0], and for Psi in the first m + 2 observations: as in Stata, that is one
 * observation longer than it takes to fill the window.
 */
export function vcc(names: readonly string[]): Process {
  const series = names.length;
  return {
    yields: 'correlation',
    parameters: [...correlationParameters(names), ...adjustmentParameters('lambda1', 'lambda2')],
    prime(shocks) {
      const window = new Window(series);
      window.measure(shocks, 0, shocks.length / series);
      return window.correlations;
    },
    forward,
    backward,
  };
}

/** The Pearson correlation of a run of vectors, and its adjoint. */
class Window {
  readonly correlations: Float64Array;
  private readonly products: Float64Array;
  private readonly byProducts: Float64Array;
  private readonly means: Float64Array;
  private readonly centred: Float64Array;

  constructor(private readonly series: number) {
    this.correlations = new Float64Array(packedSize(series));
    this.products = new Float64Array(packedSize(series));
    this.byProducts = new Float64Array(packedSize(series));
    this.means = new Float64Array(series);
    this.centred = new Float64Array(series);
  }

  /** An unknown vector counts with mean zero and the covariance in `expected`. */
  measure(shocks: Float64Array, from: number, to: number, expected?: Float64Array): void {
    const { series, products, means, centred } = this;
    const size = products.length;
    const count = to - from;
    let known = to;
    while (known > from && Number.isNaN(shocks[(known - 1) * series])) known--;
    for (let i = 0; i < series; i++) {
      let sum = 0;
      for (let t = from; t < known; t++) sum += shocks[t * series + i];
      means[i] = sum / count;
    }
    for (let cell = 0; cell < size; cell++) products[cell] = 0;
    for (let t = from; t < to; t++) {
      for (let i = 0, cell = 0; i < series; i++) {
        const value = (t < known ? shocks[t * series + i] : 0) - means[i];
        centred[i] = value;
        for (let j = 0; j <= i; j++) products[cell++] += value * centred[j];
      }
      if (t < known || !expected) continue;
      for (let cell = 0; cell < size; cell++) products[cell] += (1 - 1 / count) * expected[t * size + cell];
    }
    // A series that stands still through the window, as in a trading halt, is uncorrelated with the others.
    for (let i = 0; i < series; i++) {
      const diagonal = packedSize(i) + i;
      if (products[diagonal] < STILL) products[diagonal] = Number.POSITIVE_INFINITY;
    }
    toCorrelation(products, 0, series, this.correlations, 0);
  }

  /** Follows `measure` over the same run. Deviations sum to zero, so nothing flows back through the means. */
  pullBack(adjoint: Float64Array, weight: number, shocks: Float64Array, from: number, to: number, into: Float64Array) {
    const { series, byProducts, means, centred } = this;
    pullBackCorrelation(this.products, series, adjoint, byProducts);
    for (let at = from * series; at < to * series; at += series) {
      for (let i = 0, cell = 0; i < series; i++) {
        const value = weight * (shocks[at + i] - means[i]);
        centred[i] = value;
        let sum = 0;
        for (let j = 0; j <= i; j++, cell++) {
          sum += byProducts[cell] * centred[j];
          into[at + j] += byProducts[cell] * value;
        }
        into[at + i] += sum;
      }
    }
  }
}

/** A sum of squared deviations of standardised residuals that is only rounding error. */
const STILL = 1e-24;

function forward({ series, age, parameters, shocks, priming, matrices }: Pass): boolean {
  const size = packedSize(series);
  const [lambda1, lambda2] = parameters.subarray(correlationCount(series));
  const weight = 1 - lambda1 - lambda2;
  if (!areAdmissible(lambda1, lambda2)) return false;
  const target = correlationMatrix(parameters, series);
  const window = new Window(series);
  const width = series + 1;
  for (let t = 0; t < age.length; t++) {
    const at = t * size;
    if (age[t] > width) window.measure(shocks, t - width, t, matrices);
    const news = age[t] > width ? window.correlations : priming;
    for (let cell = 0; cell < size; cell++) {
      const previous = age[t] === 0 ? priming[cell] : matrices[at - size + cell];
      matrices[at + cell] = weight * target[cell] + lambda1 * news[cell] + lambda2 * previous;
    }
  }
  return true;
}

function backward({ series, age, parameters, shocks, priming, matrices }: Pass, adjoints: Adjoints): void {
  const size = packedSize(series);
  const first = correlationCount(series);
  const [lambda1, lambda2] = parameters.subarray(first);
  const target = correlationMatrix(parameters, series);
  const window = new Window(series);
  const width = series + 1;
  const current = new Float64Array(size);
  const byIntercept = new Float64Array(size);
  const byPriming = new Float64Array(size);
  let byLambda1 = 0;
  let byLambda2 = 0;
  for (let t = age.length - 1; t >= 0; t--) {
    const at = t * size;
    const full = age[t] > width;
    if (full) window.measure(shocks, t - width, t);
    const news = full ? window.correlations : priming;
    for (let cell = 0; cell < size; cell++) {
      const adjoint = adjoints.matrices[at + cell] + lambda2 * current[cell];
      current[cell] = adjoint;
      byIntercept[cell] += adjoint;
      byLambda1 += adjoint * (news[cell] - target[cell]);
      byLambda2 += adjoint * ((age[t] === 0 ? priming[cell] : matrices[at - size + cell]) - target[cell]);
      if (!full) byPriming[cell] += adjoint * (age[t] === 0 ? lambda1 + lambda2 : lambda1);
    }
    if (full) window.pullBack(current, lambda1, shocks, t - width, t, adjoints.shocks);
    if (age[t] === 0) current.fill(0);
  }
  window.measure(shocks, 0, age.length);
  window.pullBack(byPriming, 1, shocks, 0, age.length, adjoints.shocks);
  pullBackCorrelationMatrix(byIntercept, 1 - lambda1 - lambda2, series, adjoints.parameters);
  adjoints.parameters[first] += byLambda1;
  adjoints.parameters[first + 1] += byLambda2;
}
