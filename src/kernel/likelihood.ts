/** Compiles a sum over rows, such as a log likelihood, with its exact first and second derivatives. */
import { Direction } from './derivatives.js';
import { constant, type Expr, isConstant, isOperation, parameter, summands, times } from './expression.js';
import { LoopWriter } from './loop-writer.js';
import { compilePaths, type Paths } from './paths.js';
import type { Frame } from './recursion.js';

/** Arrays to overwrite. The matrices are flat, k by k. */
export interface Derivatives {
  gradient?: Float64Array;
  /** The sum over rows of weight * score * score'. */
  outer?: Float64Array;
  hessian?: Float64Array;
}

/** Past this many parameters the outer product is a loop, not a list of statements. */
const MOST_UNROLLED = 12;
/** V8 does not optimise a function much longer than this, so a longer Hessian is taken a column at a time. */
const MOST_STATEMENTS = 2_500;
const MOST_FOR_WHOLE_HESSIAN = 30;

type Pass = (theta: ArrayLike<number>, frame: Frame, outer?: Float64Array) => Float64Array;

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
    writer.body.push(
      `${product} *= ${writer.name(core.args[0])};`,
      `if (!(${product} > 1e-100 && ${product} < 1e100)) { ${total} += Math.log(${product}); ${product} = 1; }`,
    );
    return `${writer.name(factor)} * (${total} + Math.log(${product}))`;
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

function mirror(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
}

/** Each kind of pass is compiled when it is first needed. */
export class CompiledSum {
  private readonly directions: Direction[];
  private readonly passes = new Map<string, Pass>();
  private knownScores?: Expr[];
  private scorePaths?: Paths;
  private hessianByColumn: boolean;

  constructor(
    private readonly objective: Expr,
    private readonly size: number,
    private readonly weight: Expr,
  ) {
    this.directions = Array.from({ length: size }, (_, index) => Direction.along(index));
    this.hessianByColumn = size > MOST_FOR_WHOLE_HESSIAN;
  }

  /** The weighted sum over the frame's rows, which is not finite if any row's value is not. */
  evaluate(theta: ArrayLike<number>, frame: Frame, { gradient, outer, hessian }: Derivatives = {}): number {
    let totals: Float64Array | undefined;
    if (hessian) totals = this.fillHessian(theta, frame, hessian);
    if (outer) {
      totals = this.pass('outer', () => this.withScores(), true)(theta, frame, outer);
      mirror(outer, this.size);
    }
    if (gradient) {
      totals ??= this.pass('gradient', () => this.withScores())(theta, frame);
      for (let index = 0; index < this.size; index++) gradient[index] = totals[1 + index];
    }
    return (totals ?? this.pass('value', () => [this.objective])(theta, frame))[0];
  }

  /** Each row's weighted derivatives, as one column a parameter. */
  scores(theta: ArrayLike<number>, frame: Frame): Float64Array[] {
    this.scorePaths ??= compilePaths(this.scoreExprs().map((score) => times(this.weight, score)));
    const columns = this.directions.map(() => new Float64Array(frame.segments[frame.segments.length - 1]));
    this.scorePaths.run(theta, frame, columns);
    return columns;
  }

  private scoreExprs(): Expr[] {
    this.knownScores ??= this.directions.map((direction) => direction.derivative(this.objective));
    return this.knownScores;
  }

  private withScores(more: readonly Expr[] = []): Expr[] {
    return [this.objective, ...this.scoreExprs(), ...more];
  }

  private fillHessian(theta: ArrayLike<number>, frame: Frame, hessian: Float64Array): Float64Array {
    const { size } = this;
    if (!this.hessianByColumn && !this.passes.has('hessian')) {
      const lower = this.scoreExprs().flatMap((score, i) =>
        this.directions.slice(0, i + 1).map((direction) => direction.derivative(score)),
      );
      const { statements, build } = this.write(this.withScores(lower));
      if (statements > MOST_STATEMENTS) this.hessianByColumn = true;
      else this.passes.set('hessian', build());
    }
    const whole = this.passes.get('hessian');
    if (whole) {
      const totals = whole(theta, frame);
      for (let i = 0, next = 1 + size; i < size; i++)
        for (let j = 0; j <= i; j++) hessian[i * size + j] = totals[next++];
      mirror(hessian, size);
      return totals;
    }
    // The direction of the second derivative rides behind the parameters.
    const column = this.pass('column', () => {
      const direction = new Direction((index) => parameter(size + index));
      return this.withScores(this.scoreExprs().map((score) => direction.derivative(score)));
    });
    const extended = Float64Array.from({ length: 2 * size }, (_, index) => theta[index]);
    let totals: Float64Array = new Float64Array(0);
    for (let i = 0; i < size; i++) {
      extended.fill(0, size)[size + i] = 1;
      totals = column(extended, frame);
      hessian.set(totals.subarray(1 + size), i * size);
    }
    mirror(hessian, size);
    return totals;
  }

  private pass(kind: string, exprs: () => Expr[], withOuter = false): Pass {
    let pass = this.passes.get(kind);
    if (!pass) {
      pass = this.write(exprs(), withOuter).build();
      this.passes.set(kind, pass);
    }
    return pass;
  }

  private write(exprs: readonly Expr[], withOuter = false): { statements: number; build(): Pass } {
    const writer = new LoopWriter([this.weight, ...exprs]);
    writer.after.push('const totals = out[0], rows = segments[segments.length - 1] - segments[0];');
    exprs.forEach((expr, index) => {
      if (isConstant(expr, 0)) return;
      writer.after.push(`totals[${index}] = ${writeTotal(writer, times(this.weight, expr), `a${index}`)};`);
    });
    if (withOuter) writeOuterProduct(writer, this.scoreExprs(), this.weight);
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
}

/** The sum over rows of `weight * objective`, in parameters 0 to `parameterCount - 1`. The weight is data. */
export function compileSum(objective: Expr, parameterCount: number, weight: Expr = constant(1)): CompiledSum {
  return new CompiledSum(objective, parameterCount, weight);
}
