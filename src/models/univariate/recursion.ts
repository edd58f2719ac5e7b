/** Composes the mean and the variance terms into one step of a recursion. Fitting and forecasting wire it differently. */
import { fail, RC } from '../../errors.js';
import {
  choose,
  constant,
  divide,
  type Expr,
  exp,
  fractionalLags,
  input,
  isPositive,
  lagOf,
  minus,
  negate,
  operation,
  parameter,
  plus,
  series,
  sqrt,
  square,
  sum,
  times,
} from '../../kernel/expression.js';
import { applyFunction } from '../../kernel/functions.js';
import { State } from '../../kernel/recursion.js';
import { plural } from '../../output/format.js';
import { type Lagged, type Layout, lagsOfTerm, longestLag, powerOf } from './layout.js';
import { fillIn, levelOf, type News, pastAtLevel, pastAtVariance, piecesOf, SQUARED_SHOCK, VARIANCE } from './news.js';
import type { ArchData, VarianceFormula } from './spec.js';
import type { Past } from './terms/term.js';

/** The frame's series. The regressors, het() and vreg() follow, in that order. Callers add their own after those. */
export const COLUMN = { y: 0, supplying: 1, regressors: 2 };
/** The frame's inputs. Callers add their own from `next`. */
export const INPUT = { priming: 0, presampleDisturbance: 1, next: 2 };

/** FIGARCH's usual cut-off, from Baillie, Bollerslev and Mikkelsen (1996). */
export const FIGARCH_TRUNCATION = 1000;

export interface Wiring {
  /** The presample variance, unless the model computes or estimates its own. */
  priming: Expr;
  regressor?(position: number, column: Expr): Expr;
  /** The row's shock, given the one that the data imply. */
  shock?(observed: Expr, sd: Expr): Expr;
  /** The news that the row passes on. */
  news?(news: News, now: Past): Expr;
}

export interface Recursion {
  now: Past;
  /** The mean without its ARMA part, and with it. */
  structural: Expr;
  mean: Expr;
  /** The constant of the variance equation, with het() and vreg(). */
  baseline: Expr;
}

export function firstFreeColumn(layout: Layout): number {
  return COLUMN.regressors + layout.slopes.length + layout.het.length + layout.vreg.length;
}

/** How many leading rows only supply squared shocks, under e2init(indata) and e2init(predata). */
export function supplyingRows(layout: Layout): number {
  return (layout.spec.e2init ?? 'hinit') === 'hinit' ? 0 : longestLag(lagsOfTerm(layout, 'arch'));
}

/** The series that every wiring reads. The supplying column counts down to the first row that has its own variance. */
export function columnsOf(layout: Layout, data: ArchData, firstRow: number | undefined = 0): Float64Array[] {
  const count = supplyingRows(layout);
  const supplying =
    count === 0 ? data.y : data.y.map((_, row) => (row < firstRow ? 0 : Math.max(0, firstRow + count - row)));
  return [data.y, supplying, ...(data.x ?? []), ...(data.het ?? []), ...(data.vreg ?? [])];
}

export function inputsOf(layout: Layout, priming: number): number[] {
  return [priming, typeof layout.spec.arma0 === 'number' ? layout.spec.arma0 : 0];
}

/** archmexp()'s function of the variance. */
export function applyFormula(formula: VarianceFormula, variance: Expr): Expr {
  if (formula === 'X') return variance;
  if (typeof formula === 'number') return constant(formula);
  const args = formula.args.map((arg) => applyFormula(arg, variance));
  return (
    applyFunction(formula.call, args) ??
    fail(RC.unknownFunction, `archmexp() cannot use ${formula.call}() with ${plural(args.length, 'argument')}`)
  );
}

function weightedLags(lags: readonly Lagged[], at: (lag: number) => Expr): Expr {
  return sum(lags.map(({ lag, index }) => times(parameter(index), at(lag))));
}

/** The variance 1, 2, ... rows before the first. */
export function presampleVariances(layout: Layout, priming: Expr): Expr[] {
  if (layout.presample.length > 0) return layout.presample.map(parameter);
  if (layout.spec.arch0 !== 'steady') return [priming];
  const persistence = sum(layout.terms.map(({ indices }) => parameter(indices[0])));
  const steady = divide(parameter(layout.varianceConstant), minus(1, persistence));
  return [choose(isPositive(steady), steady, Number.NaN)];
}

type NewsState = (news: News) => State;

/** h = c + sum b (h - e^2) + e^2 - (1 - L)^d (1 - phi(L)) e^2, in which the current e^2 cancels. */
function fractionalLevel(layout: Layout, fraction: number, baseline: Expr, stateOf: NewsState): Expr {
  const [squares, variances] = [stateOf(SQUARED_SHOCK), stateOf(VARIANCE)];
  const phi = lagsOfTerm(layout, 'arch');
  const shortMemory = weightedLags(phi, (lag) => lagOf(squares, lag));
  const [primed] = squares.presample;
  const filtered = new State(minus(lagOf(squares, 0), shortMemory), [
    minus(
      primed,
      weightedLags(phi, () => primed),
    ),
  ]);
  const longMemory = fractionalLags(
    filtered,
    parameter(fraction),
    layout.spec.figarch?.truncation ?? FIGARCH_TRUNCATION,
  );
  const smoothing = weightedLags(lagsOfTerm(layout, 'garch'), (lag) =>
    minus(lagOf(variances, lag), lagOf(squares, lag)),
  );
  return sum([baseline, shortMemory, negate(longMemory), smoothing]);
}

/** q = c + rho q + phi (e^2 - h) and h = q + sum a (e^2 - q) + sum b (h - q), from Engle and Lee (1999). */
function componentLevel(
  layout: Layout,
  { rho, phi }: { rho: number; phi: number },
  baseline: Expr,
  stateOf: NewsState,
): Expr {
  const [squares, variances] = [stateOf(SQUARED_SHOCK), stateOf(VARIANCE)];
  const permanent = new State(undefined, variances.presample);
  const surprise = minus(lagOf(squares, 1), lagOf(variances, 1));
  permanent.value = sum([baseline, times(parameter(rho), lagOf(permanent, 1)), times(parameter(phi), surprise)]);
  const excess = (name: string, state: State) =>
    weightedLags(lagsOfTerm(layout, name), (lag) => minus(lagOf(state, lag), lagOf(permanent, lag)));
  return sum([lagOf(permanent, 0), excess('arch', squares), excess('garch', variances)]);
}

function levelFromTerms(layout: Layout, baseline: Expr, stateOf: NewsState): Expr {
  if (layout.fraction !== undefined) return fractionalLevel(layout, layout.fraction, baseline, stateOf);
  if (layout.component) return componentLevel(layout, layout.component, baseline, stateOf);
  const pieces = piecesOf(layout);
  const partsOf = (inDeviation: boolean) =>
    pieces
      .filter((piece) => piece.inDeviation === inDeviation)
      .map(({ factor, news, lag }) => times(factor, lagOf(stateOf(news), lag)));
  return plus(sum([baseline, ...partsOf(false)]), square(sum(partsOf(true))));
}

function baselineOf(layout: Layout): Expr {
  const first = COLUMN.regressors + layout.slopes.length;
  const combination = (indices: number[], from: number) =>
    sum(indices.map((index, position) => times(parameter(index), series(from + position))));
  const index = plus(parameter(layout.varianceConstant), combination(layout.het, first));
  const multiplicative = layout.het.length > 0 && layout.scale !== 'log' ? exp(index) : index;
  return plus(multiplicative, combination(layout.vreg, first + layout.het.length));
}

export function buildRecursion(layout: Layout, wiring: Wiring): Recursion {
  const disturbanceBefore = [input(INPUT.presampleDisturbance)];
  const [shock, disturbance] = [new State(undefined, disturbanceBefore), new State(undefined, disturbanceBefore)];
  const level = new State();
  const now = pastAtLevel(layout, lagOf(shock, 0), lagOf(level, 0));
  const before = presampleVariances(layout, wiring.priming).map((variance) =>
    pastAtVariance(sqrt(variance), variance, powerOf(layout)),
  );
  const supplying = supplyingRows(layout) > 0;

  const states = new Map<Expr, State>();
  const stateOf: NewsState = (news) => {
    let state = states.get(news.formula);
    if (!state) {
      // Supplying rows take up the nearest presample variances.
      const earlier = before.slice(Math.min(supplyingRows(layout), before.length - 1));
      const presample = news.primedAtZero ? [constant(0)] : earlier.map((past) => fillIn(news.formula, past));
      state = new State(wiring.news?.(news, now) ?? fillIn(news.formula, now), presample);
      states.set(news.formula, state);
    }
    return state;
  };
  const baseline = baselineOf(layout);
  level.value = levelFromTerms(layout, baseline, stateOf);
  if (supplying) {
    const countdown = series(COLUMN.supplying);
    const primed = before
      .map((past) => levelOf(layout, past))
      .reduce((nearer, farther, back) => choose(operation('less', back, countdown), farther, nearer));
    level.value = choose(countdown, primed, level.value);
  }

  const slopes = layout.slopes.map((index, position) => {
    const column = series(COLUMN.regressors + position);
    return times(parameter(index), wiring.regressor?.(position, column) ?? column);
  });
  const inMean = weightedLags(layout.archm, (lag) =>
    applyFormula(layout.spec.archmexp ?? 'X', lag === 0 ? now.variance : lagOf(stateOf(VARIANCE), lag)),
  );
  const structural = sum([layout.intercept === undefined ? 0 : parameter(layout.intercept), ...slopes, inMean]);
  const arma = plus(
    weightedLags(layout.ar, (lag) => lagOf(disturbance, lag)),
    weightedLags(layout.ma, (lag) => lagOf(shock, lag)),
  );
  disturbance.value = minus(series(COLUMN.y), structural);
  if (wiring.shock) {
    shock.value = wiring.shock(minus(disturbance.value, arma), now.sd);
    disturbance.value = plus(arma, now.shock);
  } else shock.value = minus(lagOf(disturbance, 0), arma);
  return { now, structural, mean: plus(structural, arma), baseline };
}
