/** What `predict, dynamic()` needs before the recursion runs. */
import type { Dataset } from '../../data/dataset.js';
import { timeText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import type { ArchModel, ArchSpec } from '../../models/univariate/spec.js';
import { note, text } from '../../output/blocks.js';
import type { Context } from '../context.js';
import { rowAtTime } from '../estimation/time-sample.js';
import { type Feedback, isPastOf } from './levels.js';
import type { ArchSeries } from './series.js';

/** The one panel that the selected rows lie in, if the data have panels. */
export function selectedPanel(data: Dataset, selected: Uint8Array): number | undefined {
  const { panel, order, settings } = timeIndex(data);
  if (!panel) return undefined;
  const rows = order.filter((row) => selected[row]);
  if (rows.length === 0) fail(RC.noObservations, 'no observations');
  if (panel[rows[0]] !== panel[rows[rows.length - 1]]) {
    const hint = `Choose it with if, as in: if ${settings.panel} == ${panel[rows[0]]}`;
    fail(RC.badData, 'dynamic() forecasts one panel at a time', hint);
  }
  return panel[rows[0]];
}

/** The position of the first forecast. It is echoed, since a forecast from the wrong date looks like any other. */
export function readOrigin(written: string, spec: ArchSpec, series: ArchSeries, context: Context): number {
  const { rows, dependent, regressors } = series;
  const { ar = [], ma = [], het = [], vreg = [] } = spec;
  const fed = regressors.filter((each) => isPastOf(dependent, each));
  // Until the data supply every lag there is nothing to start from.
  const needed = series.data.x?.filter((_, index) => fed.includes(regressors[index])) ?? [];
  const earliest = Math.max(0, ...needed.map((column) => column.findIndex((value) => !Number.isNaN(value))));
  const firstValue = series.data.y.findIndex((value, at) => at >= earliest && !Number.isNaN(value));
  const origin =
    written === '.'
      ? Math.min(rows.length - 1, Math.max(earliest, firstValue) + Math.max(0, ...ar) + Math.max(0, ...ma))
      : Math.max(earliest, rowAtTime(written, rows, context));
  const when = (position: number): string => timeText(context.data, rows[position], calendarsOf(context));
  const last = series.data.y.findLastIndex((value, at) => at < origin && !Number.isNaN(value));
  const basis = last < 0 ? `no value of ${dependent.name}` : `${dependent.name} thru ${when(last)}`;
  context.print(text(`(dynamic forecasts start at ${when(origin)}, using ${basis})`));
  const others = regressors.filter((each) => !fed.includes(each)).map(({ name }) => name);
  const unforecast = [...others, ...het, ...vreg].filter((name) =>
    name.split('#').some((part) => part.split('.').at(-1) === dependent.variable.name),
  );
  if (unforecast.length > 0) context.print(note(`the data, not the forecasts, supply ${unforecast.join(' and ')}.`));
  return origin;
}

/**
 * Takes the dependent variable's own past out of the regressors from the origin on, for `meanAndLevel` to put back
 * from the forecasts. With no shock observed there, nothing but the mean depends on the regressors.
 */
export function withoutFeedback(
  fitted: ArchModel,
  { data, dependent, regressors }: ArchSeries,
  origin: number | undefined,
): { model: ArchModel; data: ArchSeries['data']; feedback: Feedback[] } {
  if (origin === undefined) return { model: fitted, data, feedback: [] };
  const fed = regressors.map((each) => isPastOf(dependent, each));
  return {
    model: { ...fitted, spec: { ...fitted.spec, ownLags: {} } },
    data: { ...data, x: data.x?.map((column, index) => (fed[index] ? column.slice().fill(0, origin) : column)) },
    feedback: regressors.flatMap((series, index) => (fed[index] ? { series, coefficient: fitted.b[index] } : [])),
  };
}
