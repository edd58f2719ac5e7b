import { combineRows, dot, type Matrix, multiplyVector, sandwich } from '../numeric/matrix.js';
import { identifyInformation } from './identification.js';
import { valueNoise } from './line-search.js';
import { reach, slidingDirections, type Wall } from './quadratic-step.js';
import { type Point, type Surface, typicalSize } from './surface.js';

/** The directions along the held walls in which the surface does not curve down. */
export function weakDirections(information: Matrix, outer: () => Matrix | undefined, held: readonly Wall[]): Matrix {
  if (held.length === 0) return identifyInformation(information, outer).weakDirections;
  const basis = slidingDirections(held, information.length);
  const outerAlong = (): Matrix | undefined => {
    const whole = outer();
    return whole && sandwich(basis, whole);
  };
  const weak = weakDirections(sandwich(basis, information), outerAlong, []);
  return weak.map((direction) => combineRows(basis, direction));
}

/** A higher position along a weak direction, which shows that a point with zero gradient is a saddle or a shelf. */
export function escapeAlong(
  surface: Surface,
  point: Point,
  directions: Matrix,
  information: Matrix,
): number[] | undefined {
  const { space } = surface;
  let best: number[] | undefined;
  let highest = point.value + Math.max(1e-7, 10 * valueNoise(point.value));
  for (const direction of directions.slice(0, 10)) {
    const relative = Math.max(...direction.map((move, index) => Math.abs(move) / typicalSize(point.position[index])));
    const natural = 1 / Math.sqrt(Math.abs(dot(direction, multiplyVector(information, direction))));
    for (const way of [direction, direction.map((move) => -move)]) {
      const longest = Math.min(1 / relative, 3 * natural, reach(space.walls, point.position, way).length);
      for (let length = longest; length > longest / 300; length /= 4) {
        const position = space.move(point.position, length, way);
        const value = surface.valueAt(position);
        if (value > highest) [best, highest] = [position, value];
      }
    }
  }
  return best;
}
