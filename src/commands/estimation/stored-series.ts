import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { expandSeries, type Series } from '../../language/series.js';

/** The series that a fit stored under this name. An abbreviation would quietly put another variable in its place. */
export function storedSeries(name: string, data: Dataset): Series {
  const series = expandSeries(name, data, { factors: true })[0];
  return series?.name === name ? series : fail(RC.notFound, `the model needs ${name}, which is not in the data`);
}
