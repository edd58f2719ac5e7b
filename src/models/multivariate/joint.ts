import { leastSquares } from '../../numeric/least-squares.js';
import { dot, zeros } from '../../numeric/matrix.js';
import { cholesky } from '../../numeric/symmetric.js';
import { fitArch } from '../univariate/index.js';
import { type BoundedSearch, searchToBoundary } from './boundaries.js';
import { correlationStarts, STARTING_DEGREES, searchCorrelationStage } from './correlation-stage.js';
import { Likelihood } from './likelihood.js';
import { lowerCells, unpack } from './packed.js';
import { type SearchPlan, type Surface, search } from './search.js';
import { hasMargins, type MgarchData, type MgarchOptions, type MgarchSpec } from './spec.js';
import { withTargets } from './targets.js';

type Starts = (() => number[])[];

/** Full maximum likelihood, started from the simpler fits that the model nests. */
export function searchJointly(
  spec: MgarchSpec,
  data: MgarchData,
  surface: Surface,
  options: MgarchOptions,
): BoundedSearch {
  const { from, constraints, maximize: settings } = options;
  const own = hasMargins(spec.model)
    ? correlationModelStarts(surface, options)
    : covarianceModelStarts(spec, data, surface, options);
  const given = from?.filter((value) => value !== undefined) ?? [];
  let starts: SearchPlan['starts'] = own;
  if (given.length === surface.likelihood.structure.names.length) starts = [given];
  else if (given.length > 0) starts = own.map((start) => () => start().map((value, at) => from?.[at] ?? value));
  return searchToBoundary(surface, { starts, constraints, settings });
}

function correlationModelStarts(surface: Surface, { constraints = [], from = [] }: MgarchOptions): Starts {
  const { margins, structure } = surface.likelihood;
  const plain = margins.map(({ layout, univariate }) => layout.pick(univariate.start()));
  const twoStep = () => {
    const own = margins.flatMap(({ layout, data }, index) => {
      const fit = fitArch(layout.spec, data, { vce: 'none', lastResort: false });
      return fit.converged ? layout.pick(fit.b) : plain[index];
    });
    return searchCorrelationStage(surface, withTargets(surface, own)).b;
  };
  const neutral = () => correlationStarts(surface, withTargets(surface, plain.flat()))[0];
  // When the user sets one lambda, only a small value of the other is sure to be feasible beside it.
  const isLambda = (at: number) => structure.names[at].equation === 'Adjustment';
  const setByUser = (at: number) => from[at] !== undefined || constraints.some(({ weights }) => weights[at] !== 0);
  const still = () => neutral().map((value, at) => (isLambda(at) ? 0 : value));
  return structure.names.some((_, at) => isLambda(at) && setByUser(at))
    ? [twoStep, still, neutral]
    : [twoStep, neutral];
}

/** Shares of the variance that come from lagged shocks and from lagged variances. */
const SHARE_GRID = [
  [0.05, 0.93],
  [0.1, 0.8],
  [0.25, 0.45],
  [0.05, 0.3],
];

/**
 * The diagonal BEKK model is nested in both dvech and the full BEKK, and is positive definite whatever its
 * coefficients. It starts from a model in which every series has the same dynamics and the sample covariance.
 */
function covarianceModelStarts(spec: MgarchSpec, data: MgarchData, surface: Surface, options: MgarchOptions): Starts {
  const { arch = [], garch = [] } = spec;
  const series = spec.equations.length;
  const simple = spec.diagonal
    ? surface
    : { ...surface, likelihood: new Likelihood({ ...spec, model: 'bekk', diagonal: true }, data) };
  const means = spec.equations.flatMap(({ noconstant }, index) => {
    const { y, x = [] } = data.equations[index];
    return noconstant && x.length === 0 ? [] : [...leastSquares(y, x, { constant: !noconstant }).coefficients];
  });
  const { likelihood } = simple;
  likelihood.standardise(means);
  const root = cholesky(unpack(likelihood.pass.priming, series)) ?? [];
  const scalars = SHARE_GRID.map(([news, memory]) => {
    const shares = [...arch.map(() => news / arch.length), ...garch.map(() => memory / garch.length)];
    const rest = Math.sqrt(shares.reduce((left, share) => left - share, 1));
    const b = [
      ...means,
      ...lowerCells(series, true).map(([row, column]) => rest * root[row][column]),
      ...shares.flatMap((share) => new Array<number>(series).fill(Math.sqrt(share))),
      ...(likelihood.structure.estimatesDegrees ? [STARTING_DEGREES] : []),
    ];
    return { b, value: likelihood.evaluate(b) };
  })
    .sort((one, other) => other.value - one.value)
    .map(({ b }) => b);
  if (spec.diagonal) return scalars.map((b) => () => b);

  const widen = (b: readonly number[]): number[] => {
    const cells = lowerCells(series, true);
    const roots = b.slice(means.length, means.length + cells.length);
    const rest = b.slice(means.length + cells.length);
    const diagonals = [...arch, ...garch].map(() => rest.splice(0, series));
    const blocks = spec.model === 'dvech' ? asDvech(series, roots, diagonals) : asFullBekk(roots, diagonals);
    return [...b.slice(0, means.length), ...blocks, ...rest];
  };
  const fitted = () => widen(search(simple, { starts: scalars, settings: options.preliminary }).b);
  return [fitted, ...scalars.slice(0, 2).map((b) => () => widen(b))];
}

/** S = C C', and A = a a' for the diagonal a. */
function asDvech(series: number, roots: readonly number[], diagonals: readonly number[][]): number[] {
  const cells = lowerCells(series, true);
  const root = zeros(series);
  for (const [at, [row, column]] of cells.entries()) root[row][column] = roots[at];
  return [
    ...cells.map(([row, column]) => dot(root[row], root[column])),
    ...diagonals.flatMap((diagonal) => cells.map(([row, column]) => diagonal[row] * diagonal[column])),
  ];
}

function asFullBekk(roots: readonly number[], diagonals: readonly number[][]): number[] {
  const square = (diagonal: readonly number[]) =>
    diagonal.flatMap((value, column) => diagonal.map((_, row) => (row === column ? value : 0)));
  return [...roots, ...diagonals.flatMap(square)];
}
