import { pickRows } from '../../data/dataset.js';
import type { Series } from '../../language/series.js';
import { collinearColumns } from '../../numeric/least-squares.js';
import { type Matrix, tabulate } from '../../numeric/matrix.js';
import { note } from '../../output/blocks.js';
import type { Coefficient } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

export interface Regressors {
  /** Those that get a coefficient. */
  readonly kept: Series[];
  /** The values of `kept` in the sample. */
  readonly columns: Float64Array[];
  /** Every regressor that was asked for, as the table lists them. */
  readonly all: Omit<Coefficient, 'equation'>[];
}

/** Leaves out each factor's base level and, with a note, each regressor that the earlier ones explain exactly. */
export function screenRegressors(
  series: readonly Series[],
  rows: Int32Array,
  { constant }: { constant: boolean },
  context: Pick<Context, 'print'>,
): Regressors {
  const candidates = series.filter(({ base }) => !base);
  const values = candidates.map((each) => pickRows(each.values, rows));
  const collinear = values.length > 0 ? collinearColumns(values, { constant }) : [];
  let candidate = 0;
  const all = series.map(({ name, base }): Regressors['all'][number] => {
    if (base) return { name, omitted: 'base' };
    if (!collinear[candidate++]) return { name };
    context.print(note(`${name} omitted because of collinearity.`));
    return { name, omitted: 'collinear' };
  });
  return {
    kept: candidates.filter((_, at) => !collinear[at]),
    columns: values.filter((_, at) => !collinear[at]),
    all,
  };
}

type Listed = readonly Pick<Coefficient, 'omitted'>[];

/** Spreads the estimates of the kept coefficients over all of them, with zeros for the omitted. */
export function withOmitted(
  all: Listed,
  b: ArrayLike<number>,
  V: readonly (readonly number[])[],
): { b: number[]; V: Matrix } {
  if (b.length === all.length && !all.some(({ omitted }) => omitted))
    return { b: Array.from(b), V: V.map((row) => [...row]) };
  let next = 0;
  const source = all.map(({ omitted }) => (omitted ? -1 : next++));
  return {
    b: source.map((at) => (at < 0 ? 0 : b[at])),
    V: tabulate(all.length, all.length, (row, column) =>
      source[row] < 0 || source[column] < 0 ? 0 : V[source[row]][source[column]],
    ),
  };
}

/** Of one value for each coefficient, those of the coefficients that are estimated. */
export function keptOnly<Value>(all: Listed, values: ArrayLike<Value>): Value[] {
  return Array.from(values).filter((_, at) => !all[at].omitted);
}
