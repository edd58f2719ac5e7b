import { poissonTerm } from './incomplete-gamma.js';
import { positiveQuantile } from './roots.js';

/** Enough for both shapes up to about 1e15. */
const MOST_TERMS = 1_000_000;

function validShapes(a: number, b: number): boolean {
  return a > 0 && b > 0 && Number.isFinite(a + b);
}

/** The probability above or below the x whose odds x / (1 - x) are given. Odds keep their digits at both ends. */
export function betaAreaAtOdds(odds: number, a: number, b: number, upper: boolean): number {
  if (Number.isNaN(odds) || !validShapes(a, b)) return Number.NaN;
  if (odds <= 0) return upper ? 1 : 0;
  if (odds === Number.POSITIVE_INFINITY) return upper ? 0 : 1;
  // The fraction converges quickly only on the near side of the mean.
  const mirrored = odds > (a + 1) / (b + 1);
  const area = mirrored ? lowerArea(1 / odds, b, a) : lowerArea(odds, a, b);
  return upper === mirrored ? area : 1 - area;
}

/** DiDonato and Morris's (1992) continued fraction, which does not cancel when one shape is huge, by Lentz's method. */
function lowerArea(odds: number, a: number, b: number): number {
  const x = odds / (1 + odds);
  const lead = (a - b * odds) / (1 + odds) + 1;
  let fraction = (a * lead) / (a + 1);
  let forward = fraction;
  let backward = 0;
  for (let m = 1, change = 0; Math.abs(change - 1) > 2 * Number.EPSILON; m++) {
    if (m > MOST_TERMS) return Number.NaN;
    const part = (m * (b - m) * x) / (a + 2 * m - 1);
    const numerator = (part * (a + m - 1) * (a + b + m - 1) * x) / (a + 2 * m - 1);
    const denominator = m + part + ((a + m) * (lead + m * (2 - x))) / (a + 2 * m + 1);
    backward = 1 / (denominator + numerator * backward);
    forward = denominator + numerator / forward;
    change = forward * backward;
    fraction *= change;
  }
  return Math.min(1, betaKernelAtOdds(odds, a, b) / fraction);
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
