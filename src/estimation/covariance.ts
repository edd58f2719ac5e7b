import { fail, RC } from '../errors.js';
import { type Matrix, sandwich, scale, tabulate, transpose, zeros } from '../numeric/matrix.js';
import { informationAt } from './hessian.js';
import { describeFlat, identify, identifyInformation, listNames, OUTER_TOLERANCE } from './identification.js';
import { Space } from './space.js';
import { type Point, Surface } from './surface.js';
import type { Covariance, CovarianceKind, LinearConstraint, Maximum, Problem } from './types.js';

/**
 * The covariance of the estimates: inv(S'S), inv(-H), or n/(n-1) inv(H) S'S inv(H), for scores S.
 * A parameter on its bound is treated as fixed there, and a binding inequality as a constraint.
 */
export function covariance(problem: Problem, maximum: Maximum, kind: CovarianceKind, observations: number): Covariance {
  const { names, objective, constraints = [] } = problem;
  if (kind !== 'oim' && !objective.outerProduct) fail(RC.syntax, `vce(${kind}) is not available for this model`);
  const space = new Space(names, [...constraints, ...activeBounds(maximum), ...maximum.binding]);
  const surface = new Surface(objective, space);
  const point: Point = {
    position: space.position(maximum.parameters),
    value: maximum.value,
    gradient: space.reduceGradient(maximum.gradient),
    fullGradient: maximum.gradient,
    outer: maximum.outerProduct && space.reduceMatrix(maximum.outerProduct),
  };
  const outer = (): Matrix => surface.outerAt(point) ?? zeros(point.position.length);
  const information = (): Matrix =>
    maximum.information
      ? space.reduceMatrix(maximum.information)
      : informationAt(surface, point, point.outer, !objective.costlyOuterProduct);

  const { inverse, rank, weakDirections } =
    kind === 'opg'
      ? identify(outer(), OUTER_TOLERANCE)
      : identifyInformation(information(), () => surface.outerAt(point));
  const free = kind === 'robust' ? scale(sandwich(inverse, outer()), observations / (observations - 1)) : inverse;

  const { directions } = space.solutions;
  const weak = weakDirections.map((direction) => space.expandDirection(direction));
  const missing = names.map((_, index) => {
    if (maximum.onBound[index]) return 'bound';
    if (directions.every((direction) => direction[index] === 0)) return 'constrained';
    return weak.some((direction) => direction[index] !== 0) ? 'unidentified' : undefined;
  });
  const whole = directions.length === names.length ? free : sandwich(transpose(directions), free);
  const matrix = tabulate(names.length, names.length, (row, column) =>
    missing[row] || missing[column] ? 0 : whole[row][column],
  );
  const unidentified = names.filter((_, index) => missing[index] === 'unidentified');
  return { matrix, missing, rank, reason: unidentified.length > 0 ? explain(unidentified, maximum, kind) : undefined };
}

function activeBounds({ onBound, parameters }: Maximum): LinearConstraint[] {
  const held = parameters.map((_, index) => index).filter((index) => onBound[index]);
  return held.map((index) => ({ weights: parameters.map((_, other) => +(other === index)), value: parameters[index] }));
}

function explain(names: string[], { outcome }: Maximum, kind: CovarianceKind): string {
  if (outcome === 'flat') return describeFlat(names);
  return kind === 'opg'
    ? `the outer product of the scores is singular in ${listNames(names)}`
    : `the log likelihood does not curve downwards in ${listNames(names)}`;
}
