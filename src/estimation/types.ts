import type { Matrix } from '../numeric/matrix.js';

/**
 * A log likelihood, summed over the observations. Every method returns its value, which is NaN or -Infinity at
 * an infeasible point, and overwrites the arrays it is given. A k by k matrix is flat, row by row, and only its
 * lower triangle (`[row * k + column]`, column <= row) is read.
 */
export interface Objective {
  value(parameters: Float64Array): number;
  gradient(parameters: Float64Array, gradient: Float64Array): number;
  /** Also gives the sum over observations of score times score'. BHHH steps and OPG and robust errors need it. */
  outerProduct?(parameters: Float64Array, gradient: Float64Array, outer: Float64Array): number;
  /** Also gives the matrix of second derivatives. Without it they are differenced from the gradient. */
  hessian?(parameters: Float64Array, gradient: Float64Array, hessian: Float64Array): number;
  /** The outer product costs many gradients, so it only seeds the search. */
  readonly costlyOuterProduct?: boolean;
  /**
   * Re-solves a constant that the other methods hold fixed, such as the priming value of an in-mean model.
   * It is called at each start and after each step, and last at the estimates. Returns whether the constant moved.
   */
  reprime?(parameters: Float64Array): boolean;
  /** Whether a search that has come here is climbing a singularity. It is asked now and then, once a search is slow. */
  isSingular?(parameters: readonly number[]): boolean;
}

export type Technique = 'bhhh' | 'bfgs' | 'dfp' | 'nr';

/** One entry of `technique(bhhh 5 bfgs 10)`. The list repeats. */
export interface TechniqueSpell {
  readonly technique: Technique;
  readonly iterations: number;
}

/** weights . parameters = value */
export interface LinearConstraint {
  readonly weights: ArrayLike<number>;
  readonly value: number;
  /** How messages name it, such as "constraint 2". */
  readonly label?: string;
}

export interface Bounds {
  /** -Infinity and Infinity where there is none. */
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  /** Whether a step that would cross a bound stops on it (the default) or shrinks to stay short of it. */
  readonly step?: 'cut' | 'shorten';
}

/** One line of the iteration log. Iteration 0 is the starting point. */
export interface Iteration {
  /** Counts on across starts. */
  readonly iteration: number;
  readonly value: number;
  readonly parameters: readonly number[];
  readonly gradient: readonly number[];
  /** The technique of the step that leaves this point. */
  readonly technique: Technique;
  /** The technique differs from the previous line's; true on the first line. */
  readonly switched: boolean;
  readonly notConcave: boolean;
  readonly backedUp: boolean;
  /** The search has begun again from another starting point. */
  readonly restarted: boolean;
}

/** The settings that a user can give: Stata's maximisation options. */
export interface MaximizeSettings {
  /** By default BHHH, then BFGS seeded from it, then Newton steps unless the scores already confirm the maximum. */
  readonly techniques?: readonly TechniqueSpell[];
  /** The most iterations from one start. 0 evaluates the start. */
  readonly iterate?: number;
  /** Relative change in the parameters. */
  readonly tolerance?: number;
  /** Relative change in the log likelihood. */
  readonly ltolerance?: number;
  /** The scaled gradient g' inv(-H) g. */
  readonly nrtolerance?: number;
  /** The largest |gradient times parameter|. */
  readonly gtolerance?: number;
  readonly nonrtolerance?: boolean;
  /** Search each line closely, and try every start. */
  readonly difficult?: boolean;
  readonly onIteration?: (iteration: Iteration) => void;
}

export type Start = ArrayLike<number> | (() => ArrayLike<number> | undefined);

export interface Problem {
  readonly objective: Objective;
  /** The parameters' names, for messages. */
  readonly names: readonly string[];
  /** Tried in order until one converges. A function is called only if its turn comes. */
  readonly starts: readonly Start[];
  /** Search from every start and keep the highest maximum. */
  readonly tryAllStarts?: boolean;
  readonly constraints?: readonly LinearConstraint[];
  readonly bounds?: Bounds;
  /** Each is read as weights . parameters >= value. */
  readonly inequalities?: readonly LinearConstraint[];
}

export type Outcome =
  | 'converged'
  /** Converged where the likelihood has a corner, so that the gradient is not zero. */
  | 'kink'
  /** The likelihood is level in some direction. That counts as convergence only if a parameter is on a bound. */
  | 'flat'
  | 'iterationLimit'
  /** Given up, on the way to a point where the likelihood is infinite. */
  | 'singular'
  | 'stalled';

export interface Maximum {
  readonly parameters: number[];
  readonly value: number;
  readonly gradient: number[];
  readonly converged: boolean;
  readonly outcome: Outcome;
  /** Why it did not converge, naming the flat or runaway parameters. */
  readonly diagnosis?: string;
  readonly iterations: number;
  /** Calls of the objective. */
  readonly passes: number;
  readonly onBound: readonly ('lower' | 'upper' | undefined)[];
  /** The inequalities that hold as equalities. */
  readonly binding: readonly LinearConstraint[];
  /** Positions of the constraints that the earlier ones imply. */
  readonly redundantConstraints: readonly number[];
  /** A search from another start reached this higher value without converging, so the maximum is only local. */
  readonly higherValue?: number;
  /** What the search already knows at the estimates, for `covariance`. Valid only along the constraints. */
  readonly outerProduct?: Matrix;
  /** Minus the Hessian, likewise. */
  readonly information?: Matrix;
}

export type CovarianceKind = 'opg' | 'oim' | 'robust';

export interface Covariance {
  /** k by k and finite. Rows are zero for a parameter that is fixed, on a bound or unidentified. */
  readonly matrix: Matrix;
  /** Which parameters have no standard error, and why. */
  readonly missing: readonly ('constrained' | 'bound' | 'unidentified' | undefined)[];
  readonly rank: number;
  /** A sentence for the user when some parameter is unidentified. */
  readonly reason?: string;
}
