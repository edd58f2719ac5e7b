import { addScaled, combineRows, dot, identity, type Matrix, multiplyVector, tabulate } from '../numeric/matrix.js';
import { valueNoise } from './line-search.js';
import { isAgainst, quadraticStep, slidingSolver, type Wall } from './quadratic-step.js';
import type { Point, Surface } from './surface.js';

/** The most nearby points to keep. A corner where m kinks meet needs m + 1. */
const BUNDLE_SIZE = 10;

/**
 * A proximal bundle method (Kiwiel 1990), for a maximum on a kink. There no gradient is zero, but some average
 * of the gradients on the different sides is, and that average also points along the ridge towards the top.
 */
export class Bundle {
  private held: readonly Wall[];
  private length = 1;

  constructor(
    private readonly surface: Surface,
    private readonly curvature: Matrix,
    private centre: Point,
    private others: Point[],
  ) {
    this.held = surface.space.walls.filter((wall) => isAgainst(wall, centre.position));
  }

  /** Goes on from a new point. `shift` is how much re-priming has moved the objective's level. */
  recentre(point: Point, shift: number): void {
    this.others = [this.centre, ...this.others].map((other) => ({ ...other, value: other.value + shift }));
    this.centre = point;
  }

  /** Looks for a higher point. `remaining` estimates what is left to gain; it stops once that is under `tolerance`. */
  advance(tolerance: number): { point?: Point; remaining: number } {
    const { surface, centre } = this;
    let least = Number.POSITIVE_INFINITY;
    for (let trial = 0; trial < 25; trial++) {
      const { gradient, error } = this.average();
      const step = quadraticStep(this.curvature, gradient, centre.position, surface.space.walls);
      this.held = step.held;
      const remaining = Math.abs(step.decrement) + error;
      least = Math.min(least, remaining);
      if (remaining < tolerance) break;
      const point = surface.at(surface.space.move(centre.position, this.length, step.direction));
      if (
        point &&
        point.value > centre.value + Math.max(0.01 * this.length * remaining, valueNoise(centre.value) / 100)
      ) {
        this.length = Math.min(1, 2 * this.length);
        return { point, remaining };
      }
      if (point) this.others.unshift(point);
      // A point too far off to count teaches nothing, and the same step would be tried again.
      if (!point || this.continued(point).error > 0.5 * remaining) this.length /= 3;
    }
    return { remaining: least };
  }

  /** The smooth piece through another point, continued to the centre: its gradient there, and how far off it is. */
  private continued(other: Point): { gradient: number[]; error: number } {
    const offset = addScaled(this.centre.position, -1, other.position);
    const fall = multiplyVector(this.curvature, offset);
    const squaredDistance = Math.abs(dot(offset, fall));
    const gap = other.value + dot(other.gradient, offset) - squaredDistance / 2 - this.centre.value;
    return { gradient: addScaled(other.gradient, -1, fall), error: Math.max(Math.abs(gap), 0.02 * squaredDistance) };
  }

  /** The weighted average of the gradients that minimises g' inv(B) g / 2 plus the average error. */
  private average(): { gradient: number[]; error: number } {
    const own = this.centre.gradient;
    const solve = slidingSolver(this.curvature, this.held);
    const pieces = this.others.map((other) => this.continued(other));
    const differences = pieces.map((piece) => addScaled(piece.gradient, -1, own));
    const solved = differences.map(solve);
    const errors = pieces.map((piece) => piece.error);
    const count = errors.length;
    const simplex = [
      ...identity(count).map((normal) => ({ normal, limit: 0 })),
      { normal: errors.map(() => -1), limit: -1 },
    ];
    const weights = quadraticStep(
      tabulate(count, count, (row, column) => dot(differences[row], solved[column])),
      solved.map((step, index) => -dot(step, own) - errors[index]),
      errors.map(() => 0),
      count > 0 ? simplex : [],
    ).direction;
    this.others = this.others.filter((_, index) => index < 2 || weights[index] > 1e-12).slice(0, BUNDLE_SIZE);
    return { gradient: addScaled(own, 1, combineRows(differences, weights, own.length)), error: dot(weights, errors) };
  }
}
