import type { Point } from './surface.js';
import type { MaximizeSettings } from './types.js';

/** Stata's default for g' inv(-H) g, which puts the estimates within 0.003 standard errors of the maximum. */
const ACCEPTABLE = 1e-5;

/** When a search may stop. */
export class StoppingRule {
  /** The decrement that counts as convergence when the search can get no closer. */
  readonly acceptable: number;
  private readonly custom: boolean;

  constructor(private readonly settings: MaximizeSettings) {
    const { tolerance, ltolerance, nrtolerance, gtolerance, nonrtolerance } = settings;
    this.acceptable = nrtolerance ?? ACCEPTABLE;
    this.custom = nonrtolerance === true || (tolerance ?? ltolerance ?? nrtolerance ?? gtolerance) !== undefined;
  }

  /** The decrement to aim for: a millionth of a standard error, or a gain below the last digit of the value. */
  target(point: Point): number {
    if (!this.gradientIsSmall(point)) return 0;
    return Math.min(this.acceptable, Math.max(1e-12, 1e-15 * Math.abs(point.value)));
  }

  gradientIsSmall({ gradient, position }: Point): boolean {
    const { gtolerance } = this.settings;
    return gtolerance === undefined || gradient.every((slope, index) => Math.abs(slope * position[index]) < gtolerance);
  }

  /** Stata's rule, if the user set any tolerance: the parameters or the value have settled, and the gradient is small. */
  satisfiesUser(previous: Point | undefined, point: Point, decrement: number): boolean {
    if (!this.custom || !previous) return false;
    const given = this.settings;
    const { tolerance = 0, ltolerance = 0 } =
      (given.tolerance ?? given.ltolerance) === undefined ? { tolerance: 1e-6, ltolerance: 1e-7 } : given;
    const settled =
      point.position.every((value, index) => relativeChange(previous.position[index], value) < tolerance) ||
      relativeChange(previous.value, point.value) < ltolerance;
    return settled && this.gradientIsSmall(point) && (given.nonrtolerance === true || decrement < this.acceptable);
  }
}

function relativeChange(before: number, after: number): number {
  return Math.abs(after - before) / (Math.abs(before) + 1);
}
