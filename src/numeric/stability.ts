/**
 * Whether every root of a polynomial that starts with 1 lies outside the unit circle, by the Schur-Cohn recursion.
 * A reflection coefficient within `margin` of 1 counts as a unit root.
 */
export function isStable(polynomial: readonly number[], margin = 0): boolean {
  let current = polynomial;
  for (let order = polynomial.length - 1; order > 0; order--) {
    const reflection = current[order];
    if (!(Math.abs(reflection) < 1 - margin)) return false;
    const old = current;
    current = old.slice(0, order).map((value, lag) => (value - reflection * old[order - lag]) / (1 - reflection ** 2));
  }
  return true;
}
