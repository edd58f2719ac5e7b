import type { Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { isMissing, MISSING, orMissing } from '../../numeric/missing.js';
import { sampleFlags } from '../../postestimation/estimates.js';
import type { Environment } from '../environment.js';
import { operatorReader, parseOperator } from '../operators.js';
import { expandSeries } from '../series.js';
import { didYouMean } from '../suggest.js';
import { candidateVariables, findVariable } from '../varlist.js';
import type { Node } from './ast.js';
import { compileCall } from './calls.js';
import { type Compiled, combine, constant, needNumber, numberOf, stringOf } from './operations.js';
import { coefficientValue, matrixElement, needMatrix, storedResult } from './references.js';
import { timeRange } from './time-range.js';

/** The groups of a `by` prefix. */
export interface Groups {
  readonly names: readonly string[];
  /** The first row of each group, and then the number of rows. */
  readonly starts: Int32Array;
}

export interface CompileOptions {
  /** `_n`, `_N`, subscripts and `sum()` then count within each group. */
  readonly groups?: Groups;
  /** A working copy that stands in for one variable, so that `replace` sees the rows it has already changed. */
  readonly replacing?: { readonly name: string; readonly values: Float64Array | readonly string[] };
}

/** Turns an expression into a function of the row, with every name looked up and every type checked once. */
export class Compiler {
  private readonly starts: ArrayLike<number>;
  private group = 0;

  constructor(
    private readonly environment: Environment,
    private readonly options: CompileOptions,
  ) {
    this.starts = options.groups?.starts ?? [0, environment.data.rows];
  }

  compile(node: Node): Compiled {
    switch (node.kind) {
      case 'number':
      case 'string':
        return constant(node.value);
      case 'name':
        return this.name(node.name);
      case 'unary': {
        const operand = needNumber(this.compile(node.operand), node.operator);
        if (node.operator === '!') return numberOf((row) => (operand(row) === 0 ? 1 : 0));
        if (node.operator === "'") return numberOf(operand);
        return numberOf((row) => {
          const value = operand(row);
          return isMissing(value) ? MISSING : 0 - value;
        });
      }
      case 'binary':
        return combine(node.operator, this.compile(node.left), this.compile(node.right));
      case 'call':
        return this.call(node.name, node.args);
      case 'subscript':
        return this.subscript(node);
      case 'coefficient':
        return constant(coefficientValue(node, this.environment.estimates));
      case 'result':
        return this.result(node.store, node.name);
    }
  }

  /** The group that holds a row. Rows come in order, so the last answer is nearly always right. */
  private groupOf(row: number): number {
    const { starts } = this;
    if (row < starts[this.group]) this.group = 0;
    while (this.group < starts.length - 2 && row >= starts[this.group + 1]) this.group++;
    return this.group;
  }

  private name(name: string): Compiled {
    const { data, scalars, matrices, returnCode } = this.environment;
    const { starts } = this;
    if (name === '_n') return numberOf((row) => row - starts[this.groupOf(row)] + 1);
    if (name === '_N') return numberOf((row) => starts[this.groupOf(row) + 1] - starts[this.group]);
    if (name === '_pi') return constant(Math.PI);
    if (name === '_rc') return constant(returnCode);
    if (name === '_cons') return constant(1);
    if (name.includes('.')) return this.operated(name);
    // As in Stata, a variable hides a scalar, even by abbreviation; scalar(name) reaches it.
    const candidates = candidateVariables(name, data);
    if (candidates.length !== 1 && scalars.has(name)) return this.scalar(name);
    if (candidates.length > 0) return this.column(findVariable(name, data));
    if (matrices.has(name)) fail(RC.typeMismatch, `type mismatch: ${name} is a matrix`, `One element is ${name}[1,1].`);
    return fail(RC.notFound, `${name} not found`, didYouMean(name, [...data.names, ...scalars.keys()]));
  }

  private scalar(name: string): Compiled {
    return constant(this.environment.scalars.get(name) ?? fail(RC.notFound, `scalar ${name} not found`));
  }

  private valuesOf(variable: Variable): Float64Array | readonly string[] {
    const { replacing } = this.options;
    return replacing?.name === variable.name ? replacing.values : variable.values;
  }

  private column(variable: Variable): Compiled {
    return reader(this.valuesOf(variable));
  }

  private operated(name: string): Compiled {
    const { data } = this.environment;
    if (/^\d/.test(name)) return reader(expandSeries(name, data, { factors: true })[0].values);
    const dot = name.lastIndexOf('.');
    const operator = parseOperator(name.slice(0, dot));
    const values = this.valuesOf(findVariable(name.slice(dot + 1), data));
    if (!(values instanceof Float64Array))
      fail(RC.typeMismatch, `type mismatch: ${name} operates on a string variable`);
    return numberOf(operatorReader(values, operator, data));
  }

  private call(name: string, args: readonly Node[]): Compiled {
    const [first] = args;
    if (name === 'scalar' && args.length === 1) {
      return first.kind === 'name' ? this.scalar(first.name) : this.compile(first);
    }
    if ((name === 'tin' || name === 'twithin') && first.kind === 'string')
      return timeRange(name, first.value, this.environment);
    if (name !== 'sum' || args.length !== 1)
      return compileCall(name, args, this.environment, (node) => this.compile(node));
    const term = needNumber(this.compile(first), 'sum()');
    let total = 0;
    let summedGroup = -1;
    return numberOf((row) => {
      if (this.groupOf(row) !== summedGroup) [total, summedGroup] = [0, this.group];
      const value = term(row);
      if (!isMissing(value)) total += value;
      return orMissing(total);
    });
  }

  private subscript({ target, indices }: Node & { kind: 'subscript' }): Compiled {
    if (indices.some((index) => index.to)) fail(RC.matrixNotAllowed, 'a range of a matrix is not allowed here');
    const [first, second] = indices.map((index) => this.compile(index.from));
    if (indices.length === 2) {
      const matrix = needMatrix(target, this.environment);
      return numberOf((row) => matrixElement(matrix, first.at(row), second.at(row)));
    }
    if (indices.length !== 1) {
      fail(RC.syntax, 'a variable takes one subscript, and a matrix two');
    }
    if (target.kind !== 'name') fail(RC.syntax, 'only a variable or a matrix takes a subscript');
    const position = needNumber(first, 'a subscript');
    const source = target.name.includes('.')
      ? this.operated(target.name)
      : this.column(findVariable(target.name, this.environment.data));
    const locate = (row: number): number => {
      const group = this.groupOf(row);
      const found = this.starts[group] + Math.trunc(position(row)) - 1;
      return found >= this.starts[group] && found < this.starts[group + 1] ? found : -1;
    };
    return source.type === 'number'
      ? numberOf((row) => source.at(locate(row)))
      : stringOf((row) => source.at(locate(row)));
  }

  private result(store: string, name: string): Compiled {
    const { estimates, data } = this.environment;
    if (store === 'e' && name === 'sample') {
      const flags = estimates && sampleFlags(estimates, data);
      return numberOf((row) => flags?.[row] ?? 0);
    }
    const stored = storedResult(store, name, this.environment) ?? MISSING;
    const single = typeof stored === 'object' && stored.rowNames.length * stored.columnNames.length === 1;
    const value = single ? stored.values[0][0] : stored;
    if (typeof value === 'object') {
      fail(RC.typeMismatch, `type mismatch: ${store}(${name}) is a matrix`, `One element is ${store}(${name})[1,1].`);
    }
    return constant(typeof value === 'number' ? orMissing(value) : value);
  }
}

/** Reads a column, with a missing value for a row outside it. */
function reader(values: Float64Array | readonly string[]): Compiled {
  return values instanceof Float64Array
    ? numberOf((row) => (row >= 0 && row < values.length ? values[row] : MISSING))
    : stringOf((row) => values[row] ?? '');
}
