import type { Dataset } from '../data/dataset.js';
import { countBelow } from '../numeric/summary.js';

/** A matrix with names on its rows and columns. A name may carry its equation, as in `ARCH:L.arch`. */
export interface NamedMatrix {
  readonly values: readonly (readonly number[])[];
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
}

/** What `r()` and `e()` hold, by name. NaN reads as `.`. */
export type Results = Readonly<Record<string, number | string | NamedMatrix>>;

/** The equation is empty in a one-equation model such as `regress`, and `/` for a free parameter such as `/lndfm2`. */
export interface Coefficient {
  readonly equation: string;
  /** In Stata's form: `_cons`, `x`, `L.arch`, `L2D.y`, `2.day`. */
  readonly name: string;
  /** Set on a coefficient that is held at 0: a collinear regressor, or a factor's base level. */
  readonly omitted?: 'collinear' | 'base';
}

/** The outcome of an estimation command. It is immutable, and all of it but `sample` is plain data that can be saved. */
export interface Estimates<Model = unknown> {
  /** The key of the `Estimator` that replays it and predicts from it. */
  readonly estimator: string;
  readonly coefficients: readonly Coefficient[];
  readonly b: readonly number[];
  /** A row is 0 for a fixed coefficient, and NaN where no standard error could be found. */
  readonly V: readonly (readonly number[])[];
  /** Everything in `e()` but `b`, `V` and `sample`. */
  readonly results: Results;
  /** The sorted identities of the rows used; see `sampleOf`. Absent after `estimates use`. */
  readonly sample?: Float64Array;
  /** What the estimator needs to predict on any data without a refit. */
  readonly model: Model;
}

/** `ARCH:L.arch`, `/lndfm2` or just `x`. */
export function fullName({ equation, name }: Coefficient): string {
  return equation === '' ? name : equation === '/' ? `/${name}` : `${equation}:${name}`;
}

/** `e(NAME)`, with `e(b)` and `e(V)` as matrices. */
export function estimationResult(estimates: Estimates, name: string): Results[string] | undefined {
  const columnNames = estimates.coefficients.map(fullName);
  if (name === 'b') return { values: [estimates.b], rowNames: ['y1'], columnNames };
  if (name === 'V') return { values: estimates.V, rowNames: columnNames, columnNames };
  return Object.hasOwn(estimates.results, name) ? estimates.results[name] : undefined;
}

/** Records which rows an estimation used, in a form that survives sorting and dropping. */
export function sampleOf(data: Dataset, rows: ArrayLike<number>): Float64Array {
  const identities = new Float64Array(rows.length);
  let sorted = true;
  for (let at = 0; at < rows.length; at++) {
    identities[at] = data.rowId(rows[at]);
    if (at > 0 && identities[at] < identities[at - 1]) sorted = false;
  }
  return sorted ? identities : identities.sort();
}

/** `e(sample)`: 1 for each row of the present data that the estimation used. */
export function sampleFlags({ sample }: Estimates, data: Dataset): Uint8Array {
  const flags = new Uint8Array(data.rows);
  if (!sample) return flags;
  for (let row = 0; row < data.rows; row++) {
    const identity = data.rowId(row);
    flags[row] = sample[countBelow(sample, identity)] === identity ? 1 : 0;
  }
  return flags;
}
