/** The active arch model, with its variables in the present data. */
import { type Dataset, pickRows } from '../../data/dataset.js';
import { timeText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { type ArchData, type ArchModel, predictArch } from '../../models/univariate/index.js';
import { warning } from '../../output/blocks.js';
import { type Estimates, sampleFlags } from '../../postestimation/estimates.js';
import { sliceData } from '../../postestimation/risk/batch.js';
import { activeArch, type SavedArch } from '../arch/saved.js';
import { archSeries } from '../arch/series.js';
import type { Context } from '../context.js';

export interface Fitted {
  readonly estimates: Estimates<SavedArch>;
  readonly model: ArchModel;
  /** The rows of the model's panel, in time order. Everything below goes by position in these. */
  readonly rows: Int32Array;
  readonly times: Float64Array;
  /** NaN where a value is missing. */
  readonly data: ArchData;
  /** The positions that have every variable. */
  readonly complete: Int32Array;
  /** Those of them that are in `e(sample)`. */
  readonly sample: Int32Array;
  /** The time at a position, as text. */
  when(position: number): string;
}

/** The active estimates, with a warning if they are not a maximum. */
export function activeModel(context: Context): Estimates<SavedArch> {
  const estimates = activeArch(context);
  if (estimates.results.converged === 0) context.print(warning('the active model did not converge.'));
  return estimates;
}

/** The recursions start afresh where the fit's did, unless the series is `unbroken`, for other fits to be made to it. */
export function fittedSeries(estimates: Estimates<SavedArch>, context: Context, unbroken = false): Fitted {
  const { data } = context;
  const whole = archSeries(estimates, data, unbroken ? -Infinity : undefined);
  const used = sampleFlags(estimates, data);
  const window = panelOfSample(data, whole.rows, used);
  const rows = whole.rows.subarray(...window);
  const series = sliceData(whole.data, window);
  const { y, x = [], het = [], vreg = [] } = series;
  const columns = [y, ...x, ...het, ...vreg];
  const complete = rows.map((_, at) => at).filter((at) => columns.every((column) => !Number.isNaN(column[at])));
  return {
    estimates,
    model: estimates.model.fitted,
    rows,
    times: pickRows(data.numeric(timeIndex(data).settings.time).values, rows),
    data: series,
    complete,
    sample: complete.filter((at) => used[rows[at]] === 1),
    when: (position) => timeText(data, rows[position], calendarsOf(context)),
  };
}

function panelOfSample(data: Dataset, rows: Int32Array, used: Uint8Array): [start: number, end: number] {
  const { panel } = timeIndex(data);
  if (!panel || panel[rows[0]] === panel[rows[rows.length - 1]]) return [0, rows.length];
  const first =
    rows.find((row) => used[row] === 1) ??
    fail(RC.badData, 'the data has several panels, and the model was fitted to none of them', 'Keep one panel.');
  const inPanel = (row: number) => panel[row] === panel[first];
  return [rows.findIndex(inPanel), rows.findLastIndex(inPanel) + 1];
}

/** The data at some complete positions, as a fit takes it. */
export function pickData({ y, x, het, vreg, restart }: ArchData, positions: Int32Array): ArchData {
  const cut = (column: Float64Array) => pickRows(column, positions);
  return {
    y: cut(y),
    x: x?.map(cut),
    het: het?.map(cut),
    vreg: vreg?.map(cut),
    restart: Uint8Array.from(positions, (position, at) =>
      Number(at > 0 && (position !== positions[at - 1] + 1 || restart?.[position] === 1)),
    ),
  };
}

/** The estimation sample, all of which must still be in memory. */
export function wholeSample({ estimates, sample }: Fitted): Int32Array {
  if (sample.length === estimates.results.N) return sample;
  const found = `${sample.length} of the ${estimates.results.N} observations that the model was fitted to are in memory`;
  fail(sample.length === 0 ? RC.noObservations : RC.badData, found, 'Fit the model again on this data.');
}

/** The residuals at those of these positions that have a variance. */
export function residualsAt(
  { model, data }: Fitted,
  positions: Int32Array,
): { shocks: Float64Array; standardized: Float64Array } {
  const { residuals, variance } = predictArch(model, data);
  const standardized = residuals.map((shock, at) => shock / Math.sqrt(variance[at]));
  const known = positions.filter((at) => Number.isFinite(standardized[at]));
  return { shocks: pickRows(residuals, known), standardized: pickRows(standardized, known) };
}

export function refuseWeights({ results }: Estimates, what: string): void {
  if (results.wtype !== undefined) fail(RC.notAllowed, `${what} is not available after a fit with weights`);
}

/** The time variable as the x axis of a chart. */
export function timeAxis(data: Dataset): { title: string; format?: string } {
  const { name, label, format } = data.numeric(timeIndex(data).settings.time);
  return { title: label || name, ...(/^%-?[td]/.test(format) ? { format } : {}) };
}
