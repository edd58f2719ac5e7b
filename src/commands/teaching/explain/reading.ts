/** The estimates of one fit, with the tests that every sentence about them must rest on. */
import { type Coefficient, type Estimates, fullName } from '../../../postestimation/estimates.js';
import { jointResults, type Reference, storedText } from '../../../postestimation/inference.js';
import { covarianceOf, waldTest } from '../../../postestimation/wald.js';
import { figure, pValue } from '../wording.js';

/** A few sentences under a heading. It is left out if it has none. */
export type Passage = readonly [title: string, sentences: readonly string[]];

export interface Estimate extends Coefficient {
  /** Its position in the fit. */
  readonly at: number;
  readonly value: number;
  /** NaN if it has no standard error. */
  readonly se: number;
}

export class Reading<Model = unknown> {
  /** Without the omitted ones. */
  readonly all: readonly Estimate[];
  readonly onBound: readonly string[];

  constructor(
    readonly estimates: Estimates<Model>,
    private readonly reference: Reference,
    /** The confidence level, in percent. */
    readonly level: number,
  ) {
    const { coefficients, b, V } = estimates;
    this.all = coefficients.flatMap((each, at) =>
      each.omitted ? [] : { ...each, at, value: b[at], se: V[at][at] > 0 ? Math.sqrt(V[at][at]) : Number.NaN },
    );
    this.onBound = storedText(estimates, 'onbound')?.split(' ') ?? [];
  }

  in(equation: string): Estimate[] {
    return this.all.filter((each) => each.equation === equation);
  }

  find(name: string): Estimate | undefined {
    return this.all.find((each) => fullName(each) === name);
  }

  /** Of the hypothesis that it equals `against`. NaN if there is no test. */
  p({ value, se }: Pick<Estimate, 'value' | 'se'>, against = 0): number {
    return se > 0 ? this.reference.twoSided((value - against) / se) : Number.NaN;
  }

  /** Of the hypothesis that all are 0. NaN unless each has a standard error. */
  async jointP(some: readonly Estimate[]): Promise<number> {
    if (some.length === 0 || some.some(({ se }) => Number.isNaN(se))) return Number.NaN;
    const covariance = some.map((row) => some.map((column) => this.estimates.V[row.at][column.at]));
    const { chi2, df } = waldTest(
      some.map(({ value }) => value),
      covariance,
    );
    return Number((await jointResults(chi2, df, this.reference.df)).p);
  }

  rejects(p: number): boolean {
    return p < 1 - this.level / 100;
  }

  /** Such as `significant, p = 0.012`. */
  verdict(p: number): string {
    return Number.isNaN(p) ? 'not tested' : `${this.rejects(p) ? '' : 'not '}significant, ${pValue(p)}`;
  }

  /** Such as `0.153 (significant, p < 0.001)`. */
  stated(estimate: Estimate): string {
    return `${figure(estimate.value)} (${this.status(estimate)})`;
  }

  status(estimate: Estimate): string {
    if (estimate.se > 0) return this.verdict(this.p(estimate));
    if (this.onBound.includes(fullName(estimate))) return 'on its bound';
    return this.estimates.V[estimate.at][estimate.at] === 0 ? 'fixed, not estimated' : 'no standard error';
  }

  interval({ value, se }: Pick<Estimate, 'value' | 'se'>): [number, number] {
    const reach = this.reference.critical(this.level) * se;
    return [value - reach, value + reach];
  }

  /** The delta-method standard error of a function of these coefficients, by forward differences. NaN if it has none. */
  errorOf(quantity: (b: readonly number[]) => number, inputs: readonly Estimate[]): number {
    const { b, V } = this.estimates;
    if (inputs.some(({ at }) => Number.isNaN(V[at][at]))) return Number.NaN;
    const [centre, gradient] = [quantity(b), b.map(() => 0)];
    for (const { at, se } of inputs) {
      const step = 1e-4 * se;
      if (step > 0) gradient[at] = (quantity(b.with(at, b[at] + step)) - centre) / step;
    }
    return Math.sqrt(covarianceOf([gradient], V)[0][0]) || Number.NaN;
  }
}

/** `L2.arch` is the term `arch` at lag 2. */
export function termOf({ name }: Coefficient): { term: string; lag: number } {
  const [, prefix, digits, term] = /^(L(\d*)\.)?(.*)$/.exec(name) ?? [];
  return { term, lag: prefix ? Number(digits || 1) : 0 };
}

export function halfLife(persistence: number): string {
  const periods = Math.log(0.5) / Math.log(persistence);
  return periods < 1 ? 'less than one period' : periods < 1.05 ? 'one period' : `about ${figure(periods, 2)} periods`;
}
