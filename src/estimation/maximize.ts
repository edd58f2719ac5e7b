import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import { type Ascent, Climb, type Report } from './climb.js';
import { diagnose } from './diagnosis.js';
import { Navigator } from './navigator.js';
import { isAgainst } from './quadratic-step.js';
import { Space } from './space.js';
import { type Detail, type Point, Surface } from './surface.js';
import type { MaximizeSettings, Maximum, Problem, Start, Technique } from './types.js';

/** Log likelihoods closer than this belong to the same maximum. */
const SAME_VALUE = 1e-4;

/** Maximises a log likelihood. Failure to converge is a result, with a diagnosis, and not an error. */
export function maximize(problem: Problem, settings: MaximizeSettings = {}): Maximum {
  checkLimit('parameters', problem.names.length);
  if (!problem.objective.outerProduct && settings.techniques?.some(({ technique }) => technique === 'bhhh')) {
    fail(RC.syntax, 'technique(bhhh) is not available for this model');
  }
  const space = new Space(problem.names, problem.constraints, problem.bounds, problem.inequalities);
  const surface = new Surface(problem.objective, space);
  const log = new IterationLog(space, settings);
  let best: Ascent | undefined;
  let bestFailure: Ascent | undefined;
  let highestStart = Number.NEGATIVE_INFINITY;

  for (const start of problem.starts) {
    const navigator = new Navigator(surface, settings.techniques, problem.bounds?.step === 'shorten');
    const point = feasibleStart(surface, start, navigator.detail(0));
    if (!point) continue;
    highestStart = Math.max(highestStart, point.value);
    const ascent = new Climb(surface, navigator, settings, log.begin(), point).run();
    if (!hasConverged(ascent)) bestFailure = higher(bestFailure, ascent);
    else best = higher(best, ascent);

    if (ascent.outcome === 'iterationLimit' && settings.iterate !== undefined) break;
    const unbeaten = best && higher(best, bestFailure) === best && best.outcome !== 'flat';
    if (unbeaten && !problem.tryAllStarts && !settings.difficult) break;
  }

  // A maximum below a starting point, such as the fit of a nested model, is not the one that was asked for.
  const chosen = best && best.point.value > highestStart - SAME_VALUE ? best : (bestFailure ?? best);
  if (!chosen) fail(RC.infeasibleStart, 'the log likelihood cannot be computed at the starting values');
  const { point, outcome, information } = chosen;
  if (log.starts > 1) surface.reprime(point.position);
  const converged = hasConverged(chosen);
  const onBound: Maximum['onBound'][number][] = problem.names.map(() => undefined);
  for (const wall of space.boundWalls) if (isAgainst(wall, point.position)) onBound[wall.parameter] = wall.side;
  return {
    parameters: space.parameters(point.position),
    value: point.value,
    gradient: point.fullGradient,
    converged,
    outcome,
    diagnosis: converged ? undefined : diagnose(surface, chosen),
    iterations: log.lines - 1,
    passes: surface.passes,
    onBound,
    binding: space.inequalityWalls.filter((wall) => isAgainst(wall, point.position)).map((wall) => wall.inequality),
    redundantConstraints: space.solutions.redundant,
    higherValue: higher(chosen, bestFailure) === chosen ? undefined : bestFailure?.point.value,
    outerProduct: point.outer && space.embedMatrix(point.outer),
    information: information && space.embedMatrix(information),
  };
}

/** A parameter on its bound can leave another without effect, as a zero ARCH coefficient does to a GARCH one. */
function hasConverged({ outcome, plan }: Ascent): boolean {
  return outcome === 'converged' || outcome === 'kink' || (outcome === 'flat' && plan.held.length > 0);
}

function higher(first: Ascent | undefined, second: Ascent | undefined): Ascent | undefined {
  return !first || (second && second.point.value > first.point.value + SAME_VALUE) ? second : first;
}

function feasibleStart(surface: Surface, start: Start, detail: Detail): Point | undefined {
  const values = typeof start === 'function' ? start() : start;
  for (const position of values ? surface.space.admit(values) : []) {
    surface.reprime(position);
    const point = surface.at(position, detail);
    if (point) return point;
  }
  return undefined;
}

/** Numbers the iterations across starts and hands them to the caller. */
class IterationLog {
  lines = 0;
  starts = 0;
  private technique: Technique | undefined;

  constructor(
    private readonly space: Space,
    private readonly settings: MaximizeSettings,
  ) {}

  begin(): Report {
    const firstLine = this.lines;
    this.starts++;
    return (point, technique, notConcave, backedUp) => {
      this.settings.onIteration?.({
        iteration: this.lines,
        value: point.value,
        parameters: this.space.parameters(point.position),
        gradient: point.fullGradient,
        technique,
        switched: technique !== this.technique,
        notConcave,
        backedUp,
        restarted: this.lines === firstLine && firstLine > 0,
      });
      this.technique = technique;
      this.lines++;
    };
  }
}
