import type { Expr } from '../../../kernel/expression.js';
import type { DistributionName } from '../spec.js';

/** A distribution with mean 0 and variance 1, at given parameters. */
export interface Innovations {
  density(z: number): number;
  cdf(z: number): number;
  quantile(probability: number): number;
  /** E[z | z < quantile(probability)] */
  shortfall(probability: number): number;
  /** One draw, from a source of uniforms strictly between 0 and 1. */
  draw(uniform: () => number): number;
  /** Where the density has its peak, and perhaps a corner. */
  mode: number;
  /** E|z|^m is finite for m below this. */
  momentLimit: number;
  /** E exp(a z) is finite for |a| below this. */
  exponentialLimit: number;
}

/** A shape parameter. It is estimated as `coefficient`, a transformation that maps its range onto the whole line. */
export interface ShapeParameter {
  coefficient: string;
  label: string;
  natural(coefficient: Expr): Expr;
  start: number;
  /** The coefficient at which, or nearest to which, the distribution is the simpler one that it nests. */
  neutral: number;
  /** The coefficient's range, where the likelihood can rise for ever. */
  range: readonly [number, number];
  /** A fixed natural value must be above this. */
  above: number;
}

export interface Distribution {
  /** As in "with t errors". */
  label: string;
  nests?: DistributionName;
  parameters: ShapeParameter[];
  /** The log density of z. Where z^2 is enough, using it saves a square root at every row. */
  logDensity(z: { value: Expr; squared: Expr }, natural: Expr[]): Expr;
  law(natural: number[]): Omit<Innovations, 'density' | 'draw'> & Partial<Pick<Innovations, 'draw'>>;
}
