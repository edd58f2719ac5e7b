import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import * as multivariate from '../models/multivariate/index.js';
import type { MgarchData, MgarchModelName, MgarchSpec } from '../models/multivariate/spec.js';
import { checkChoice, checkKeys, columns, type NamedColumns, TERM_NAMES, type TermLags, termLags } from './input.js';
import { FIT_KEYS, type FitOptions, type FitSummary, summarize } from './summary.js';

const PLAIN_KEYS = ['diagonal', 'distribution', 'degrees', 'qstart', 'twostep'] as const;

/** The terms apply to every series. With none, they are `arch: [1]` and `garch: [1]`. */
export interface MgarchOptions extends TermLags, FitOptions, Readonly<Pick<MgarchSpec, (typeof PLAIN_KEYS)[number]>> {
  /** `dcc` by default. */
  readonly model?: MgarchModelName;
  /** Regressors of every mean. */
  readonly x?: NamedColumns;
  readonly noconstant?: boolean;
  /** `oim` by default. The errors of a two-step fit are always robust. */
  readonly vce?: 'oim' | 'robust';
}

/** The paths of the conditional moments, by the names of two series. */
export interface MgarchPaths {
  covariance(first: string, second: string): Float64Array;
  correlation(first: string, second: string): Float64Array;
}

export interface MgarchResult extends FitSummary {
  readonly model: MgarchModelName;
  /** One value for each observation, and then `horizon` forecasts. */
  predict(horizon?: number): MgarchPaths;
}

/** The columns with `horizon` unknown values after them. */
function extended(values: Float64Array, horizon: number): Float64Array {
  const longer = new Float64Array(values.length + horizon).fill(Number.NaN);
  longer.set(values);
  return longer;
}

/** Fits a multivariate model to consecutive observations of named series, as the `mgarch` command does. */
export function fitMgarch(series: NamedColumns, options: MgarchOptions = {}): MgarchResult {
  checkKeys(options, [...TERM_NAMES, ...PLAIN_KEYS, ...FIT_KEYS, 'model', 'x', 'noconstant', 'vce']);
  checkChoice('model', options.model, multivariate.MGARCH_MODELS);
  checkChoice('vce', options.vce, ['oim', 'robust']);
  checkChoice('distribution', options.distribution, ['gaussian', 't']);
  checkChoice('qstart', options.qstart, ['stata', 'mean']);
  const { model = 'dcc', noconstant } = options;
  const length = Object.values(series)[0]?.length ?? 0;
  const [y, x] = [series, options.x].map((named) => columns(named, length));
  const terms = termLags(options) ?? { arch: [1], garch: [1] };
  const margins = multivariate.hasMargins(model);
  if (!margins) checkKeys(terms, ['arch', 'garch']);
  const spec: MgarchSpec = {
    ...Object.fromEntries(PLAIN_KEYS.filter((key) => options[key] !== undefined).map((key) => [key, options[key]])),
    ...(!margins && terms),
    model,
    equations: y.names.map((depvar) => ({ depvar, regressors: x.names, noconstant, ...(margins && { terms }) })),
  };
  const dataWith = (horizon: number): MgarchData => {
    const regressors = x.values.map((values) => extended(values, horizon));
    return { equations: y.values.map((values) => ({ y: extended(values, horizon), x: regressors })) };
  };
  const fit = multivariate.fitMgarch(spec, dataWith(0), { vce: options.vce, maximize: { iterate: options.iterate } });
  const position = (name: string): number =>
    y.names.includes(name) ? y.names.indexOf(name) : fail(RC.notFound, `series ${name} not found`);
  return {
    model,
    ...summarize(fit, options),
    predict(horizon = 0) {
      if (!Number.isInteger(horizon) || horizon < 0)
        fail(RC.syntax, 'the horizon must be a whole number of at least 0');
      checkLimit('lag', horizon);
      const paths = multivariate.predictMgarch(fit, dataWith(horizon), horizon > 0 ? { dynamicFrom: length } : {});
      return {
        covariance: (first, second) => paths.covariance(position(first), position(second)),
        correlation: (first, second) => paths.correlation(position(first), position(second)),
      };
    },
  };
}
