import type { Dataset } from '../../data/dataset.js';
import { applyOperator, NO_OPERATOR, operatorReader, parseOperator } from '../../language/operators.js';
import type { Series } from '../../language/series.js';
import { isMissing } from '../../numeric/missing.js';

/** A differenced series with its differences taken away: `x` for `D2.x`, and `L.x` for `LD.x`. */
export function levelsOf({ variable, operator }: Series, data: Dataset): Float64Array {
  return applyOperator(variable.values, { ...NO_OPERATOR, lag: parseOperator(operator).lag }, data);
}

/**
 * Turns predictions of a differenced series into predictions of its level. `predicted` and the result go by
 * position in `rows`. From position `dynamicFrom` on, earlier predictions stand in for the data.
 */
export function undoDifferences(
  series: Series,
  predicted: Float64Array,
  rows: Int32Array,
  data: Dataset,
  dynamicFrom = rows.length,
): Float64Array {
  const levels = levelsOf(series, data).slice();
  const difference = operatorReader(levels, { ...parseOperator(series.operator), lag: 0 }, data);
  return predicted.map((change, at) => {
    const row = rows[at];
    const observed = levels[row];
    // With the present level at 0, the difference is the part that the past supplies.
    levels[row] = 0;
    const past = difference(row);
    const level = isMissing(past) ? Number.NaN : change - past;
    levels[row] = at < dynamicFrom ? observed : level;
    return level;
  });
}
