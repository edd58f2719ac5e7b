import { logDensity } from './density.js';
import { Margin, marginData } from './margins.js';
import { packedSize } from './packed.js';
import type { Adjoints, Pass } from './processes/process.js';
import type { MgarchData, MgarchSpec } from './spec.js';
import { agesOf, type Structure, structureOf } from './structure.js';

/** What to compute besides the value. Each array is overwritten. */
export interface Wanted {
  readonly gradient?: Float64Array;
  /** Each observation's log likelihood. */
  readonly contributions?: Float64Array;
}

/**
 * The joint log likelihood, in the user's units. The gradient takes one backward pass through the density, the
 * matrix recursion and the margins, so its cost does not grow with the number of coefficients.
 */
export class Likelihood {
  readonly structure: Structure;
  readonly margins: readonly Margin[];
  readonly rows: number;
  /** The arrays of the latest evaluation. */
  pass: Pass;
  private readonly adjoints: Adjoints;
  private primed = false;
  private readonly scratch: Float64Array;

  constructor(spec: MgarchSpec, data: MgarchData) {
    this.structure = structureOf(spec);
    const { layouts, process } = this.structure;
    const series = layouts.length;
    this.margins = layouts.map((layout, index) => new Margin(layout, marginData(data, index)));
    this.rows = data.equations[0].y.length;
    const arrays = () => ({
      parameters: new Float64Array(process.parameters.length),
      shocks: new Float64Array(this.rows * series),
      matrices: new Float64Array((process.constant ? 1 : this.rows) * packedSize(series)),
    });
    this.pass = { series, age: agesOf(this.rows, data.restart), priming: new Float64Array(0), ...arrays() };
    this.adjoints = arrays();
    this.scratch = new Float64Array(this.rows);
  }

  /** NaN where a variance or a matrix is not positive definite, or the parameters are barred. */
  evaluate(b: ArrayLike<number>, wanted: Wanted = {}): number {
    const value = this.evaluateShared(b, wanted);
    if (wanted.gradient && Number.isFinite(value)) {
      for (const [index, margin] of this.margins.entries()) {
        const own = margin.pullBack(b, this.adjoints.shocks, this.margins.length, index, 1);
        wanted.gradient.set(own, margin.layout.first);
      }
    }
    return value;
  }

  /** The same, but it leaves the series' own part of the gradient alone. */
  evaluateShared(b: ArrayLike<number>, { gradient, contributions }: Wanted = {}): number {
    const { process, firstShared, estimatesDegrees } = this.structure;
    if (!this.standardise(b)) return Number.NaN;
    if (contributions) sumLogTerms(this.margins, contributions);
    const { pass, adjoints } = this;
    for (let at = 0; at < pass.parameters.length; at++) pass.parameters[at] = b[firstShared + at];
    if (!process.forward(pass)) return Number.NaN;
    const density = logDensity(process, pass, this.structure.degrees(b), {
      contributions,
      adjoints: gradient && adjoints,
    });
    if (gradient && Number.isFinite(density.value)) {
      adjoints.parameters.fill(0);
      process.backward(pass, adjoints);
      gradient.set(adjoints.parameters, firstShared);
      if (estimatesDegrees) gradient[gradient.length - 1] = density.byDegrees;
    }
    return this.margins.reduce((sum, { logTotal }) => sum + logTotal, density.value);
  }

  /** Brings the shocks and the priming up to date, for the series whose coefficients moved. False if some h <= 0. */
  standardise(b: ArrayLike<number>): boolean {
    const { margins, pass } = this;
    for (const [index, margin] of margins.entries()) {
      if (margin.isCurrent(b)) continue;
      this.primed = false;
      if (!margin.standardise(b, pass.shocks, margins.length, index)) return false;
    }
    if (!this.primed) this.pass = { ...pass, priming: this.structure.process.prime(pass.shocks) };
    this.primed = true;
    return true;
  }

  /**
   * Each observation's derivative along a path, from a central difference, or a one-sided one at an edge.
   * Only sandwich errors and the first search direction need these.
   */
  scores(moved: (shift: number) => ArrayLike<number>, step: number): Float64Array {
    const fill = (contributions: Float64Array, shift: number) =>
      [shift, 0].find((each) => Number.isFinite(this.evaluateShared(moved(each), { contributions }))) ?? Number.NaN;
    const scores = new Float64Array(this.rows);
    const width = fill(scores, step) - fill(this.scratch, -step);
    return width > 0 ? divideDifference(scores, this.scratch, width) : scores.fill(0);
  }
}

function sumLogTerms(margins: readonly Margin[], into: Float64Array): void {
  into.fill(0);
  for (const { logTerms } of margins) for (let t = 0; t < into.length; t++) into[t] += logTerms[t];
}

function divideDifference(above: Float64Array, below: Float64Array, width: number): Float64Array {
  for (let t = 0; t < above.length; t++) above[t] = (above[t] - below[t]) / width;
  return above;
}
