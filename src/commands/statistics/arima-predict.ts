import { type Dataset, flaggedRows } from '../../data/dataset.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { applyOperator, lagWeights, NO_OPERATOR, type Operator, parseOperator } from '../../language/operators.js';
import { type ArimaHistory, predictArima } from '../../models/arima/predict.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { storedNumber } from '../../postestimation/inference.js';
import { onGrid, type TimeGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Command } from '../command.js';
import { addPrediction, chooseStatistic, readNewVariable } from '../estimation/new-variable.js';
import { keptOnly } from '../estimation/regressors.js';
import { storedSeries } from '../estimation/stored-series.js';
import { rowAtTime } from '../estimation/time-sample.js';
import { activeEstimates } from '../postestimation/active.js';
import { reach, type SavedArima } from './arima-specification.js';

const LABELS = {
  xb: 'xb prediction',
  y: 'y prediction',
  residuals: 'Residual',
  yresiduals: 'y residual',
  mse: 'MSE of xb',
};

export const arimaPredict: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar', min: 1 },
    if: true,
    in: true,
    options: {
      xb: { help: 'the prediction of the differenced series; the default' },
      y: { help: 'the prediction in levels' },
      Residuals: { help: 'the differenced series less xb' },
      YResiduals: { help: 'the series in levels less y' },
      mse: { help: 'the mean squared error of xb' },
      Dynamic: { takes: 'text', label: 'time', help: 'from this time on, use predictions in place of the data' },
      t0: { takes: 'text', label: 'time', help: "start the filter here, not at the estimation sample's start" },
      STRuctural: { help: 'leave out the ARMA part' },
    },
  },
  help: {
    summary: 'Predict from an ARIMA model',
    examples: ['sysuse usmacro', 'arima cpi, arima(1,1,1) nolog', 'predict level, y dynamic(tq(2005q1))'],
  },
  run(args, context) {
    const { options } = args;
    const { data } = context;
    const estimates = activeEstimates(context) as Estimates<SavedArima>;
    const { spec } = estimates.model;
    const target = readNewVariable(args.main, context);
    const statistic = chooseStatistic(options, Object.keys(LABELS) as (keyof typeof LABELS)[], 'xb', context);
    const structural = options.has('structural');
    if (structural && statistic === 'mse') fail(RC.conflictingOptions, 'mse and structural may not be combined');
    const selected = args.selected();
    const grid = timeGrid(data, wholePanels(data, selected), Number.POSITIVE_INFINITY);
    const line = grid.rows.filter((row) => row >= 0);
    const periodAt = (time: string): number => grid.rows.indexOf(line[rowAtTime(time, line, context)]);
    const times = data.numeric(timeIndex(data).settings.time).values;
    const first = storedNumber(estimates, 'tmin') ?? 0;
    const t0 = options.text('t0');
    // On other data, which may end before the estimation sample began, the filter starts with the data.
    const start =
      t0 === undefined
        ? Math.max(
            0,
            grid.rows.findIndex((row) => times[row] >= first),
          )
        : periodAt(t0);
    const from = options.text('dynamic')?.trim();
    const earliest = start + reach(spec.factors, 'ar') + reach(spec.factors, 'ma');
    const dynamic = from === undefined ? grid.rows.length : from === '.' ? earliest : periodAt(from);

    const history = historyOf(estimates.model, grid, data);
    const parameters = keptOnly(estimates.coefficients, estimates.b);
    const { xb, levels, mse } = predictArima(spec, parameters, history, { start, dynamic, structural });
    const byPeriod = {
      xb,
      y: levels,
      mse,
      residuals: history.y.map((value, at) => value - xb[at]),
      yresiduals: history.levels.map((value, at) => value - levels[at]),
    }[statistic];
    const values = new Float64Array(data.rows).fill(Number.NaN);
    grid.rows.forEach((row, at) => {
      if (row >= 0) values[row] = byPeriod[at];
    });
    const how = structural ? 'structural' : from === undefined ? 'one-step' : `dyn(${from})`;
    addPrediction(context, target, values, `${LABELS[statistic]}, ${how}`, selected);
  },
};

/** `if` and `in` choose what is kept, but the filter runs over every row of their panel. */
function wholePanels(data: Dataset, selected: Uint8Array): Int32Array {
  const { order, panel } = timeIndex(data);
  if (!panel) return order;
  const panels = new Set(Array.from(flaggedRows(selected), (row) => panel[row]));
  return order.filter((row) => panels.has(panel[row]));
}

function historyOf(model: SavedArima, grid: TimeGrid, data: Dataset): ArimaHistory {
  const [depvar, ...regressors] = [model.depvar, ...model.regressors].map((name) => storedSeries(name, data));
  const own = parseOperator(depvar.operator);
  return {
    y: onGrid(grid, depvar.values),
    regressors: regressors.map(({ values }) => onGrid(grid, values)),
    levels: onGrid(grid, applyOperator(depvar.variable.values, { ...NO_OPERATOR, lag: own.lag }, data)),
    differencing: polynomialOf({ ...own, lag: 0 }),
    feedback: regressors.map(({ variable, operator }) => {
      const { lag, ...rest } = parseOperator(operator);
      return variable === depvar.variable && lag > own.lag ? polynomialOf({ ...rest, lag: lag - own.lag }) : undefined;
    }),
  };
}

function polynomialOf(operator: Operator): number[] {
  const weights = new Map(lagWeights(operator));
  return Array.from({ length: Math.max(...weights.keys()) + 1 }, (_, lag) => weights.get(lag) ?? 0);
}
