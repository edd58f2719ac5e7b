/** Compiles loops that add expressions up over the rows. */
import { constant, type Expr, isConstant, isOperation, summands, times } from './expression.js';
import { LoopWriter } from './loop-writer.js';
import type { Frame } from './recursion.js';

/** Past this many scores their outer product is a loop, not a list of statements. */
const MOST_UNROLLED = 12;

/** Returns the totals, in an array that the next call overwrites. */
export type Totals = (theta: ArrayLike<number>, frame: Frame, outer?: Float64Array) => Float64Array;

/** Has the loop add up an expression, and returns the source of the total. */
function writeTotal(writer: LoopWriter, expr: Expr, label: string): string {
  const parts = summands(expr);
  if (!expr.varies) return `rows * ${writer.name(expr)}`;
  const split = parts.some(({ core }) => isOperation(core, 'log')) ? parts : [{ factor: constant(1), core: expr }];
  const totals = split.map(({ factor, core }, index) => {
    if (!core.varies) return `rows * ${writer.name(factor)}`;
    const total = `${label}_${index}`;
    writer.before.push(`let ${total} = 0;`);
    if (!isOperation(core, 'log')) {
      writer.body.push(`${total} += ${writer.name(core)};`);
      return `${writer.name(factor)} * ${total}`;
    }
    // A sum of logarithms is the logarithm of a product, taken only when the product nears the end of its range.
    // An argument that is not positive fails the same test, and makes the total NaN or infinite at once.
    const product = `${total}_product`;
    writer.before.push(`let ${product} = 1;`);
    writer.body.push(`${product} *= ${writer.name(core.args[0])};`);
    writer.conditions.push(`${product} > 1e-100 && ${product} < 1e100`);
    // A call among the rows would keep the sums out of the processor's registers.
    writer.atPause.push(`${total} += Math.log(${product});`, `${product} = 1;`);
    return `${writer.name(factor)} * ${total}`;
  });
  return totals.join(' + ');
}

function writeOuterProduct(writer: LoopWriter, scores: readonly Expr[], weight: Expr): void {
  const size = scores.length;
  writer.before.push('const outer = out[1].fill(0);');
  if (size > MOST_UNROLLED) {
    writer.before.push(`const row = new Float64Array(${size});`);
    for (const [index, score] of scores.entries()) writer.body.push(`row[${index}] = ${writer.name(score)};`);
    writer.body.push(`addOuter(row, ${writer.name(weight)}, outer);`);
    return;
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      writer.before.push(`let o${i}_${j} = 0;`);
      writer.body.push(`o${i}_${j} += ${writer.name(times(weight, scores[i]))} * ${writer.name(scores[j])};`);
      writer.after.push(`outer[${i * size + j}] = o${i}_${j};`);
    }
  }
}

/** Writes one loop for the weighted totals of `exprs`, and for the lower triangle of the outer product of `scores`. */
export function writeTotals(
  exprs: readonly Expr[],
  weight: Expr,
  scores?: readonly Expr[],
): { statements: number; build(): Totals } {
  const writer = new LoopWriter([weight, ...exprs]);
  writer.after.push('const totals = out[0], rows = segments[segments.length - 1] - segments[0];');
  exprs.forEach((expr, index) => {
    if (isConstant(expr, 0)) return;
    writer.after.push(`totals[${index}] = ${writeTotal(writer, times(weight, expr), `a${index}`)};`);
  });
  if (scores) writeOuterProduct(writer, scores, weight);
  const { statements, build, createMemory } = writer.finish();
  return {
    statements,
    build() {
      const [loop, memory, totals] = [build(), createMemory(), new Float64Array(exprs.length)];
      return (theta, frame, outer = totals) => {
        loop(theta, frame, [totals, outer], memory, false);
        return totals;
      };
    },
  };
}
