import { fail, RC } from '../../errors.js';
import type { Objective } from '../../estimation/types.js';
import type { Expr } from '../../kernel/expression.js';
import { type CompiledSum, compileSum, type Derivatives } from '../../kernel/likelihood.js';
import { compilePaths, type Paths } from '../../kernel/paths.js';
import { type Frame, laggedStates } from '../../kernel/recursion.js';
import { dot, type Vector } from '../../numeric/matrix.js';
import { mean } from '../../numeric/summary.js';
import type { FormulaModel, Range, Term } from './model.js';
import { Translator } from './translate.js';

const MOST_PRIMING_ROUNDS = 200;
/** Past this many parameters the second-derivative loop is too long for V8 to optimise, and differences are faster. */
const MOST_FOR_EXACT_HESSIAN = 20;

/** Runs a model's formulas over a range of rows, and keeps their presample values in step with the parameters. */
export class Evaluator {
  readonly translator: Translator;
  /** The formula whose own mean could not be found at the latest parameters, if any. */
  private unsettled: string | undefined;
  private readonly frame: Frame & { inputs: number[] };
  private readonly means: CompiledSum[];
  private readonly ownPaths: Paths | undefined;
  private readonly ownValues: Float64Array[];

  constructor(
    readonly model: FormulaModel,
    readonly range: Range,
  ) {
    this.translator = new Translator(model);
    const { averaged, selfPrimed } = this.translator;
    const size = model.parameters.length;
    this.frame = {
      series: model.series.map(({ values }) => values),
      segments: range,
      // Any level will do to begin with, and 1 can be logged and divided by.
      inputs: selfPrimed.map(() => 1),
      links: averaged.map(() => ({
        value: 0,
        gradient: new Float64Array(size),
        hessian: new Float64Array(size * size),
      })),
    };
    this.means = averaged.map((expr) => compileSum(expr, size));
    const own = selfPrimed.map((formula) => this.translator.expr({ formula, lag: 0 }));
    this.ownPaths = own.length > 0 ? compilePaths(own) : undefined;
    this.ownValues = own.map(() => new Float64Array(range[1]));
  }

  /** The sum of weight * term over the range, to maximise. */
  objective(term: Term, weight: Term = 1): Objective {
    const kernel = this.compile(term, weight);
    const evaluate = (parameters: Float64Array, derivatives: Derivatives): number => {
      this.updateMeans(parameters, derivatives);
      return kernel.evaluate(parameters, this.frame, derivatives);
    };
    return {
      value: (parameters) => evaluate(parameters, {}),
      gradient: (parameters, gradient) => evaluate(parameters, { gradient }),
      outerProduct: (parameters, gradient, outer) => evaluate(parameters, { gradient, outer }),
      hessian:
        this.model.parameters.length > MOST_FOR_EXACT_HESSIAN
          ? undefined
          : (parameters, gradient, hessian) => evaluate(parameters, { gradient, hessian }),
      reprime: (parameters) => this.reprime(parameters),
    };
  }

  /** A term's derivatives at each row, one column a parameter. */
  scores(term: Term, parameters: Vector): Float64Array[] {
    this.updateMeans(parameters, { gradient: new Float64Array(0) });
    return this.compile(term, 1).scores(parameters, this.frame);
  }

  /** An expression at each row before `end`. It is NaN ahead of the range if it needs the recursions. */
  values(expr: Expr, parameters: Vector, end = this.range[1]): Float64Array {
    const first = laggedStates([expr]).longest.size > 0 ? Math.min(this.range[0], end) : 0;
    const values = new Float64Array(end).fill(Number.NaN);
    this.updateMeans(parameters, {});
    compilePaths([expr]).run(parameters, { ...this.frame, segments: [first, end] }, [values]);
    return values;
  }

  /** The presample values that these terms read, lag 1 first, by formula. */
  presampleValues(terms: readonly Term[], parameters: Vector): Map<number, number[]> {
    const { translator } = this;
    const { longest } = laggedStates(terms.map((term) => translator.expr(term)));
    const result = new Map<number, number[]>();
    for (const [state, lags] of longest) {
      const values = state.presample
        .slice(0, lags)
        .map((expr) => (expr.kind === 'constant' ? expr.value : this.values(expr, parameters, 1)[0]));
      result.set(translator.states.indexOf(state), values);
    }
    return result;
  }

  /** Solves presample = mean(formula) for each formula that starts from its own mean. Says whether one moved. */
  reprime(parameters: Vector): boolean {
    const { frame, ownPaths, ownValues } = this;
    if (!ownPaths) return false;
    this.updateMeans(parameters, {});
    const before = frame.inputs;
    let worst = 0;
    for (let round = 0; round < MOST_PRIMING_ROUNDS; round++) {
      ownPaths.run(parameters, frame, ownValues);
      const paths = ownValues.map((values) => values.subarray(this.range[0]));
      const levels = paths.map(mean);
      const sizes = paths.map((path) => Math.sqrt(dot(path, path) / path.length));
      const open = levels.findIndex((level, at) => !(Math.abs(level - frame.inputs[at]) <= 1e-9 * sizes[at]));
      if (open < 0) {
        this.unsettled = undefined;
        return round > 0;
      }
      worst = open;
      if (!levels.every(Number.isFinite)) break;
      frame.inputs = levels;
    }
    frame.inputs = before;
    this.unsettled = this.model.formulas[this.translator.selfPrimed[worst]].name;
    return false;
  }

  /** Whether a formula's presample value is now its own mean. */
  startsFromMean(formula: number): boolean {
    return this.unsettled === undefined && this.translator.selfPrimed.includes(formula);
  }

  /** Refuses to go on if the latest `reprime` found no answer. */
  checkSettled(): void {
    const name = this.unsettled;
    if (name === undefined) return;
    const hint = `Give it a presample value, as in frml(presample=0) ${name} = ...`;
    fail(RC.invalid, `formula ${name} has no settled mean to start from`, hint);
  }

  private compile(term: Term, weight: Term): CompiledSum {
    return compileSum(this.translator.expr(term), this.model.parameters.length, this.translator.expr(weight));
  }

  /** Brings each `%mean()` up to date, with as many derivatives as the next pass needs. */
  private updateMeans(parameters: Vector, wanted: Derivatives): void {
    const rows = this.range[1] - this.range[0];
    this.frame.links?.forEach((link, index) => {
      const derivatives = { gradient: wanted.gradient && link.gradient, hessian: wanted.hessian && link.hessian };
      link.value = this.means[index].evaluate(parameters, this.frame, derivatives) / rows;
      for (const sums of Object.values(derivatives)) sums?.set(sums.map((total) => total / rows));
    });
  }
}

/** The rows from the first to the last in which every value that a term reads from the data exists. */
export function availableRange(model: FormulaModel, term: Term, rows: number): Range {
  const complete = new Uint8Array(rows).fill(1);
  const pending = new Set([new Translator(model).expr(term)]);
  for (const expr of pending) {
    for (const arg of expr.kind === 'lag' ? [expr.state.value] : expr.args) pending.add(arg);
    if (expr.kind !== 'series') continue;
    const { values } = model.series[expr.index];
    for (let row = 0; row < rows; row++) if (!Number.isFinite(values[row - expr.lag])) complete[row] = 0;
  }
  return [Math.max(0, complete.indexOf(1)), complete.lastIndexOf(1) + 1];
}
