import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { expandSeries, type Series } from '../../language/series.js';
import { orNaN } from '../../numeric/missing.js';

/** The series that a fit stored under this name. An abbreviation would quietly put another variable in its place. */
export function storedSeries(name: string, data: Dataset): Series {
  const series = expandSeries(name, data, { factors: true })[0];
  return series?.name === name ? series : fail(RC.notFound, `the model needs ${name}, which is not in the data`);
}

/** A column's values in these rows, with NaN where they are missing, as the models take them. */
export function inTimeOrder(values: Float64Array, rows: Int32Array): Float64Array {
  const ordered = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[at] = orNaN(values[rows[at]]);
  return ordered;
}
