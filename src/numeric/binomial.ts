import { betaCdf, betaTail } from './beta.js';

/** The chance of at most `count` successes in `trials`, each of which succeeds with probability `p`. */
export function binomialAtMost(trials: number, count: number, p: number): number {
  return count < 0 ? 0 : count >= trials ? 1 : betaTail(p, count + 1, trials - count);
}

export function binomialAtLeast(trials: number, count: number, p: number): number {
  return count <= 0 ? 1 : count > trials ? 0 : betaCdf(p, count, trials - count + 1);
}
