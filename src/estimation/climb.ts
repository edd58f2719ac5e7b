import type { Matrix } from '../numeric/matrix.js';
import { identify, OUTER_TOLERANCE } from './identification.js';
import { Bundle } from './kink.js';
import { searchLine } from './line-search.js';
import type { Navigator, Plan } from './navigator.js';
import { quadraticStep } from './quadratic-step.js';
import { escapeAlong, weakDirections } from './stationary.js';
import { StoppingRule } from './stopping.js';
import type { Point, Surface } from './surface.js';
import type { MaximizeSettings, Outcome, Technique } from './types.js';

/** Where the search from one start ended. */
export interface Ascent {
  readonly outcome: Outcome;
  readonly point: Point;
  /** The step that it would have tried next. */
  readonly plan: Plan;
  readonly information?: Matrix;
  /** The directions without curvature, if the outcome is 'flat'. */
  readonly flat: Matrix;
  /** The last line search met infeasible points. */
  readonly blocked: boolean;
}

export type Report = (point: Point, technique: Technique, notConcave: boolean, backedUp: boolean) => void;

/** Within this decrement a smooth likelihood is nearly quadratic, so a step that fails suggests a kink. */
const NEAR = 1e-2;
/** Iterations between looks for a singularity. Most searches end before the first. */
const CHECK_EVERY = 10;

/** The search from one start: cheap steps while they work, then Newton steps, then a bundle method on a kink. */
export class Climb {
  private readonly rule: StoppingRule;
  private readonly limit: number;
  private iteration = 0;
  private previous: Point | undefined;
  private lastTechnique: Technique;
  private backedUp = false;
  private lastLength = 1;
  private blocked = false;
  /** The last line search did not take its first full step, so the next is unlikely to. */
  private struggling = false;
  private overshot: Point | undefined;
  private flat: Matrix = [];
  /** The value and the decrement at each point left behind. */
  private readonly trail: { value: number; decrement: number; newton: boolean }[] = [];

  constructor(
    private readonly surface: Surface,
    private readonly navigator: Navigator,
    private readonly settings: MaximizeSettings,
    private readonly report: Report,
    private point: Point,
  ) {
    this.rule = new StoppingRule(settings);
    this.lastTechnique = navigator.technique(0);
    this.limit = settings.iterate ?? Math.max(300, 6 * point.position.length);
  }

  run(): Ascent {
    for (;;) {
      const plan = this.navigator.plan(this.point, this.iteration);
      const outcome = this.iterate(plan);
      if (!outcome) continue;
      const { point, flat, blocked } = this;
      this.report(point, this.lastTechnique, plan.notConcave && outcome !== 'kink', this.backedUp);
      return { outcome, point, plan, flat, blocked, information: this.navigator.preciseInformation };
    }
  }

  private iterate(plan: Plan): Outcome | undefined {
    const { surface, iteration, point } = this;
    const isDue = iteration >= 2 * CHECK_EVERY && iteration % CHECK_EVERY === 0 && plan.decrement > NEAR;
    if (isDue && surface.objective.isSingular?.(surface.space.parameters(point.position))) return 'singular';
    return plan.information ? this.newtonIteration(plan, plan.information) : this.cheapIteration(plan);
  }

  /** A BHHH or quasi-Newton iteration. Its curvature is only an estimate, so any doubt is handed to Newton. */
  private cheapIteration(plan: Plan): Outcome | undefined {
    const { point, navigator, rule, settings } = this;
    const { decrement } = plan;
    const atLimit = this.iteration >= this.limit;
    const target = rule.target(point);
    if (rule.satisfiesUser(this.previous, point, decrement)) {
      if (settings.nonrtolerance || navigator.scoresConfirm(point, rule.acceptable)) return 'converged';
      return this.finishWithNewton();
    }
    // A start may be a saddle, which the scores cannot tell from a maximum; a point reached by climbing is not.
    if (decrement < target && this.iteration > 0 && navigator.scoresConfirm(point, 10 * target)) return 'converged';
    if (decrement < (point.outer ? target / 100 : 1e3 * target) || (decrement < target && plan.held.length > 0)) {
      return this.finishWithNewton();
    }
    if (atLimit) return decrement < rule.acceptable ? this.finishWithNewton() : 'iterationLimit';
    if (this.isDawdling(decrement)) return this.finishWithNewton();

    const near = decrement < NEAR && !settings.techniques && point.outer !== undefined;
    const careful = settings.difficult === true || (settings.techniques !== undefined && plan.technique !== 'bfgs');
    const next = this.search(plan, careful, near ? 2 : 30);
    if (!next) return this.finishWithNewton();
    this.accept(next, plan);
    return undefined;
  }

  private finishWithNewton(): undefined {
    this.navigator.finishing = true;
    return undefined;
  }

  /** Whether the cheap steps have stopped paying. A technique that the user chose is given much longer. */
  private isDawdling(decrement: number): boolean {
    const size = this.point.position.length;
    if (this.gainOver(10) < 1e-7) return true;
    if (this.settings.techniques) return false;
    if (!this.point.outer) return this.iteration > 60 + 3 * size;
    const earlier = this.trail.at(-4 - Math.floor(size / 4));
    return (
      this.iteration > 30 + 2 * size || (!!earlier && earlier.decrement < NEAR && decrement > earlier.decrement / 10)
    );
  }

  private gainOver(iterations: number): number {
    return Math.abs(this.point.value - (this.trail.at(-iterations)?.value ?? Number.NEGATIVE_INFINITY));
  }

  private newtonIteration(plan: Plan, information: Matrix): Outcome | undefined {
    const { point, rule } = this;
    const decrement = Math.abs(plan.decrement);
    const atLimit = this.iteration >= this.limit;
    const acceptable = decrement < rule.acceptable && rule.gradientIsSmall(point);
    const last = this.trail.at(-1);
    // Newton steps converge only linearly when the maximum is at infinity, as for t errors on normal data.
    const linear = last?.newton === true && decrement < rule.acceptable / 10 && decrement > last.decrement / 10;
    if (rule.satisfiesUser(this.previous, point, decrement) && this.settings.nonrtolerance) return 'converged';
    if (
      decrement <= rule.target(point) ||
      (acceptable && (atLimit || linear)) ||
      rule.satisfiesUser(this.previous, point, decrement)
    ) {
      return this.classify(plan, information);
    }
    if (atLimit) return 'iterationLimit';

    const near = decrement < NEAR && !plan.notConcave;
    const creeping = last?.newton === true && this.gainOver(5) < 1e-4 * Math.min(decrement, 10);
    const next = creeping ? undefined : this.search(plan, this.settings.difficult === true, near ? 1 : 30);
    if (next) {
      this.accept(next, plan);
      return undefined;
    }
    const before = point.value;
    const outcome = this.followKink(plan);
    if (outcome) return outcome;
    if (this.point.value > before + 1e-6) return undefined;
    return this.isAcceptable(plan) ? this.classify(plan, information) : 'stalled';
  }

  private isAcceptable({ curvature }: Plan): boolean {
    const { point, rule } = this;
    const { decrement } = quadraticStep(curvature, point.gradient, point.position, this.surface.space.walls);
    return Math.abs(decrement) < rule.acceptable && rule.gradientIsSmall(point);
  }

  /** Tells a maximum from a flat ridge where the gradient is zero, and leaves a saddle. */
  private classify(plan: Plan, information: Matrix): Outcome | undefined {
    const { surface, point } = this;
    this.flat = weakDirections(information, () => surface.outerAt(point), plan.held);
    if (this.flat.length === 0) return 'converged';
    const higher = escapeAlong(surface, point, this.flat, information);
    if (!higher) return 'flat';
    if (this.iteration >= this.limit) return 'iterationLimit';
    const next = surface.at(higher, this.navigator.detail(this.iteration + 1));
    if (!next) return 'stalled';
    this.accept(next, plan);
    return undefined;
  }

  /** Gives an outcome only if it shows a maximum. Otherwise the point may still have moved up. */
  private followKink(plan: Plan): Outcome | undefined {
    const bundle = new Bundle(this.surface, plan.curvature, this.point, this.overshot ? [this.overshot] : []);
    const tolerance = Math.min(this.rule.acceptable, Math.max(1e-9, 1e-13 * Math.abs(this.point.value)));
    let remaining = Number.POSITIVE_INFINITY;
    for (let steps = 0; steps < 30 && this.iteration < this.limit; steps++) {
      const result = bundle.advance(tolerance);
      remaining = result.remaining;
      if (!result.point) break;
      this.accept(result.point, plan);
      bundle.recentre(this.point, this.point.value - result.point.value);
    }
    if (!(remaining < this.rule.acceptable / 10)) return undefined;
    // With a small gradient of its own this is no kink, and the usual tests apply.
    if (this.isAcceptable(plan)) return undefined;
    if (!this.rule.gradientIsSmall(this.point)) return 'stalled';
    const outer = plan.held.length === 0 ? this.surface.outerAt(this.point) : undefined;
    this.flat = outer ? identify(outer, OUTER_TOLERANCE).weakDirections : [];
    return this.flat.length > 0 ? 'flat' : 'kink';
  }

  private search(plan: Plan, careful: boolean, trials: number): Point | undefined {
    const wanted = this.navigator.detail(this.iteration + 1);
    const detail = wanted === 'hessian' && this.struggling ? 'gradient' : wanted;
    const { point, length, blocked, overshot } = searchLine(this.surface, this.point, plan, {
      detail,
      careful,
      trials,
    });
    this.blocked = blocked;
    this.overshot = overshot;
    this.struggling = length !== 1;
    if (point) this.lastLength = length;
    return point;
  }

  private accept(next: Point, plan: Plan): void {
    const { surface, navigator, point } = this;
    this.report(point, plan.technique, plan.notConcave, this.backedUp);
    this.trail.push({ value: point.value, decrement: plan.decrement, newton: plan.technique === 'nr' });
    this.lastTechnique = plan.technique;
    this.backedUp = this.lastLength < 0.1;
    this.lastLength = 1;
    this.iteration++;
    navigator.record(point, next, plan, this.iteration);
    this.previous = point;
    this.point = next;
    if (!surface.reprime(next.position)) return;
    const reprimed = surface.at(next.position, navigator.detail(this.iteration));
    if (reprimed) this.point = reprimed;
  }
}
