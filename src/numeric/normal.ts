import { incompleteGamma, upperFraction } from './incomplete-gamma.js';

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / ROOT_TWO_PI;
}

/** P(Z > z) */
export function normalTail(z: number): number {
  const smaller = incompleteGamma((z * z) / 2, 0.5, true) / 2;
  return z < 0 ? 1 - smaller : smaller;
}

export function normalCdf(z: number): number {
  return normalTail(-z);
}

/** ln P(Z < z), which stays finite where the probability underflows. */
export function logNormalCdf(z: number): number {
  if (!(z < -2)) return Math.log1p(-normalTail(z));
  const half = (z * z) / 2;
  return half === Number.POSITIVE_INFINITY
    ? -half
    : Math.log((-z * upperFraction(half, 0.5)) / (2 * ROOT_TWO_PI)) - half;
}

export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0.5) return 0;
  if (probability === 0) return Number.NEGATIVE_INFINITY;
  // Abramowitz and Stegun's 26.2.23 is good to 5e-4, and each of Halley's steps triples the digits.
  const t = Math.sqrt(-2 * Math.log(probability));
  let z = (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;
  for (let step = 0; step < 2; step++) {
    const newton = (normalCdf(z) - probability) / normalDensity(z);
    z -= newton / (1 + (z * newton) / 2);
  }
  return z;
}
