import { gammaCdf, gammaDensity, gammaQuantile, gammaTail, gammaTailQuantile } from './gamma.js';

export function chiSquaredDensity(x: number, df: number): number {
  return gammaDensity(x / 2, df / 2) / 2;
}

export function chiSquaredCdf(x: number, df: number): number {
  return gammaCdf(x / 2, df / 2);
}

export function chiSquaredTail(x: number, df: number): number {
  return gammaTail(x / 2, df / 2);
}

export function chiSquaredQuantile(probability: number, df: number): number {
  return 2 * gammaQuantile(probability, df / 2);
}

export function chiSquaredTailQuantile(probability: number, df: number): number {
  return 2 * gammaTailQuantile(probability, df / 2);
}
