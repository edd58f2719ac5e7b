import { flaggedRows } from '../data/dataset.js';
import type { Variable } from '../data/variable.js';
import { fail, RC } from '../errors.js';
import { checkInterrupt } from '../interrupt.js';
import { type Clauses, parseRange, splitClauses, type Weight } from '../language/clauses.js';
import type { Environment } from '../language/environment.js';
import {
  type CompileOptions,
  compileExpression,
  evaluateColumn,
  type Groups,
} from '../language/expression/evaluate.js';
import { needNumber } from '../language/expression/operations.js';
import { type Options, parseOptions } from '../language/options.js';
import { expandSeries, type Series } from '../language/series.js';
import type { Statement } from '../language/statements.js';
import type { MainSyntax, Syntax } from '../language/syntax.js';
import { expandVariables } from '../language/varlist.js';
import { isMissing } from '../numeric/missing.js';

/** How a command came to be run. */
export interface Invocation {
  /** The command's full name. */
  readonly command?: string;
  /** The whole command as written, after macro expansion. */
  readonly line?: string;
  /** The statement that holds it, with any block or lines that belong to it. */
  readonly statement?: Statement;
  readonly groups?: Groups;
  /** The one group to run on, under a `by` that repeats the command. */
  readonly group?: number;
}

/** A command's arguments, checked against its syntax and bound to the data in memory. */
export class Arguments {
  readonly command: string;
  readonly line: string;
  readonly main: string;
  readonly using: string | undefined;
  readonly ifText: string | undefined;
  readonly inText: string | undefined;
  readonly weight: Weight | undefined;
  readonly options: Options;
  /** The options as written. */
  readonly optionText: string;
  readonly groups: Groups | undefined;
  /** The lines after `input` up to `end`, or the `#` line after `linreg`. */
  readonly body: readonly string[];
  readonly variables: Variable[] = [];
  readonly series: Series[] = [];
  private selection: ReturnType<Arguments['select']> | undefined;

  constructor(
    clauses: Clauses,
    syntax: Syntax,
    private readonly environment: Environment,
    readonly invocation: Invocation,
  ) {
    this.command = invocation.command ?? '';
    this.line = invocation.line ?? '';
    this.groups = invocation.groups;
    this.body = invocation.statement?.body ?? [];
    this.main = clauses.main;
    this.using = clauses.using;
    this.ifText = clauses.ifText;
    this.inText = clauses.inText;
    this.weight = clauses.weight;
    this.optionText = clauses.options.trim();
    const { main } = syntax;
    // A raw command declares its options for help and completion, and reads them itself.
    this.options = parseOptions(clauses.options, (main?.kind !== 'raw' && syntax.options) || {}, syntax.otherOptions);
    const { data } = environment;
    if (main?.kind === 'variables') {
      this.variables = counted(expandVariables(this.main || (main.allByDefault ? '_all' : ''), data), main);
    } else if (main?.kind === 'series') {
      const numeric = main.allByDefault ? data.variables.filter((variable) => variable.type !== 'string') : [];
      const names = this.main || numeric.map((variable) => variable.name).join(' ');
      const among =
        main.factors && /[.#]/.test(names) && (this.ifText || this.inText || this.groups) ? this.selected() : undefined;
      this.series = counted(expandSeries(names, data, { factors: main.factors, among }), main);
    }
  }

  /** A new array with 1 for each row that `if`, `in` and `by` select. The condition is evaluated once. */
  selected(): Uint8Array {
    const { rows, start, flags } = this.select();
    const all = new Uint8Array(rows);
    all.set(flags, start);
    return all;
  }

  /** The first row that `in` and `by` allow, and one past the last. */
  range(): [start: number, end: number] {
    const { rows } = this.environment.data;
    const { group, groups } = this.invocation;
    if (this.inText && groups) fail(RC.notByable, 'in may not be combined with by');
    if (groups && group !== undefined) return [groups.starts[group], groups.starts[group + 1]];
    return this.inText ? parseRange(this.inText, rows) : [0, rows];
  }

  /** Tells, row by row in order, whether a row is selected, for a command whose work and condition must alternate. */
  chooser(replacing?: CompileOptions['replacing']): (row: number) => boolean {
    const [start, end] = this.range();
    if (!this.ifText) return (row) => row >= start && row < end;
    const compiled = compileExpression(this.ifText, this.environment, { groups: this.groups, replacing });
    const condition = needNumber(compiled, 'if');
    return (row) => row >= start && row < end && condition(row) !== 0;
  }

  /** Flags for the range alone, so that under `by` each group costs only its own rows. */
  private select(): { rows: number; start: number; flags: Uint8Array } {
    const { rows } = this.environment.data;
    if (this.selection?.rows === rows) return this.selection;
    const [start, end] = this.range();
    const flags = new Uint8Array(end - start).fill(1);
    if (this.ifText) {
      const chooses = this.chooser();
      for (let row = start; row < end; row++) {
        if ((row & 0xffff) === 0) checkInterrupt();
        if (!chooses(row)) flags[row - start] = 0;
      }
    }
    this.selection = { rows, start, flags };
    return this.selection;
  }

  /** The selected rows in which none of these columns is missing. */
  rows(...columns: Float64Array[]): Int32Array {
    const { start, flags: chosen } = this.select();
    const flags = chosen.slice();
    for (const column of columns)
      for (let at = 0; at < flags.length; at++) if (isMissing(column[start + at])) flags[at] = 0;
    const rows = flaggedRows(flags);
    return start === 0 ? rows : rows.map((at) => start + at);
  }

  /** The weight of each selected row, if weights were given. It is missing in the other rows. */
  weights(): Float64Array | undefined {
    if (!this.weight) return undefined;
    const { kind, expression } = this.weight;
    const values = evaluateColumn(expression, this.environment, { selected: this.selected() });
    if (!(values instanceof Float64Array)) fail(RC.typeMismatch, `type mismatch: the weight ${expression} is a string`);
    if (kind !== 'iweight' && values.some((value) => value < 0))
      fail(RC.negativeWeights, 'negative weights encountered');
    if (kind === 'fweight' && !values.every(Number.isInteger)) fail(401, 'may not use noninteger frequency weights');
    return values;
  }
}

function counted<Item>(items: Item[], { min = 0, max = Infinity }: MainSyntax): Item[] {
  if (items.length < min) fail(RC.tooFewVariables, `too few variables specified: at least ${min} needed`);
  if (items.length > max) fail(RC.tooManyVariables, `too many variables specified: at most ${max} allowed`);
  return items;
}

export function bindArguments(
  text: string,
  syntax: Syntax,
  environment: Environment,
  invocation: Invocation = {},
): Arguments {
  return new Arguments(splitClauses(text, syntax), syntax, environment, invocation);
}
