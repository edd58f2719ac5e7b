/** What describes a multivariate model. Everything here but `MgarchData` is plain JSON. */
import type { LinearConstraint, MaximizeSettings } from '../../estimation/types.js';
import type { ArchSpec, CoefficientName } from '../univariate/spec.js';

export const MGARCH_MODELS = ['ccc', 'dcc', 'vcc', 'adcc', 'dvech', 'bekk'] as const;
export type MgarchModelName = (typeof MGARCH_MODELS)[number];

export type QStart = 'stata' | 'mean';

/** One series. `terms`, `het` and `power` belong to the correlation models, which give each its own variance. */
export interface EquationSpec extends Pick<ArchSpec, 'regressors' | 'noconstant' | 'terms' | 'het' | 'power'> {
  depvar: string;
  /** The regressors that are lags of a dependent variable, by name. Forecasts of the mean feed into these. */
  feedback?: Record<string, { depvar: string; lag: number }>;
}

export interface MgarchSpec {
  model: MgarchModelName;
  equations: EquationSpec[];
  /** The lags of e e' and of H in dvech and bekk. */
  arch?: number[];
  garch?: number[];
  /** Makes bekk's A and B diagonal. */
  diagonal?: boolean;
  /** The default is `gaussian`. */
  distribution?: 'gaussian' | 't';
  /** Fixes the degrees of freedom of `t`. */
  degrees?: number;
  /** How dcc and adcc start. The default is `stata`. */
  qstart?: QStart;
  /** Fits each variance alone and then the correlations, with R held at the sample correlation. */
  twostep?: boolean;
}

interface EquationData {
  y: Float64Array;
  x?: Float64Array[];
  het?: Float64Array[];
}

/** Columns of equal length, in time order. A fit takes no missing values; a prediction takes NaN for them. */
export interface MgarchData {
  equations: EquationData[];
  /** 1 at each row that follows a gap in time, where the recursions start again. */
  restart?: Uint8Array;
}

/** A model with values for its coefficients: all that prediction needs. */
export interface MgarchModel {
  spec: MgarchSpec;
  /** In the order of `mgarchCoefficientNames(spec)`. */
  b: readonly number[];
  /** From the estimation sample: each series' presample variance, and the moments that start the matrix recursion. */
  priming: { variances: number[]; matrices: number[] };
}

export interface MgarchOptions {
  /** The default is `oim`. The errors of a two-step fit are always robust. */
  vce?: 'oim' | 'robust';
  /** One weight for each coefficient. */
  constraints?: readonly LinearConstraint[];
  /** One for each coefficient; undefined leaves it to our own starting value. */
  from?: readonly (number | undefined)[];
  maximize?: MaximizeSettings;
  /** For the simpler fit that dvech and bekk start from. */
  preliminary?: MaximizeSettings;
}

export interface MgarchFit extends MgarchModel {
  names: CoefficientName[];
  /** A row is 0 for a coefficient that is fixed or on a bound, and NaN for one that is not identified. */
  V: number[][];
  vce: 'oim' | 'robust';
  ll: number;
  N: number;
  converged: boolean;
  iterations: number;
  /** Why it did not converge, or why some coefficient has no standard error. */
  problem?: string;
  notes: string[];
  /** Positions of the coefficients that ended on a bound. */
  onBound: number[];
  freeParameters: number;
  gradient: number[];
  /** The mean of e e'. */
  residualCovariance: number[][];
}

/** Whether each series has a variance equation of its own, joined by a correlation matrix. */
export function hasMargins(model: MgarchModelName): boolean {
  return model !== 'dvech' && model !== 'bekk';
}
