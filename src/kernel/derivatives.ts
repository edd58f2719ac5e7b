/**
 * Forward differentiation of recursions. The derivative of a state is another state, so differentiating twice gives
 * second derivatives. A state that a parameter cannot reach gets no derivative at all.
 */
import { fail, RC } from '../errors.js';
import {
  choose,
  constant,
  type Expr,
  exp,
  fractionalLags,
  isConstant,
  lagOf,
  link,
  log,
  minus,
  negate,
  type Operand,
  operation,
  plus,
  pow,
  reciprocal,
  square,
  sum,
  times,
} from './expression.js';
import type { OperatorName } from './operators.js';
import { State } from './recursion.js';

/** The slope of an operation's result in each of its arguments. */
const SLOPES: Record<Exclude<OperatorName, 'choose'>, (result: Expr, a: Expr, b: Expr) => Operand[]> = {
  plus: () => [1, 1],
  times: (_, a, b) => [b, a],
  divide: (result, _, b) => [reciprocal(b), negate(times(result, reciprocal(b)))],
  reciprocal: (result) => [negate(square(result))],
  square: (_, x) => [times(2, x)],
  pow: (result, a, b) => [times(b, pow(a, minus(b, 1))), choose(a, times(result, log(a)), 0)],
  exp: (result) => [result],
  log: (_, x) => [reciprocal(x)],
  sqrt: (result) => [times(0.5, reciprocal(result))],
  abs: (_, x) => [operation('sign', x)],
  sin: (_, x) => [operation('cos', x)],
  cos: (_, x) => [negate(operation('sin', x))],
  atan: (_, x) => [reciprocal(plus(1, square(x)))],
  tanh: (result) => [minus(1, square(result))],
  floor: () => [0],
  sign: () => [0],
  less: () => [0, 0],
  atMost: () => [0, 0],
  equal: () => [0, 0],
  logGamma: (_, x) => [operation('digamma', x)],
  digamma: (_, x) => [operation('trigamma', x)],
  trigamma: (_, x) => [operation('tetragamma', x)],
  tetragamma: () => fail(RC.internal, 'the gamma function is differentiated too many times'),
  normalCdf: (_, x) => [operation('normalDensity', x)],
  logNormalCdf: (result, x) => [exp(minus(times(-0.5, plus(square(x), Math.log(2 * Math.PI))), result))],
  normalDensity: (result, x) => [negate(times(x, result))],
};

type Partials = ReadonlyMap<Expr, Expr>;
const knownPartials = new WeakMap<Expr, Partials>();

/** The slope of an expression in each parameter, link and state that it mentions. All directions share these. */
function partials(expr: Expr): Partials {
  let result = knownPartials.get(expr);
  if (!result) {
    result = findPartials(expr);
    knownPartials.set(expr, result);
  }
  return result;
}

function findPartials(expr: Expr): Partials {
  const result = new Map<Expr, Expr>();
  if (expr.kind !== 'operation') {
    const moves = expr.kind === 'parameter' || expr.kind === 'link' || 'state' in expr;
    return moves ? result.set(expr, constant(1)) : result;
  }
  const [a, b, c] = expr.args;
  if (expr.operator === 'choose') {
    // The choice stays outermost, so that a NaN in the branch not taken cannot leak.
    const [whenTrue, whenFalse] = [partials(b), partials(c)];
    for (const leaf of [...whenTrue.keys(), ...whenFalse.keys()]) {
      result.set(leaf, choose(a, whenTrue.get(leaf) ?? 0, whenFalse.get(leaf) ?? 0));
    }
    return result;
  }
  if (expr.args.every((arg) => partials(arg).size === 0)) return result;
  SLOPES[expr.operator](expr, a, b).forEach((slope, position) => {
    if (slope === 0) return;
    for (const [leaf, inner] of partials(expr.args[position])) {
      result.set(leaf, plus(result.get(leaf) ?? 0, times(slope, inner)));
    }
  });
  return result;
}

/** Differentiates along one direction in the space of parameters. */
export class Direction {
  /** Null for a state that does not move. */
  private readonly derived = new Map<State, State | null>();
  private readonly unfinished = new Set<State>();

  /** `speed(i)` is how fast parameter i moves. */
  constructor(private readonly speed: (index: number) => Expr) {}

  static along(parameterIndex: number): Direction {
    return new Direction((index) => constant(+(index === parameterIndex)));
  }

  derivative(expr: Expr): Expr {
    this.findMovingStates(expr);
    const result = this.chain(expr);
    for (const state of this.unfinished) this.finish(state);
    return result;
  }

  private chain(expr: Expr): Expr {
    const parts: Expr[] = [];
    for (const [leaf, slope] of partials(expr)) {
      const change = this.ofLeaf(leaf);
      if (!isConstant(change, 0)) parts.push(times(slope, change));
    }
    return sum(parts);
  }

  private ofLeaf(leaf: Expr): Expr {
    if (leaf.kind === 'parameter') return this.speed(leaf.index);
    if (leaf.kind === 'link') {
      const moving = leaf.dependsOn.filter((index) => !isConstant(this.speed(index), 0));
      const slope = (index: number) => link(leaf.index, leaf.dependsOn, [...leaf.derivedBy, index]);
      return sum(moving.map((index) => times(this.speed(index), slope(index))));
    }
    if (!('state' in leaf)) return constant(0);
    const derived = this.derived.get(leaf.state);
    if (leaf.kind === 'fractional') {
      const [d] = leaf.args;
      const throughD = times(this.chain(d), fractionalLags(leaf.state, d, leaf.lag, leaf.order + 1));
      return derived ? plus(throughD, fractionalLags(derived, d, leaf.lag, leaf.order)) : throughD;
    }
    if (!derived) return constant(0);
    if (leaf.lag > 0) return lagOf(derived, leaf.lag);
    this.finish(leaf.state);
    return derived.value.varies ? lagOf(derived, 0) : derived.value;
  }

  private finish(state: State): void {
    const derived = this.derived.get(state);
    if (!derived || !this.unfinished.delete(state)) return;
    derived.value = this.chain(state.value);
    derived.presample = state.presample.map((value) => this.chain(value));
  }

  /** Classifies the states that `root` reaches: one moves if a moving parameter or a moving state feeds it. */
  private findMovingStates(root: Expr): void {
    const readers = new Map<State, State[]>();
    const moving = new Set<State>();
    const visit = (expr: Expr, reader?: State): void => {
      for (const leaf of partials(expr).keys()) {
        let moves: boolean;
        if ('state' in leaf) {
          if (!this.derived.has(leaf.state) && !readers.has(leaf.state)) readers.set(leaf.state, []);
          if (reader) readers.get(leaf.state)?.push(reader);
          moves = !!this.derived.get(leaf.state) || leaf.args.some((d) => !isConstant(this.chain(d), 0));
        } else moves = !isConstant(this.ofLeaf(leaf), 0);
        if (moves && reader) moving.add(reader);
      }
    };
    visit(root);
    // Both loops also run over the entries that they add.
    for (const state of readers.keys()) for (const expr of [state.value, ...state.presample]) visit(expr, state);
    for (const state of moving) for (const reader of readers.get(state) ?? []) moving.add(reader);
    for (const state of readers.keys()) this.derived.set(state, moving.has(state) ? new State() : null);
    for (const state of moving) this.unfinished.add(state);
  }
}

/** The derivative of an expression in each of the first `count` parameters. */
export function gradientOf(expr: Expr, count: number): Expr[] {
  return Array.from({ length: count }, (_, index) => Direction.along(index).derivative(expr));
}
