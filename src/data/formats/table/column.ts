import { isMissing, MISSING } from '../../../numeric/missing.js';
import { type NumericType, smallestIntegerType } from '../../variable.js';
import { type Mark, missingFor, Numeral } from './numeral.js';
import type { Row } from './rows.js';

/** A cell that a message can point at. */
export interface Example {
  readonly line: number;
  readonly text: string;
}

const numeral = new Numeral();
const TEXT_BATCH = 256;
const MARK_CODES = { '.': 1, ',': 2 };

/** Gathers one column. It holds numbers until a cell proves it to be text, so no numeric cell is kept as a string. */
export class Column {
  length = 0;
  numbers = 0;
  values = new Float64Array(0);
  /** Present once the column is known to be text. */
  texts: string[] | undefined;
  /** Whether cells were read as numbers before that was known, so that they must be read again. */
  mustReread = false;
  /** The first cell that is neither a number nor missing. */
  firstText: Example | undefined;
  /** The first number that can only be read with a decimal point, or only with a decimal comma. */
  point: Example | undefined;
  comma: Example | undefined;
  /** The first number, such as 1.234 or 1,234, whose mark may separate thousands. */
  readonly unsure: Partial<Record<Mark, Example>> = {};
  readonly features = new Set<string>();
  readonly missingWords = new Set<string>();
  /** How many cells of text became missing in a column that was declared numeric. */
  forced = 0;
  private unsureMarks: Uint8Array | undefined;

  constructor(
    readonly index: number,
    private readonly capacity: number,
    readonly declared: 'string' | 'numeric' | undefined,
  ) {
    if (declared === 'string') this.restartAsText();
  }

  get isEmpty(): boolean {
    return this.texts ? this.texts.every((text) => text === '') : this.numbers === 0 && this.missingWords.size === 0;
  }

  add(row: Row): void {
    if (this.texts) {
      if (!this.mustReread) this.addText(this.texts, row.text(this.index));
    } else if (row.number(this.index, numeral)) this.addNumber(row);
    else this.addOther(row);
  }

  /** Forgets the cells, to gather them again as text. */
  restartAsText(): string[] {
    this.texts = new Array(this.capacity).fill('');
    this.length = 0;
    this.mustReread = false;
    this.values = new Float64Array(0);
    return this.texts;
  }

  private push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(Math.max(this.capacity, 2 * this.length, 1));
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  private example(row: Row): Example {
    return { line: row.line, text: row.text(this.index) };
  }

  private addNumber(row: Row): void {
    const { value, mark, ambiguous, feature } = numeral;
    this.push(value);
    this.numbers++;
    if (feature) this.features.add(feature);
    if (mark && ambiguous) {
      this.unsure[mark] ??= this.example(row);
      if (this.unsureMarks?.length !== this.values.length) {
        const larger = new Uint8Array(this.values.length);
        larger.set(this.unsureMarks ?? []);
        this.unsureMarks = larger;
      }
      this.unsureMarks[this.length - 1] = MARK_CODES[mark];
    } else if (mark === '.') this.point ??= this.example(row);
    else if (mark === ',') this.comma ??= this.example(row);
  }

  private addOther(row: Row): void {
    const text = row.text(this.index);
    const word = text.trim();
    const missing = missingFor(word);
    if (missing === undefined) this.firstText ??= this.example(row);
    else if (word !== '') this.missingWords.add(word);
    if (missing !== undefined || this.declared === 'numeric') {
      if (missing === undefined) this.forced++;
      this.push(missing ?? MISSING);
      return;
    }
    const { length, isEmpty } = this;
    const texts = this.restartAsText();
    this.mustReread = !isEmpty;
    while (this.length < length) this.addText(texts, '');
    this.addText(texts, text);
  }

  private addText(texts: string[], text: string): void {
    const previous = texts[Math.max(this.length - 1, 0)];
    texts[this.length++] = text === previous ? previous : text;
    // V8 keeps a slice of 13 or more characters as a view, which would hold the whole file in memory.
    if (this.length % TEXT_BATCH === 0 && text.length > 12) {
      const start = this.length - TEXT_BATCH;
      const copies: string[] = JSON.parse(JSON.stringify(texts.slice(start, this.length)));
      for (let at = 0; at < TEXT_BATCH; at++) texts[start + at] = copies[at];
    }
  }

  /** The text of a column that has any. */
  finishText(): string[] | undefined {
    if (this.texts) this.texts.length = this.length;
    return this.texts;
  }

  /** The numbers, once the decimal mark is known: where the other mark was in doubt, it separated thousands. */
  finish(decimal: Mark): Float64Array {
    const values = this.values.subarray(0, this.length);
    const separator = decimal === '.' ? ',' : '.';
    if (!this.unsure[separator] || !this.unsureMarks) return values;
    this.features.add('thousands separators');
    for (let row = 0; row < values.length; row++) {
      if (this.unsureMarks[row] === MARK_CODES[separator]) values[row] = Math.round(values[row] * 1000);
    }
    return values;
  }
}

/** Whole numbers get the smallest type that holds them. Others get `real`, unless a float would spoil them. */
export function importedType(values: Float64Array, real: 'float' | 'double'): NumericType {
  const integer = smallestIntegerType(values);
  if (integer || real === 'double') return integer ?? 'double';
  let whole = true;
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row]);
    if (isMissing(size) || size === 0) continue;
    if (size > 1.7e38 || size < 1.2e-38) return 'double';
    if (size % 1 !== 0) whole = false;
  }
  return whole ? 'double' : 'float';
}
