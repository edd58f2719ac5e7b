/** The root of f between low and high, to full precision, by Brent's (1973) method. NaN unless f changes sign. */
export function findRoot(f: (x: number) => number, low: number, high: number): number {
  let [previous, best] = [low, high];
  let [atPrevious, atBest] = [f(low), f(high)];
  if (!(Math.sign(atPrevious) * Math.sign(atBest) <= 0)) return Number.NaN;
  let [opposite, atOpposite] = [previous, atPrevious];
  let step = best - previous;
  let olderStep = step;
  for (;;) {
    if (Math.abs(atOpposite) < Math.abs(atBest)) {
      [previous, best, opposite] = [best, opposite, best];
      [atPrevious, atBest, atOpposite] = [atBest, atOpposite, atBest];
    }
    const tolerance = Number.EPSILON * Math.abs(best) + Number.MIN_VALUE;
    const half = (opposite - best) / 2;
    if (atBest === 0 || Math.abs(half) <= tolerance) return best;

    const secant = (atBest * (previous - best)) / (atBest - atPrevious);
    const otherSecant = (atBest * (opposite - best)) / (atBest - atOpposite);
    // Inverse quadratic interpolation is a blend of the two secant steps.
    const proposal =
      previous === opposite ? secant : (secant * atOpposite - otherSecant * atPrevious) / (atOpposite - atPrevious);
    const share = proposal / half;
    const trusted = share >= 0 && share < 1.5 && Math.abs(proposal) < Math.abs(olderStep) / 2;
    [olderStep, step] = trusted && Math.abs(olderStep) > tolerance ? [step, proposal] : [half, half];

    [previous, atPrevious] = [best, atBest];
    best += Math.abs(step) > tolerance ? step : Math.sign(half) * tolerance;
    atBest = f(best);
    if (Number.isNaN(atBest) || Number.isNaN(best)) return Number.NaN;
    if (Math.sign(atBest) === Math.sign(atOpposite)) {
      [opposite, atOpposite] = [previous, atPrevious];
      step = olderStep = best - previous;
    }
  }
}

/**
 * A quantile of a distribution on the positive numbers, where `area(x, upper)` is the probability above or below x.
 * It solves in the smaller tail, so that tiny probabilities keep their digits.
 */
export function positiveQuantile(
  area: (x: number, upper: boolean) => number,
  probability: number,
  upper: boolean,
  guess: number,
): number {
  if (probability > 0.5) return positiveQuantile(area, 1 - probability, !upper, guess);
  if (!(probability >= 0) || Number.isNaN(area(guess, upper))) return Number.NaN;
  if (probability === 0) return upper ? Number.POSITIVE_INFINITY : 0;
  const rising = (x: number): number => (area(x, upper) - probability) * (upper ? -1 : 1);
  const tooHigh = rising(guess) > 0;
  for (let near = guess; ; ) {
    const far = tooHigh ? near / 4 : near * 4;
    if (far === 0 || far === Number.POSITIVE_INFINITY) return far;
    if (rising(far) > 0 !== tooHigh) return findRoot(rising, near, far);
    near = far;
  }
}
