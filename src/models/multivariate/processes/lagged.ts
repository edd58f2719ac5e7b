import { meanOuterProduct, packedSize, pullBackMeanOuterProduct, pullBackOuterProduct } from '../packed.js';
import type { Adjoints, Parameter, Pass, Process } from './process.js';

export type Cell = readonly [row: number, column: number];

/** A block of coefficients, one a cell, and how it turns a packed symmetric matrix into a term of H[t]. */
export interface Operator {
  readonly cells: readonly Cell[];
  /** Adds the term to `target`. */
  apply(coefficients: Float64Array, source: Float64Array, target: Float64Array): void;
  /** Given the term's adjoint, adds to `byCoefficients` and overwrites `bySource`. */
  pullBack(
    coefficients: Float64Array,
    source: Float64Array,
    adjoint: Float64Array,
    byCoefficients: Float64Array,
    bySource: Float64Array,
  ): void;
}

/** The size of a cell's coefficient, given the standard deviations of its row's and its column's series. */
type CellScale = (row: number, column: number) => number;

export interface LaggedForm {
  readonly series: number;
  /** The intercept is its operator applied to a fixed matrix. */
  readonly intercept: {
    readonly equation: string;
    readonly operator: Operator;
    readonly source: Float64Array;
    readonly scale: CellScale;
  };
  readonly operator: Operator;
  readonly scale: CellScale;
  readonly arch: readonly number[];
  readonly garch: readonly number[];
}

interface Term {
  readonly equation: string;
  readonly lag: number;
  readonly ofShocks: boolean;
  readonly first: number;
}

/** H[t] = an intercept + operators on lags of e e' and of H. Before the sample both are the mean of e e'. */
export function laggedProcess(form: LaggedForm): Process {
  const { series, intercept, operator, arch, garch } = form;
  const terms: Term[] = [...arch, ...garch].map((lag, index) => ({
    equation: `L${lag === 1 ? '' : lag}.${index < arch.length ? 'ARCH' : 'GARCH'}`,
    lag,
    ofShocks: index < arch.length,
    first: intercept.operator.cells.length + index * operator.cells.length,
  }));
  const named = (equation: string, { cells }: Operator, scale: CellScale): Parameter[] =>
    cells.map(([row, column]) => ({
      equation,
      name: `${row + 1}_${column + 1}`,
      scale: (deviations) => scale(deviations[row], deviations[column]),
    }));
  return {
    yields: 'covariance',
    parameters: [
      ...named(intercept.equation, intercept.operator, intercept.scale),
      ...terms.flatMap(({ equation }) => named(equation, operator, form.scale)),
    ],
    prime: (shocks) => meanOuterProduct(shocks, series),
    forward: (pass) => forward(form, terms, pass),
    backward: (pass, adjoints) => backward(form, terms, pass, adjoints),
  };
}

function loadSource({ series, age, shocks, priming, matrices }: Pass, term: Term, t: number, source: Float64Array) {
  const size = source.length;
  const from = t - term.lag;
  if (age[t] < term.lag) {
    source.set(priming);
  } else if (term.ofShocks && !Number.isNaN(shocks[from * series])) {
    for (let i = 0, cell = 0; i < series; i++) {
      for (let j = 0; j <= i; j++) source[cell++] = shocks[from * series + i] * shocks[from * series + j];
    }
  } else {
    for (let cell = 0; cell < size; cell++) source[cell] = matrices[from * size + cell];
  }
}

function forward({ series, intercept, operator }: LaggedForm, terms: readonly Term[], pass: Pass): boolean {
  const size = packedSize(series);
  const blocks = terms.map(({ first }) => pass.parameters.subarray(first));
  const constant = new Float64Array(size);
  intercept.operator.apply(pass.parameters, intercept.source, constant);
  const source = new Float64Array(size);
  const sum = new Float64Array(size);
  for (let t = 0; t < pass.age.length; t++) {
    for (let cell = 0; cell < size; cell++) sum[cell] = constant[cell];
    for (let index = 0; index < terms.length; index++) {
      loadSource(pass, terms[index], t, source);
      operator.apply(blocks[index], source, sum);
    }
    for (let cell = 0; cell < size; cell++) pass.matrices[t * size + cell] = sum[cell];
  }
  return true;
}

function backward(form: LaggedForm, terms: readonly Term[], pass: Pass, adjoints: Adjoints): void {
  const { series, intercept, operator } = form;
  const size = packedSize(series);
  const blocks = terms.map(({ first }) => pass.parameters.subarray(first));
  const byBlocks = terms.map(({ first }) => adjoints.parameters.subarray(first));
  const [source, bySource, current, byIntercept, byPriming] = Array.from({ length: 5 }, () => new Float64Array(size));
  for (let t = pass.age.length - 1; t >= 0; t--) {
    for (let cell = 0; cell < size; cell++) {
      current[cell] = adjoints.matrices[t * size + cell];
      byIntercept[cell] += current[cell];
    }
    for (let index = 0; index < terms.length; index++) {
      const { lag, ofShocks } = terms[index];
      loadSource(pass, terms[index], t, source);
      operator.pullBack(blocks[index], source, current, byBlocks[index], bySource);
      if (pass.age[t] < lag) for (let cell = 0; cell < size; cell++) byPriming[cell] += bySource[cell];
      else if (ofShocks) pullBackOuterProduct(bySource, 1, pass.shocks, (t - lag) * series, series, adjoints.shocks);
      else for (let cell = 0; cell < size; cell++) adjoints.matrices[(t - lag) * size + cell] += bySource[cell];
    }
  }
  intercept.operator.pullBack(pass.parameters, intercept.source, byIntercept, adjoints.parameters, bySource);
  pullBackMeanOuterProduct(byPriming, pass.shocks, series, adjoints.shocks);
}
