/**
 * The search runs on coefficients that do not depend on the units of the data, so it takes the same path at any
 * scale. The likelihood itself stays in the user's units, and no data are copied. From inner to user's values:
 *
 *   1. each is multiplied by its scale;
 *   2. those measured in units of y^p are multiplied by sd^(p - 2) as well, when the power p is estimated;
 *   3. the two constants take an offset and multiples of the others, which centres the regressors and the logs.
 *
 * A constrained coefficient takes only step 1, so that linear constraints stay linear.
 */
import type { Objective } from '../../estimation/types.js';
import { Direction } from '../../kernel/derivatives.js';
import { parameter } from '../../kernel/expression.js';
import type { Derivatives } from '../../kernel/likelihood.js';
import { evaluate } from '../../kernel/rewrite.js';
import { identity, type Matrix, vectorOf } from '../../numeric/matrix.js';
import { mean, variance } from '../../numeric/summary.js';
import { type Layout, lagsOfTerm } from './layout.js';
import { applyFormula } from './recursion.js';
import type { Sample } from './sample.js';

interface Centring {
  index: number;
  offset: number;
  loadings: [index: number, weight: number][];
}

const usable = (size: number, otherwise = 1) => (size > 0 && size < Infinity ? size : otherwise);
const spread = (column: Float64Array) => usable(Math.sqrt(variance(column)), usable(Math.abs(column[0])));

/** Adds `weight` times row and column `from` of a flat symmetric matrix to row and column `to`. */
function addLine(matrix: Float64Array, size: number, from: number, to: number, weight: number): void {
  for (let j = 0; j < size; j++) matrix[to * size + j] += weight * matrix[from * size + j];
  for (let i = 0; i < size; i++) matrix[i * size + to] += weight * matrix[i * size + from];
}

export class Units {
  /** The size of each coefficient that counts as 1. */
  readonly scales: number[];
  /** For step 2: the coefficient is multiplied by exp(rate (p - 2)). */
  private readonly powered: { index: number; rate: number }[] = [];
  private readonly centrings: Centring[] = [];
  private readonly power: number;

  constructor(layout: Layout, sample: Sample, constrained: (index: number) => boolean = () => false) {
    this.scales = vectorOf(layout.names.length, () => 1);
    this.power = layout.power ?? -1;
    this.measureMean(layout, sample);
    this.measureVariance(layout, sample);
    this.powered = this.powered.filter(({ index }) => !constrained(index));
    this.centrings = this.centrings.filter(({ index }) => !constrained(index));
  }

  private measureMean(layout: Layout, { data, variance: typical, regression }: Sample): void {
    const sd = Math.sqrt(typical);
    const loadings: Centring['loadings'] = [];
    layout.slopes.forEach((index, position) => {
      const column = data.x?.[position] ?? data.y;
      const centre = mean(column);
      this.scales[index] = sd / (layout.intercept === undefined ? Math.hypot(centre, spread(column)) : spread(column));
      loadings.push([index, -centre]);
    });
    const offset = loadings.reduce(
      (total, [index, weight]) => total - weight * regression[index],
      regression.at(-1) ?? 0,
    );
    for (const { index } of layout.archm) {
      const formula = applyFormula(layout.spec.archmexp ?? 'X', parameter(0));
      const [level, slope] = [formula, Direction.along(0).derivative(formula)].map((expr) =>
        evaluate(expr, () => typical),
      );
      this.scales[index] = sd / usable(Math.abs(slope * typical));
      if (Number.isFinite(level)) loadings.push([index, -level]);
    }
    if (layout.intercept === undefined) return;
    this.scales[layout.intercept] = sd;
    this.centrings.push({ index: layout.intercept, offset, loadings });
  }

  private measureVariance(layout: Layout, { data, variance: typical }: Sample): void {
    const logSd = Math.log(typical) / 2;
    const startingPower = layout.spec.power ?? 2;
    // Units are sd^(plain + powers * p).
    const measure = (index: number, plain: number, powers: number, divisor = 1) => {
      this.scales[index] = Math.exp((plain + powers * startingPower) * logSd) / divisor;
      if (powers !== 0 && layout.power !== undefined) this.powered.push({ index, rate: powers * logSd });
    };
    const [plain, powers] = { variance: [2, 0], log: [0, 0], power: [0, 1] }[layout.scale];
    for (const { term, indices } of layout.terms) {
      const share = term.addsTo === 'deviation' ? 0.5 : 1;
      term.coefficients.forEach(({ role }, position) => {
        if (role === 'shift') measure(indices[position], 1, 0);
        else if (role !== 'tilt' && term.degree !== 'power')
          measure(indices[position], share * plain - term.degree, share * powers);
      });
    }
    layout.vreg.forEach((index, position) => {
      const column = data.vreg?.[position] ?? data.y;
      measure(index, plain, powers, Math.hypot(mean(column), spread(column)));
    });
    for (const index of layout.presample) measure(index, 2, 0);

    const index = layout.varianceConstant;
    const loadings = layout.het.map((slope, position): [number, number] => {
      const column = data.het?.[position] ?? data.y;
      this.scales[slope] = 1 / spread(column);
      return [slope, -mean(column)];
    });
    if (layout.scale === 'log') {
      for (const egarch of lagsOfTerm(layout, 'egarch')) loadings.push([egarch.index, -2 * logSd]);
      this.centrings.push({ index, offset: 2 * logSd, loadings });
    } else if (layout.het.length === 0) measure(index, plain, powers);
    else if (layout.power === undefined) this.centrings.push({ index, offset: startingPower * logSd, loadings });
    else this.centrings.push({ index, offset: 0, loadings: [...loadings, [layout.power, logSd]] });
  }

  toUser(inner: ArrayLike<number>): number[] {
    const user = vectorOf(inner.length, (index) => inner[index] * this.scales[index]);
    for (const { index, rate } of this.powered) user[index] *= Math.exp(rate * (inner[this.power] - 2));
    for (const { index, offset, loadings } of this.centrings) {
      user[index] += offset;
      for (const [other, weight] of loadings) user[index] += weight * user[other];
    }
    return user;
  }

  toInner(user: ArrayLike<number>): number[] {
    const inner = vectorOf(user.length, (index) => user[index]);
    for (const { index, offset, loadings } of this.centrings) {
      inner[index] -= offset;
      for (const [other, weight] of loadings) inner[index] -= weight * user[other];
    }
    for (const { index, rate } of this.powered) inner[index] *= Math.exp(-rate * (user[this.power] - 2));
    return vectorOf(inner.length, (index) => inner[index] / this.scales[index]);
  }

  /** Entry [i][j] is the slope of the user's coefficient i in inner coefficient j. */
  jacobian(inner: ArrayLike<number>): Matrix {
    const rows = identity(inner.length);
    for (const row of rows) this.pullBack(inner, row);
    return rows;
  }

  /** Undoes the chain rule for a gradient, by taking its steps backwards. */
  gradientToUser(inner: ArrayLike<number>, innerGradient: readonly number[]): number[] {
    const gradient = vectorOf(inner.length, (index) => innerGradient[index] / this.scales[index]);
    for (const { index, rate } of this.powered) {
      gradient[this.power] -= rate * inner[index] * innerGradient[index];
      gradient[index] *= Math.exp(-rate * (inner[this.power] - 2));
    }
    for (const { index, loadings } of this.centrings) {
      for (const [other, weight] of loadings) gradient[other] -= weight * gradient[index];
    }
    return gradient;
  }

  /** The chain rule, in place: from derivatives in the user's coefficients to derivatives in the inner ones. */
  private pullBack(
    inner: ArrayLike<number>,
    gradient: Float64Array | number[],
    matrix?: Float64Array,
    isHessian = false,
  ): void {
    const { power } = this;
    const size = gradient.length;
    const add = (from: number, to: number, weight: number) => {
      gradient[to] += weight * gradient[from];
      if (matrix) addLine(matrix, size, from, to, weight);
    };
    for (const { index, loadings } of this.centrings) for (const [other, weight] of loadings) add(index, other, weight);
    const factors = this.powered.length > 0 ? [...this.scales] : this.scales;
    for (const { index, rate } of this.powered) {
      factors[index] *= Math.exp(rate * (inner[power] - 2));
      add(index, power, rate * factors[index] * inner[index]);
    }
    for (let i = 0; i < size; i++) {
      gradient[i] *= factors[i];
      for (let j = 0; matrix && j < size; j++) matrix[i * size + j] *= factors[i] * factors[j];
    }
    if (!matrix || !isHessian) return;
    for (const { index, rate } of this.powered) {
      matrix[power * size + power] += rate * rate * inner[index] * gradient[index];
      matrix[power * size + index] += rate * gradient[index];
      matrix[index * size + power] += rate * gradient[index];
    }
  }

  /** A function of the user's coefficients, as the optimiser wants it. */
  objective(evaluateAt: (user: number[], derivatives: Derivatives) => number): Objective {
    const at = (inner: Float64Array, derivatives: Derivatives) => {
      const value = evaluateAt(this.toUser(inner), derivatives);
      const { gradient, outer, hessian } = derivatives;
      if (gradient) this.pullBack(inner, gradient, outer ?? hessian, hessian !== undefined);
      return value;
    };
    return {
      value: (inner) => at(inner, {}),
      gradient: (inner, gradient) => at(inner, { gradient }),
      outerProduct: (inner, gradient, outer) => at(inner, { gradient, outer }),
      hessian: (inner, gradient, hessian) => at(inner, { gradient, hessian }),
    };
  }
}
