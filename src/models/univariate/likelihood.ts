/** The log likelihood of a model on a sample, in the user's units, with the priming value that it calls for. */

import { checkInterrupt } from '../../interrupt.js';
import {
  constant,
  type Expr,
  input,
  link,
  minus,
  parameter,
  reciprocal,
  series,
  square,
  times,
} from '../../kernel/expression.js';
import { type CompiledSum, compileSum, type Derivatives } from '../../kernel/likelihood.js';
import type { Frame, Link } from '../../kernel/recursion.js';
import { evaluate } from '../../kernel/rewrite.js';
import { residuals } from '../../numeric/least-squares.js';
import { distributionOf, naturalShapes } from './distributions/index.js';
import type { Layout } from './layout.js';
import { buildRecursion, columnsOf, firstFreeColumn, INPUT, inputsOf, presampleVariances } from './recursion.js';
import type { Sample } from './sample.js';
import { ShapeCache } from './shape-cache.js';
import type { Past } from './terms/term.js';

interface Kernels {
  now: Past;
  logLikelihood: CompiledSum;
  /** The same sum with the weights inside the scores, which is what a sandwich needs. */
  weightedScores: CompiledSum;
  squaredShocks: CompiledSum;
}

const cache = new ShapeCache<Kernels>();
/** The weights of arch0(xbwt) fall by this factor a row. */
const DECAY = 0.7;

/** How the presample variance depends on the coefficients. */
function primingRule({ spec, archm, terms, meanCount }: Layout): 'fixed' | 'moving' | 'fixedPoint' {
  const { arch0 = 'xb' } = spec;
  if (arch0 !== 'xb' && arch0 !== 'xbwt') return 'fixed';
  if (archm.length > 0) return 'fixedPoint';
  return meanCount > 0 && terms.length > 0 ? 'moving' : 'fixed';
}

function compile(layout: Layout, weighted: boolean, primingWeighted: boolean): Kernels {
  const meanIndices = Array.from({ length: layout.meanCount }, (_, index) => index);
  const priming = primingRule(layout) === 'moving' ? link(0, meanIndices) : input(INPUT.priming);
  const { now } = buildRecursion(layout, { priming });
  const squared =
    layout.scale === 'variance' ? times(square(now.shock), reciprocal(now.variance)) : square(now.standardized);
  const shapes = naturalShapes(layout.spec, layout.shapes.map(parameter));
  const logDensity = distributionOf(layout.spec).logDensity({ value: now.standardized, squared }, shapes);
  const objective = minus(logDensity, times(0.5, now.logVariance));
  const column = (used: boolean, offset: number): Expr =>
    used ? series(firstFreeColumn(layout) + offset) : constant(1);
  const size = layout.names.length;
  return {
    now,
    logLikelihood: compileSum(objective, size, column(weighted, 0)),
    weightedScores: compileSum(times(column(weighted, 0), objective), size),
    squaredShocks: compileSum(square(now.shock), layout.meanCount, column(primingWeighted, 1)),
  };
}

/** The sum over rows of the product of the columns that are present. */
function weightedProduct(rows: number, columns: (Float64Array | undefined)[]): number {
  const [a, b, c] = columns.filter((column) => column !== undefined);
  if (!a) return rows;
  let total = 0;
  for (let row = 0; row < rows; row++) total += a[row] * (b ? b[row] : 1) * (c ? c[row] : 1);
  return total;
}

export class ArchLikelihood {
  readonly frame: Frame & { inputs: number[] };
  readonly kernels: Kernels;
  readonly rule: ReturnType<typeof primingRule>;
  private readonly primingWeights?: Float64Array;
  private readonly primingDivisor: number;
  private readonly link: Link;
  /** Without ARMA terms the mean of e^2 is quadratic in the coefficients, so one expansion serves for ever. */
  private expansion?: { at: ArrayLike<number>; value: number; gradient: Float64Array };

  constructor(
    readonly layout: Layout,
    readonly sample: Sample,
  ) {
    const { data, segments, weights, conditioning } = sample;
    const { arch0 } = layout.spec;
    const decaying = arch0 === 'xbwt' || arch0 === 'xb0wt';
    const primingWeights = decaying
      ? data.y.map((_, row) => (row < conditioning ? 0 : (1 - DECAY) * DECAY ** (row - conditioning)))
      : weights;
    this.primingWeights = primingWeights;
    this.primingDivisor = decaying ? 1 : sample.totalWeight;
    this.rule = primingRule(layout);
    this.kernels = cache.get(layout, `${!!weights}`, () => compile(layout, !!weights, !!primingWeights));
    const size = layout.meanCount;
    this.link = { value: 0, gradient: new Float64Array(size), hessian: new Float64Array(size * size) };
    this.frame = {
      series: [...columnsOf(layout, data), weights ?? data.y, primingWeights ?? data.y],
      segments,
      inputs: inputsOf(layout, typeof arch0 === 'number' ? arch0 : sample.variance),
      links: [this.link],
    };
    if (decaying && this.rule === 'fixed') {
      // With every other coefficient at 0 and a variance of 1, the shocks are the least-squares residuals.
      const atRegression = layout.names.map(
        (_, index) => sample.regression[index] ?? +(index === layout.varianceConstant || index === layout.power),
      );
      this.frame.inputs[INPUT.priming] = this.meanSquare(atRegression);
    }
  }

  evaluate(b: ArrayLike<number>, derivatives: Derivatives = {}): number {
    this.prime(b, derivatives);
    return this.kernels.logLikelihood.evaluate(b, this.frame, derivatives);
  }

  /** Brings a moving priming value, and as many of its derivatives as are wanted, up to date with the coefficients. */
  prime(b: ArrayLike<number>, wanted: Derivatives): void {
    if (this.rule !== 'moving') return;
    const { link, layout } = this;
    if (layout.ar.length + layout.ma.length > 0) {
      const gradient = (wanted.gradient ?? wanted.outer ?? wanted.hessian) && link.gradient;
      link.value = this.meanSquare(b, { gradient, hessian: wanted.hessian && link.hessian });
      return;
    }
    const size = layout.meanCount;
    this.expansion ??= this.expand();
    const { at, value, gradient } = this.expansion;
    link.value = value;
    for (let i = 0; i < size; i++) {
      let bend = 0;
      for (let j = 0; j < size; j++) bend += link.hessian[i * size + j] * (b[j] - at[j]);
      link.gradient[i] = gradient[i] + bend;
      link.value += (gradient[i] + bend / 2) * (b[i] - at[i]);
    }
  }

  /** Solves s0 = mean(e(s0)^2), for a model whose variance enters its mean. Returns whether s0 moved. */
  reprime(b: ArrayLike<number>): boolean {
    const { inputs } = this.frame;
    const before = inputs[INPUT.priming];
    for (let round = 0; round < 50; round++) {
      const [last, next] = [inputs[INPUT.priming], this.meanSquare(b)];
      if (!(next > 0 && next < Infinity) || Math.abs(next / last - 1) < 1e-9) break;
      inputs[INPUT.priming] = next;
    }
    return inputs[INPUT.priming] !== before;
  }

  /** Puts the fixed point's search back at its start, so that one failed climb cannot spoil the next. */
  forgetPriming(): void {
    if (this.rule === 'fixedPoint') this.frame.inputs[INPUT.priming] = this.sample.variance;
  }

  /** The variance just before the sample. */
  priming(b: ArrayLike<number>): number {
    this.prime(b, {});
    const [latest] = presampleVariances(this.layout, input(INPUT.priming));
    const given = this.rule === 'moving' ? this.link.value : this.frame.inputs[INPUT.priming];
    return evaluate(latest, (leaf) => (leaf.kind === 'parameter' ? b[leaf.index] : given));
  }

  /** The mean of e^2 and its derivatives at the least-squares coefficients, straight from the regressors. */
  private expand(): { at: number[]; value: number; gradient: Float64Array } {
    const { data, regression: at, weights, variance } = this.sample;
    const { x = [], y } = data;
    const { meanCount: size } = this.layout;
    // An absent column is the constant.
    const moment = (left?: Float64Array, right?: Float64Array) =>
      weightedProduct(y.length, [left, right, this.primingWeights]) / this.primingDivisor;
    for (let i = 0; i < size; i++) {
      checkInterrupt();
      for (let j = 0; j <= i; j++)
        this.link.hessian[i * size + j] = this.link.hessian[j * size + i] = 2 * moment(x[i], x[j]);
    }
    // Under the regression's own weights this is its minimum.
    if (this.primingWeights === weights) return { at, value: variance, gradient: new Float64Array(size) };
    const shocks = residuals(y, x, at);
    return {
      at,
      value: moment(shocks, shocks),
      gradient: this.link.gradient.map((_, index) => -2 * moment(shocks, x[index])),
    };
  }

  private meanSquare(b: ArrayLike<number>, derivatives: Derivatives = {}): number {
    const total = this.kernels.squaredShocks.evaluate(b, this.frame, derivatives);
    for (const values of [derivatives.gradient, derivatives.hessian]) {
      for (let index = 0; values && index < values.length; index++) values[index] /= this.primingDivisor;
    }
    return total / this.primingDivisor;
  }
}
