import { fisherTail, fisherTailQuantile } from './fisher.js';
import { poissonTerm } from './incomplete-gamma.js';
import { normalDensity, normalQuantile, normalTail } from './normal.js';

// Student's t with its usual variance df / (df - 2). Its square is F(1, df).

/** From here on t is the normal to double precision. */
const NORMAL_DF = 1e17;

export function studentDensity(t: number, df: number): number {
  if (df > NORMAL_DF) return normalDensity(t);
  if (!(df > 0)) return Number.NaN;
  // Gamma((df + 1) / 2) / Gamma(df / 2) as a ratio of Poisson terms, which does not cancel at large df.
  const half = df / 2;
  const atZero = (poissonTerm(half, half) / poissonTerm(half, half + 0.5)) * (df / (df + 1));
  return atZero * normalDensity(0) * Math.exp(-(half + 0.5) * Math.log1p((t * t) / df));
}

/** P(T > t) */
export function studentTail(t: number, df: number): number {
  if (df > NORMAL_DF) return normalTail(t);
  const smaller = fisherTail(t * t, 1, df) / 2;
  return t < 0 ? 1 - smaller : smaller;
}

export function studentCdf(t: number, df: number): number {
  return studentTail(-t, df);
}

export function studentQuantile(probability: number, df: number): number {
  if (df > NORMAL_DF) return normalQuantile(probability);
  const size = Math.sqrt(fisherTailQuantile(2 * Math.min(probability, 1 - probability), 1, df));
  return probability < 0.5 ? -size : size;
}
