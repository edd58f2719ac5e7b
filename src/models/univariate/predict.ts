import { fail, RC } from '../../errors.js';
import type { Layout } from './layout.js';
import { carriesExpectedVariance, Projection, ROW, type Rows } from './projection.js';
import { checkColumns } from './sample.js';
import type { ArchData, ArchModel } from './spec.js';

export interface PredictOptions {
  /** From this row on, predictions use no observed y. */
  dynamicFrom?: number;
  /** Leaves the ARMA terms out of the mean. */
  structural?: boolean;
  /** Shocks and variances for the variance equation to use in place of the fitted ones. */
  at?: Rows['at'];
}

export interface Prediction {
  mean: Float64Array;
  /** y less the mean. */
  residuals: Float64Array;
  variance: Float64Array;
  /** The constant of the variance equation, with het() and vreg(). */
  het: Float64Array;
  /** Whether a variance more than one step ahead is exactly its conditional expectation. */
  exact: boolean;
}

/** Sorts rows into observed, missing and forecast. As in a fit, the first complete row after a hole starts afresh. */
export function classifyRows(layout: Layout, data: ArchData, dynamicFrom = Infinity): Rows {
  checkColumns(layout, data);
  const { y, x = [], het = [], vreg = [], restart } = data;
  const kinds = new Float64Array(y.length);
  for (const column of [y, ...x, ...het, ...vreg]) {
    for (let row = 0; row < y.length; row++) if (!Number.isFinite(column[row])) kinds[row] = ROW.missing;
  }
  const firstRow = Math.max(0, kinds.indexOf(ROW.observed));
  const segments = [0];
  for (let row = 1; row < y.length; row++) {
    const resumes =
      kinds[row] === ROW.observed && kinds[row - 1] !== ROW.observed && (row <= dynamicFrom || row === firstRow);
    if (resumes || restart?.[row]) segments.push(row);
  }
  segments.push(y.length);
  kinds.fill(ROW.forecast, Math.max(0, dynamicFrom));
  return { data, kinds, segments, firstRow };
}

/** One-step predictions at every row. Where a shock is unknown, each variance term takes its expected value. */
export function predictArch(model: ArchModel, data: ArchData, options: PredictOptions = {}): Prediction {
  const projection = new Projection(model);
  const { at } = options;
  if ([at?.shock, at?.variance].some((column) => column && column.length !== data.y.length)) {
    fail(RC.conformability, 'at() needs a value for every row');
  }
  const { values, run } = projection.prepare({ ...classifyRows(projection.layout, data, options.dynamicFrom), at });
  run();
  const mean = options.structural ? values.structural : values.mean;
  const { shock: residuals, variance } = values;
  for (let row = 0; row < mean.length; row++) {
    residuals[row] = data.y[row] - mean[row];
    if (!(variance[row] > 0)) variance[row] = Number.NaN;
  }
  return { mean, residuals, variance, het: values.baseline, exact: carriesExpectedVariance(projection.layout) };
}
