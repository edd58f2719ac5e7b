import { dot, type Matrix, multiplyVector } from '../numeric/matrix.js';
import { cholesky, solveCholesky } from '../numeric/symmetric.js';
import {
  blendUntilConcave,
  correctedOuterProduct,
  isConcave,
  positiveDefinite,
  type Secant,
  secantBetween,
  updateCurvature,
} from './curvature.js';
import { informationAt } from './hessian.js';
import { isAgainst, quadraticStep, type Step } from './quadratic-step.js';
import type { Detail, Point, Surface } from './surface.js';
import { techniqueAt } from './techniques.js';
import type { Technique, TechniqueSpell } from './types.js';

export interface Plan extends Step {
  readonly technique: Technique;
  readonly curvature: Matrix;
  /** Minus the Hessian, on a Newton step. */
  readonly information?: Matrix;
  readonly notConcave: boolean;
}

/** How many of the latest steps correct the outer product. */
const MEMORY = 8;

/** Chooses each iteration's technique and keeps the curvature that it steps by. */
export class Navigator {
  /** Set when the cheaper techniques have done what they can. Newton steps then finish the search. */
  finishing = false;
  private readonly cheapOuter: boolean;
  private curvature: Matrix | undefined;
  private secants: Secant[] = [];
  private decrement = Number.POSITIVE_INFINITY;
  /** The latest Hessian that is fit for standard errors, and the distance moved since, in standard errors. */
  private precise: { information: Matrix; distance: number } | undefined;

  constructor(
    private readonly surface: Surface,
    private readonly spells: readonly TechniqueSpell[] | undefined,
    private readonly shorten: boolean,
  ) {
    this.cheapOuter = surface.objective.outerProduct !== undefined && !surface.objective.costlyOuterProduct;
  }

  technique(iteration: number): Technique {
    if (this.finishing) return 'nr';
    if (this.spells) return techniqueAt(this.spells, iteration);
    return iteration === 0 && this.surface.objective.outerProduct ? 'bhhh' : 'bfgs';
  }

  /** What a pass should compute for the point from which this iteration will start. */
  detail(iteration: number): Detail {
    const technique = this.technique(iteration);
    if (technique === 'nr' && this.surface.objective.hessian) return 'hessian';
    return this.cheapOuter || technique === 'bhhh' ? 'outerProduct' : 'gradient';
  }

  plan(point: Point, iteration: number): Plan {
    const { walls } = this.surface.space;
    const technique = this.technique(iteration);
    let information: Matrix | undefined;
    let notConcave = false;
    let curvature: Matrix;
    if (technique === 'nr') {
      information = this.information(point);
      const held = walls.filter((wall) => isAgainst(wall, point.position));
      notConcave = !isConcave(information, held);
      const outer = notConcave && this.cheapOuter ? this.surface.outerAt(point) : point.outer;
      curvature = notConcave ? blendUntilConcave(information, outer, held) : information;
    } else if (technique === 'bhhh') curvature = this.seed(point);
    else if (!this.spells && point.outer && this.cheapOuter)
      curvature = correctedOuterProduct(point.outer, this.secants);
    else curvature = this.curvature ?? this.seed(point);

    const { direction, decrement, held } = quadraticStep(
      curvature,
      point.gradient,
      point.position,
      walls,
      this.shorten,
    );
    this.curvature = curvature;
    this.decrement = decrement;
    return { direction, decrement, held, technique, curvature, information, notConcave };
  }

  /** Learns from a step just taken. */
  record(from: Point, to: Point, plan: Plan, nextIteration: number): void {
    const secant = secantBetween(from, to);
    if (this.precise) {
      const moved = dot(secant.step, multiplyVector(plan.curvature, secant.step));
      this.precise.distance += Math.sqrt(Math.abs(moved));
      // A Hessian of many parameters is most of the cost of a fit, and this distance changes its fourth digit at most.
      if (this.precise.distance > (this.cheapOuter ? 1e-5 : 3e-3)) this.precise = undefined;
    }
    const next = this.technique(nextIteration);
    if (next !== 'bfgs' && next !== 'dfp') return;
    if (!this.spells && this.cheapOuter) {
      if (this.secants.push(secant) > MEMORY) this.secants.shift();
      return;
    }
    const seeded = plan.technique === 'nr' || plan.technique === 'bhhh';
    this.curvature = seeded ? positiveDefinite(plan.curvature) : plan.curvature;
    updateCurvature(this.curvature, secant, next);
  }

  /** Minus the Hessian at the latest point, if it is already known well enough for standard errors. */
  get preciseInformation(): Matrix | undefined {
    return this.precise?.information;
  }

  /** Whether the scores alone show a maximum: they are far from dependent, and the score test finds nothing to gain. */
  scoresConfirm(point: Point, tolerance: number): boolean {
    const factor = this.cheapOuter && point.outer && cholesky(point.outer, 1e-7);
    return !!factor && dot(point.gradient, solveCholesky(factor, point.gradient)) < tolerance;
  }

  private seed(point: Point): Matrix {
    return this.surface.outerAt(point) ?? positiveDefinite(informationAt(this.surface, point, undefined, false));
  }

  private information(point: Point): Matrix {
    if (this.precise) return this.precise.information;
    const { objective } = this.surface;
    const central = this.decrement < 1e-5 && !objective.costlyOuterProduct;
    const information = informationAt(this.surface, point, point.outer ?? this.curvature, central);
    if (central || objective.costlyOuterProduct || objective.hessian) this.precise = { information, distance: 0 };
    return information;
  }
}
