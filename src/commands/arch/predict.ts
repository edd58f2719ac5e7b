import { placeRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { evaluateColumn } from '../../language/expression/evaluate.js';
import type { Options } from '../../language/options.js';
import { words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { innovationsOf, predictArch } from '../../models/univariate/index.js';
import type { ArchModel } from '../../models/univariate/spec.js';
import { note } from '../../output/blocks.js';
import { exactText } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { addPrediction, chooseStatistic, readNewVariable } from '../estimation/new-variable.js';
import { inTimeOrder } from '../estimation/stored-series.js';
import { noteTinyTail } from '../estimation/tail-percent.js';
import { readTimeValue } from '../estimation/time-sample.js';
import { readOrigin, selectedPanel, withoutFeedback } from './dynamic.js';
import { levelsOf, meanAndLevel } from './levels.js';
import { activeArch } from './saved.js';
import { type ArchSeries, archSeries } from './series.js';

const STATISTIC_OPTIONS: OptionTable = {
  xb: { help: 'the predicted mean of the dependent variable as modelled, differenced or not; the default' },
  y: { help: 'the predicted mean in levels, with any differencing undone' },
  Variance: { help: 'the conditional variance' },
  Het: { help: 'the part of the variance that het() gives' },
  Residuals: { help: 'the dependent variable less xb' },
  YResiduals: { help: 'the undifferenced dependent variable less y' },
  STAndardized: { help: 'residuals over their conditional standard deviation' },
  VALUEatrisk: {
    takes: 'number',
    aliases: ['var'],
    help: 'the return that the next one falls below with probability # percent',
  },
  SHORTfall: { takes: 'number', help: 'the expected return, given that it is below valueatrisk(#)' },
  pit: { help: 'the probability of a return at or below the one observed; uniform if the model is right' },
};

const LABELS = {
  xb: 'xb prediction',
  y: 'y prediction',
  variance: 'Conditional variance',
  het: 'Multiplicative heteroskedasticity',
  residuals: 'Residual',
  yresiduals: 'y residual',
  standardized: 'Standardized residual',
  valueatrisk: 'Value at risk',
  shortfall: 'Expected shortfall',
  pit: 'Probability integral transform',
} as const;

type Statistic = keyof typeof LABELS;

/** These use the distribution of one shock, which is not that of a return several periods ahead. */
const ONE_STEP_ONLY: readonly Statistic[] = ['standardized', 'valueatrisk', 'shortfall', 'pit'];

export const predictAfterArch: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar', min: 1 },
    if: true,
    in: true,
    options: {
      ...STATISTIC_OPTIONS,
      Dynamic: { takes: 'text', label: 'time', help: 'from this time on, use forecasts in place of the data' },
      at: {
        takes: 'text',
        label: 'shock variance',
        help: 'take past shocks and variances from these variables or numbers',
      },
      t0: { takes: 'text', label: 'time', help: 'start the recursions at this time, not where the fit did' },
      STRuctural: { help: 'leave the ARMA terms out of the mean' },
    },
  },
  help: {
    summary: 'Means, variances, residuals, value at risk and forecasts after arch',
    examples: ['sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog', 'predict h, variance', 'predict v, valueatrisk(1)'],
  },
  run(args, context) {
    const { options } = args;
    const estimates = activeArch(context);
    const { fitted } = estimates.model;
    const target = readNewVariable(args.main, context);
    const statistic = chooseStatistic(options, Object.keys(LABELS) as Statistic[], 'xb', context);
    checkOptions(statistic, options, fitted);
    const start = options.text('t0');
    const origin = options.text('dynamic')?.trim();
    const selected = args.selected();
    const panel = origin === undefined ? origin : selectedPanel(context.data, selected);
    const startTime = start === undefined ? start : readTimeValue(start, context);
    const series = archSeries(estimates, context.data, startTime, panel);
    const dynamicFrom = origin === undefined ? origin : readOrigin(origin, fitted.spec, series, context);
    const structural = options.has('structural');
    const { model, data, feedback } = withoutFeedback(fitted, series, dynamicFrom);
    const paths = predictArch(model, data, { dynamicFrom, structural, at: readAt(options, series, context) });
    if (dynamicFrom !== undefined && !paths.exact && (statistic === 'variance' || fitted.spec.archm)) {
      const reason = 'this model does not recurse in the variance itself, so beyond one step the forecast';
      context.print(
        note(`${reason} is not the expected variance, and is usually below it. archforecast simulates that.`),
      );
    }
    const percent = statistic === 'valueatrisk' || statistic === 'shortfall' ? options.number(statistic) : undefined;
    noteTinyTail(options, context);
    const inLevels = () => meanAndLevel(series.dependent, paths.mean, series.rows, context.data, dynamicFrom, feedback);
    const mean = feedback.length > 0 ? inLevels().mean : paths.mean;
    const values = compute(
      statistic,
      { ...paths, mean, level: () => inLevels().level, fitted, series, percent },
      context,
    );
    const horizon = dynamicFrom === undefined ? 'one-step' : `dyn(${options.text('dynamic')})`;
    const label = `${LABELS[statistic]}${percent ? ` at ${exactText(percent)}%` : ''}, ${structural ? 'structural, ' : ''}${horizon}`;
    addPrediction(context, target, placeRows(values, series.rows, context.data.rows), label, selected);
  },
};

function checkOptions(statistic: Statistic, options: Options, { spec }: ArchModel): void {
  if (statistic === 'het' && !spec.het?.length) fail(RC.wrongEstimates, 'the model has no het() variables');
  if (options.has('dynamic') && options.has('at'))
    fail(RC.conflictingOptions, 'dynamic() and at() may not be combined');
  if (options.has('dynamic') && ONE_STEP_ONLY.includes(statistic)) {
    const hint = 'archforecast gives intervals several periods ahead.';
    fail(RC.conflictingOptions, `${statistic} is one step ahead, and may not be combined with dynamic()`, hint);
  }
  if (statistic === 'valueatrisk' || statistic === 'shortfall') {
    const percent = options.number(statistic) ?? 0;
    if (!(percent > 0 && percent < 100)) fail(RC.outOfRange, `${statistic}() takes a percentage between 0 and 100`);
  }
}

/** `at(shock variance)`. A dot leaves that one to the recursion. */
function readAt(
  options: Options,
  { rows }: ArchSeries,
  context: Context,
): { shock?: Float64Array; variance?: Float64Array } | undefined {
  const written = options.text('at');
  if (written === undefined) return undefined;
  const given = words(written.replaceAll(',', ' '));
  if (given.length !== 2) fail(RC.syntax, 'at() takes a shock and a variance, each a variable or a number');
  const [shock, variance] = given.map((word) => {
    if (word === '.') return undefined;
    const values = evaluateColumn(word, context);
    return Array.isArray(values) ? fail(RC.typeMismatch, `${word} in at() is not numeric`) : inTimeOrder(values, rows);
  });
  if (variance?.some((value) => value < 0)) fail(RC.outOfRange, 'the variance in at() may not be negative');
  return { shock, variance };
}

interface Predicted extends ReturnType<typeof predictArch> {
  readonly fitted: ArchModel;
  readonly series: ArchSeries;
  readonly level: () => Float64Array;
  readonly percent?: number;
}

function compute(statistic: Statistic, predicted: Predicted, { data }: Context): Float64Array {
  const { mean, level, variance, fitted, series, percent = 0 } = predicted;
  const { rows, dependent } = series;
  const standardized = () => series.data.y.map((y, at) => (y - mean[at]) / Math.sqrt(variance[at]));
  const scaled = (innovation: number) => mean.map((centre, at) => centre + innovation * Math.sqrt(variance[at]));
  switch (statistic) {
    case 'xb':
      return mean;
    case 'y':
      return level();
    case 'variance':
      return variance;
    case 'het':
      return predicted.het;
    case 'residuals':
      return series.data.y.map((y, at) => y - mean[at]);
    case 'yresiduals': {
      const observed = inTimeOrder(levelsOf(dependent, data), rows);
      return level().map((predicted, at) => observed[at] - predicted);
    }
    case 'standardized':
      return standardized();
    case 'valueatrisk':
      return scaled(innovationsOf(fitted).quantile(percent / 100));
    case 'shortfall':
      return scaled(innovationsOf(fitted).shortfall(percent / 100));
    case 'pit': {
      const innovations = innovationsOf(fitted);
      return standardized().map((z) => (Number.isNaN(z) ? z : innovations.cdf(z)));
    }
  }
}
