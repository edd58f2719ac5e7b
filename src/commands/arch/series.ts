import type { Dataset } from '../../data/dataset.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { expandSeries, type Series } from '../../language/series.js';
import type { ArchData } from '../../models/univariate/spec.js';
import { isMissing } from '../../numeric/missing.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { timeLine } from '../estimation/time-sample.js';
import type { SavedArch } from './saved.js';

/** A fitted model's variables in the present data. */
export interface ArchSeries {
  /** Every row that has a time, in time order. */
  readonly rows: Int32Array;
  /** By position in `rows`, with NaN where a value is missing. */
  readonly data: ArchData & { readonly restart: Uint8Array };
  readonly dependent: Series;
}

/**
 * What `predictArch` and `forecastArch` take. The recursions start afresh where the fit's did, so that predictions
 * in the sample are the fit's own, or else at `startTime`.
 */
export function archSeries(estimates: Estimates<SavedArch>, data: Dataset, startTime?: number): ArchSeries {
  const { fitted, start } = estimates.model;
  const { rows, restart } = timeLine(data);
  const dependent = namedSeries(estimates.model.dependent, data);
  const columns = (names: string[] = []) => names.map((name) => inTimeOrder(namedSeries(name, data).values, rows));
  const y = inTimeOrder(dependent.values, rows);
  const time = data.numeric(timeIndex(data).settings.time).values;
  for (let at = 0; at < rows.length; at++) {
    const now = time[rows[at]];
    const starts =
      startTime === undefined
        ? now === start.time && (estimates.sample !== undefined || y[at] === start.value)
        : now >= startTime && at > 0 && time[rows[at - 1]] < startTime;
    if (!starts || at === 0) continue;
    restart[at] = 1;
    // The rows that only supply squared shocks are the first that have data, so there must be none earlier.
    if ((fitted.spec.e2init ?? 'hinit') !== 'hinit') y.fill(Number.NaN, 0, at);
  }
  const { regressors, het, vreg } = fitted.spec;
  return { rows, dependent, data: { y, x: columns(regressors), het: columns(het), vreg: columns(vreg), restart } };
}

function namedSeries(name: string, data: Dataset): Series {
  const series = expandSeries(name, data, { factors: true })[0];
  // An abbreviation would quietly put another variable in its place.
  return series?.name === name ? series : fail(RC.notFound, `the model needs ${name}, which is not in the data`);
}

export function inTimeOrder(values: Float64Array, rows: Int32Array): Float64Array {
  const ordered = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[at] = isMissing(values[rows[at]]) ? Number.NaN : values[rows[at]];
  return ordered;
}
