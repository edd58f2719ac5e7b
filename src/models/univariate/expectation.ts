/** What a piece of news is expected to be before its shock is known, by quadrature over the fitted distribution. */
import { checkInterrupt } from '../../interrupt.js';
import { integrate } from '../../numeric/quadrature.js';
import type { Innovations } from './distributions/distribution.js';
import { innovationsOf } from './distributions/index.js';
import type { Layout } from './layout.js';
import { dependsOnShock, type News, powerAt, valueAt } from './news.js';

/** A moment within this of the degrees of freedom has a tail too long for quadrature. */
const LONG_TAIL = 0.15;
const FAR = 1e20;

export class Expectations {
  readonly innovations: Innovations;
  /** Every integral without a corner of its own visits the same points. */
  private readonly densities = new Map<number, number>();

  constructor(
    private readonly layout: Layout,
    private readonly b: ArrayLike<number>,
  ) {
    this.innovations = innovationsOf({ spec: layout.spec, b });
  }

  /** E f(z), for an f that is smooth except at 0 and at `corner`. */
  of(f: (z: number) => number, corner = 0): number {
    checkInterrupt();
    const { density, mode } = this.innovations;
    const cuts = [-Infinity, ...[0, mode, corner].sort((a, b) => a - b), Infinity];
    const weighted = (z: number) => {
      const weight = this.densities.get(z) ?? density(z);
      if (corner === 0) this.densities.set(z, weight);
      return weight > 0 ? f(z) * weight : 0;
    };
    return cuts.slice(1).reduce((total, cut, index) => total + integrate(weighted, cuts[index], cut), 0);
  }

  /** E[news | h]. It is infinite if the distribution lacks the moment, and NaN if it has it only just. */
  ofNews(news: News, variance = 1): number {
    const { layout, b } = this;
    if (!dependsOnShock(news)) return valueAt(news.formula, layout, b, 0, variance);
    const degree = news.degree === 'power' ? powerAt(layout, b) : news.degree;
    const spare = this.innovations.momentLimit - degree;
    const sd = Math.sqrt(variance);
    const at = (z: number) => valueAt(news.formula, layout, b, sd * z, variance);
    const mean = this.of(at, news.shift === undefined ? 0 : b[news.shift] / sd);
    if (spare > LONG_TAIL) return mean;
    if (degree !== 2) return spare > 0 ? Number.NaN : Infinity;
    // E z^2 is 1, which says how much of each tail lies beyond the reach of a double.
    const { density } = this.innovations;
    const rightShare = density(FAR) / (density(FAR) + density(-FAR));
    return mean + ((1 - this.of((z) => z * z)) * (rightShare * at(FAR) + (1 - rightShare) * at(-FAR))) / FAR ** 2;
  }
}
