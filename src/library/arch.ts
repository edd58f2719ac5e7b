import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import * as univariate from '../models/univariate/index.js';
import type { ArchSpec } from '../models/univariate/spec.js';
import {
  checkChoice,
  checkKeys,
  column,
  columns,
  lagList,
  type NamedColumns,
  TERM_NAMES,
  type TermLags,
  termLags,
} from './input.js';
import { FIT_KEYS, type FitOptions, type FitSummary, summarize } from './summary.js';

/** These mean what they mean in the model's own description, and are passed on as they are. */
const PLAIN_KEYS = [
  'noconstant',
  'power',
  'figarch',
  'component',
  'integrated',
  'target',
  'distribution',
  'shape',
  'arch0',
  'condobs',
] as const;

/** With no variance term and no `het`, the model is GARCH(1,1). */
export interface ArchOptions extends TermLags, FitOptions, Readonly<Pick<ArchSpec, (typeof PLAIN_KEYS)[number]>> {
  /** Regressors of the mean. */
  readonly x?: NamedColumns;
  /** Regressors that enter the variance multiplicatively. */
  readonly het?: NamedColumns;
  readonly ar?: readonly number[];
  readonly ma?: readonly number[];
  /** Puts the variance in the mean. */
  readonly archm?: boolean;
  /** `opg` by default. */
  readonly vce?: 'opg' | 'oim' | 'robust';
}

export interface ArchForecast {
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  /** False for log and power models, whose recursion does not give the expected variance beyond one step. */
  readonly exact: boolean;
}

export interface ArchResult extends FitSummary {
  /** Such as `GJR-GARCH(1,1) with t errors`. */
  readonly model: string;
  /** The one-step conditional mean, residual and conditional variance of each observation. */
  predict(): { mean: Float64Array; residuals: Float64Array; variance: Float64Array };
  /** Forecasts from the last observation. A model with regressors needs their future values. */
  forecast(horizon: number, future?: { readonly x?: NamedColumns; readonly het?: NamedColumns }): ArchForecast;
}

function futureColumns(names: readonly string[], given: NamedColumns = {}, horizon: number): Float64Array[] {
  checkKeys(given, names);
  return names.map((name) =>
    column(name, given[name] ?? fail(RC.required, `the future values of ${name} are needed`), horizon),
  );
}

/** Fits a univariate model to consecutive observations, as the `arch` command does. */
export function fitArch(y: ArrayLike<number>, options: ArchOptions = {}): ArchResult {
  checkKeys(options, [...TERM_NAMES, ...PLAIN_KEYS, ...FIT_KEYS, 'x', 'het', 'ar', 'ma', 'archm', 'vce']);
  checkChoice('vce', options.vce, ['opg', 'oim', 'robust']);
  checkChoice('distribution', options.distribution, ['gaussian', 't', 'ged', 'skewt']);
  const series = column('y', y);
  const [x, het] = [options.x, options.het].map((named) => columns(named, series.length));
  const spec: ArchSpec = {
    ...Object.fromEntries(PLAIN_KEYS.filter((key) => options[key] !== undefined).map((key) => [key, options[key]])),
    terms: termLags(options) ?? (options.het || options.figarch || options.component ? {} : { arch: [1], garch: [1] }),
    regressors: x.names,
    het: het.names,
    ar: lagList('ar', options.ar),
    ma: lagList('ma', options.ma),
    archm: options.archm ? [0] : undefined,
  };
  const data = { y: series, x: x.values, het: het.values };
  const fit = univariate.fitArch(spec, data, { vce: options.vce, maximize: { iterate: options.iterate } });
  return {
    model: univariate.modelName(spec),
    ...summarize(fit, options),
    predict() {
      const { mean, residuals, variance } = univariate.predictArch(fit, data);
      return { mean, residuals, variance };
    },
    forecast(horizon, future = {}) {
      if (!Number.isInteger(horizon) || horizon < 1)
        fail(RC.syntax, 'the horizon must be a whole number of at least 1');
      checkLimit('lag', horizon);
      const ahead = {
        x: futureColumns(x.names, future.x, horizon),
        het: futureColumns(het.names, future.het, horizon),
      };
      const { mean, variance, exact } = univariate.forecastArch(fit, data, horizon, ahead);
      return { mean, variance, exact: exact.mean && exact.variance };
    },
  };
}
