import type { Dataset } from '../../data/dataset.js';
import { timeIndex } from '../../data/time-index.js';
import type { Series } from '../../language/series.js';
import type { ArchData } from '../../models/univariate/spec.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { inTimeOrder, storedSeries } from '../estimation/stored-series.js';
import { timeLine } from '../estimation/time-sample.js';
import type { SavedArch } from './saved.js';

/** A fitted model's variables in the present data. */
export interface ArchSeries {
  /** Every row that has a time, in time order. */
  readonly rows: Int32Array;
  /** By position in `rows`, with NaN where a value is missing. */
  readonly data: ArchData & { readonly restart: Uint8Array };
  readonly dependent: Series;
  readonly regressors: readonly Series[];
}

/**
 * What `predictArch` and `forecastArch` take. The recursions start afresh where the fit's did, so that predictions
 * in the sample are the fit's own, or else at `startTime`. With `panel`, the other panels are left out.
 */
export function archSeries(
  estimates: Estimates<SavedArch>,
  data: Dataset,
  startTime?: number,
  panel?: number,
): ArchSeries {
  const { fitted, start } = estimates.model;
  const { rows, restart } = timeLine(data, panel);
  const dependent = storedSeries(estimates.model.dependent, data);
  const columns = (names: string[] = []) => names.map((name) => inTimeOrder(storedSeries(name, data).values, rows));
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
  const { het, vreg } = fitted.spec;
  const regressors = (fitted.spec.regressors ?? []).map((name) => storedSeries(name, data));
  const x = regressors.map(({ values }) => inTimeOrder(values, rows));
  return { rows, dependent, regressors, data: { y, x, het: columns(het), vreg: columns(vreg), restart } };
}
