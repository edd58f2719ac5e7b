const LEVELS = 10;
/** Beyond this the substitutions below leave the range of a double. */
const REACH = 6;

/**
 * The integral of f, by Takahasi and Mori's (1974) double-exponential rule. An end may be infinite or an integrable
 * singularity. f must be smooth inside, so split the range at kinks; on an infinite range its scale should be near 1.
 */
export function integrate(f: (x: number) => number, from: number, to: number): number {
  if (from === to) return 0;
  if (from > to) return -integrate(f, to, from);
  if (!Number.isFinite(from) && !Number.isFinite(to)) return integrate(f, from, 0) + integrate(f, 0, to);

  const term = (t: number): number => {
    const stretch = Math.exp((Math.PI / 2) * Math.sinh(t));
    let weight = (Math.PI / 2) * Math.cosh(t) * stretch;
    let x = Number.isFinite(from) ? from + stretch : to - stretch;
    if (Number.isFinite(to - from)) {
      const square = stretch * stretch;
      x = t < 0 ? from + (to - from) / (1 + 1 / square) : to - (to - from) / (1 + square);
      weight = ((to - from) * Math.PI * Math.cosh(t)) / (square + 2 + 1 / square);
    }
    if (x === from || x === to) return 0;
    const value = weight * f(x);
    // Far out, a density that underflows times a factor that overflows is NaN where the product is negligible.
    return Number.isNaN(value) && Math.abs(t) > 1.5 ? 0 : value;
  };

  let total = term(0);
  let magnitude = Math.abs(total);
  let estimate = Number.NaN;
  for (let level = 0, spacing = 1; level <= LEVELS; level++, spacing /= 2) {
    for (let t = spacing; t <= REACH; t += level === 0 ? spacing : 2 * spacing) {
      const [left, right] = [term(-t), term(t)];
      total += left + right;
      magnitude += Math.abs(left) + Math.abs(right);
    }
    const previous = estimate;
    estimate = total * spacing;
    if (level >= 3 && !(Math.abs(estimate - previous) > 1e-11 * magnitude * spacing)) break;
  }
  return estimate;
}
