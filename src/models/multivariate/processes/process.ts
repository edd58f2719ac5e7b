/** The arrays of one pass over the sample. Vectors and packed matrices lie end to end, one an observation. */
export interface Pass {
  readonly series: number;
  /** How many observations come before each one with no gap in between. Longer lags take presample values. */
  readonly age: Int32Array;
  /** The process's own parameters. */
  readonly parameters: Float64Array;
  /** Standardised residuals for a correlation process, otherwise residuals. NaN, in a forecast, where unknown. */
  readonly shocks: Float64Array;
  /** The sample moments that start the recursion. */
  readonly priming: Float64Array;
  readonly matrices: Float64Array;
}

/** Derivatives of the log likelihood by the like-named arrays of a pass. A packed cell is one variable. */
export interface Adjoints {
  readonly parameters: Float64Array;
  readonly shocks: Float64Array;
  readonly matrices: Float64Array;
}

export interface Parameter {
  readonly equation: string;
  readonly name: string;
  /** Its typical size, given each series' standard deviation. */
  scale(deviations: readonly number[]): number;
  readonly lower?: number;
  readonly upper?: number;
}

/** A recursion for the conditional correlation or covariance matrix. */
export interface Process {
  /** A correlation process's matrices count only once scaled to a unit diagonal. */
  readonly yields: 'correlation' | 'covariance';
  /** One matrix serves every observation. */
  readonly constant?: boolean;
  readonly parameters: readonly Parameter[];
  prime(shocks: Float64Array): Float64Array;
  /** Fills `pass.matrices`; an unknown shock's terms take their expectations. False if the parameters are barred. */
  forward(pass: Pass): boolean;
  /**
   * Given the density's derivatives by each matrix, which it uses up, adds those by the parameters and the shocks,
   * including the shocks' effect through the priming.
   */
  backward(pass: Pass, adjoints: Adjoints): void;
}
