import { placeRows } from '../../data/dataset.js';
import { timeText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { type MgarchSpec, predictMgarch } from '../../models/multivariate/index.js';
import { note, text } from '../../output/blocks.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { addPrediction, chooseStatistic } from '../estimation/new-variable.js';
import { keptOnly } from '../estimation/regressors.js';
import { inTimeOrder, storedSeries } from '../estimation/stored-series.js';
import { noteTinyTail } from '../estimation/tail-percent.js';
import { rowAtTime, timeLine } from '../estimation/time-sample.js';
import { activeEstimates } from '../postestimation/active.js';
import { PREDICT_DETAILS } from './help.js';
import { nameOutputs, outputsOf, STATISTICS, type Statistic } from './predict-outputs.js';
import type { SavedMgarch } from './results.js';

export const predict: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] stub*|newvarlist', min: 1 },
    if: true,
    in: true,
    options: {
      xb: { help: 'the fitted means; the default' },
      Residuals: { help: 'the residuals' },
      Variance: { help: 'the conditional variances and covariances' },
      Correlation: { help: 'the conditional correlations' },
      VALUEatrisk: { takes: 'number', aliases: ['var'], help: 'the quantile of the return at # percent' },
      SHORTfall: { takes: 'number', help: 'the mean return below that quantile' },
      EQuation: { takes: 'text', label: 'name [, name]', help: 'only this series or pair, by name or as #1' },
      WEIGHTs: { takes: 'text', label: '# # ...|matrix', help: 'describe the portfolio with these weights' },
      DYNamic: { takes: 'text', label: 'time', help: 'forecast from this period on' },
    },
  },
  help: {
    summary: 'Predict means, covariances, correlations and portfolio risk after mgarch',
    details: PREDICT_DETAILS,
    examples: ['sysuse eustocks', 'mgarch dcc (r_dax r_ftse), arch(1) garch(1) nolog', 'predict H*, variance'],
  },
  run(args, context) {
    const { options } = args;
    const { model, coefficients, b, sample } = activeEstimates(context) as Estimates<SavedMgarch>;
    const fitted = { ...model, b: keptOnly(coefficients, b) };
    const statistic = chooseStatistic(options, STATISTICS, 'xb', context);
    const outputs = outputsOf(statistic, fitted, options, context);
    noteTinyTail(options, context);
    const targets = nameOutputs(args.main, outputs, context);
    const { rows, restart } = timeLine(context.data);
    const origin = options.text('dynamic');
    const dynamicFrom = origin === undefined ? undefined : readOrigin(origin, fitted.spec, statistic, rows, context);

    const column = (name: string) => inTimeOrder(storedSeries(name, context.data).values, rows);
    const equations = fitted.spec.equations.map(({ depvar, regressors = [], het = [] }) => ({
      y: column(depvar),
      x: regressors.map(column),
      het: het.map(column),
    }));
    // Predictions in the sample are the fit's own. A saved fit has no sample, so its data are known by one value.
    const time = context.data.numeric(timeIndex(context.data).settings.time).values;
    for (let at = 0; at < rows.length && at <= (dynamicFrom ?? at); at++) {
      if (time[rows[at]] === model.start.time && (sample || equations[0].y[at] === model.start.value)) restart[at] = 1;
    }
    const prediction = predictMgarch(fitted, { equations, restart }, { dynamicFrom });
    const selected = args.selected();
    const width = Math.max(...targets.map(({ name }) => name.length));
    for (const [at, { label, values }] of outputs.entries()) {
      const described = origin === undefined ? label : `${label}, dynamic(${origin})`;
      context.print(text(`  ${targets[at].name.padEnd(width)}  ${described}`));
      addPrediction(context, targets[at], placeRows(values(prediction), rows, context.data.rows), described, selected);
    }
    if (prediction.indefinite > 0 && statistic !== 'xb' && statistic !== 'residuals') {
      context.print(
        note(`H is not positive definite in ${prediction.indefinite} of the rows, which are left missing.`),
      );
    }
  },
};

/** Finds and echoes the first forecast's position. A mean that would read later values of its series is refused. */
function readOrigin(
  written: string,
  spec: MgarchSpec,
  statistic: Statistic,
  rows: Int32Array,
  context: Context,
): number {
  const { data } = context;
  if (statistic === 'valueatrisk' || statistic === 'shortfall') {
    fail(RC.conflictingOptions, `${statistic} is one step ahead, and may not be combined with dynamic()`);
  }
  const { panel } = timeIndex(data);
  if (panel && panel[rows[0]] !== panel[rows[rows.length - 1]]) {
    fail(
      RC.badData,
      'dynamic() needs data with one panel',
      'Keep the panel to forecast, between preserve and restore.',
    );
  }
  const origin = rowAtTime(written, rows, context);
  const source = (name: string) => storedSeries(name, data).variable.name;
  const dependent = new Set(spec.equations.map(({ depvar }) => source(depvar)));
  const needsMean = statistic !== 'variance' && statistic !== 'correlation';
  for (const { regressors = [], het = [], feedback = {} } of spec.equations) {
    const unfed = regressors.find((name) => dependent.has(source(name)) && !Object.hasOwn(feedback, name));
    if (needsMean && unfed) {
      fail(RC.invalid, `dynamic() cannot forecast the regressor ${unfed}, which is not a lag of a dependent variable`);
    }
    const observed = het.find((name) => dependent.has(source(name)));
    if (observed) context.print(note(`${observed} in het() keeps its observed values during the forecast.`));
  }
  context.print(text(`(dynamic forecasts start at ${timeText(data, rows[origin], calendarsOf(context))})`));
  return origin;
}
