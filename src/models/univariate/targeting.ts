import { covariance } from '../../estimation/covariance.js';
import type { Covariance, Maximum } from '../../estimation/types.js';
import { dot, fromLowerTriangle, multiplyVector, tabulate } from '../../numeric/matrix.js';
import { predictArch } from './predict.js';
import { persistenceWeights } from './restrictions.js';
import type { Search } from './search.js';

/**
 * Adds the sampling error of the target, which the constrained covariance takes as known (Francq, Horvath and Zakoian
 * 2011). The two errors are asymptotically uncorrelated, so V = V(constrained) + d d' Var(target), where d is how the
 * estimates follow the target. All of it is in the search's inner units.
 */
export function withTargetUncertainty(search: Search, maximum: Maximum, constrained: Covariance): Covariance {
  const { layout, sample, units, problem, likelihood } = search;
  const size = layout.names.length;
  const b = units.toUser(maximum.parameters);
  const slack = 1 - dot(persistenceWeights(layout), b);

  // The target's error is the mean of these martingale differences, divided by the slack.
  const { residuals, variance } = predictArch({ spec: layout.spec, b, priming: likelihood.priming(b) }, sample.data);
  const totalOf = (name: string) =>
    layout.terms.reduce((total, { term, indices }) => total + (term.name === name ? b[indices[0]] : 0), 0);
  const [onSquare, onThreshold] = [slack + totalOf('arch'), totalOf('tarch')];
  let squares = 0;
  residuals.forEach((shock, row) => {
    const surprise =
      onSquare * (shock ** 2 - variance[row]) + onThreshold * (Math.max(shock, 0) ** 2 - variance[row] / 2);
    squares += ((sample.weights?.[row] ?? 1) * surprise) ** 2;
  });
  const targetVariance = squares / (slack * sample.totalWeight) ** 2;

  // Moving the constant alone keeps to the constraint; the estimates then slide along it to the new maximum.
  const flat = new Float64Array(size * size);
  problem.objective.outerProduct?.(Float64Array.from(maximum.parameters), new Float64Array(size), flat);
  const push = layout.names.map((_, index) => (index === layout.varianceConstant ? slack / units.scales[index] : 0));
  const sliding = covariance(problem, maximum, 'opg', sample.observations).matrix;
  const slide = multiplyVector(sliding, multiplyVector(fromLowerTriangle(flat, size), push));
  const follow = push.map((move, index) => (constrained.missing[index] ? 0 : move - slide[index]));
  const matrix = tabulate(size, size, (i, j) => constrained.matrix[i][j] + follow[i] * follow[j] * targetVariance);
  return { ...constrained, matrix, rank: constrained.rank + 1 };
}
