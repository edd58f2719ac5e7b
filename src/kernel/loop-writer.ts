/**
 * Writes a recursion as one straight-line JavaScript loop. The source holds only numbers and names made here.
 *
 * Whatever is fixed across rows goes to a separate set-up function, which keeps the loop's function small enough for
 * the engine to optimise. Short lags live in local variables, long ones in rings within one array.
 */
import { type Expr, isConstant, isOperation } from './expression.js';
import { OPERATORS } from './operators.js';
import { type Frame, laggedStates, type State } from './recursion.js';
import { RUNTIME } from './runtime.js';

/** The past of the states that are kept in rings, and how many rows have been run. */
export interface Memory {
  values: Float64Array;
  clock: number;
}

/** With `resume`, the first segment carries on from `memory` instead of from the presample values. */
export type Loop = (
  theta: ArrayLike<number>,
  frame: Frame,
  out: readonly Float64Array[],
  memory: Memory,
  resume: boolean,
) => void;

const LONGEST_LOCAL_LAG = 4;
const ROWS_BETWEEN_INTERRUPTS = 16_384;

export class LoopWriter {
  /** Statements that run before the first row, at each row, and after the last. They may use `out` and the row `t`. */
  readonly before: string[] = [];
  readonly body: string[] = [];
  readonly after: string[] = [];
  /** The rows run while all these conditions hold. Then, and every so often, the loop pauses for `atPause`. */
  readonly conditions: string[] = [];
  readonly atPause: string[] = [];
  private readonly setUp: string[] = [];
  private readonly exported: string[] = [];
  private readonly names = new Map<Expr, string>();
  private readonly fixedNames = new Map<Expr, string>();
  private readonly declared = new Set<string>();
  private readonly longest: Map<State, number>;
  private readonly rings = new Map<State, { offset: number; mask: number }>();
  private memorySize = 0;

  /** `roots` must reach every state that `name` will be asked about. A resumable loop keeps all lags in memory. */
  constructor(roots: readonly Expr[], resumable = false) {
    const { longest, convolved } = laggedStates(roots);
    this.longest = longest;
    for (const [state, lag] of longest) {
      if (resumable || lag > LONGEST_LOCAL_LAG || convolved.has(state)) this.ring(state);
    }
  }

  /** Makes sure that the loop computes an expression, and returns the variable or number that holds it. */
  name(expr: Expr): string {
    if (expr.kind === 'constant') return `(${expr.value})`;
    if (expr.kind === 'lag' && expr.lag === 0) return this.name(expr.state.value);
    let name = this.names.get(expr);
    if (name) return name;
    if (expr.varies) {
      const source = this.source(expr, (arg) => this.name(arg));
      name = `v${this.names.size}`;
      this.body.push(`const ${name} = ${source};`);
    } else {
      name = `v${this.names.size}`;
      this.before.push(`const ${name} = fixed[${this.exported.push(this.fixedName(expr)) - 1}];`);
    }
    this.names.set(expr, name);
    return name;
  }

  private fixedName(expr: Expr): string {
    if (expr.kind === 'constant') return `(${expr.value})`;
    let name = this.fixedNames.get(expr);
    if (!name) {
      const source = this.source(expr, (arg) => this.fixedName(arg));
      name = `f${this.fixedNames.size}`;
      this.setUp.push(`const ${name} = ${source};`);
      this.fixedNames.set(expr, name);
    }
    return name;
  }

  private declare(name: string, source: string): string {
    if (!this.declared.has(name)) this.before.push(`const ${name} = ${source};`);
    this.declared.add(name);
    return name;
  }

  private ring(state: State): { offset: number; mask: number } {
    let ring = this.rings.get(state);
    if (!ring) {
      const size = 2 ** Math.ceil(Math.log2((this.longest.get(state) ?? 0) + 1));
      ring = { offset: this.memorySize, mask: size - 1 };
      this.memorySize += size;
      this.rings.set(state, ring);
    }
    return ring;
  }

  private slot(state: State, lag: number | string): string {
    const ring = this.rings.get(state);
    return ring ? `past[${ring.offset} + ((clock - ${lag}) & ${ring.mask})]` : `s${state.id}_${lag}`;
  }

  private source(expr: Expr, name: (arg: Expr) => string): string {
    switch (expr.kind) {
      case 'constant':
        return name(expr);
      case 'parameter':
        return `theta[${expr.index}]`;
      case 'input':
        return `frame.inputs[${expr.index}]`;
      case 'link': {
        const link = `frame.links[${expr.index}]`;
        const [i, j] = expr.derivedBy;
        if (i === undefined) return `${link}.value`;
        return j === undefined ? `${link}.gradient[${i}]` : `${link}.hessian[${i} * ${link}.gradient.length + ${j}]`;
      }
      case 'series': {
        const column = this.declare(`x${expr.index}`, `frame.series[${expr.index}]`);
        return expr.lag === 0 ? `${column}[t]` : `+${column}[t - (${expr.lag})]`;
      }
      case 'lag':
        return this.slot(expr.state, expr.lag);
      case 'fractional': {
        const { offset, mask } = this.ring(expr.state);
        const call = `fractionalWeights(${name(expr.args[0])}, ${expr.order}, ${expr.lag})`;
        const weights = this.declare(`w${expr.args[0].id}_${expr.order}_${expr.lag}`, call);
        return `convolve(${weights}, past, ${offset}, ${mask}, clock)`;
      }
      case 'external':
        return `${name(expr.args[0])} !== 0 ? frame.externals[${expr.index}](${name(expr.args[1])}) : 0`;
      case 'operation': {
        const [left, right] = expr.args;
        if (expr.operator === 'plus' && isNegation(right)) return `${name(left)} - ${name(right.args[1])}`;
        const args = expr.args.map(name);
        return OPERATORS[expr.operator].source?.(...args) ?? `OPERATORS.${expr.operator}.evaluate(${args})`;
      }
    }
  }

  /** Statements that set each state's past to its presample values, and that move it on by a row. */
  private writeStates(): { prime: string[]; advance: string[] } {
    const prime: string[] = [];
    const advance: string[] = [];
    for (const [state, longest] of this.longest) {
      const value = this.name(state.value);
      const presample = state.presample.slice(0, longest).map((expr) => this.name(expr));
      const last = presample[presample.length - 1];
      if (this.rings.has(state)) {
        prime.push(`for (let lag = 1; lag <= ${longest}; lag++) ${this.slot(state, 'lag')} = ${last};`);
        prime.push(...presample.slice(0, -1).map((name, index) => `${this.slot(state, index + 1)} = ${name};`));
        advance.push(`${this.slot(state, 0)} = ${value};`);
        continue;
      }
      for (let lag = longest; lag >= 1; lag--) {
        this.before.push(`let ${this.slot(state, lag)} = 0;`);
        prime.push(`${this.slot(state, lag)} = ${presample[lag - 1] ?? last};`);
        advance.push(`${this.slot(state, lag)} = ${lag > 1 ? this.slot(state, lag - 1) : value};`);
      }
    }
    return { prime, advance };
  }

  /** `statements` is the length of the loop; `build` turns the source into a function. */
  finish(): { statements: number; build(): Loop; createMemory(): Memory } {
    const { prime, advance } = this.writeStates();
    const source = `'use strict';
const { ${Object.keys(RUNTIME)} } = runtime;
const fixed = new Float64Array(${this.exported.length});
function setUp(theta, frame) {
${this.setUp.join('\n')}
${this.exported.map((name, index) => `fixed[${index}] = ${name};`).join('\n')}
}
return function loop(theta, frame, out, memory, resume) {
setUp(theta, frame);
const past = memory.values, segments = frame.segments;
let clock = memory.clock | 0;
${this.before.join('\n')}
for (let segment = 1; segment < segments.length; segment++) {
if (segment > 1 || !resume) {
${prime.join('\n')}
}
const end = segments[segment] | 0;
for (let t = segments[segment - 1] | 0; t < end; ) {
checkInterrupt();
const pause = Math.min(end, t + ${ROWS_BETWEEN_INTERRUPTS});
for (; ${['t < pause', ...this.conditions].join(' && ')}; t++) {
${this.body.join('\n')}
${advance.join('\n')}
${this.memorySize > 0 ? 'clock = (clock + 1) | 0;' : ''}
}
${this.atPause.join('\n')}
}
}
memory.clock = clock;
${this.after.join('\n')}
};`;
    const { memorySize } = this;
    return {
      statements: this.before.length + this.body.length + prime.length + advance.length + this.after.length,
      build: () => new Function('runtime', source)(RUNTIME),
      createMemory: () => ({ values: new Float64Array(memorySize), clock: 0 }),
    };
  }
}

function isNegation(expr: Expr): boolean {
  return isOperation(expr, 'times') && isConstant(expr.args[0], -1);
}
