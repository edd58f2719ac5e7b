import { constant, type Expr } from './expression.js';

let nextId = 0;

/** A quantity with one value a row, which expressions reach through `lagOf`, its own value among them. */
export class State {
  readonly id = nextId++;

  constructor(
    public value: Expr = constant(0),
    /** Its values 1, 2, ... rows before the first; the last stands for all earlier ones. They may not vary by row. */
    public presample: Expr[] = [constant(0)],
  ) {}
}

/** What the caller knows of a `link`: the gradient has an entry for each parameter, and the Hessian is flat. */
export interface Link {
  value: number;
  gradient: Float64Array;
  hessian: Float64Array;
}

/** The data that a compiled recursion runs over. */
export interface Frame {
  series: readonly Float64Array[];
  /** The first row, each row where the states go back to their presample values, and one past the last row. */
  segments: ArrayLike<number>;
  /** The row that goes first in the arrays that paths fill. The default is 0. */
  outputOrigin?: number;
  inputs?: ArrayLike<number>;
  links?: readonly Link[];
  externals?: readonly ((argument: number) => number)[];
}

/** The states whose past the expressions need, directly or through other states, each with its longest lag. */
export function laggedStates(roots: readonly Expr[]): { longest: Map<State, number>; convolved: Set<State> } {
  const longest = new Map<State, number>();
  const convolved = new Set<State>();
  const seen = new Set<Expr>();
  const pending = [...roots];
  for (let expr = pending.pop(); expr; expr = pending.pop()) {
    if (seen.has(expr) || !expr.varies) continue;
    seen.add(expr);
    pending.push(...expr.args);
    if (expr.kind !== 'lag' && expr.kind !== 'fractional') continue;
    pending.push(expr.state.value);
    if (expr.kind === 'fractional') convolved.add(expr.state);
    if (expr.lag > (longest.get(expr.state) ?? 0)) longest.set(expr.state, expr.lag);
  }
  return { longest, convolved };
}
