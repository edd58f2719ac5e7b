import type { Expr } from '../../../kernel/expression.js';
import type { TermName } from '../spec.js';

/** One earlier period, as a term sees it. */
export interface Past<Value = Expr> {
  /** e */
  shock: Value;
  /** z = e / s */
  standardized: Value;
  /** h */
  variance: Value;
  /** s = sqrt(h) */
  sd: Value;
  logVariance: Value;
  /** s^p */
  poweredSd: Value;
}

export interface TermCoefficient {
  name: string;
  /**
   * What it does, which sets its units and its starting value. `news`, `asymmetry` and `memory` multiply the term: a
   * shock's size, its sign, or a past variance. `tilt` is a pure number inside the term, and `shift` is a value of e.
   * In the model's natural region `news` and `memory` are not negative, and all `memory` adds up to 1 at most.
   */
  role: 'news' | 'asymmetry' | 'memory' | 'tilt' | 'shift';
  /** One coefficient serves every lag. */
  shared?: boolean;
  /** Where the term is defined. */
  range?: readonly [number, number];
}

export interface VarianceTerm {
  name: TermName;
  /** The option's spelling, with its shortest form in capitals. */
  option: string;
  summary: string;
  /** The sum that it joins: A, B, C or D in h = c + A + B^2, ln h = c + C + A + B^2 and s^p = c + D + A + B^2. */
  addsTo: 'variance' | 'deviation' | 'log' | 'power';
  /** Multiplying the data by m multiplies the term, less its leading coefficient, by m to this power. */
  degree: 0 | 1 | 2 | 'power';
  /** Terms that are collinear with it. Naming a pair on either side is enough. */
  conflictsWith?: TermName[];
  /** The term that it becomes at power 2 with no tilt or shift. A fit falls back on that model for a start. */
  reducesTo?: TermName;
  /** The term to whose weight it adds for positive shocks. In the model's natural region their sum is not negative. */
  thresholdOn?: TermName;
  /** Before the sample it contributes nothing, in place of its value at e = s = sqrt(priming). */
  primedAtZero?: boolean;
  coefficients: TermCoefficient[];
  /** What one lag adds to its sum. */
  contribution(coefficients: Expr[], past: Past, power: Expr): Expr;
}
