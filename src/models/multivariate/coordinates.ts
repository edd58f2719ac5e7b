import type { LinearConstraint } from '../../estimation/types.js';
import { combineRows, type Matrix, tabulate, type Vector } from '../../numeric/matrix.js';
import type { Units } from '../univariate/units.js';
import type { Likelihood } from './likelihood.js';
import type { MarginLayout } from './margins.js';

/**
 * The optimiser's view of the coefficients, which does not depend on the units of the data. Each series' own go
 * through its univariate model's change of units; the shared ones are divided by their typical sizes. A constrained
 * coefficient is only ever scaled, so that constraints stay linear.
 */
export class Coordinates {
  readonly scales: number[];
  private readonly blocks: { layout: MarginLayout; units: Units }[];

  constructor(
    { margins, structure }: Likelihood,
    deviations: readonly number[],
    constraints: readonly LinearConstraint[],
  ) {
    const constrained = structure.names.map((_, at) => constraints.some(({ weights }) => weights[at] !== 0));
    this.blocks = margins.map((margin) => {
      const own = margin.layout.univariate(constrained);
      return { layout: margin.layout, units: margin.units((at) => own[at] === true) };
    });
    this.scales = [
      ...this.blocks.flatMap(({ layout, units }) => layout.pick(units.scales)),
      ...structure.shared.map(({ scale }) => scale(deviations)),
    ];
  }

  toUser(inner: Vector): number[] {
    return this.map(inner, 1, (units, own) => units.toUser(own));
  }

  toInner(user: Vector): number[] {
    return this.map(user, -1, (units, own) => units.toInner(own));
  }

  gradientToInner(inner: Vector, gradient: Vector): number[] {
    return this.map(gradient, 1, (units, own, layout) => combineRows(units.jacobian(layout.univariate(inner)), own));
  }

  gradientToUser(inner: Vector, gradient: Vector): number[] {
    return this.map(gradient, -1, (units, own, layout) => units.gradientToUser(layout.univariate(inner), own));
  }

  /** Entry [i][j] is the slope of the user's coefficient i in the inner coefficient `columns[j]`. */
  jacobian(inner: Vector, columns: readonly number[]): Matrix {
    const { scales } = this;
    const slopes = tabulate(scales.length, columns.length, (row, at) => (row === columns[at] ? scales[row] : 0));
    for (const { layout, units } of this.blocks) {
      for (const [row, values] of layout.pick(units.jacobian(layout.univariate(inner))).entries()) {
        const own = layout.pick(values);
        slopes[layout.first + row] = columns.map((column) => own[column - layout.first] ?? 0);
      }
    }
    return slopes;
  }

  /** Maps each series' own values by `change`, and multiplies the shared ones by this power of their scales. */
  private map(values: Vector, power: 1 | -1, change: (units: Units, own: number[], layout: MarginLayout) => Vector) {
    const mapped = this.scales.map((scale, at) => (power > 0 ? values[at] * scale : values[at] / scale));
    for (const { layout, units } of this.blocks) {
      for (const [at, value] of layout.pick(change(units, layout.univariate(values), layout)).entries()) {
        mapped[layout.first + at] = value;
      }
    }
    return mapped;
  }
}
