/** Where a forecast starts, and the periods and regressors that lie ahead of it. */
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import type { ArchData, Future } from '../../models/univariate/index.js';
import { exactText, plural } from '../../output/format.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { sliceData } from '../../postestimation/risk/batch.js';
import type { SavedArch } from '../arch/saved.js';
import type { Context } from '../context.js';
import { withTimes } from '../data/periods.js';
import { readTimeValue } from '../estimation/time-sample.js';
import { type Fitted, fittedSeries } from './fitted.js';

export interface Origin {
  /** Has a row for each period ahead. */
  readonly fitted: Fitted;
  /** The last period whose y is used. */
  readonly position: number;
  readonly horizon: number;
  readonly history: ArchData;
  readonly future: Future;
}

/** Finds the origin, and adds to the data in memory any of the periods ahead that it lacks. */
export async function reachAhead(
  estimates: Estimates<SavedArch>,
  horizon: number,
  written: string | undefined,
  context: Context,
): Promise<Origin> {
  const present = fittedSeries(estimates, context);
  const position = findOrigin(present, written, context);
  const before = context.data;
  await addPeriods(present, position, horizon, context);
  const fitted = context.data === before ? present : fittedSeries(estimates, context);
  const future = sliceData(fitted.data, [position + 1, position + 1 + horizon]);
  const origin = { fitted, position, horizon, future, history: sliceData(fitted.data, [0, position + 1]) };
  checkRegressors(origin, position + horizon + 1 - present.rows.length);
  return origin;
}

function findOrigin({ complete, times, estimates }: Fitted, written: string | undefined, context: Context): number {
  if (written === undefined) return complete.at(-1) ?? fail(RC.noObservations, 'no observations');
  const time = readTimeValue(written, context);
  const needed = `${estimates.model.dependent} and the model's other variables`;
  return (
    complete.find((at) => times[at] === time) ??
    fail(RC.outOfRange, `origin(${written.trim()}) is not a period that has ${needed}`)
  );
}

async function addPeriods({ rows, times }: Fitted, position: number, horizon: number, context: Context): Promise<void> {
  const { settings, panel } = timeIndex(context.data);
  const owner = panel?.[rows[position]];
  if (settings.tradingDays) {
    const count = position + horizon + 1 - rows.length;
    const only = owner === undefined ? '' : ` panel(${exactText(owner)})`;
    if (count > 0) await context.execute(`tsappend, add(${count})${only}`, { quietly: true });
    return;
  }
  const present = new Set(times.subarray(position, position + horizon + 1));
  const wanted = Array.from({ length: horizon }, (_, step) => times[position] + (step + 1) * settings.delta);
  const absent = wanted.filter((time) => !present.has(time));
  if (absent.length === 0) return;
  context.data = withTimes(context.data, absent, owner === undefined ? [] : absent.map(() => owner));
}

function checkRegressors({ fitted, position, future, horizon }: Origin, lacking: number): void {
  const { regressors = [], het = [], vreg = [], ownLags = {} } = fitted.model.spec;
  const columns = [...(future.x ?? []), ...(future.het ?? []), ...(future.vreg ?? [])];
  for (const [at, name] of [...regressors, ...het, ...vreg].entries()) {
    const step = columns[at].findIndex(Number.isNaN);
    if (step < 0 || (at < regressors.length && Object.hasOwn(ownLags, name))) continue;
    const append = lacking > 0 ? `Add the periods with tsappend, add(${lacking}). Then fill` : 'Fill';
    fail(
      RC.missingValues,
      `forecasting ${plural(horizon, 'period')} needs ${name} in each, and it has no value at ${fitted.when(position + 1 + step)}`,
      `${append} in the values to assume, with replace.`,
    );
  }
}
