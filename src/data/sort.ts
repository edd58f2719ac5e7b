import { checkInterrupt } from '../interrupt.js';
import { type Dataset, flaggedRows } from './dataset.js';
import type { Variable } from './variable.js';

/** Below this many rows, clearing the radix sort's counters costs more than comparing. */
const FEW_ROWS = 2000;

/** Numbers that order as the variable's values do: the values themselves, or the ranks of strings. */
export function sortKey(variable: Variable): Float64Array {
  if (variable.type !== 'string') return variable.values;
  const { values } = variable;
  const ranks = new Map([...new Set(values)].sort().map((value, rank) => [value, rank]));
  const key = new Float64Array(values.length);
  for (let row = 0; row < key.length; row++) key[row] = ranks.get(values[row]) ?? 0;
  return key;
}

function compareRows(keys: readonly Float64Array[], a: number, b: number): number {
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (key[a] !== key[b]) return key[a] < key[b] ? -1 : 1;
  }
  return 0;
}

function inOrder(keys: readonly Float64Array[], rows: number): boolean {
  const [first] = keys;
  for (let row = 1; first && row < rows; row++) {
    if (!(first[row - 1] < first[row]) && compareRows(keys, row - 1, row) > 0) return false;
  }
  return true;
}

/** Each double as four 16-bit digits, least significant first, that order as unsigned numbers the way it does. */
function orderedDigits(key: Float64Array): Uint16Array {
  const copy = new Float64Array(key.length);
  const words = new Uint32Array(copy.buffer);
  for (let row = 0; row < key.length; row++) {
    // Adding 0 turns -0 into 0, so that the two tie.
    copy[row] = key[row] + 0;
    if (key[row] < 0) {
      words[2 * row] = ~words[2 * row];
      words[2 * row + 1] = ~words[2 * row + 1];
    } else words[2 * row + 1] |= 0x8000_0000;
  }
  return new Uint16Array(copy.buffer);
}

/** One stable counting pass. A digit that every row shares, as most do in whole numbers, is skipped. */
function sortByDigit(order: Int32Array, digits: Uint16Array, place: number): Int32Array {
  const next = new Int32Array(0x1_0001);
  for (let row = 0; row < order.length; row++) next[digits[4 * row + place] + 1]++;
  if (next[digits[place] + 1] === order.length) return order;
  for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1];
  const sorted = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) sorted[next[digits[4 * order[at] + place]]++] = order[at];
  return sorted;
}

/** The rows in rising order of the keys, first key first. Ties keep their order. */
export function sortOrder(keys: readonly Float64Array[], rows: number): Int32Array {
  let order: Int32Array = new Int32Array(rows);
  for (let row = 0; row < rows; row++) order[row] = row;
  if (inOrder(keys, rows)) return order;
  if (rows < FEW_ROWS) return order.sort((a, b) => compareRows(keys, a, b) || a - b);
  for (const key of keys.toReversed()) {
    const digits = orderedDigits(key);
    for (let place = 0; place < 4; place++) {
      checkInterrupt();
      order = sortByDigit(order, digits, place);
    }
  }
  return order;
}

/** Whether the rows are in order of these variables, whether or not the data is marked so. */
export function isSortedBy(data: Dataset, names: readonly string[]): boolean {
  return isMarkedSorted(data, names) || inOrder(sortKeys(data, names), data.rows);
}

function isMarkedSorted(data: Dataset, names: readonly string[]): boolean {
  return names.every((name, at) => data.details.sortedBy[at] === name);
}

function sortKeys(data: Dataset, names: readonly string[]): Float64Array[] {
  return names.map((name) => sortKey(data.get(name)));
}

/** A stable sort. It loses nothing, so it does not count as a change to the data. */
export function sortDataset(data: Dataset, names: readonly string[]): Dataset {
  if (isMarkedSorted(data, names)) return data;
  const keys = sortKeys(data, names);
  const sorted = inOrder(keys, data.rows) ? data : data.takeRows(sortOrder(keys, data.rows));
  return sorted.withDetails({ sortedBy: names, changed: data.details.changed });
}

/** The first row of each run of equal values, and then `data.rows`. */
export function groupStarts(data: Dataset, names: readonly string[]): Int32Array {
  const starts = new Uint8Array(data.rows + 1);
  starts[0] = 1;
  starts[data.rows] = 1;
  for (const name of names) {
    const { values } = data.get(name);
    for (let row = 1; row < data.rows; row++) if (values[row] !== values[row - 1]) starts[row] = 1;
  }
  return flaggedRows(starts);
}

/** Groups of rows, found without moving the data: group `g` is `order[starts[g]]` up to `order[starts[g + 1]]`. */
export interface Grouping {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** Groups the rows, or only the `selected` ones, by the values of the variables, in rising order. */
export function groupRows(variables: readonly Variable[], rows: number, selected?: Uint8Array): Grouping {
  const keys = variables.map(sortKey);
  const all = sortOrder(keys, rows);
  const order = selected ? all.filter((row) => selected[row]) : all;
  const starts = new Uint8Array(order.length + 1).fill(1);
  for (let at = 1; at < order.length; at++) if (compareRows(keys, order[at - 1], order[at]) === 0) starts[at] = 0;
  return { order, starts: flaggedRows(starts) };
}

/** The rows of each group in turn. */
export function* eachGroup({ order, starts }: Grouping): Generator<Int32Array> {
  for (let group = 0; group + 1 < starts.length; group++) {
    checkInterrupt();
    yield order.subarray(starts[group], starts[group + 1]);
  }
}
