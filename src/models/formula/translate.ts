import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { constant, type Expr, input, lagOf, link, parameter, series } from '../../kernel/expression.js';
import { laggedStates, State } from '../../kernel/recursion.js';
import { checkLimit } from '../../limits.js';
import { applyCall } from './functions.js';
import { type FormulaModel, findRecursive, type Term } from './model.js';

/** Turns formulas into the kernel's expressions. */
export class Translator {
  /** By formula. One has a state if it depends on its own past or was given a presample value. */
  readonly states: (State | undefined)[];
  /** What each of the kernel's links is the mean of. */
  readonly averaged: Expr[] = [];
  /** The formulas that start from their own mean, which is the kernel's input of the same position. */
  readonly selfPrimed: number[] = [];
  private readonly expanded = new Map<string, Expr>();
  private depth = 0;

  constructor(private readonly model: FormulaModel) {
    const recursive = findRecursive(model);
    this.states = model.formulas.map(({ presample }, index) =>
      recursive[index] || presample ? new State() : undefined,
    );
    for (const [index, state] of this.states.entries()) if (state) state.value = this.expr(model.formulas[index].body);
    const { longest } = laggedStates(model.formulas.map((_, formula) => this.expr({ formula, lag: 0 })));
    for (const [index, state] of this.states.entries()) {
      const { name, presample } = model.formulas[index];
      if (!state) continue;
      if (presample) state.presample = presample.map((term) => this.presample(term, name));
      else if (longest.has(state)) state.presample = [input(this.selfPrimed.push(index) - 1)];
    }
  }

  /** The value of a term `lag` rows ago. */
  expr(term: Term, lag = 0): Expr {
    if (typeof term === 'number') return constant(term);
    if ('parameter' in term) return parameter(term.parameter);
    if ('series' in term) return series(term.series, lag + term.lag);
    checkLimit('expressionDepth', ++this.depth);
    let result: Expr;
    if ('formula' in term) result = this.formula(term.formula, lag + term.lag);
    else if ('mean' in term) result = this.mean(term.mean);
    else
      result = applyCall(
        term.call,
        term.args.map((arg) => this.expr(arg, lag)),
      );
    this.depth--;
    return result;
  }

  private formula(index: number, lag: number): Expr {
    const { name, body } = this.model.formulas[index];
    const state = this.states[index];
    checkLimit('lag', Math.abs(lag));
    if (state)
      return lag >= 0
        ? lagOf(state, lag)
        : fail(RC.syntax, `formula ${name} is built up row by row, so it has no leads`);
    const key = `${index}:${lag}`;
    let expr = this.expanded.get(key);
    if (!expr) {
      checkInterrupt();
      checkLimit('operators', this.expanded.size);
      expr = this.expr(body, lag);
      this.expanded.set(key, expr);
    }
    return expr;
  }

  private mean(term: Term): Expr {
    const inner = this.expr(term);
    if (laggedStates([inner]).longest.size > 0) {
      const hint = 'Give a number, such as %seesq, or leave the presample value out.';
      fail(RC.syntax, '%mean() cannot average a formula that itself needs presample values', hint);
    }
    if (!this.averaged.includes(inner)) this.averaged.push(inner);
    return link(this.averaged.indexOf(inner), [...this.model.parameters.keys()]);
  }

  private presample(term: Term, name: string): Expr {
    const expr = this.expr(term);
    if (!expr.varies) return expr;
    const hint = 'Use numbers, parameters, or a mean over the sample such as %mean(e**2).';
    return fail(RC.syntax, `the presample value of formula ${name} changes from row to row`, hint);
  }
}

/** The value of a term that holds only numbers. */
export function constantValue(term: Term): number | undefined {
  if (typeof term === 'number') return term;
  if (!('call' in term)) return undefined;
  const values = term.args.map(constantValue).filter((value) => value !== undefined);
  if (values.length < term.args.length) return undefined;
  const result = applyCall(term.call, values.map(constant));
  return result.kind === 'constant' ? result.value : undefined;
}
