import { betaAreaAtOdds, betaKernelAtOdds, betaOddsQuantile } from './beta.js';

// The F distribution: x df1 / df2 is the odds of a beta(df1 / 2, df2 / 2) variable.

export function fisherDensity(x: number, df1: number, df2: number): number {
  if (!(df1 > 0 && df2 > 0)) return Number.NaN;
  if (x <= 0) return x < 0 ? 0 : 0 ** (df1 - 2);
  return betaKernelAtOdds((x * df1) / df2, df1 / 2, df2 / 2) / x;
}

export function fisherCdf(x: number, df1: number, df2: number): number {
  return betaAreaAtOdds((x * df1) / df2, df1 / 2, df2 / 2, false);
}

export function fisherTail(x: number, df1: number, df2: number): number {
  return betaAreaAtOdds((x * df1) / df2, df1 / 2, df2 / 2, true);
}

export function fisherQuantile(probability: number, df1: number, df2: number): number {
  return (betaOddsQuantile(probability, df1 / 2, df2 / 2, false) * df2) / df1;
}

export function fisherTailQuantile(probability: number, df1: number, df2: number): number {
  return (betaOddsQuantile(probability, df1 / 2, df2 / 2, true) * df2) / df1;
}
