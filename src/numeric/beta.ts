import { poissonTerm } from './incomplete-gamma.js';
import { positiveQuantile } from './roots.js';

type IncompleteBeta = (x: number, a: number, b: number, regularized: boolean, upper: boolean) => number;
let incompleteBeta: IncompleteBeta | undefined;

function validShapes(a: number, b: number): boolean {
  return a > 0 && b > 0 && Number.isFinite(a + b);
}

/** The probability above or below the x whose odds x / (1 - x) are given. Odds keep their digits at both ends. */
export function betaAreaAtOdds(odds: number, a: number, b: number, upper: boolean): number {
  if (Number.isNaN(odds) || !validShapes(a, b)) return Number.NaN;
  if (odds <= 0) return upper ? 1 : 0;
  if (odds > 1) return betaAreaAtOdds(1 / odds, b, a, !upper);
  // Initialised on first use, as in gamma-function.ts.
  incompleteBeta ??= require('@stdlib/math-base-special-betainc') as IncompleteBeta;
  return incompleteBeta(odds / (1 + odds), a, b, true, upper);
}

export function betaOddsQuantile(probability: number, a: number, b: number, upper: boolean): number {
  return positiveQuantile((odds, above) => betaAreaAtOdds(odds, a, b, above), probability, upper, a / b);
}

/** x^a (1 - x)^b / B(a, b), as a ratio of Poisson terms, which stays accurate for large shapes. */
export function betaKernelAtOdds(odds: number, a: number, b: number): number {
  if (!validShapes(a, b)) return Number.NaN;
  const total = a + b;
  const terms = poissonTerm(total / (1 + 1 / odds), a) * poissonTerm(total / (1 + odds), b);
  return (terms * a * b) / (total * poissonTerm(total, total));
}

function oddsOf(x: number): number {
  return x >= 1 ? Number.POSITIVE_INFINITY : x / (1 - x);
}

export function betaDensity(x: number, a: number, b: number): number {
  if (!validShapes(a, b)) return Number.NaN;
  if (x < 0 || x > 1) return 0;
  if (x === 0) return b * 0 ** (a - 1);
  if (x === 1) return a * 0 ** (b - 1);
  return betaKernelAtOdds(oddsOf(x), a, b) / (x * (1 - x));
}

export function betaCdf(x: number, a: number, b: number): number {
  return betaAreaAtOdds(oddsOf(x), a, b, false);
}

export function betaTail(x: number, a: number, b: number): number {
  return betaAreaAtOdds(oddsOf(x), a, b, true);
}

export function betaQuantile(probability: number, a: number, b: number): number {
  return 1 / (1 + 1 / betaOddsQuantile(probability, a, b, false));
}

export function betaTailQuantile(probability: number, a: number, b: number): number {
  return 1 / (1 + 1 / betaOddsQuantile(probability, a, b, true));
}
