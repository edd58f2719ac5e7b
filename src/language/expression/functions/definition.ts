import type { NamedMatrix } from '../../../postestimation/estimates.js';
import type { Environment } from '../../environment.js';

export type Value = number | string;

// biome-ignore lint/suspicious/noExplicitAny: `takes` states the parameter types, and the compiler checks calls against it
export type Implementation = (...args: any[]) => Value | boolean;

export type Argument = Value | NamedMatrix;

/** A function of expressions. One that needs the session gives `bind` instead of `apply`. */
export type ExpressionFunction = {
  /**
   * One letter for each parameter: `n` number, `s` string, `m` matrix, `x` number or string (every `x` of one call
   * has the same type), `a` anything. A capital is optional, and a final `*` repeats the last.
   */
  readonly takes: string;
  /** `x` is the type of the `x` parameters. NaN becomes `.`, and a boolean 0 or 1. */
  readonly gives: 'n' | 's' | 'x';
  /** Passes missing numbers in. Otherwise a missing argument makes the result missing without a call. */
  readonly seesMissing?: boolean;
} & ({ readonly apply: Implementation } | { readonly bind: (environment: Environment) => Implementation });

/** By name. `tc tC td tw tm tq th ty d w m q h y` get their argument as one unparsed string. */
export type FunctionTable = Readonly<Record<string, ExpressionFunction>>;

export function numeric(takes: string, apply: Implementation): ExpressionFunction {
  return { takes, gives: 'n', apply };
}

export function textual(takes: string, apply: Implementation): ExpressionFunction {
  return { takes, gives: 's', apply };
}

export function withMissing(definition: ExpressionFunction): ExpressionFunction {
  return { ...definition, seesMissing: true };
}
