import type { Ascent } from './climb.js';
import { describeFlat, identify, listNames, movedBy } from './identification.js';
import { type Surface, typicalSize } from './surface.js';

/** Why a search did not converge, in the names of the parameters at fault. */
export function diagnose(surface: Surface, { outcome, point, plan, flat, blocked }: Ascent): string {
  const { space } = surface;
  const named = (directions: number[][]): string[] =>
    movedBy(
      directions.map((direction) => space.expandDirection(direction)),
      space.names,
    );
  if (outcome === 'singular') return 'the log likelihood rises without limit';
  if (outcome === 'flat') return describeFlat(named(flat));

  const event = outcome === 'iterationLimit' ? 'the iteration limit was reached' : 'the search stalled';
  const moves = plan.direction.map((move, index) => Math.abs(move) / typicalSize(point.position[index]));
  const largest = Math.max(...moves);
  const moving = listNames(named([moves.map((move) => (move >= 0.3 * largest ? 1 : 0))]));
  if (blocked) {
    return `${event}: the log likelihood rises in ${moving} towards values at which it cannot be computed`;
  }
  const outer = surface.outerAt(point);
  const nearlyFlat = outer ? named(identify(outer, 1e-9).weakDirections) : [];
  if (nearlyFlat.length > 0) return `${event}: ${describeFlat(nearlyFlat)}`;
  if (outcome === 'iterationLimit') return `${event} with ${moving} still changing`;
  return `${event}: the gradient in ${moving} is not zero, yet no step along it raises the log likelihood`;
}
