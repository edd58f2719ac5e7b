/**
 * A term's contribution is written once, over placeholders for one past period. Here it is split into pieces, each
 * a coefficient times some news, which the recursion, the forecasts and the summaries fill in in their own ways.
 */
import {
  constant,
  divide,
  type Expr,
  exp,
  isOperation,
  log,
  magnitudePower,
  parameter,
  reciprocal,
  series,
  sqrt,
  square,
  sum,
  times,
} from '../../kernel/expression.js';
import { evaluate, someLeaf, substitute } from '../../kernel/rewrite.js';
import { type Layout, perLayout, powerOf, type TermLag } from './layout.js';
import type { Past, VarianceTerm } from './terms/term.js';

const FIELDS = ['shock', 'standardized', 'variance', 'sd', 'logVariance', 'poweredSd'] as const;

/** Placeholders are series with negative numbers, which no frame has. */
export const PAST = Object.fromEntries(FIELDS.map((field, index) => [field, series(-1 - index)])) as unknown as Past;

export function fieldOf(leaf: Expr): keyof Past | undefined {
  return leaf.kind === 'series' ? FIELDS[-1 - leaf.index] : undefined;
}

export interface News {
  /** An expression in the placeholders. */
  formula: Expr;
  degree: VarianceTerm['degree'];
  primedAtZero?: boolean;
  /** The position of the coefficient that shifts the shock, if one does. */
  shift?: number;
}

export interface Piece {
  factor: Expr;
  news: News;
  lag: number;
  /** It belongs to the sum that is squared. */
  inDeviation: boolean;
}

export const SQUARED_SHOCK: News = { formula: square(PAST.shock), degree: 2 };
export const VARIANCE: News = { formula: PAST.variance, degree: 2 };

export function contributionOf(layout: Layout, { term, indices }: TermLag): Expr {
  return term.contribution(indices.map(parameter), PAST, powerOf(layout));
}

function split(expr: Expr): [factor: Expr, formula: Expr][] {
  if (isOperation(expr, 'plus')) return expr.args.flatMap(split);
  return isOperation(expr, 'times') && !expr.args[0].varies ? [[expr.args[0], expr.args[1]]] : [[constant(1), expr]];
}

/** The pieces of a model's terms. Lags of the same news share one state, however many there are. */
export const piecesOf = perLayout<readonly Piece[]>(splitTerms);

function splitTerms(layout: Layout): Piece[] {
  const deviations = layout.terms.filter(({ term }) => term.addsTo === 'deviation');
  // At a single lag, B^2 is news of degree 2 like any other, and so has an exact expectation.
  const merged = deviations.length > 0 && deviations.every(({ lag }) => lag === deviations[0].lag);
  const pieces = layout.terms.flatMap((termLag): Piece[] => {
    const { term, lag, indices } = termLag;
    const inDeviation = term.addsTo === 'deviation';
    if (inDeviation && merged) return [];
    const shift = indices.find((_, position) => term.coefficients[position].role === 'shift');
    return split(contributionOf(layout, termLag)).map(([factor, formula]) => {
      return {
        factor,
        lag,
        inDeviation,
        news: { formula, degree: term.degree, primedAtZero: term.primedAtZero, shift },
      };
    });
  });
  if (!merged) return pieces;
  const formula = square(sum(deviations.map((termLag) => contributionOf(layout, termLag))));
  return [...pieces, { factor: constant(1), lag: deviations[0].lag, inDeviation: false, news: { formula, degree: 2 } }];
}

export function dependsOnShock({ formula }: News): boolean {
  return someLeaf(formula, (leaf) => fieldOf(leaf) === 'shock' || fieldOf(leaf) === 'standardized');
}

export function fillIn(formula: Expr, past: Past): Expr {
  // A presample shock is the root of a variance. Squaring it back would leave no derivative where that variance is 0.
  if (isOperation(formula, 'square') && fieldOf(formula.args[0]) === 'shock' && isOperation(past.shock, 'sqrt')) {
    return past.shock.args[0];
  }
  return substitute(formula, (leaf) => {
    const field = fieldOf(leaf);
    return field && past[field];
  });
}

/** A period, from its shock and its variance. */
export function pastAtVariance(shock: Expr, variance: Expr, power: Expr): Past {
  const sd = sqrt(variance);
  const poweredSd = magnitudePower(variance, times(0.5, power));
  return { shock, variance, sd, poweredSd, standardized: times(shock, reciprocal(sd)), logVariance: log(variance) };
}

/** A period, from its shock and the level of the variance equation, by the route with the fewest logs and powers. */
export function pastAtLevel(layout: Layout, shock: Expr, level: Expr): Past {
  const power = powerOf(layout);
  if (layout.scale === 'variance') return pastAtVariance(shock, level, power);
  const logVariance = layout.scale === 'log' ? level : times(divide(2, power), log(level));
  const sd = exp(times(0.5, logVariance));
  return { shock, sd, logVariance, variance: square(sd), poweredSd: level, standardized: times(shock, reciprocal(sd)) };
}

export function levelOf<Value>(layout: Layout, past: Past<Value>): Value {
  return layout.scale === 'variance' ? past.variance : layout.scale === 'log' ? past.logVariance : past.poweredSd;
}

export function powerAt(layout: Layout, b: ArrayLike<number>): number {
  return layout.power === undefined ? (layout.spec.power ?? 2) : b[layout.power];
}

export function varianceAtLevel(layout: Layout, b: ArrayLike<number>, level: number): number {
  if (layout.scale === 'log') return Math.exp(level);
  return level > 0 ? level ** (2 / powerAt(layout, b)) : Number.NaN;
}

/** The number that a formula in the coefficients and the placeholders comes to. */
export function valueAt(formula: Expr, layout: Layout, b: ArrayLike<number>, shock = 0, variance = 1): number {
  const sd = Math.sqrt(variance);
  const poweredSd = sd ** powerAt(layout, b);
  const past = { shock, variance, sd, poweredSd, standardized: shock / sd, logVariance: Math.log(variance) };
  return evaluate(formula, (leaf) => (leaf.kind === 'parameter' ? b[leaf.index] : past[fieldOf(leaf) ?? 'shock']));
}

/** A + B^2, given a value for each piece's news. */
export function sumOfPieces(layout: Layout, b: ArrayLike<number>, newsValue: (piece: Piece) => number): number {
  let plain = 0;
  let deviation = 0;
  for (const piece of piecesOf(layout)) {
    const value = valueAt(piece.factor, layout, b) * newsValue(piece);
    if (piece.inDeviation) deviation += value;
    else plain += value;
  }
  return plain + deviation ** 2;
}
