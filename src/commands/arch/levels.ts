/** Predictions in terms of the dependent variable itself, where the model has its differences or its lags. */
import type { Dataset } from '../../data/dataset.js';
import { applyOperator, NO_OPERATOR, operatorReader, parseOperator } from '../../language/operators.js';
import type { Series } from '../../language/series.js';
import { orNaN } from '../../numeric/missing.js';

/** A regressor that is made from the dependent variable's past, such as `L.x` or `LD.x` in a model of `D.x`. */
export interface Feedback {
  readonly series: Series;
  readonly coefficient: number;
}

/** A differenced series with its differences taken away: `x` for `D2.x`, and `L.x` for `LD.x`. */
export function levelsOf({ variable, operator }: Series, data: Dataset): Float64Array {
  return applyOperator(variable.values, { ...NO_OPERATOR, lag: parseOperator(operator).lag }, data);
}

export function isPastOf(dependent: Series, { name, variable, operator }: Series): boolean {
  const plain = operator !== '' && name === `${operator}.${dependent.variable.name}`;
  return (
    plain && variable === dependent.variable && parseOperator(operator).lag > parseOperator(dependent.operator).lag
  );
}

/**
 * The predicted mean of a series, and of its level. `predicted` and the results go by position in `rows`. From
 * position `dynamicFrom` on, earlier predictions stand in for the data, and `predicted` still lacks the `feedback`.
 */
export function meanAndLevel(
  dependent: Series,
  predicted: Float64Array,
  rows: Int32Array,
  data: Dataset,
  dynamicFrom = rows.length,
  feedback: readonly Feedback[] = [],
): { mean: Float64Array; level: Float64Array } {
  const known = levelsOf(dependent, data).slice();
  const ownLag = parseOperator(dependent.operator).lag;
  const [difference, ...regressors] = [dependent, ...feedback.map(({ series }) => series)].map((series) => {
    const operator = parseOperator(series.operator);
    const read = operatorReader(known, { ...operator, lag: operator.lag - ownLag }, data);
    return (row: number): number => {
      const value = read(row);
      return orNaN(value);
    };
  });
  const mean = predicted.slice();
  const level = new Float64Array(rows.length);
  rows.forEach((row, at) => {
    const dynamic = at >= dynamicFrom;
    if (dynamic) for (const [index, read] of regressors.entries()) mean[at] += feedback[index].coefficient * read(row);
    const observed = known[row];
    // With the present level at 0, the difference is the part that the past supplies.
    known[row] = 0;
    level[at] = mean[at] - difference(row);
    known[row] = dynamic ? level[at] : observed;
  });
  return { mean, level };
}
