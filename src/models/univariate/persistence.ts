/** The long-run behaviour of a fitted variance equation, and its response to one shock. */

import { isStable } from '../../numeric/stability.js';
import { Expectations } from './expectation.js';
import { type Layout, lagsOfTerm, longestLag } from './layout.js';
import { dependsOnShock, type Piece, piecesOf, powerAt, sumOfPieces, valueAt, varianceAtLevel } from './news.js';
import { modelLayout } from './projection.js';
import type { ArchModel } from './spec.js';

/** A figure is undefined where the model has none, or where no formula gives it. The notes then say why. */
export interface Persistence {
  persistence?: number;
  /** ln 0.5 / ln persistence, in periods. */
  halfLife?: number;
  /** The unconditional variance of the shocks. */
  variance?: number;
  /** The variance at which forecasts settle. In a log or power model it is not the unconditional variance. */
  steadyVariance?: number;
  stationary?: boolean;
  /** Whether the coefficients keep the variance positive whatever the shocks. */
  positive?: boolean;
  notes: string[];
}

type Coefficients = ArrayLike<number>;

/** Quadrature and constraints both leave an error near 1e-14, which must not make an integrated model stationary. */
const UNIT_ROOT = 1e-10;

/** Whether x[t] = sum a[i] x[t-1-i] tends to 0. */
function diesOut(coefficients: readonly number[]): boolean {
  return isStable([1, ...coefficients.map((a) => -a)], UNIT_ROOT);
}

function totalOf(layout: Layout, b: Coefficients, name: string): number {
  return lagsOfTerm(layout, name).reduce((total, { index }) => total + b[index], 0);
}

/** The constant, with any het() and vreg() variables at zero. */
function constantOf(layout: Layout, b: Coefficients): number {
  const constant = b[layout.varianceConstant];
  return layout.het.length > 0 && layout.scale !== 'log' ? Math.exp(constant) : constant;
}

/** Whether the expected level is linear in past levels, which is what gives a persistence its meaning. */
function isLinear(layout: Layout, b: Coefficients, pieces: readonly Piece[]): boolean {
  const isSquare = layout.scale !== 'log' && powerAt(layout, b) === 2;
  return pieces.every(({ news, inDeviation }) => {
    if (inDeviation) return false;
    if (layout.scale === 'log') return news.degree === 0;
    // The one news of degree 1 outside the squared sum is e itself, whose mean is 0.
    return isSquare || news.degree === 1 || (news.degree === 'power' && news.shift === undefined);
  });
}

/** Searches shocks of every size and sign for one that would take the variance to zero or below. */
function staysPositive(layout: Layout, b: Coefficients, pieces: readonly Piece[], typical: number): boolean {
  if (layout.scale === 'log') return true;
  const sd = Math.sqrt(typical);
  const shocks = [0];
  for (let size = 1e-3; size < 1e6; size *= 1.02) shocks.push(size * sd, -size * sd);
  let lowest = constantOf(layout, b);
  for (const lag of new Set(pieces.map((piece) => piece.lag))) {
    const ofLag = pieces.filter((piece) => piece.lag === lag && !piece.inDeviation);
    const factors = ofLag.map(({ factor }) => valueAt(factor, layout, b));
    if (ofLag.some(({ news }, index) => !dependsOnShock(news) && factors[index] < 0)) return false;
    const at = (shock: number) =>
      ofLag.reduce((total, { news }, index) => total + factors[index] * valueAt(news.formula, layout, b, shock, 0), 0);
    lowest += Math.min(...shocks.map(at));
  }
  return lowest > 0;
}

/** E h in a log model: ln h is a moving average of independent news, so E h is a product of one integral a lag. */
function varianceOfLogModel(
  layout: Layout,
  b: Coefficients,
  pieces: readonly Piece[],
  meanOfConstant: number,
): number | undefined {
  const expectations = new Expectations(layout, b);
  const memory = lagsOfTerm(layout, 'egarch');
  const news = pieces.filter((piece) => dependsOnShock(piece.news));
  const response = [1];
  let logVariance = meanOfConstant;
  for (let back = 1; back <= 100_000; back++) {
    const weights = news.map(({ factor, lag }) => valueAt(factor, layout, b) * (response[back - lag] ?? 0));
    const effect = (z: number) =>
      news.reduce((total, piece, index) => total + weights[index] * valueAt(piece.news.formula, layout, b, z), 0);
    // News is linear on each side of 0, so three values describe it.
    const [centre, right, left] = [effect(0), effect(1) - effect(0), effect(-1) - effect(0)];
    const steepest = Math.max(right, left);
    if (steepest > 0 && steepest >= expectations.innovations.exponentialLimit) return Infinity;
    logVariance += centre + Math.log(expectations.of((z) => Math.exp(z > 0 ? right * z : -left * z)));
    response.push(memory.reduce((total, { lag, index }) => total + b[index] * (response[back - lag] ?? 0), 0));
    if (back >= longestLag(pieces) && response.slice(-longestLag(pieces)).every((value) => Math.abs(value) < 1e-8))
      return Math.exp(logVariance);
  }
  return undefined;
}

function ofTerms(layout: Layout, model: ArchModel): Persistence {
  const { b } = model;
  const pieces = piecesOf(layout);
  const positive = staysPositive(layout, b, pieces, model.priming);
  if (!isLinear(layout, b, pieces)) {
    return {
      positive,
      notes: ["The expected variance is not linear in its past, so no one number is this model's persistence."],
    };
  }
  // Two levels, 1 apart in a log model and a factor of 2 apart otherwise, fix each line.
  const expectations = new Expectations(layout, b);
  const low = layout.scale === 'log' ? 0 : model.priming > 0 ? model.priming ** (powerAt(layout, b) / 2) : 1;
  const high = layout.scale === 'log' ? 1 : 2 * low;
  const slopes = new Array<number>(longestLag(pieces)).fill(0);
  let intercept = constantOf(layout, b);
  for (const { factor, news, lag } of pieces) {
    const [atLow, atHigh] = [low, high].map(
      (level) => valueAt(factor, layout, b) * expectations.ofNews(news, varianceAtLevel(layout, b, level)),
    );
    if (!Number.isFinite(atLow))
      return { positive, notes: ['The power is near or above the degrees of freedom, so E|e|^p is huge or infinite.'] };
    slopes[lag - 1] += (atHigh - atLow) / (high - low);
    intercept += atLow - (low * (atHigh - atLow)) / (high - low);
  }
  const total = slopes.reduce((sum, slope) => sum + slope, 0);
  const persistence = Math.abs(total - 1) < UNIT_ROOT ? 1 : total;
  const stationary = persistence < 1 && diesOut(slopes);
  if (!stationary)
    return {
      persistence,
      stationary,
      positive,
      notes: ['Shocks to the variance do not die out, so it has no long-run value.'],
    };

  const steady = varianceAtLevel(layout, b, intercept / (1 - persistence));
  const result: Persistence = { persistence, stationary, positive, notes: [] };
  if (!(steady > 0)) return { ...result, notes: ['The long-run level is not positive, so it is not a variance.'] };
  result.steadyVariance = steady;
  if (layout.scale === 'log') {
    const variance = varianceOfLogModel(layout, b, pieces, constantOf(layout, b) / (1 - persistence));
    if (variance === Infinity)
      result.notes.push('With tails this heavy, the mean of a variance that is exponential in the shocks is infinite.');
    else if (variance === undefined)
      result.notes.push('The log variance is too near a unit root for its mean to be computed.');
    else result.variance = variance;
  } else if (powerAt(layout, b) === 2) result.variance = steady;
  else
    result.notes.push('The persistence is that of s^p. No formula gives the long-run variance unless the power is 2.');
  return result;
}

function ofComponents(layout: Layout, b: Coefficients, { rho }: { rho: number }): Persistence {
  const transitory = totalOf(layout, b, 'arch') + totalOf(layout, b, 'garch');
  const slopes = new Array<number>(longestLag(layout.terms)).fill(0);
  for (const { lag, indices } of layout.terms) slopes[lag - 1] += b[indices[0]];
  const stationary = diesOut([b[rho]]) && diesOut(slopes);
  const level = constantOf(layout, b) / (1 - b[rho]);
  const variance = stationary && level > 0 ? level : undefined;
  const notes = [
    `The permanent component has persistence ${b[rho].toPrecision(4)}, and the transitory one ${transitory.toPrecision(4)}.`,
  ];
  return { persistence: Math.max(b[rho], transitory), stationary, variance, steadyVariance: variance, notes };
}

export function persistenceOf(model: ArchModel): Persistence {
  const layout = modelLayout(model);
  const { b } = model;
  if (layout.fraction !== undefined) {
    const notes = [
      'In FIGARCH a shock fades hyperbolically, at a rate set by d: it has no half-life, and for d > 0 no finite variance.',
    ];
    return { stationary: b[layout.fraction] > 0 ? false : undefined, notes };
  }
  const result = layout.component ? ofComponents(layout, b, layout.component) : ofTerms(layout, model);
  const { persistence, stationary } = result;
  if (stationary && persistence !== undefined && persistence > 0)
    result.halfLife = Math.log(0.5) / Math.log(persistence);
  if (layout.het.length + layout.vreg.length === 0) return result;
  const positive = layout.vreg.length > 0 && layout.scale !== 'log' ? undefined : result.positive;
  const notes = [
    ...result.notes,
    'The long-run variance depends on the variance regressors, so the coefficients alone do not give it.',
  ];
  return { ...result, variance: undefined, steadyVariance: undefined, positive, notes };
}

/**
 * The next variance after each shock (Engle and Ng 1993), when every past variance is `variance` and every earlier
 * shock brings its expected news. By default that variance is the steady one or, failing that, the priming value.
 * With variance regressors, the constant is the one that keeps that variance steady.
 */
export function newsImpact(model: ArchModel, shocks: ArrayLike<number>, variance?: number): Float64Array {
  const layout = modelLayout(model);
  const { b } = model;
  const past = variance ?? persistenceOf(model).steadyVariance ?? model.priming;
  const expectations = new Expectations(layout, b);
  const firstLag = (name: string) =>
    totalOf({ ...layout, terms: layout.terms.filter(({ lag }) => lag === 1) }, b, name);
  if (layout.fraction !== undefined || layout.component) {
    // Both are linear in the latest squared shock.
    const { fraction, component } = layout;
    const slope = firstLag('arch') + (component ? b[component.phi] : b[fraction ?? 0] - firstLag('garch'));
    return Float64Array.from(shocks, (shock) => past + slope * (shock ** 2 - past));
  }
  const means = new Map(piecesOf(layout).map(({ news }) => [news.formula, expectations.ofNews(news, past)]));
  const expected = ({ news }: Piece) => means.get(news.formula) ?? Number.NaN;
  const level = layout.scale === 'log' ? Math.log(past) : past ** (powerAt(layout, b) / 2);
  const constant =
    layout.het.length + layout.vreg.length > 0 ? level - sumOfPieces(layout, b, expected) : constantOf(layout, b);
  return Float64Array.from(shocks, (shock) => {
    const news = sumOfPieces(layout, b, (piece) =>
      piece.lag === 1 ? valueAt(piece.news.formula, layout, b, shock, past) : expected(piece),
    );
    return varianceAtLevel(layout, b, constant + news);
  });
}
