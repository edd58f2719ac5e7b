/** Forecasts and simulated paths from the end of a history. */
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import type { Memory } from '../../kernel/loop-writer.js';
import { checkLimit } from '../../limits.js';
import { mean as average } from '../../numeric/summary.js';
import type { Lagged, Layout } from './layout.js';
import { classifyRows } from './predict.js';
import { carriesExpectedVariance, Projection, ROW } from './projection.js';
import type { ArchData, ArchModel } from './spec.js';

/** The regressors' values over the periods ahead. A column that is a lag of y may be NaN. */
export type Future = Pick<ArchData, 'x' | 'het' | 'vreg'>;

export interface Forecast {
  mean: Float64Array;
  variance: Float64Array;
  /** The variance of the error in forecasting y, which ARMA terms and lags of y make larger than `variance`. */
  errorVariance: Float64Array;
  /** Which of them are conditional expectations at every step. The first step always is. */
  exact: { mean: boolean; variance: boolean; errorVariance: boolean };
}

export interface SimulationOptions {
  length: number;
  paths?: number;
  /** One standardized shock. */
  draw(): number;
  /** The data to continue from. Without it, each path starts from the model's priming value. */
  history?: ArchData;
  future?: Future;
  /** Periods to run and discard before a path without history, with the regressors at their means. */
  burn?: number;
}

export interface Simulation {
  /** Step s of path p is at p * length + s. */
  y: Float64Array;
  variance: Float64Array;
  shock: Float64Array;
}

function checkCount(what: string, count: number, least = 1): void {
  if (!Number.isInteger(count) || count < least)
    fail(RC.outOfRange, `${what} must be a whole number, ${least} or more`);
  checkLimit('observations', count);
}

/** The data of the periods ahead, in which y is unknown. */
function rowsAhead({ spec }: Layout, future: Future, length: number): ArchData {
  const blank = new Float64Array(length).fill(Number.NaN);
  const columns = (names: readonly string[] = [], given?: Float64Array[], ownLags = {}) =>
    names.map((name, position) => {
      const column = given?.[position]?.subarray(0, length);
      if (Object.hasOwn(ownLags, name)) return column?.length === length ? column : blank;
      if (column?.length === length && column.every(Number.isFinite)) return column;
      return fail(RC.missingValues, `${name} needs a value in each of the ${length} periods ahead`);
    });
  return {
    y: blank,
    x: columns(spec.regressors, future.x, spec.ownLags),
    het: columns(spec.het, future.het),
    vreg: columns(spec.vreg, future.vreg),
  };
}

function runHistory(projection: Projection, history: ArchData): Memory {
  const rows = classifyRows(projection.layout, history);
  if (rows.kinds.at(-1) !== ROW.observed)
    fail(RC.missingValues, 'the period that the forecast starts from has missing values');
  return projection.prepare(rows).run();
}

/** How y responds 0, 1, ... periods after a shock, up to where the response has died out. */
function impulseResponse(layout: Layout, b: ArrayLike<number>, horizon: number): number[] {
  const { regressors = [], ownLags = {} } = layout.spec;
  const own = regressors.flatMap((name, position) =>
    Object.hasOwn(ownLags, name) ? [{ lag: ownLags[name], index: layout.slopes[position] }] : [],
  );
  const through = (lags: readonly Lagged[], values: readonly number[], step: number) =>
    lags.reduce((total, { lag, index }) => total + b[index] * (values[step - lag] ?? 0), 0);
  const disturbance = [1];
  const response = [1];
  for (let step = 1; step < horizon; step++) {
    disturbance.push(through(layout.ar, disturbance, step) + through(layout.ma, [1], step));
    response.push(through(own, response, step) + disturbance[step]);
  }
  return response.slice(0, response.findLastIndex((value) => Math.abs(value) > 1e-10) + 1);
}

/** Forecasts from the last row of `history`, with each variance term at its expectation. */
export function forecastArch(model: ArchModel, history: ArchData, horizon: number, future: Future = {}): Forecast {
  checkCount('the horizon', horizon);
  const projection = new Projection(model);
  const { layout } = projection;
  const kinds = new Float64Array(horizon).fill(ROW.forecast);
  const { values, run } = projection.prepare({
    data: rowsAhead(layout, future, horizon),
    kinds,
    segments: [0, horizon],
    firstRow: Infinity,
  });
  run(runHistory(projection, history));
  const variance = values.variance.map((value) => (value > 0 ? value : Number.NaN));
  const response = impulseResponse(layout, model.b, horizon);
  const errorVariance = variance.map((_, step) => {
    checkInterrupt();
    let total = 0;
    for (let back = 0; back <= step && back < response.length; back++)
      total += response[back] ** 2 * variance[step - back];
    return total;
  });
  const exact = horizon === 1 || carriesExpectedVariance(layout);
  const inMean = horizon > 1 && layout.archm.length > 0;
  return {
    mean: values.mean,
    variance,
    errorVariance,
    exact: {
      mean: !inMean || (exact && layout.spec.archmexp === undefined),
      variance: exact,
      errorVariance: exact && !inMean,
    },
  };
}

/** Simulates paths. One whose variance stops being positive is NaN from there on. */
export function simulateArch(model: ArchModel, options: SimulationOptions): Simulation {
  const { length, paths = 1, draw, history, future = {}, burn = 500 } = options;
  checkCount('the length', length);
  checkCount('the number of paths', paths);
  checkCount('the burn-in', burn, 0);
  checkLimit('observations', length * paths);
  const projection = new Projection(model);
  const stage = (data: ArchData) => {
    const rows = data.y.length;
    const draws = new Float64Array(rows);
    const kinds = new Float64Array(rows).fill(ROW.drawn);
    const { values, run } = projection.prepare({
      data,
      kinds,
      segments: [0, rows],
      draws,
      firstRow: Infinity,
      presampleY: history ? Number.NaN : 0,
    });
    const runDrawn = (from?: Memory) => {
      for (let row = 0; row < rows; row++) draws[row] = draw();
      return run(from);
    };
    return { values, runDrawn };
  };
  const ahead = rowsAhead(projection.layout, future, length);
  const atMeans = (columns: Float64Array[] = []) =>
    columns.map((column) => new Float64Array(burn).fill(average(column)));
  const warmUp = history
    ? undefined
    : stage({ y: new Float64Array(burn), x: atMeans(ahead.x), het: atMeans(ahead.het), vreg: atMeans(ahead.vreg) });
  const origin = history && runHistory(projection, history);
  const { values, runDrawn } = stage(ahead);

  const [y, variance, shock] = [0, 1, 2].map(() => new Float64Array(length * paths).fill(Number.NaN));
  for (let path = 0; path < paths; path++) {
    runDrawn(origin ?? warmUp?.runDrawn());
    for (let step = 0; step < length && values.variance[step] > 0; step++) {
      y[path * length + step] = values.mean[step] + values.shock[step];
      variance[path * length + step] = values.variance[step];
      shock[path * length + step] = values.shock[step];
    }
  }
  return { y, variance, shock };
}
