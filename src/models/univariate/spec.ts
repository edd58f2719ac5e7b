/** What describes a univariate model. Everything here but `ArchData` is plain JSON, to save or to send to a thread. */

/** The named rules for the presample variance. */
export const PRIMINGS = ['xb', 'xb0', 'xbwt', 'xb0wt', 'steady', 'estimate'] as const;

export type TermName =
  | 'arch'
  | 'garch'
  | 'saarch'
  | 'tarch'
  | 'aarch'
  | 'narch'
  | 'narchk'
  | 'abarch'
  | 'atarch'
  | 'sdgarch'
  | 'earch'
  | 'egarch'
  | 'parch'
  | 'tparch'
  | 'aparch'
  | 'nparch'
  | 'nparchk'
  | 'pgarch';

export type DistributionName = 'gaussian' | 't' | 'ged' | 'skewt';

/** A function of the variance X. `call` is one of + - * / ^ neg, a comparison, or a function such as sqrt or ln. */
export type VarianceFormula = number | 'X' | { call: string; args: VarianceFormula[] };

export interface ArchSpec {
  /** The name of the mean equation. The default is `y`. */
  depvar?: string;
  /** Names of the columns of `ArchData.x`. */
  regressors?: string[];
  noconstant?: boolean;
  /** Regressors that are lags of the dependent variable, as name: lag. Forecasts feed their own values into these. */
  ownLags?: Record<string, number>;
  /** Lags of the variance in the mean; 0 is the current variance. */
  archm?: number[];
  archmexp?: VarianceFormula;
  ar?: number[];
  ma?: number[];

  /** The lags of each variance term, as in `{ arch: [1], garch: [1] }`. */
  terms?: Partial<Record<TermName, number[]>>;
  /** Names of the columns of `ArchData.het`, which enter the variance multiplicatively. */
  het?: string[];
  /** Names of the columns of `ArchData.vreg`, which enter the variance additively. */
  vreg?: string[];
  /** Fixes the power of a power model. */
  power?: number;
  /** Fractional integration, cut off after `truncation` lags (1,000 by default). With no terms, FIGARCH(1,d,1). */
  figarch?: { truncation?: number };
  /** Engle and Lee's permanent and transitory components. With no terms, the transitory part is GARCH(1,1). */
  component?: boolean;
  /** Holds the persistence at 1. */
  integrated?: boolean;
  /** Holds the long-run variance at the sample variance of the least-squares residuals. */
  target?: boolean;

  /** The default is `gaussian`. */
  distribution?: DistributionName;
  /** Fixes the degrees of freedom of `t` or `skewt`, or the shape of `ged`. */
  shape?: number;

  /** The presample variance. The default is `xb`; Stata's `zero` is 0. */
  arch0?: (typeof PRIMINGS)[number] | number;
  /** Presample ARMA disturbances: a value (Stata's `zero` is 0, the default), or which lags to condition on. */
  arma0?: 'p' | 'q' | 'pq' | number;
  condobs?: number;
  /**
   * Under `indata` and `predata` the first rows of the data, as many as the longest arch() lag, only supply squared
   * shocks. For `predata` the caller puts that many rows from before the sample in front of it, if they exist.
   */
  e2init?: 'hinit' | 'indata' | 'predata';
  /** TSP's bounds. `relax` frees the archm and vreg coefficients; `nozero` shortens a step instead of cutting it. */
  bounded?: { relax?: boolean; nozero?: boolean };
}

/** Columns of equal length, in time order. A fit takes no missing values; a prediction takes NaN for them. */
export interface ArchData {
  y: Float64Array;
  x?: Float64Array[];
  het?: Float64Array[];
  vreg?: Float64Array[];
  /** Importance weights. */
  weights?: Float64Array;
  /** 1 at each row that follows a gap in time, where the recursions start again. */
  restart?: Uint8Array;
}

/** `[equation]name`. The equation of a distribution's parameter is `/`. */
export interface CoefficientName {
  equation: string;
  name: string;
}

/** A model with values for its coefficients: all that prediction, forecasting and simulation need. */
export interface ArchModel {
  spec: ArchSpec;
  /** In the order of `coefficientNames(spec)`. */
  b: ArrayLike<number>;
  /** The presample variance. */
  priming: number;
}
