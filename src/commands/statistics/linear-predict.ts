import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { combineColumns, quadraticForms } from '../../models/linear/robust.js';
import { orNaN } from '../../numeric/missing.js';
import { type Estimates, sampleFlags } from '../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../postestimation/inference.js';
import type { Command } from '../command.js';
import { addPrediction, chooseStatistic, readNewVariable } from '../estimation/new-variable.js';
import { keptOnly } from '../estimation/regressors.js';
import { storedSeries } from '../estimation/stored-series.js';
import { activeEstimates } from '../postestimation/active.js';

const LABELS = {
  xb: 'Fitted values',
  residuals: 'Residuals',
  stdp: 'S.E. of the prediction',
  stdf: 'S.E. of the forecast',
  stdr: 'S.E. of the residual',
  rstandard: 'Standardized residuals',
  rstudent: 'Studentized residuals',
  leverage: 'Leverage',
  cooksd: "Cook's D",
};
type Statistic = keyof typeof LABELS;

export const linearPredict: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar', min: 1 },
    if: true,
    in: true,
    options: {
      xb: { help: 'fitted values; the default' },
      Residuals: { aliases: ['SCore'], help: 'residuals' },
      stdp: { help: 'standard error of the fitted value' },
      stdf: { help: 'standard error of a forecast' },
      stdr: { help: 'standard error of the residual' },
      RSTAndard: { help: 'residuals over their standard errors' },
      RSTUdent: { help: 'the same, with each observation left out of the error variance' },
      Leverage: { aliases: ['Hat'], help: 'diagonal of the hat matrix' },
      Cooksd: { help: "Cook's distance" },
    },
  },
  help: {
    summary: 'Predict from a linear regression',
    examples: ['sysuse usmacro', 'regress infl unemp', 'predict shock, residuals'],
  },
  run(args, context) {
    const estimates = activeEstimates(context);
    const target = readNewVariable(args.main, context);
    const statistic = chooseStatistic(args.options, Object.keys(LABELS) as Statistic[], 'xb', context);
    addPrediction(context, target, predictions(statistic, estimates, context.data), LABELS[statistic], args.selected());
  },
};

/** A series by its stored name, with NaN for missing. */
export function seriesValues(name: string, data: Dataset): Float64Array {
  return storedSeries(name, data).values.map(orNaN);
}

/** The names of the regressors that have a coefficient. */
export function regressorNames({ coefficients }: Estimates): string[] {
  return coefficients.filter(({ name, omitted }) => !omitted && name !== '_cons').map(({ name }) => name);
}

function predictions(statistic: Statistic, estimates: Estimates, data: Dataset): Float64Array {
  const { coefficients } = estimates;
  const columns = regressorNames(estimates).map((name) => seriesValues(name, data));
  const fitted = combineColumns(columns, keptOnly(coefficients, estimates.b), data.rows);
  if (statistic === 'xb') return fitted;
  const residuals = (): Float64Array =>
    seriesValues(storedText(estimates, 'depvar') ?? '', data).map((value, row) => value - fitted[row]);
  if (statistic === 'residuals') return residuals();
  const covariance = keptOnly(coefficients, estimates.V).map((row) => keptOnly(coefficients, row));
  const variances = quadraticForms(columns, covariance, data.rows);
  if (statistic === 'stdp') return variances.map(Math.sqrt);

  if (storedText(estimates, 'vce') !== 'ols') fail(RC.syntax, `${statistic} is not available after robust estimation`);
  if ((storedText(estimates, 'wtype') ?? 'fweight') !== 'fweight') {
    fail(RC.syntax, `${statistic} is not available after a weighted regression`);
  }
  const [rmse, df, rank] = ['rmse', 'df_r', 'rank'].map((name) => storedNumber(estimates, name) ?? Number.NaN);
  const leverage = variances.map((variance) => variance / rmse ** 2);
  if (statistic === 'leverage') return leverage;
  if (statistic === 'stdf') return leverage.map((share) => rmse * Math.sqrt(1 + share));
  if (statistic === 'stdr') return leverage.map((share) => rmse * Math.sqrt(1 - share));
  const standardized = residuals().map((residual, row) => residual / (rmse * Math.sqrt(1 - leverage[row])));
  if (statistic === 'rstandard') return standardized;
  // The last two ask what leaving an observation out would do, which has no meaning outside the sample.
  const used = sampleFlags(estimates, data);
  return standardized.map((value, row) => {
    if (!used[row]) return Number.NaN;
    if (statistic === 'rstudent') return value * Math.sqrt((df - 1) / (df - value * value));
    return (value * value * leverage[row]) / (rank * (1 - leverage[row]));
  });
}
