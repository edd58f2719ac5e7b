import type { Expr } from './expression.js';
import { LoopWriter, type Memory } from './loop-writer.js';
import type { Frame } from './recursion.js';

export interface Paths {
  /**
   * Fills `outputs[i][t]` with expression i at each row t of the frame, and returns where the recursion ended. Pass
   * that as `from` to carry on over other rows; it is not changed, so many runs can branch from it.
   */
  run(theta: ArrayLike<number>, frame: Frame, outputs: readonly Float64Array[], from?: Memory): Memory;
}

/** Compiles a loop that stores the value of each expression at every row. */
export function compilePaths(exprs: readonly Expr[]): Paths {
  const writer = new LoopWriter(exprs, true);
  writer.before.push('const origin = frame.outputOrigin | 0;');
  exprs.forEach((expr, index) => {
    writer.before.push(`const out${index} = out[${index}];`);
    writer.body.push(`out${index}[t - origin] = ${writer.name(expr)};`);
  });
  const { build, createMemory } = writer.finish();
  const loop = build();
  return {
    run(theta, frame, outputs, from) {
      const memory = from ? { values: from.values.slice(), clock: from.clock } : createMemory();
      loop(theta, frame, outputs, memory, from !== undefined);
      return memory;
    },
  };
}
