import { coefficientNames, createMargin } from '../univariate/index.js';
import { layoutOf } from '../univariate/layout.js';
import { sampleOf } from '../univariate/sample.js';
import type { ArchData, ArchSpec, CoefficientName } from '../univariate/spec.js';
import { Units } from '../univariate/units.js';
import { type EquationSpec, hasMargins, type MgarchData, type MgarchSpec } from './spec.js';

/**
 * Where one series' coefficients stand, in the joint vector and in its univariate model. In dvech and bekk that
 * model is a regression whose variance is held at 1, so that its standardised residuals are its residuals.
 */
export class MarginLayout {
  readonly spec: ArchSpec;
  readonly names: CoefficientName[];
  /** The univariate position of each of our coefficients. */
  private readonly order: number[];
  private readonly univariateCount: number;

  constructor(
    equation: EquationSpec,
    readonly first: number,
    withVariance: boolean,
  ) {
    const { depvar, regressors, noconstant, terms, het, power } = equation;
    // The mean equation goes by a fixed name, because a series may itself be called ARCH or HET.
    this.spec = { depvar: 'y', regressors, noconstant, terms, het, power };
    const all = coefficientNames(this.spec);
    // Stata lists het() and its constant at the end of the series' ARCH equation.
    const equations = withVariance ? ['y', 'ARCH', 'SIGMA2', 'HET', 'POWER'] : ['y'];
    this.order = equations.flatMap((wanted) => all.flatMap((each, at) => (each.equation === wanted ? [at] : [])));
    this.univariateCount = all.length;
    this.names = this.pick(all).map(({ equation: group, name }) => ({
      equation: group === 'y' ? depvar : `${group === 'POWER' ? 'POWER' : 'ARCH'}_${depvar}`,
      name,
    }));
  }

  /** Puts one item for each univariate coefficient into our order. */
  pick<Item>(univariate: ArrayLike<Item>): Item[] {
    return this.order.map((at) => univariate[at]);
  }

  /** The univariate vector within a joint one. */
  univariate<Item>(joint: ArrayLike<Item>): (Item | number)[] {
    const values = new Array<Item | number>(this.univariateCount).fill(1);
    for (const [position, at] of this.order.entries()) values[at] = joint[this.first + position];
    return values;
  }
}

export function marginLayouts(spec: MgarchSpec): MarginLayout[] {
  let first = 0;
  return spec.equations.map((equation) => {
    const layout = new MarginLayout(equation, first, hasMargins(spec.model));
    first += layout.names.length;
    return layout;
  });
}

export function marginData(data: MgarchData, series: number): ArchData {
  return { ...data.equations[series], restart: data.restart };
}

/** One series' recursion, as the joint likelihood uses it. */
export class Margin {
  readonly residuals: Float64Array;
  readonly variances: Float64Array;
  /** Each observation's -ln(h) / 2, and their sum. */
  readonly logTerms: Float64Array;
  logTotal = Number.NaN;
  readonly univariate: ReturnType<typeof createMargin>;
  private readonly held: Float64Array;
  private readonly byResiduals: Float64Array;
  private readonly byVariances: Float64Array;

  constructor(
    readonly layout: MarginLayout,
    readonly data: ArchData,
  ) {
    this.univariate = createMargin(layout.spec, data);
    this.residuals = new Float64Array(data.y.length);
    this.variances = new Float64Array(data.y.length);
    this.logTerms = new Float64Array(data.y.length);
    this.held = new Float64Array(layout.names.length);
    this.byResiduals = new Float64Array(data.y.length);
    this.byVariances = new Float64Array(data.y.length);
  }

  units(constrained: (position: number) => boolean): Units {
    const layout = layoutOf(this.layout.spec);
    return new Units(layout, sampleOf(layout, this.data), constrained);
  }

  /** Whether `standardise` last succeeded at these same values of the series' own coefficients. */
  isCurrent(b: ArrayLike<number>): boolean {
    return Number.isFinite(this.logTotal) && this.held.every((value, at) => value === b[this.layout.first + at]);
  }

  /** Writes z = e / sqrt(h) at `shocks[t * stride + offset]`. False if some h <= 0. */
  standardise(b: ArrayLike<number>, shocks: Float64Array, stride: number, offset: number): boolean {
    const { residuals, variances, logTerms, held } = this;
    for (let at = 0; at < held.length; at++) held[at] = b[this.layout.first + at];
    this.logTotal = Number.NaN;
    if (!this.univariate.filter(this.layout.univariate(b), residuals, variances)) return false;
    let sum = 0;
    for (let t = 0; t < residuals.length; t++) {
      logTerms[t] = -0.5 * Math.log(variances[t]);
      sum += logTerms[t];
      shocks[t * stride + offset] = residuals[t] / Math.sqrt(variances[t]);
    }
    this.logTotal = sum;
    return true;
  }

  /**
   * After `standardise` at the same `b`: the gradient, by this series' coefficients, of the sum of each z times its
   * adjoint, plus `logWeight` times the sum of -ln(h) / 2.
   */
  pullBack(b: ArrayLike<number>, byShocks: Float64Array, stride: number, offset: number, logWeight: number): number[] {
    const { residuals, variances, byResiduals, byVariances } = this;
    for (let t = 0; t < residuals.length; t++) {
      const byResidual = byShocks[t * stride + offset] / Math.sqrt(variances[t]);
      byResiduals[t] = byResidual;
      byVariances[t] = (-0.5 * (byResidual * residuals[t] + logWeight)) / variances[t];
    }
    return this.layout.pick(this.univariate.pullback(this.layout.univariate(b), byResiduals, byVariances));
  }
}
