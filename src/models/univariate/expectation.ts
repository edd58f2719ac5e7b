/** What a piece of news is expected to be before its shock is known, by quadrature over the fitted distribution. */
import { integrate } from '../../numeric/quadrature.js';
import type { Innovations } from './distributions/distribution.js';
import { innovationsOf } from './distributions/index.js';
import type { Layout } from './layout.js';
import { dependsOnShock, type News, powerAt, valueAt } from './news.js';

export class Expectations {
  readonly innovations: Innovations;

  constructor(
    private readonly layout: Layout,
    private readonly b: ArrayLike<number>,
  ) {
    this.innovations = innovationsOf({ spec: layout.spec, b });
  }

  /** E f(z), for an f that is smooth except at 0 and at `corner`. */
  of(f: (z: number) => number, corner = 0): number {
    const { density, mode } = this.innovations;
    const cuts = [-Infinity, ...[0, mode, corner].sort((a, b) => a - b), Infinity];
    const weighted = (z: number) => {
      const weight = density(z);
      return weight > 0 ? f(z) * weight : 0;
    };
    return cuts.slice(1).reduce((total, cut, index) => total + integrate(weighted, cuts[index], cut), 0);
  }

  /** E[news | h]. It is infinite if the distribution lacks the moment. */
  ofNews(news: News, variance = 1): number {
    const { layout, b } = this;
    if (!dependsOnShock(news)) return valueAt(news.formula, layout, b, 0, variance);
    if (news.degree === 'power' && powerAt(layout, b) >= this.innovations.momentLimit) return Infinity;
    const sd = Math.sqrt(variance);
    const corner = news.shift === undefined ? 0 : b[news.shift] / sd;
    return this.of((z) => valueAt(news.formula, layout, b, sd * z, variance), corner);
  }
}
