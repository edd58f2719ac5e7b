import { ArchlabError, RC } from '../../errors.js';
import { covariance } from '../../estimation/covariance.js';
import { mapCovariance } from '../../estimation/delta-method.js';
import { maximize } from '../../estimation/maximize.js';
import type {
  Covariance,
  Iteration,
  LinearConstraint,
  MaximizeSettings,
  Maximum,
  Objective,
  Problem,
} from '../../estimation/types.js';
import { dot, type Vector } from '../../numeric/matrix.js';
import { fullName } from '../univariate/layout.js';
import { Coordinates } from './coordinates.js';
import { crossProducts } from './cross-products.js';
import type { Likelihood } from './likelihood.js';

export interface Surface {
  readonly likelihood: Likelihood;
  /** The root mean square of each series' least-squares residuals. */
  readonly deviations: readonly number[];
}

export interface SearchPlan {
  /** Whole vectors, tried in order until one converges. */
  readonly starts: readonly (readonly number[] | (() => readonly number[]))[];
  /** The coefficients that move, which are all of them unless given. The rest stay as in `held`. */
  readonly free?: readonly number[];
  readonly held?: readonly number[];
  readonly constraints?: readonly LinearConstraint[];
  readonly settings?: MaximizeSettings;
}

/** Where a search ended, over all the coefficients and in the user's units. */
export interface Search {
  readonly b: number[];
  readonly value: number;
  readonly gradient: number[];
  readonly onBound: number[];
  readonly maximum: Pick<
    Maximum,
    'converged' | 'outcome' | 'diagnosis' | 'iterations' | 'redundantConstraints' | 'higherValue'
  >;
  /** Rows are zero for the coefficients that did not move. */
  covariance(kind: 'oim' | 'robust'): Covariance;
}

/** The step of a differenced score, as a share of the coefficient's typical size. */
export const SCORE_STEP = 1e-6;

/**
 * The search's last Hessian dates from just before the maximum, and is good to about 4 digits. Up to this many
 * coefficients it is cheap to take another at the maximum itself.
 */
const MOST_FOR_FRESH_HESSIAN = 60;

export function search({ likelihood, deviations }: Surface, plan: SearchPlan): Search {
  const { names, shared, firstShared } = likelihood.structure;
  const { free = [...names.keys()], held = names.map(() => 0), constraints = [], settings = {} } = plan;
  const coordinates = new Coordinates(likelihood, deviations, constraints);
  const { scales } = coordinates;
  // With this added, the log likelihood is that of series with unit variance.
  const shift = likelihood.rows * deviations.reduce((sum, deviation) => sum + Math.log(deviation), 0);
  const heldInner = coordinates.toInner(held);
  const spread = (values: Vector, rest: readonly number[]) => {
    const whole = [...rest];
    for (const [position, at] of free.entries()) whole[at] = values[position];
    return whole;
  };
  const inner = (position: Vector) => spread(position, heldInner);
  const reported = ({ parameters, value, gradient }: Pick<Iteration, 'parameters' | 'value' | 'gradient'>) => ({
    parameters: coordinates.toUser(inner(parameters)),
    value: value - shift,
    gradient: coordinates.gradientToUser(
      inner(parameters),
      spread(
        gradient,
        names.map(() => 0),
      ),
    ),
  });
  const bounds = (side: 'lower' | 'upper', none: number) =>
    free.map((at) => (shared[at - firstShared]?.[side] ?? none) / scales[at]);
  const objective = objectiveOf(likelihood, coordinates, free, inner, shift);
  const problem: Problem = {
    objective,
    names: free.map((at) => fullName(names[at])),
    starts: plan.starts.map((start) => () => {
      const whole = coordinates.toInner(typeof start === 'function' ? start() : start);
      return free.map((at) => whole[at]);
    }),
    constraints: constraints.map(({ weights, value, label }) => ({
      weights: free.map((at) => weights[at] * scales[at]),
      value:
        value -
        dot(
          weights,
          spread(
            free.map(() => 0),
            held,
          ),
        ),
      label,
    })),
    bounds: { lower: bounds('lower', Number.NEGATIVE_INFINITY), upper: bounds('upper', Number.POSITIVE_INFINITY) },
  };
  const log = settings.onIteration;
  const maximum = maximizeOrExplain(problem, {
    ...settings,
    onIteration: log && ((line) => log({ ...line, ...reported(line) })),
  });
  const { parameters: b, value, gradient } = reported(maximum);
  return {
    b,
    value,
    gradient,
    onBound: free.filter((_, position) => maximum.onBound[position]),
    maximum: { ...maximum, higherValue: maximum.higherValue && maximum.higherValue - shift },
    covariance(kind) {
      const errorsAt = (costlyOuterProduct: boolean, at: Maximum) =>
        covariance({ ...problem, objective: { ...objective, costlyOuterProduct } }, at, kind, likelihood.rows);
      // An objective that is not marked as costly gets central differences. Close to a kink they can fail.
      const fresh =
        free.length > MOST_FOR_FRESH_HESSIAN ? undefined : errorsAt(false, { ...maximum, information: undefined });
      const errors = fresh && !fresh.reason ? fresh : errorsAt(true, maximum);
      return mapCovariance(errors, coordinates.jacobian(inner(maximum.parameters), free));
    },
  };
}

function maximizeOrExplain(problem: Problem, settings: MaximizeSettings): Maximum {
  try {
    return maximize(problem, settings);
  } catch (error) {
    if (!(error instanceof ArchlabError) || error.code !== RC.infeasibleStart) throw error;
    const hint =
      'Starting values and constraints must keep each H[t] positive definite, any lambda1 + lambda2 at most 1, and any df above 2.';
    throw new ArchlabError(error.code, error.message, hint);
  }
}

function objectiveOf(
  likelihood: Likelihood,
  coordinates: Coordinates,
  free: readonly number[],
  inner: (position: Vector) => number[],
  shift: number,
): Objective {
  const onlyShared = free.every((at) => at >= likelihood.structure.firstShared);
  const wanted = { gradient: new Float64Array(coordinates.scales.length) };
  const gradient = (position: Float64Array, into: Float64Array) => {
    const whole = inner(position);
    const b = coordinates.toUser(whole);
    const value = onlyShared ? likelihood.evaluateShared(b, wanted) : likelihood.evaluate(b, wanted);
    const slopes = coordinates.gradientToInner(whole, wanted.gradient);
    into.set(free.map((at) => slopes[at]));
    return value + shift;
  };
  return {
    value: (position) => likelihood.evaluate(coordinates.toUser(inner(position))) + shift,
    gradient,
    costlyOuterProduct: true,
    outerProduct(position, into, outer) {
      const value = gradient(position, into);
      if (!Number.isFinite(value)) return value;
      const whole = inner(position);
      const scores = free.map((at) =>
        likelihood.scores((step) => coordinates.toUser(whole.with(at, whole[at] + step)), SCORE_STEP),
      );
      outer.set(crossProducts(scores).flat());
      return value;
    },
  };
}
