import { fail, RC } from '../../../errors.js';
import { checkLimit } from '../../../limits.js';
import { wrongKind } from '../signature.js';
import type { Cursor } from './cursor.js';
import { type Layout, layoutOf } from './layout.js';

export interface Descriptor {
  readonly typeCode: number;
  readonly name: string;
  readonly format: string;
  readonly valueLabel: string;
  readonly label: string;
}

/** Everything that comes before the data. */
export interface Header {
  readonly layout: Layout;
  readonly rows: number;
  readonly label: string;
  readonly descriptors: readonly Descriptor[];
  /** Variable numbers, from 0. */
  readonly sortedBy: readonly number[];
  readonly characteristics: Map<string, Map<string, string>>;
}

type Opening = Pick<Header, 'layout' | 'rows' | 'label'> & { readonly count: number };

export function section<Result>(cursor: Cursor, layout: Layout, tag: string, read: () => Result): Result {
  if (layout.tagged) cursor.expect(`<${tag}>`);
  const result = read();
  if (layout.tagged) cursor.expect(`</${tag}>`);
  return result;
}

export function readHeader(cursor: Cursor): Header {
  const { layout, count, rows, label } = cursor.accept('<stata_dta>') ? taggedOpening(cursor) : plainOpening(cursor);
  cursor.need(count * (2 * layout.name + layout.format + layout.label), `the ${count} variables that it claims`);
  checkLimit('variables', count);
  const list = <Item>(tag: string, length: number, read: () => Item): Item[] =>
    section(cursor, layout, tag, () => Array.from({ length }, read));
  const typeCodes = list('variable_types', count, () => cursor.unsigned(layout.tagged ? 2 : 1));
  const names = list('varnames', count, () => cursor.text(layout.name));
  const sortList = list('sortlist', count + 1, () => cursor.unsigned(layout.variableCount) - 1);
  const formats = list('formats', count, () => cursor.text(layout.format));
  const valueLabels = list('value_label_names', count, () => cursor.text(layout.name));
  const labels = list('variable_labels', count, () => cursor.text(layout.label));
  const characteristics = section(cursor, layout, 'characteristics', () => readCharacteristics(cursor, layout));
  const descriptors = typeCodes.map((typeCode, at) => ({
    typeCode,
    name: names[at],
    format: formats[at],
    valueLabel: valueLabels[at],
    label: labels[at],
  }));
  const sortEnd = sortList.findIndex((variable) => variable < 0 || variable >= count);
  return { layout, rows, label, descriptors, sortedBy: sortList.slice(0, Math.max(sortEnd, 0)), characteristics };
}

function knownLayout(cursor: Cursor, release: number, tagged: boolean): Layout {
  const layout = layoutOf(release);
  if (layout?.tagged === tagged) return layout;
  return fail(
    RC.badFile,
    `file ${cursor.file} is in .dta format ${release}; archlab reads formats 113 to 119`,
    'Save it again with saveold, or as CSV.',
  );
}

function taggedOpening(cursor: Cursor): Opening {
  cursor.expect('<header><release>');
  const layout = knownLayout(cursor, Number(cursor.text(3)), true);
  cursor.expect('</release><byteorder>');
  cursor.littleEndian = !cursor.accept('MSF');
  if (cursor.littleEndian) cursor.expect('LSF');
  cursor.expect('</byteorder>');
  const count = section(cursor, layout, 'K', () => cursor.unsigned(layout.variableCount));
  const rows = section(cursor, layout, 'N', () => cursor.unsigned(layout.rowCount));
  const label = section(cursor, layout, 'label', () => cursor.text(cursor.unsigned(layout.labelLength)));
  section(cursor, layout, 'timestamp', () => cursor.skip(cursor.unsigned(1)));
  cursor.expect('</header>');
  // The sections are read in order, so the map of their positions is not needed. Some writers get it wrong.
  section(cursor, layout, 'map', () => cursor.skip(14 * 8));
  return { layout, count, rows, label };
}

function plainOpening(cursor: Cursor): Opening {
  const [release, byteOrder, fileType] = cursor.bytes;
  if (!(release >= 102 && release <= 115 && byteOrder <= 2 && fileType === 1)) {
    wrongKind(cursor.file, 'dta', cursor.bytes);
  }
  const layout = knownLayout(cursor, release, false);
  cursor.littleEndian = byteOrder !== 1;
  cursor.skip(4);
  const opening = { layout, count: cursor.unsigned(2), rows: cursor.unsigned(4), label: cursor.text(layout.label) };
  cursor.skip(18);
  return opening;
}

function readCharacteristics(cursor: Cursor, layout: Layout): Header['characteristics'] {
  const found: Header['characteristics'] = new Map();
  while (layout.tagged ? cursor.accept('<ch>') : cursor.unsigned(1) !== 0) {
    const length = cursor.unsigned(4) - 2 * layout.name;
    if (length < 0) cursor.damaged('a characteristic is shorter than its name');
    const owner = cursor.text(layout.name);
    found.set(owner, (found.get(owner) ?? new Map()).set(cursor.text(layout.name), cursor.text(length)));
    if (layout.tagged) cursor.expect('</ch>');
  }
  if (!layout.tagged) cursor.skip(4);
  return found;
}
