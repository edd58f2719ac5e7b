import { addScaled, type Matrix, symmetrize } from '../numeric/matrix.js';
import { type Point, type Surface, typicalSize } from './surface.js';

/** Steps in conditional standard errors, near the sizes that balance rounding against truncation. */
const CENTRAL_STEP = 1e-4;
const FORWARD_STEP = 1e-5;

/**
 * Minus the Hessian: the objective's own, or differences of its gradient. `guide` is a rough curvature that
 * sizes the steps. Forward differences cost half as much as central ones and keep about 6 digits, not 9.
 */
export function informationAt(surface: Surface, point: Point, guide: Matrix | undefined, central: boolean): Matrix {
  if (surface.objective.hessian) {
    point.information ??= surface.at(point.position, 'hessian')?.information;
    if (point.information) return point.information;
  }
  const share = central ? CENTRAL_STEP : FORWARD_STEP;
  const rows = point.position.map((value, index) => {
    const size = typicalSize(value);
    const stepFor = (curvature: number): number =>
      Math.max(share * Math.min(1 / Math.sqrt(Math.abs(curvature)), size), 1e-11 * Math.abs(value));
    const expected = guide?.[index][index] || 1e4 / size ** 2;
    let row = differenceGradient(surface, point, index, stepFor(expected), central, expected);
    const misjudged = Math.abs(Math.log10(stepFor(row[index]) / stepFor(expected))) > 1.5;
    if (misjudged) row = differenceGradient(surface, point, index, stepFor(row[index]), central, row[index]);
    if (!point.outer?.[index][index] && Math.abs(row[index]) * size ** 2 < 1e-8 * (point.outer ? 100 : 1))
      row[index] = 0;
    return row;
  });
  return symmetrize(rows);
}

/** One row of minus the Hessian. It differences on one side at the edge of the feasible region, and never across a kink. */
function differenceGradient(
  surface: Surface,
  point: Point,
  index: number,
  wanted: number,
  central: boolean,
  expected: number,
): number[] {
  const shifted = (step: number): Point | undefined =>
    surface.at(point.position.with(index, point.position[index] + step));
  const slope = (from: Point | undefined, to: Point | undefined): number[] | undefined =>
    from &&
    to &&
    addScaled(from.gradient, -1, to.gradient).map((fall) => fall / (to.position[index] - from.position[index]));

  for (let step = wanted; step > wanted * 1e-5; step /= 30) {
    const above = shifted(step);
    const forward = slope(point, above);
    if (forward && !central && Math.abs(forward[index]) < 10 * Math.abs(expected)) return forward;
    const below = shifted(-step);
    const backward = slope(point, below);
    if (!forward || !backward) {
      const only = forward ?? backward;
      if (only) return only;
      continue;
    }
    const both = slope(below, above) ?? forward;
    if (Math.abs(forward[index] - backward[index]) <= 0.01 * Math.abs(both[index])) return both;
    // The gradient jumps within one step of here. Beyond the jump, on either side, the surface is smooth again.
    const beyond = [slope(above, shifted(2 * step)), slope(below, shifted(-2 * step))];
    return beyond.reduce<number[]>(
      (best, row) => (row && Math.abs(row[index]) < Math.abs(best[index]) ? row : best),
      both,
    );
  }
  return point.position.map(() => 0);
}
