import type { Dataset } from '../../data/dataset.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { didYouMean } from '../../language/suggest.js';
import { checkLimit } from '../../limits.js';
import { checkCall, functionName, isFunction } from '../../models/formula/functions.js';
import type { Formula, FormulaModel, Term } from '../../models/formula/model.js';
import { parseFormula, parseItems, type Written } from '../../models/formula/parse.js';
import { constantValue } from '../../models/formula/translate.js';
import { isMissing, orNaN } from '../../numeric/missing.js';
import type { Context } from '../context.js';
import {
  type Constants,
  type Definition,
  FORMULAS,
  findNamed,
  matchName,
  PARAMETERS,
  STATISTICS,
} from './workspace.js';

export interface Scope {
  /** The names that are parameters. Outside a fit there are none, and they are read as scalars. */
  readonly parameters?: readonly string[];
  readonly definitions?: readonly Definition[];
  /** The values that a fit gave to names, which come before the session's own. */
  readonly constants?: Constants;
}

/** Looks up the names in RATS expressions, and gathers the series and formulas that they need into a model. */
export class Resolver {
  /** The scalars and statistics that were read. */
  readonly constants: Record<string, Constants[string]> = Object.create(null);
  /** The formulas that come from assignments such as `h(t) = ...` inside another. */
  readonly assigned = new Set<number>();
  private readonly series: { name: string; values: Float64Array }[] = [];
  private readonly formulas: Formula[] = [];
  private readonly pending: (() => void)[] = [];
  private readonly parameters: readonly string[];
  private readonly definitions: readonly Definition[];
  private readonly data: Dataset;
  private inPresample = false;

  constructor(
    private readonly context: Context,
    private readonly scope: Scope = {},
  ) {
    this.parameters = scope.parameters ?? [];
    this.definitions = scope.definitions ?? context.read(FORMULAS);
    this.data = context.data;
  }

  get model(): FormulaModel {
    return { parameters: this.parameters, series: this.series, formulas: this.formulas };
  }

  /** The expression as a term, with every formula that it needs added to the model. */
  resolve(written: Written): Term {
    const term = this.term(written);
    for (let next = this.pending.shift(); next; next = this.pending.shift()) next();
    return term;
  }

  /** The value of an expression that is the same in every row. */
  number(written: Written, what: string): number {
    const value = constantValue(this.term(written));
    return value ?? fail(RC.syntax, `${what} must be a single number`, 'One value of a series is written as y(5).');
  }

  private term(written: Written): Term {
    if (typeof written === 'number') return written;
    if ('operator' in written) return this.call(written.operator, written.args);
    if (!('args' in written)) {
      if (written.lag !== undefined)
        return this.lagged(written.name, this.number(written.lag, `the lag of ${written.name}`));
      return this.bare(written.name);
    }
    const { name, args } = written;
    if (args.length === 1 && this.isIndexed(name)) return this.subscripted(name, args[0]);
    if (name.toLowerCase() !== '%mean') {
      const isSubscript = args.length === 1 && this.offset(args[0]) !== undefined && !isFunction(name);
      return isSubscript ? this.undefinedName(name) : this.call(functionName(name), args);
    }
    if (!this.inPresample || args.length !== 1)
      fail(RC.syntax, '%mean(expression) is allowed only in a presample value');
    this.inPresample = false;
    const mean = this.term(args[0]);
    this.inPresample = true;
    return { mean };
  }

  private call(call: string, written: readonly Written[]): Term {
    const args = written.map((arg) => this.term(arg));
    checkCall(call, args.length);
    return { call, args };
  }

  private bare(name: string): Term {
    if (isRowNumber(name)) return this.rowNumbers();
    const parameter = matchName(name, this.parameters);
    if (parameter !== undefined) return { parameter: this.parameters.indexOf(parameter) };
    const pinned = matchName(name, Object.keys(this.scope.constants ?? {})) !== undefined;
    if (this.isFormula(name) || (!pinned && !this.isDeclared(name) && this.isSeries(name))) return this.lagged(name, 0);
    const value = this.constant(name) ?? this.undefinedName(name);
    return typeof value === 'number' ? value : fail(RC.syntax, `${name} is a list; its first member is ${name}(1)`);
  }

  private isDeclared(name: string): boolean {
    return findNamed(name, this.context.read(PARAMETERS)) !== undefined;
  }

  private isFormula(name: string): boolean {
    return (findNamed(name, this.formulas) ?? findNamed(name, this.definitions)) !== undefined;
  }

  private isSeries(name: string): boolean {
    return findNamed(name, this.data.variables) !== undefined;
  }

  private isIndexed(name: string): boolean {
    const list = name.startsWith('%') && typeof this.constant(name) === 'object';
    return list || this.isFormula(name) || (this.isSeries(name) && !isFunction(name));
  }

  private constant(name: string): Constants[string] | undefined {
    const { scalars } = this.context;
    const stores = [Object.entries(this.scope.constants ?? {}), scalars, Object.entries(this.context.read(STATISTICS))];
    for (const store of stores.map((entries) => new Map<string, Constants[string] | string>(entries))) {
      const meant = matchName(name, store.keys());
      const value = meant === undefined ? undefined : store.get(meant);
      if (meant === undefined || value === undefined) continue;
      if (typeof value === 'string') fail(RC.typeMismatch, `scalar ${meant} is a string`);
      this.constants[meant] = typeof value === 'number' && isMissing(value) ? Number.NaN : value;
      return this.constants[meant];
    }
    return undefined;
  }

  /** The k of a subscript that is t + k. */
  private offset(subscript: Written): number | undefined {
    if (!mentionsRow(subscript)) return undefined;
    const [first, second, later] = [0, 1, 7].map((row) => constantValue(this.term(atRow(subscript, row))));
    return first !== undefined && second === first + 1 && later === first + 7 ? first : undefined;
  }

  private subscripted(name: string, subscript: Written): Term {
    if (mentionsRow(subscript)) {
      const offset = this.offset(subscript) ?? fail(RC.syntax, `the subscript of ${name} must be t, t-# or t+#`);
      return this.lagged(name, 0 - offset);
    }
    if (this.isFormula(name)) fail(RC.syntax, `formula ${name} takes a subscript such as t-1, not a fixed row`);
    const position = this.number(subscript, `the subscript of ${name}`);
    const values = name.startsWith('%')
      ? (this.constant(name) as number[])
      : this.series[this.seriesIndex(name)].values;
    return (
      values[position - 1] ??
      fail(RC.outOfRange, `${name}(${position}) does not exist: ${name} has ${values.length} values`)
    );
  }

  private lagged(name: string, lag: number): Term {
    if (!Number.isInteger(lag)) fail(RC.syntax, `the lag of ${name} must be a whole number, not ${lag}`);
    checkLimit('lag', Math.abs(lag));
    if (this.isFormula(name)) return { formula: this.formulaIndex(name), lag };
    if (this.isSeries(name)) return { series: this.seriesIndex(name), lag };
    const known = matchName(name, this.parameters) ?? this.constant(name);
    return known === undefined
      ? this.undefinedName(name)
      : fail(RC.syntax, `${name} is a single number, so it has no lags`);
  }

  private seriesIndex(typed: string): number {
    const { name, values } = this.data.numeric(matchName(typed, this.data.names) ?? typed);
    const index = this.series.findIndex((each) => each.name === name);
    return index >= 0 ? index : this.series.push({ name, values: values.map(orNaN) }) - 1;
  }

  private rowNumbers(): Term {
    let index = this.series.findIndex(({ name }) => name === '_n');
    if (index < 0) {
      const values = Float64Array.from({ length: this.data.rows }, (_, row) => row + 1);
      if (
        findNamed('t', this.data.variables)?.values.some(
          (value: unknown, row: number) => value !== row + 1 && !isMissing(Number(value)),
        )
      ) {
        const hint = 'Write t{0} for the variable. For the row number: generate row = _n.';
        fail(RC.syntax, 't could be the row number or the variable t, and they differ', hint);
      }
      index = this.series.push({ name: '_n', values }) - 1;
    }
    return { series: index, lag: 0 };
  }

  private formulaIndex(name: string): number {
    const known = findNamed(name, this.formulas);
    const definition = findNamed(name, this.definitions);
    if (known) return this.formulas.indexOf(known);
    if (!definition) return -1;
    const items = parseItems(definition.text);
    const index = this.define(definition, items[items.length - 1].value);
    for (const { target, value } of items.flatMap((item) => item.targets.map((each) => ({ ...item, target: each })))) {
      if (this.isFormula(target) || findNamed(target, this.series) || matchName(target, this.parameters)) {
        fail(RC.alreadyDefined, `formula ${definition.name} assigns to ${target}, which already has another meaning`);
      }
      this.assigned.add(this.define({ name: target, text: '' }, value));
    }
    return index;
  }

  /** Makes room for a formula. Its body is read later, when the names that it may refer back to are all known. */
  private define({ name, presample }: Definition, body: Written): number {
    const index = this.formulas.push({ name, body: Number.NaN }) - 1;
    this.pending.push(() => {
      try {
        const formula = { name, body: this.term(body) };
        this.inPresample = true;
        this.formulas[index] = presample ? { ...formula, presample: [this.term(parseFormula(presample))] } : formula;
        this.inPresample = false;
      } catch (error) {
        throw error instanceof ArchlabError
          ? new ArchlabError(error.code, `in formula ${name}: ${error.message}`, error.hint)
          : error;
      }
    });
    return index;
  }

  private undefinedName(name: string): never {
    const { context, data, definitions, parameters } = this;
    const statistics = Object.keys(context.read(STATISTICS));
    const known = [
      ...parameters,
      ...definitions.map((each) => each.name),
      ...data.names,
      ...context.scalars.keys(),
      ...statistics,
    ];
    const hint = name.startsWith('%')
      ? 'linreg and maximize set such values.'
      : 'A name is a parameter (nonlin), a formula (frml), a variable or a scalar (compute).';
    return fail(RC.notFound, `${name} is not defined`, didYouMean(name, known) ?? hint);
  }
}

function isRowNumber(name: string): boolean {
  return name === 't' || name === 'T';
}

function mentionsRow(written: Written): boolean {
  if (typeof written === 'number') return false;
  if ('operator' in written) return written.args.some(mentionsRow);
  return !('args' in written) && written.lag === undefined && isRowNumber(written.name);
}

function atRow(written: Written, row: number): Written {
  if (typeof written === 'number' || !mentionsRow(written)) return written;
  return 'operator' in written ? { ...written, args: written.args.map((arg) => atRow(arg, row)) } : row;
}
