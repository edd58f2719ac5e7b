import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { isMissing } from '../../numeric/missing.js';
import { normalDensity } from '../../numeric/normal.js';
import { percentile, variance } from '../../numeric/summary.js';

interface Kernel {
  /** The weight is 0 from this many bandwidths away. */
  readonly reach: number;
  weight(distance: number): number;
}

/** By pattern, at Stata's scales: its `epanechnikov` has unit variance, and `epan2` is the one on [-1, 1]. */
export const KERNELS: Readonly<Record<string, Kernel>> = {
  EPanechnikov: { reach: Math.sqrt(5), weight: (z) => (0.75 * (1 - (z * z) / 5)) / Math.sqrt(5) },
  epan2: { reach: 1, weight: (z) => 0.75 * (1 - z * z) },
  BIweight: { reach: 1, weight: (z) => (15 / 16) * (1 - z * z) ** 2 },
  COSine: { reach: 0.5, weight: (z) => 1 + Math.cos(2 * Math.PI * z) },
  GAUssian: { reach: 9, weight: normalDensity },
  PARzen: { reach: 1, weight: (z) => (z <= 0.5 ? 4 / 3 - 8 * z * z + 8 * z ** 3 : (8 * (1 - z) ** 3) / 3) },
  RECtangle: { reach: 1, weight: () => 0.5 },
  TRIangle: { reach: 1, weight: (z) => 1 - z },
};

/** Silverman's rule: h = 0.9 min(sd, IQR / 1.349) n^(-1/5). The sd alone serves where the quartiles are equal. */
export function usualBandwidth(sorted: Float64Array): number {
  const deviation = Math.sqrt(variance(sorted));
  const spread = (percentile(sorted, 75) - percentile(sorted, 25)) / 1.349;
  if (!(deviation > 0)) fail(RC.badData, 'a density needs values that vary', 'Or give its bandwidth in bwidth().');
  return (0.9 * Math.min(deviation, spread || deviation)) / sorted.length ** 0.2;
}

/** f(x) = sum K((x - x[i]) / h) / (n h), at each point. `kernel` is a full lower-case name. */
export function kernelDensity(
  sorted: Float64Array,
  points: Float64Array,
  bandwidth: number,
  kernel = 'epanechnikov',
): Float64Array {
  const [[, { reach, weight }]] = Object.entries(KERNELS).filter(([pattern]) => pattern.toLowerCase() === kernel);
  return points.map((point) => {
    checkInterrupt();
    if (isMissing(point)) return Number.NaN;
    let at = 0;
    for (let high = sorted.length; at < high; ) {
      const middle = (at + high) >>> 1;
      if ((point - sorted[middle]) / bandwidth >= reach) at = middle + 1;
      else high = middle;
    }
    let total = 0;
    for (; at < sorted.length; at++) {
      const distance = (sorted[at] - point) / bandwidth;
      if (distance >= reach) break;
      total += weight(Math.abs(distance));
    }
    return total / (sorted.length * bandwidth);
  });
}
