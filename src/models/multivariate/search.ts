import { covariance } from '../../estimation/covariance.js';
import { maximize } from '../../estimation/maximize.js';
import type {
  Covariance,
  LinearConstraint,
  MaximizeSettings,
  Maximum,
  Objective,
  Problem,
} from '../../estimation/types.js';
import { dot } from '../../numeric/matrix.js';
import type { Likelihood } from './likelihood.js';

/** A likelihood with what makes a search over it the same at any scale of the data. */
export interface Surface {
  readonly likelihood: Likelihood;
  /** The root mean square of each series' least-squares residuals. */
  readonly deviations: readonly number[];
  /** Each coefficient's typical size. The optimiser sees coefficients divided by these. */
  readonly scales: readonly number[];
  /** Added to the log likelihood, it gives that of series with unit variance. */
  readonly shift: number;
}

export interface SearchPlan {
  /** Whole vectors, tried in order until one converges. */
  readonly starts: readonly (readonly number[] | (() => readonly number[]))[];
  /** The coefficients that move; the rest stay as in `held`. All of them, unless given. */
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
  readonly maximum: Pick<Maximum, 'converged' | 'outcome' | 'diagnosis' | 'iterations'>;
  /** Rows are zero for the coefficients that did not move. */
  covariance(kind: 'oim' | 'robust'): Covariance;
}

/** The step of a differenced score, as a share of the coefficient's scale. */
export const SCORE_STEP = 1e-6;

export function surfaceOf(likelihood: Likelihood, deviations: readonly number[]): Surface {
  const own = likelihood.margins.flatMap(({ layout, univariate }) => layout.pick(univariate.scales));
  return {
    likelihood,
    deviations,
    scales: [...own, ...likelihood.structure.shared.map(({ scale }) => scale(deviations))],
    shift: likelihood.rows * deviations.reduce((sum, deviation) => sum + Math.log(deviation), 0),
  };
}

export function search(surface: Surface, plan: SearchPlan): Search {
  const { likelihood, scales, shift } = surface;
  const { names, shared, firstShared } = likelihood.structure;
  const { free = names.map((_, at) => at), held = names.map(() => 0), constraints = [], settings = {} } = plan;
  const inward = (b: readonly number[]) => free.map((at) => b[at] / scales[at]);
  const outward = (x: ArrayLike<number>) => {
    const b = [...held];
    for (const [position, at] of free.entries()) b[at] = x[position] * scales[at];
    return b;
  };
  const place = names.map((_, at) => free.indexOf(at));
  const slopes = (gradient: readonly number[]) => place.map((from, at) => (from < 0 ? 0 : gradient[from] / scales[at]));
  const bounds = (side: 'lower' | 'upper', none: number) =>
    free.map((at) => (shared[at - firstShared]?.[side] ?? none) / scales[at]);
  const problem: Problem = {
    objective: objectiveOf(surface, free, outward),
    names: free.map((at) => `${names[at].equation === '/' ? '/' : `${names[at].equation}:`}${names[at].name}`),
    starts: plan.starts.map((start) => () => inward(typeof start === 'function' ? start() : start)),
    constraints: constraints.map(({ weights, value, label }) => ({
      weights: free.map((at) => weights[at] * scales[at]),
      value: place.reduce((rest, from, at) => (from < 0 ? rest - weights[at] * held[at] : rest), value),
      label,
    })),
    bounds: { lower: bounds('lower', Number.NEGATIVE_INFINITY), upper: bounds('upper', Number.POSITIVE_INFINITY) },
  };
  const { onIteration } = settings;
  const maximum = maximize(problem, {
    ...settings,
    onIteration:
      onIteration &&
      ((line) =>
        onIteration({
          ...line,
          value: line.value - shift,
          parameters: outward(line.parameters),
          gradient: slopes(line.gradient),
        })),
  });
  const covariances: Partial<Record<'oim' | 'robust', Covariance>> = {};
  return {
    b: outward(maximum.parameters),
    value: maximum.value - shift,
    gradient: slopes(maximum.gradient),
    onBound: free.filter((_, position) => maximum.onBound[position]),
    maximum,
    covariance(kind) {
      const inner = covariances[kind] ?? covariance(problem, maximum, kind, likelihood.rows);
      covariances[kind] = inner;
      const matrix = place.map((i, row) =>
        place.map((j, column) => (i < 0 || j < 0 ? 0 : inner.matrix[i][j] * scales[row] * scales[column])),
      );
      return { ...inner, matrix, missing: place.map((from) => (from < 0 ? 'constrained' : inner.missing[from])) };
    },
  };
}

function objectiveOf(surface: Surface, free: readonly number[], outward: (x: Float64Array) => number[]): Objective {
  const { likelihood, scales, shift } = surface;
  const onlyShared = free.every((at) => at >= likelihood.structure.firstShared);
  const whole = new Float64Array(scales.length);
  const gradient = (x: Float64Array, into: Float64Array) => {
    const wanted = { gradient: whole };
    const value = onlyShared ? likelihood.evaluateShared(outward(x), wanted) : likelihood.evaluate(outward(x), wanted);
    for (const [position, at] of free.entries()) into[position] = whole[at] * scales[at];
    return value + shift;
  };
  return {
    value: (x) => likelihood.evaluate(outward(x)) + shift,
    gradient,
    costlyOuterProduct: true,
    outerProduct(x, into, outer) {
      const value = gradient(x, into);
      if (!Number.isFinite(value)) return value;
      const b = outward(x);
      const scores = free.map((at) => likelihood.scores(b, at, SCORE_STEP * scales[at]));
      for (let i = 0; i < free.length; i++) {
        for (let j = 0; j <= i; j++) {
          outer[i * free.length + j] = dot(scores[i], scores[j]) * scales[free[i]] * scales[free[j]];
        }
      }
      return value;
    },
  };
}
