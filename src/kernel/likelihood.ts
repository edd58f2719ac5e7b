/**
 * Compiles a sum over rows, such as a log likelihood, with its exact first and second derivatives.
 *
 * V8 does not optimise a function past a certain length, and runs it some 30 times slower. So a pass that would be
 * too long is cut into several loops, each for a block of the parameters.
 */
import { Direction } from './derivatives.js';
import { constant, type Expr, parameter } from './expression.js';
import type { Memory } from './loop-writer.js';
import { compilePaths, type Paths } from './paths.js';
import type { Frame } from './recursion.js';
import { type Totals, writeTotals } from './totals.js';

/** Arrays to overwrite. The matrices are flat, k by k. */
export interface Derivatives {
  gradient?: Float64Array;
  /** The sum over rows of weight * score * score'. */
  outer?: Float64Array;
  hessian?: Float64Array;
}

const MOST_STATEMENTS = 2_000;
/** With more parameters than this, the whole Hessian is sure to be too long. */
const MOST_FOR_WHOLE_HESSIAN = 24;
/** With more than this, cross products of stored scores are faster than a running sum for each pair. */
const MOST_FOR_WHOLE_OUTER = 32;
const SCORES_A_LOOP = 32;
const ROWS_A_CHUNK = 512;

function inBlocks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, block) =>
    items.slice(block * size, (block + 1) * size),
  );
}

function mirror(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
}

/** Adds the weighted cross products of the columns' first `rows` values to the lower triangle of `outer`. */
function addCrossProducts(
  columns: readonly Float64Array[],
  weights: Float64Array,
  rows: number,
  outer: Float64Array,
): void {
  const size = columns.length;
  const left = new Float64Array(rows);
  for (let i = 0; i < size; i++) {
    for (let row = 0; row < rows; row++) left[row] = columns[i][row] * weights[row];
    let j = 0;
    // Four sums at once, since each addition to one sum has to wait for the last.
    for (; j + 3 <= i; j += 4) {
      const [a, b, c, d] = columns.slice(j, j + 4);
      let withA = 0;
      let withB = 0;
      let withC = 0;
      let withD = 0;
      for (let row = 0; row < rows; row++) {
        const value = left[row];
        withA += value * a[row];
        withB += value * b[row];
        withC += value * c[row];
        withD += value * d[row];
      }
      outer[i * size + j] += withA;
      outer[i * size + j + 1] += withB;
      outer[i * size + j + 2] += withC;
      outer[i * size + j + 3] += withD;
    }
    for (; j <= i; j++) {
      const right = columns[j];
      let total = 0;
      for (let row = 0; row < rows; row++) total += left[row] * right[row];
      outer[i * size + j] += total;
    }
  }
}

/** Each kind of pass is compiled when it is first needed. */
export class CompiledSum {
  private readonly directions: Direction[];
  private readonly passes = new Map<string, Totals>();
  private knownScores?: Expr[];
  private scorePaths?: Paths[];

  constructor(
    private readonly objective: Expr,
    private readonly size: number,
    private readonly weight: Expr,
  ) {
    this.directions = Array.from({ length: size }, (_, index) => Direction.along(index));
  }

  /** The weighted sum over the frame's rows, which is not finite if any row's value is not. */
  evaluate(theta: ArrayLike<number>, frame: Frame, { gradient, outer, hessian }: Derivatives = {}): number {
    let totals: Float64Array | undefined;
    if (hessian) {
      totals = this.pass('hessian')(theta, frame, hessian);
      mirror(hessian, this.size);
    }
    if (outer) {
      totals = this.pass('outer')(theta, frame, outer);
      mirror(outer, this.size);
    }
    totals ??= this.pass(gradient ? 'gradient' : 'value')(theta, frame);
    for (let index = 0; gradient && index < this.size; index++) gradient[index] = totals[1 + index];
    return totals[0];
  }

  /** Each row's weighted derivatives, as one column a parameter. */
  scores(theta: ArrayLike<number>, frame: Frame): Float64Array[] {
    const scores = this.directions.map(() => new Float64Array(frame.segments[frame.segments.length - 1]));
    this.forEachChunk(theta, frame, (first, rows, weights, columns) => {
      columns.forEach((column, index) => {
        for (let row = 0; row < rows; row++) scores[index][first + row] = weights[row] * column[row];
      });
    });
    return scores;
  }

  private get scoreExprs(): Expr[] {
    this.knownScores ??= this.directions.map((direction) => direction.derivative(this.objective));
    return this.knownScores;
  }

  /** Every pass returns the value first, then the gradient if it has one. */
  private pass(kind: 'value' | 'gradient' | 'outer' | 'hessian'): Totals {
    let pass = this.passes.get(kind);
    if (!pass) {
      if (kind === 'outer') pass = this.compileOuter();
      else if (kind === 'hessian') pass = this.compileWholeHessian() ?? this.compileHessianByColumn();
      else pass = this.compileTotals(kind === 'value' ? [this.objective] : [this.objective, ...this.scoreExprs]);
      this.passes.set(kind, pass);
    }
    return pass;
  }

  private compileTotals(exprs: readonly Expr[]): Totals {
    const whole = writeTotals(exprs, this.weight);
    if (whole.statements <= MOST_STATEMENTS) return whole.build();
    // Every block repeats the recursion itself, so blocks are made half as long as they may be.
    const blockSize = Math.ceil((exprs.length * MOST_STATEMENTS) / (2 * whole.statements));
    const blocks = inBlocks(exprs, blockSize).map((block) => writeTotals(block, this.weight).build());
    const totals = new Float64Array(exprs.length);
    return (theta, frame) => {
      for (const [index, block] of blocks.entries()) totals.set(block(theta, frame), index * blockSize);
      return totals;
    };
  }

  private compileOuter(): Totals {
    const { size, scoreExprs } = this;
    const whole = size <= MOST_FOR_WHOLE_OUTER && writeTotals([this.objective, ...scoreExprs], this.weight, scoreExprs);
    if (whole && whole.statements <= MOST_STATEMENTS) return whole.build();
    return (theta, frame, outer = new Float64Array(size * size)) => {
      const totals = new Float64Array(1 + size);
      totals[0] = this.pass('value')(theta, frame)[0];
      outer.fill(0);
      this.forEachChunk(theta, frame, (_, rows, weights, columns) => {
        addCrossProducts(columns, weights, rows, outer);
        columns.forEach((column, index) => {
          for (let row = 0; row < rows; row++) totals[1 + index] += weights[row] * column[row];
        });
      });
      return totals;
    };
  }

  private compileWholeHessian(): Totals | undefined {
    const { size, scoreExprs, directions } = this;
    if (size > MOST_FOR_WHOLE_HESSIAN) return undefined;
    const lower = scoreExprs.flatMap((score, i) =>
      directions.slice(0, i + 1).map((direction) => direction.derivative(score)),
    );
    const whole = writeTotals([this.objective, ...scoreExprs, ...lower], this.weight);
    if (whole.statements > MOST_STATEMENTS) return undefined;
    const pass = whole.build();
    return (theta, frame, hessian = new Float64Array(size * size)) => {
      const totals = pass(theta, frame);
      for (let i = 0, next = 1 + size; i < size; i++)
        for (let j = 0; j <= i; j++) hessian[i * size + j] = totals[next++];
      return totals;
    };
  }

  /** One loop gives the Hessian times any direction, which rides behind the parameters. */
  private compileHessianByColumn(): Totals {
    const { size } = this;
    const direction = new Direction((index) => parameter(size + index));
    const column = this.compileTotals(this.scoreExprs.map((score) => direction.derivative(score)));
    return (theta, frame, hessian = new Float64Array(size * size)) => {
      const extended = Float64Array.from({ length: 2 * size }, (_, index) => theta[index]);
      for (let i = 0; i < size; i++) {
        extended.fill(0, size)[size + i] = 1;
        hessian.set(column(extended, frame), i * size);
      }
      return this.pass('gradient')(theta, frame);
    };
  }

  /** Hands over the weights and the scores a few rows at a time, so that memory does not grow with the sample. */
  private forEachChunk(
    theta: ArrayLike<number>,
    frame: Frame,
    use: (first: number, rows: number, weights: Float64Array, scores: Float64Array[]) => void,
  ): void {
    const exprs = [this.weight, ...this.scoreExprs];
    this.scorePaths ??= inBlocks(exprs, SCORES_A_LOOP).map(compilePaths);
    const columns = exprs.map(() => new Float64Array(ROWS_A_CHUNK));
    const outputs = inBlocks(columns, SCORES_A_LOOP);
    const { segments } = frame;
    for (let segment = 1; segment < segments.length; segment++) {
      let memories: Memory[] = [];
      for (let first = segments[segment - 1]; first < segments[segment]; first += ROWS_A_CHUNK) {
        const end = Math.min(first + ROWS_A_CHUNK, segments[segment]);
        const chunk = { ...frame, segments: [first, end], outputOrigin: first };
        memories = this.scorePaths.map((paths, block) => paths.run(theta, chunk, outputs[block], memories[block]));
        use(first, end - first, columns[0], columns.slice(1));
      }
    }
  }
}

/** The sum over rows of `weight * objective`, in parameters 0 to `parameterCount - 1`. The weight is data. */
export function compileSum(objective: Expr, parameterCount: number, weight: Expr = constant(1)): CompiledSum {
  return new CompiledSum(objective, parameterCount, weight);
}
