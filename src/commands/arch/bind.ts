import { type Dataset, pickRows } from '../../data/dataset.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { periodsBehind, type Series } from '../../language/series.js';
import { coefficientNames } from '../../models/univariate/index.js';
import type { ArchData, ArchSpec } from '../../models/univariate/spec.js';
import { isMissing } from '../../numeric/missing.js';
import { note } from '../../output/blocks.js';
import { type Coefficient, fullName } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { type Regressors, screenRegressors } from '../estimation/regressors.js';
import { type TimeSample, timeSample } from '../estimation/time-sample.js';
import type { ArchRequest } from './specification.js';

/** A model with its estimation sample: what `fitArch` takes. */
export interface BoundArch {
  /** Names only the regressors that are kept. */
  readonly spec: ArchSpec;
  readonly data: ArchData;
  /** The rows of `data`. */
  readonly sample: TimeSample;
  /** As the table lists them, the omitted too. */
  readonly coefficients: Coefficient[];
  /** The name of the dependent series, with its operators. */
  readonly dependent: string;
}

/** Chooses the sample among the selected rows, and omits collinear regressors with a note. */
export function bindArch(
  request: ArchRequest,
  selected: Uint8Array,
  context: Context,
  weights?: Float64Array,
): BoundArch {
  const { dependent } = request;
  const columns = [dependent, ...request.regressors, ...request.het, ...request.vreg].map(({ values }) => values);
  if (weights) columns.push(weights);
  const counted = weights ? selected.map((flag, row) => (weights[row] === 0 ? 0 : flag)) : selected;
  const choose = (flags: Uint8Array) => timeSample(context.data, flags, columns, calendarsOf(context));
  let sample = choose(counted);
  if (request.spec.e2init === 'predata') sample = withEarlierRows(sample, request.spec, choose, columns, context);
  const { rows, restart } = sample;

  const mean = screenRegressors(request.regressors, rows, { constant: !request.spec.noconstant }, context);
  const [het, vreg] = (['het', 'vreg'] as const).map((option) => {
    const screened = screenRegressors(request[option], rows, { constant: true }, context);
    if (screened.all.length > 0 && screened.kept.length === 0) {
      fail(RC.badData, `no variable in ${option}() varies in the sample`);
    }
    return screened;
  });
  const named = (list: 'kept' | 'all'): ArchSpec => {
    const names = (screened: Regressors) => screened[list].map(({ name }) => name);
    // The spread comes last: Node 20 takes some 10 microseconds to add a key after a leading one.
    return {
      regressors: names(mean),
      het: names(het),
      vreg: names(vreg),
      ownLags: ownLags(dependent, mean.kept),
      ...request.spec,
    };
  };
  const spec = named('kept');
  const estimated = coefficientNames(spec);
  const afterMean = estimated.slice(mean.kept.length + (spec.noconstant ? 0 : 1));
  if (afterMean.some(({ equation }) => equation === spec.depvar)) {
    fail(
      RC.syntax,
      `the dependent variable has the name of the model's ${spec.depvar} equation`,
      'Rename the variable.',
    );
  }
  const listed = [...mean.all, ...het.all, ...vreg.all];
  return {
    spec,
    data: {
      y: pickRows(dependent.values, rows),
      x: mean.columns,
      het: het.columns,
      vreg: vreg.columns,
      weights: weights && pickRows(weights, rows),
      restart,
    },
    sample,
    coefficients: listed.some(({ omitted }) => omitted) ? markOmitted(named('all'), estimated, listed) : estimated,
    dependent: dependent.name,
  };
}

/** Puts the rows that supply the first squared shocks in front of the sample, if the data has them all. */
function withEarlierRows(
  sample: TimeSample,
  spec: ArchSpec,
  choose: (flags: Uint8Array) => TimeSample,
  columns: Float64Array[],
  context: Context,
): TimeSample {
  const needed = Math.max(0, ...(spec.terms?.arch ?? []));
  const earlier = rowsJustBefore(context.data, sample.rows[0], needed);
  if (earlier.length < needed || earlier.some((row) => columns.some((column) => isMissing(column[row])))) {
    context.print(note('e2init(predata) finds too few rows before the sample, so its first rows are used instead.'));
    return sample;
  }
  const flags = new Uint8Array(context.data.rows);
  for (const rows of [earlier, sample.rows]) for (const row of rows) flags[row] = 1;
  return choose(flags);
}

/** Those of the `count` periods before a row that the data has. */
function rowsJustBefore(data: Dataset, first: number, count: number): Int32Array {
  const { order, period, panel } = timeIndex(data);
  const position = order.indexOf(first);
  return order
    .subarray(Math.max(0, position - count), position)
    .filter((row) => period[row] >= period[first] - count && panel?.[row] === panel?.[first]);
}

/** The regressors that are the dependent series itself at an earlier time. */
function ownLags(dependent: Series, regressors: readonly Series[]): Record<string, number> {
  const lags = regressors.map((regressor) => [regressor.name, periodsBehind(regressor, dependent)] as const);
  return Object.fromEntries(lags.filter(([, lag]) => lag > 0));
}

function markOmitted(asked: ArchSpec, estimated: Coefficient[], regressors: Regressors['all']): Coefficient[] {
  const kept = estimated.map(fullName);
  let next = 0;
  return coefficientNames(asked).map((coefficient) => {
    if (fullName(coefficient) === kept[next]) {
      next++;
      return coefficient;
    }
    const base = regressors.some(({ name, omitted }) => name === coefficient.name && omitted === 'base');
    return { ...coefficient, omitted: base ? 'base' : 'collinear' };
  });
}
