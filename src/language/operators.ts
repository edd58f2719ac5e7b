import type { Dataset } from '../data/dataset.js';
import { laggedRows } from '../data/time-index.js';
import { fail, RC } from '../errors.js';
import { checkInterrupt } from '../interrupt.js';
import { checkLimit } from '../limits.js';
import { isMissing, MISSING, orMissing } from '../numeric/missing.js';
import { parseNumlist } from './numlist.js';

/** A combination of L, F, D and S. A lead is a negative lag. */
export interface Operator {
  readonly lag: number;
  readonly difference: number;
  /** The period of each seasonal difference. */
  readonly seasonal: readonly number[];
}

export const NO_OPERATOR: Operator = { lag: 0, difference: 0, seasonal: [] };

const MOST_DIFFERENCES = 12;

/** Whether text such as `L2D`, `l.d` or `L(1/2)` is made of time-series operators. */
export function isOperatorText(text: string): boolean {
  return /^([LFDS](\d*|\([^()]*\))\.?)+$/i.test(text);
}

/** Every operator that the text stands for: `L(1/2)D` gives two. */
export function expandOperators(text: string, applied: Operator = NO_OPERATOR): Operator[] {
  if (text === '') return [applied];
  if (!isOperatorText(text)) fail(RC.syntax, `${text}: operator invalid`, 'The operators are L, F, D and S.');
  let operators = [applied];
  for (const [, letter, list, digits] of text.toUpperCase().matchAll(/([LFDS])(?:\(([^()]*)\)|(\d*))/g)) {
    const orders = list === undefined ? [digits === '' ? 1 : Number(digits)] : parseNumlist(list.toLowerCase());
    if (orders.length === 0) fail(RC.syntax, `${text}: operator invalid`);
    checkLimit('variables', operators.length * orders.length);
    operators = operators.flatMap((operator) => orders.map((order) => extend(operator, letter, order)));
  }
  return operators;
}

function extend({ lag, difference, seasonal }: Operator, letter: string, order: number): Operator {
  const shifts = letter === 'L' || letter === 'F';
  if (!Number.isInteger(order) || (order < 0 && !shifts)) fail(RC.syntax, `${letter}${order}: operator invalid`);
  const extended = {
    lag: lag + (letter === 'L' ? order : letter === 'F' ? -order : 0),
    difference: difference + (letter === 'D' ? order : 0),
    seasonal: letter === 'S' && order > 0 ? [...seasonal, order].sort((a, b) => a - b) : seasonal,
  };
  checkLimit('lag', Math.max(Math.abs(order), Math.abs(extended.lag)));
  if (extended.difference + extended.seasonal.length > MOST_DIFFERENCES) {
    fail(RC.limit, `too many differences: the limit is ${MOST_DIFFERENCES}`);
  }
  return extended;
}

export function parseOperator(text: string): Operator {
  const operators = expandOperators(text);
  return operators.length === 1 ? operators[0] : fail(RC.syntax, `${text}: one operator is needed here, not a list`);
}

/** Stata's spelling: lag or lead, then difference, then seasonal, with no 1s. */
export function operatorText({ lag, difference, seasonal }: Operator): string {
  const part = (letter: string, order: number): string => (order === 0 ? '' : order === 1 ? letter : letter + order);
  return part(lag < 0 ? 'F' : 'L', Math.abs(lag)) + part('D', difference) + seasonal.map((s) => part('S', s)).join('');
}

export function operatedName(operator: Operator, name: string): string {
  const text = operatorText(operator);
  return text === '' ? name : `${text}.${name}`;
}

/** `l1.d.x` becomes `LD.x`. A name without operators comes back unchanged. */
export function canonicalName(name: string): string {
  const dot = name.lastIndexOf('.');
  if (dot < 0 || !isOperatorText(name.slice(0, dot))) return name;
  return operatedName(parseOperator(name.slice(0, dot)), name.slice(dot + 1));
}

/** The operator as a polynomial in L: the weight of each lag. */
export function lagWeights({ lag, difference, seasonal }: Operator): [lag: number, weight: number][] {
  let weights = new Map([[lag, 1]]);
  for (const period of [...Array<number>(difference).fill(1), ...seasonal]) {
    const product = new Map(weights);
    for (const [at, weight] of weights) product.set(at + period, (product.get(at + period) ?? 0) - weight);
    weights = product;
  }
  return [...weights].filter(([, weight]) => weight !== 0);
}

/** Reads the operated series one row at a time, so that it sees changes to `values` as they are made. */
export function operatorReader(values: Float64Array, operator: Operator, data: Dataset): (row: number) => number {
  const terms = lagWeights(operator).map(([lag, weight]) => ({ rows: laggedRows(data, lag), weight }));
  if (terms.length === 1) {
    const [{ rows }] = terms;
    return (row) => (rows[row] >= 0 ? values[rows[row]] : MISSING);
  }
  return (row) => {
    let sum = 0;
    for (const { rows, weight } of terms) {
      if (!(rows[row] >= 0) || isMissing(values[rows[row]])) return MISSING;
      sum += weight * values[rows[row]];
    }
    return orMissing(sum);
  };
}

/** The operated series. With no operator it is `values` itself, not a copy. */
export function applyOperator(values: Float64Array, operator: Operator, data: Dataset): Float64Array {
  if (operatorText(operator) === '') return values;
  checkInterrupt();
  const read = operatorReader(values, operator, data);
  const result = new Float64Array(values.length);
  for (let row = 0; row < result.length; row++) result[row] = read(row);
  return result;
}
