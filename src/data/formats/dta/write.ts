import { fail, RC } from '../../../errors.js';
import { isMissing } from '../../../numeric/missing.js';
import type { Dataset } from '../../dataset.js';
import { type NumericVariable, storageBytes, type Variable } from '../../variable.js';
import { type Layout, layoutOf, STRL_CODE, TEXT_STRL, toStored } from './layout.js';
import { withTimeSettings } from './time-settings.js';

const BLOCK_BYTES = 1 << 20;
const MOST_VARIABLES_IN_118 = 32_767;

/** The pieces of a little-endian .dta file, for `writeAtomically`. Text is UTF-8 in every release, as in Stata. */
export function* writeDta(
  data: Dataset,
  release = data.variables.length > MOST_VARIABLES_IN_118 ? 119 : 118,
): Generator<Uint8Array> {
  const layout = layoutOf(release) ?? fail(RC.syntax, `there is no .dta format ${release}`);
  checkFits(data, layout);
  const descriptions = describe(data, layout);
  const valueLabels = tagged(layout, 'value_labels', valueLabelTables(data, layout));
  if (!layout.tagged) {
    yield* [plainOpening(data, layout), ...descriptions];
    yield* rowBlocks(data, layout);
    yield valueLabels;
    return;
  }
  const opening = taggedOpening(data, layout);
  const strLs = tagged(layout, 'strls', strLTable(data, layout));
  const closing = Buffer.from('</stata_dta>');
  const mapBytes = '<map></map>'.length + 14 * 8;
  const dataBytes = '<data></data>'.length + data.rows * rowBytes(data);
  const sizes = [0, opening.length, mapBytes, ...descriptions.map(({ length }) => length), dataBytes];
  let position = 0;
  const map = [...sizes, strLs.length, valueLabels.length, closing.length].map((size) => {
    position += size;
    return unsigned(position, 8);
  });
  yield* [opening, tagged(layout, 'map', map), ...descriptions, Buffer.from('<data>')];
  yield* rowBlocks(data, layout);
  yield* [Buffer.from('</data>'), strLs, valueLabels, closing];
}

function checkFits({ variables, details }: Dataset, layout: Layout): void {
  const refuse = (what: string): never =>
    fail(RC.badData, `${what} does not fit in .dta format ${layout.release}`, 'Use save, which writes format 118.');
  for (const name of [...variables.map((variable) => variable.name), ...details.valueLabels.keys()]) {
    if (Buffer.byteLength(name) >= layout.name) refuse(`the name ${name}`);
  }
  const wide = variables.find((variable) => variable.type === 'string' && variable.width > layout.widestString);
  if (wide && !layout.tagged) refuse(`the long text of ${wide.name}`);
}

function unsigned(value: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntLE(value, 0, Math.min(length, 6));
  return bytes;
}

/** A zero-filled field. Text that is too long is cut between characters. */
function field(text: string, length = Buffer.byteLength(text) + 1): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.write(text, 0, length - 1);
  return bytes;
}

function tagged(layout: Layout, tag: string, pieces: readonly Buffer[]): Buffer {
  return Buffer.concat(layout.tagged ? [Buffer.from(`<${tag}>`), ...pieces, Buffer.from(`</${tag}>`)] : pieces);
}

/** The time stamp is left empty, which the format allows, so that the same data always give the same bytes. */
function taggedOpening({ variables, rows, details }: Dataset, layout: Layout): Buffer {
  const padded = field(details.label, layout.label);
  const label = padded.subarray(0, padded.indexOf(0));
  return Buffer.concat([
    Buffer.from(`<stata_dta><header><release>${layout.release}</release><byteorder>LSF</byteorder>`),
    tagged(layout, 'K', [unsigned(variables.length, layout.variableCount)]),
    tagged(layout, 'N', [unsigned(rows, layout.rowCount)]),
    tagged(layout, 'label', [unsigned(label.length, layout.labelLength), label]),
    tagged(layout, 'timestamp', [unsigned(0, 1)]),
    Buffer.from('</header>'),
  ]);
}

function plainOpening({ variables, rows, details }: Dataset, layout: Layout): Buffer {
  const counts = [unsigned(variables.length, 2), unsigned(rows, 4)];
  return Buffer.concat([
    Buffer.of(layout.release, 2, 1, 0),
    ...counts,
    field(details.label, layout.label),
    field('', 18),
  ]);
}

function rowBytes(data: Dataset): number {
  return data.variables.reduce((sum, variable) => sum + storageBytes(variable), 0);
}

/** The seven sections between the opening and the data. */
function describe(data: Dataset, layout: Layout): Buffer[] {
  const { variables, names } = data;
  const each = (tag: string, write: (variable: Variable) => Buffer): Buffer =>
    tagged(layout, tag, variables.map(write));
  const typeCode = (variable: Variable): number =>
    variable.type === 'string' ? Math.min(variable.width, STRL_CODE) : layout.typeCodes[variable.type];
  const keys = data.details.sortedBy.map((name) => names.indexOf(name) + 1);
  const sortList = Array.from({ length: names.length + 1 }, (_, at) => unsigned(keys[at] ?? 0, layout.variableCount));
  return [
    each('variable_types', (variable) => unsigned(typeCode(variable), layout.tagged ? 2 : 1)),
    each('varnames', ({ name }) => field(name, layout.name)),
    tagged(layout, 'sortlist', sortList),
    each('formats', ({ format }) => field(format, layout.format)),
    each('value_label_names', (variable) =>
      field((variable.type !== 'string' && variable.valueLabel) || '', layout.name),
    ),
    each('variable_labels', ({ label }) => field(label, layout.label)),
    tagged(layout, 'characteristics', characteristics(data, layout)),
  ];
}

function characteristics(data: Dataset, layout: Layout): Buffer[] {
  const records: Buffer[] = [];
  for (const [owner, entries] of withTimeSettings(data.details.characteristics, data.details.timeSettings)) {
    if (owner !== '_dta' && !data.find(owner)) continue;
    for (const [name, text] of entries) {
      const body = Buffer.concat([field(owner, layout.name), field(name, layout.name), field(text)]);
      if (!layout.tagged) records.push(Buffer.of(1));
      records.push(tagged(layout, 'ch', [unsigned(body.length, 4), body]));
    }
  }
  return layout.tagged ? records : [...records, Buffer.alloc(5)];
}

function* rowBlocks(data: Dataset, layout: Layout): Generator<Buffer> {
  const stride = rowBytes(data);
  const blockRows = Math.ceil(BLOCK_BYTES / stride);
  for (let first = 0; first < data.rows && stride > 0; first += blockRows) {
    const end = Math.min(data.rows, first + blockRows);
    const block = Buffer.alloc((end - first) * stride);
    let offset = 0;
    for (const [column, variable] of data.variables.entries()) {
      const view = new DataView(block.buffer, block.byteOffset, block.length);
      for (let row = first, at = offset; row < end; row++, at += stride) {
        if (variable.type !== 'string') putNumber(view, at, variable, row);
        else if (Number.isFinite(variable.width)) block.write(variable.values[row], at, variable.width);
        else if (variable.values[row] !== '') {
          block.writeUIntLE(column + 1, at, layout.strLVariable);
          block.writeUIntLE(row + 1, at + layout.strLVariable, 8 - layout.strLVariable);
        }
      }
      offset += storageBytes(variable);
    }
    yield block;
  }
}

function putNumber(view: DataView, at: number, { type, values }: NumericVariable, row: number): void {
  const stored = toStored(type, values[row]);
  if (type === 'double') view.setFloat64(at, stored, true);
  else if (type === 'float') view.setFloat32(at, stored, true);
  else if (type === 'long') view.setInt32(at, stored, true);
  else if (type === 'int') view.setInt16(at, stored, true);
  else view.setInt8(at, stored);
}

/** The format wants the long strings in the order of the cells that refer to them: by row, then by variable. */
function strLTable({ variables, rows }: Dataset, layout: Layout): Buffer[] {
  const columns = variables.flatMap((variable, column) =>
    variable.type === 'string' && !Number.isFinite(variable.width) ? [{ column, values: variable.values }] : [],
  );
  const records: Buffer[] = [];
  for (let row = 0; row < rows && columns.length > 0; row++) {
    for (const { column, values } of columns) {
      if (values[row] === '') continue;
      const text = field(values[row]);
      const place = [unsigned(column + 1, 4), unsigned(row + 1, layout.rowCount)];
      records.push(Buffer.concat([Buffer.from('GSO'), ...place, Buffer.of(TEXT_STRL), unsigned(text.length, 4), text]));
    }
  }
  return records;
}

function valueLabelTables(data: Dataset, layout: Layout): Buffer[] {
  return [...data.details.valueLabels].map(([name, labels]) => {
    const entries = [...labels].sort(([a], [b]) => a - b);
    const texts = entries.map(([, text]) => field(text));
    const numbers = Buffer.alloc(8 + entries.length * 8);
    let offset = 0;
    for (const [at, [value]] of entries.entries()) {
      if (!isMissing(value) && value !== (value | 0)) fail(RC.badData, `label ${name} may not label ${value}`);
      numbers.writeInt32LE(offset, 8 + at * 4);
      numbers.writeInt32LE(toStored('long', value), 8 + (entries.length + at) * 4);
      offset += texts[at].length;
    }
    numbers.writeInt32LE(entries.length, 0);
    numbers.writeInt32LE(offset, 4);
    const heading = [unsigned(numbers.length + offset, 4), field(name, layout.name), Buffer.alloc(3)];
    return tagged(layout, 'lbl', [...heading, numbers, ...texts]);
  });
}
