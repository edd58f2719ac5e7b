/**
 * With a GED shape or a power below 1, the likelihood has a cusp wherever a residual is zero, and its maximum sits on
 * one. Derivatives in the mean's coefficients say nothing there, so the search and the standard errors look instead
 * across distances of about a standard error. Everything here is in the search's inner units.
 */
import type { CovarianceKind, Maximum, Problem } from '../../estimation/types.js';
import { fromLowerTriangle, type Matrix, tabulate } from '../../numeric/matrix.js';
import { maximizeFrom } from './climb.js';
import type { Layout } from './layout.js';
import { powerAt } from './news.js';

/** The lowest power to which the likelihood raises the size of a shock. */
export function lowestExponent(layout: Layout, b: ArrayLike<number>): number {
  const { distribution, shape } = layout.spec;
  return Math.min(powerAt(layout, b), distribution === 'ged' ? (shape ?? Math.exp(b[layout.shapes[0]])) : 2);
}

/** The coefficients that move a shock across zero, apart from those that constraints tie to others. */
function crossingCoefficients(layout: Layout, { constraints = [] }: Problem): number[] {
  const shifts = layout.terms.flatMap(({ term, indices }) =>
    indices.filter((_, position) => term.coefficients[position].role === 'shift'),
  );
  const all = new Set([...Array.from({ length: layout.meanCount }, (_, index) => index), ...shifts]);
  return [...all].filter((index) => constraints.every(({ weights }) => weights[index] === 0));
}

const moved = (point: readonly number[], index: number, step: number) =>
  Float64Array.from(point.with(index, point[index] + step));

/** In units of 1 / sqrt(n), which is about a standard error. */
const PROBES = [2, 1.4, 1, 0.7, 0.5, 0.3, 0.2, 0.1, 0.03, 0.01, 1e-3, 1e-4].flatMap((step) => [step, -step]);

/**
 * With the variance in the mean, every coefficient moves a shock across zero, so none can be held. Differences of the
 * gradient that stop short of the cusp give a finite curvature, with which the search can follow it as a kink.
 */
function climbBentCusps(problem: Problem, { parameters, iterations }: Maximum): Maximum | undefined {
  const objective = { ...problem.objective, hessian: undefined };
  const found = maximizeFrom({ ...problem, objective }, parameters, { iterate: 80 });
  return found?.converged ? { ...found, iterations, information: undefined } : undefined;
}

/** Alternates probes in the crossing coefficients with a smooth search in the rest. Undefined if that fails. */
export function climbCusps(layout: Layout, problem: Problem, from: Maximum, observations: number): Maximum | undefined {
  const bent = layout.archm.length > 0 ? climbBentCusps(problem, from) : undefined;
  if (bent) return bent;
  const crossing = crossingCoefficients(layout, problem);
  const { objective, bounds, constraints = [] } = problem;
  let point = from.parameters;
  for (let round = 0; round < 30; round++) {
    const held = crossing.map((index) => ({
      weights: point.map((_, other) => +(other === index)),
      value: point[index],
    }));
    const inner = maximizeFrom({ ...problem, constraints: [...constraints, ...held] }, point, { iterate: 50 });
    if (!inner?.converged) return undefined;
    let { value } = inner;
    point = inner.parameters;
    for (const index of crossing) {
      const centre = point;
      for (const probe of PROBES) {
        const trial = moved(centre, index, probe / Math.sqrt(observations));
        if (bounds && !(trial[index] >= bounds.lower[index] && trial[index] <= bounds.upper[index])) continue;
        const found = objective.value(trial);
        if (found > value + 1e-6) [value, point] = [found, Array.from(trial)];
      }
    }
    if (point !== inner.parameters) continue;
    const { iterations, redundantConstraints } = from;
    return {
      ...inner,
      outcome: 'kink',
      iterations,
      redundantConstraints,
      outerProduct: undefined,
      information: undefined,
    };
  }
  return undefined;
}

/** The outer product a little way off the cusp, at whichever of a few points is farthest from the next one. */
function outerBesideCusp(
  { objective }: Problem,
  point: readonly number[],
  crossing: number[],
  unit: number,
): Matrix | undefined {
  const size = point.length;
  let best: { outer: Matrix; trace: number } | undefined;
  for (const step of [0.02, -0.02, 0.05, -0.05]) {
    const flat = new Float64Array(size * size);
    const beside = Float64Array.from(point, (value, index) => value + (crossing.includes(index) ? step * unit : 0));
    const value = objective.outerProduct?.(beside, new Float64Array(size), flat);
    const trace = crossing.reduce((total, index) => total + flat[index * size + index], 0);
    if (Number.isFinite(value) && !(best && best.trace <= trace))
      best = { outer: fromLowerTriangle(flat, size), trace };
  }
  return best?.outer;
}

/** Minus the Hessian, with the crossing coefficients' rows from wide differences if one residual swamps the exact ones. */
function informationAcrossCusps(
  { objective }: Problem,
  point: readonly number[],
  crossing: number[],
  unit: number,
): Matrix | undefined {
  const size = point.length;
  const flat = new Float64Array(size * size);
  objective.hessian?.(Float64Array.from(point), new Float64Array(size), flat);
  const rows = new Map(
    crossing.map((index) => {
      const [above, below] = [unit, -unit].map((step) => {
        const gradient = new Float64Array(size);
        return Number.isFinite(objective.gradient(moved(point, index, step), gradient))
          ? gradient
          : gradient.fill(Number.NaN);
      });
      return [index, below.map((slope, other) => (slope - above[other]) / (2 * unit))];
    }),
  );
  const differs = [...rows].some(([index, row]) => !(Math.abs(flat[index * size + index] / row[index] + 1) < 0.25));
  if (!objective.hessian || !differs || [...rows.values()].some((row) => row.some(Number.isNaN))) return undefined;
  return tabulate(size, size, (i, j) => {
    const [first, second] = [rows.get(i)?.[j], rows.get(j)?.[i]];
    return first !== undefined && second !== undefined
      ? (first + second) / 2
      : (first ?? second ?? -flat[i * size + j]);
  });
}

/** The matrices to base standard errors on, where the exact ones at the maximum would mislead. */
export function curvatureAtCusp(
  layout: Layout,
  problem: Problem,
  { parameters }: Maximum,
  exponent: number,
  kind: CovarianceKind,
  observations: number,
): Pick<Maximum, 'outerProduct' | 'information'> {
  // The slope of |z|^m at 0 is infinite for m < 1. Its curvature has an infinite variance for m < 1.5.
  const crossing = exponent < 1.5 ? crossingCoefficients(layout, problem) : [];
  const unit = 1 / Math.sqrt(observations);
  if (crossing.length === 0) return {};
  return {
    outerProduct: exponent < 1 ? outerBesideCusp(problem, parameters, crossing, unit) : undefined,
    information: kind !== 'opg' ? informationAcrossCusps(problem, parameters, crossing, unit) : undefined,
  };
}
