/** The few functions that generated code calls. */
import { checkInterrupt } from '../interrupt.js';
import { OPERATORS } from './operators.js';

/** The coefficients of (1 - L)^d, p[i] = p[i-1] (i - 1 - d) / i, differentiated `order` times in d. */
function fractionalWeights(d: number, order: number, longest: number): Float64Array {
  const weights = new Float64Array(longest + 1);
  const lower = order > 0 ? fractionalWeights(d, order - 1, longest) : weights;
  weights[0] = +(order === 0);
  for (let lag = 1; lag <= longest; lag++) {
    weights[lag] = (weights[lag - 1] * (lag - 1 - d) - order * lower[lag - 1]) / lag;
  }
  return weights;
}

/** The sum of weights[lag] times the value `lag` rows ago, in a ring of mask + 1 values that starts at `offset`. */
function convolve(weights: Float64Array, memory: Float64Array, offset: number, mask: number, clock: number): number {
  let even = 0;
  let odd = 0;
  let lag = 1;
  // Two sums, so that each addition need not wait for the last.
  for (; lag + 1 < weights.length; lag += 2) {
    odd += weights[lag] * memory[offset + ((clock - lag) & mask)];
    even += weights[lag + 1] * memory[offset + ((clock - lag - 1) & mask)];
  }
  if (lag < weights.length) odd += weights[lag] * memory[offset + ((clock - lag) & mask)];
  return even + odd;
}

/** Adds weight * row * row' to the lower triangle of `outer`. */
function addOuter(row: Float64Array, weight: number, outer: Float64Array): void {
  const size = row.length;
  for (let i = 0; i < size; i++) {
    const scaled = weight * row[i];
    if (scaled !== 0) for (let j = 0; j <= i; j++) outer[i * size + j] += scaled * row[j];
  }
}

export const RUNTIME = { OPERATORS, fractionalWeights, convolve, addOuter, checkInterrupt };
