import { checkInterrupt } from '../../../interrupt.js';
import { checkLimit } from '../../../limits.js';
import { isStringFormat } from '../../../output/format.js';
import { Dataset } from '../../dataset.js';
import { type NumericType, numericVariable, stringVariable, TYPE_BYTES, type Variable } from '../../variable.js';
import { encodingNamed, LEGACY_ENCODING } from '../encoding.js';
import type { Loaded } from '../loaded.js';
import { variableNames } from '../names.js';
import { Cursor } from './cursor.js';
import { BINARY_STRL, fromStored, type Layout, numericTypeOf, STRL_CODE } from './layout.js';
import { type Descriptor, readHeader, section } from './read-header.js';
import { extractTimeSettings } from './time-settings.js';

/** Where one variable's values lie in the file. */
interface Cells {
  readonly start: number;
  readonly stride: number;
  readonly rows: number;
}

/** Reads a .dta file of format 113 to 119. `file` names it in errors; `encoding` is the code page of its text. */
export function readDta(bytes: Buffer, file: string, encoding?: string): Loaded {
  const cursor = new Cursor(bytes, file, encoding && encodingNamed(encoding));
  const { layout, rows, label, descriptors, sortedBy, characteristics } = readHeader(cursor);
  const widths = descriptors.map((descriptor) => cellBytes(descriptor, layout, cursor));
  const stride = widths.reduce((sum, width) => sum + width, 0);
  let start = section(cursor, layout, 'data', () => {
    cursor.need(rows * stride, `the ${rows} observations that it claims`);
    return cursor.skip(rows * stride);
  });
  Dataset.checkSize(rows, descriptors.length);
  const strLs = section(cursor, layout, 'strls', () => readStrLs(cursor, layout));
  const valueLabels = section(cursor, layout, 'value_labels', () => readValueLabels(cursor, layout));

  const notes: string[] = [];
  const storedNames = descriptors.map(({ name }) => name);
  const names = variableNames(storedNames, 'preserve', (column) => `v${column + 1}`);
  const variables = descriptors.map((descriptor, column) => {
    checkInterrupt();
    const name = names[column];
    if (name !== descriptor.name) notes.push(`"${descriptor.name}" cannot be a variable's name, and became ${name}`);
    const cells = { start, stride, rows };
    start += widths[column];
    return readVariable(cursor, layout, { ...descriptor, name }, cells, strLs);
  });
  if (cursor.guessedEncoding) {
    notes.push(`text was read as ${LEGACY_ENCODING}; if it looks wrong, name its code page with encoding()`);
  }
  const keys = sortedBy.map((column) => variables[column]);
  const details = {
    label,
    valueLabels,
    sortedBy: isSorted(keys, rows) ? keys.map(({ name }) => name) : [],
    ...extractTimeSettings(characteristics, variables, notes),
  };
  return { data: Dataset.of(variables, details, rows), notes };
}

function cellBytes({ typeCode, name }: Descriptor, layout: Layout, cursor: Cursor): number {
  const type = numericTypeOf(typeCode, layout);
  if (type) return TYPE_BYTES[type];
  if (typeCode === STRL_CODE) return 8;
  if (typeCode < 1 || typeCode > layout.widestString) cursor.damaged(`${name} has the unknown type ${typeCode}`);
  return typeCode;
}

function readVariable(
  cursor: Cursor,
  layout: Layout,
  { typeCode, name, label, format, valueLabel }: Descriptor,
  cells: Cells,
  strLs: ReadonlyMap<string, string>,
): Variable {
  const type = numericTypeOf(typeCode, layout);
  if (type) {
    // Before Stata 10 the daily format was %d.
    const modern = format.replace(/^%(-?)d/, '%$1td');
    const known = /^%[^s]/.test(modern) && !isStringFormat(modern);
    const details = { label, valueLabel, format: known ? modern : undefined };
    return numericVariable(name, type, readNumbers(cursor, type, cells), details);
  }
  const long = typeCode === STRL_CODE;
  const values = Array.from({ length: cells.rows }, (_, row) => {
    const at = cells.start + row * cells.stride;
    return long ? findStrL(cursor, layout, at, strLs) : cursor.textAt(at, typeCode);
  });
  const width = long ? Number.POSITIVE_INFINITY : typeCode;
  return stringVariable(name, values, { label, width, format: isStringFormat(format) ? format : undefined });
}

function readNumbers({ bytes, littleEndian }: Cursor, type: NumericType, { start, stride, rows }: Cells): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(rows);
  for (let row = 0, at = start; row < rows; row++, at += stride) {
    let stored: number;
    if (type === 'double') stored = view.getFloat64(at, littleEndian);
    else if (type === 'float') stored = view.getFloat32(at, littleEndian);
    else if (type === 'long') stored = view.getInt32(at, littleEndian);
    else stored = type === 'int' ? view.getInt16(at, littleEndian) : view.getInt8(at);
    values[row] = fromStored(type, stored);
  }
  return values;
}

/** The long strings, by the `variable,row` where each first appears. */
function readStrLs(cursor: Cursor, layout: Layout): Map<string, string> {
  const strLs = new Map([['0,0', '']]);
  while (layout.tagged && cursor.accept('GSO')) {
    const key = `${cursor.unsigned(4)},${cursor.unsigned(layout.rowCount)}`;
    const binary = cursor.unsigned(1) === BINARY_STRL;
    const length = cursor.unsigned(4);
    const start = cursor.skip(length);
    checkLimit('textLength', length - 1);
    const hasZeros = binary && cursor.bytes.subarray(start, start + length - 1).includes(0);
    strLs.set(key, hasZeros ? cursor.bytes.toString('latin1', start, start + length) : cursor.textAt(start, length));
  }
  return strLs;
}

function findStrL(cursor: Cursor, layout: Layout, at: number, strLs: ReadonlyMap<string, string>): string {
  const size = layout.strLVariable;
  const found = strLs.get(`${cursor.unsignedAt(at, size)},${cursor.unsignedAt(at + size, 8 - size)}`);
  return found ?? cursor.damaged('a long string that the data refer to is absent');
}

function readValueLabels(cursor: Cursor, layout: Layout): Map<string, Map<number, string>> {
  const tables = new Map<string, Map<number, string>>();
  while (layout.tagged ? cursor.accept('<lbl>') : cursor.left > 4) {
    cursor.skip(4);
    const name = cursor.text(layout.name);
    cursor.skip(3);
    const count = cursor.unsigned(4);
    const textBytes = cursor.unsigned(4);
    cursor.need(count * 8 + textBytes, `the ${count} labels that ${name} claims`);
    const offsets = cursor.skip(count * 4);
    const values = cursor.skip(count * 4);
    const texts = cursor.skip(textBytes);
    const table = new Map<number, string>();
    let unpacked = 0;
    for (let entry = 0; entry < count; entry++) {
      const offset = cursor.unsignedAt(offsets + entry * 4, 4);
      if (offset > textBytes) cursor.damaged(`a label of ${name} lies outside its table`);
      const text = cursor.textAt(texts + offset, textBytes - offset);
      unpacked += text.length;
      if (unpacked > textBytes + count * 256) cursor.damaged(`the labels of ${name} overlap`);
      table.set(fromStored('long', cursor.unsignedAt(values + entry * 4, 4) | 0), text);
    }
    tables.set(name, table);
    if (layout.tagged) cursor.expect('</lbl>');
  }
  return tables;
}

/** A sort order that is claimed but false would give `by` the wrong groups. */
function isSorted(keys: readonly Variable[], rows: number): boolean {
  for (let row = 1; row < rows && keys.length > 0; row++) {
    for (const { values } of keys) {
      if (values[row - 1] > values[row]) return false;
      if (values[row - 1] < values[row]) break;
    }
  }
  return true;
}
