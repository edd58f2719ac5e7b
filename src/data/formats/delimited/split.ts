import { fail, RC } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { Numeral } from '../table/numeral.js';
import type { Row, RowSource } from '../table/rows.js';

export interface Dialect {
  /** Any of these ends a field. With none, each line is one field. */
  readonly delimiters: readonly string[];
  /** Takes a run of delimiters as one, and ignores any at the ends of a line. */
  readonly collapse?: boolean;
  /** Treats double quotes as ordinary characters. */
  readonly ignoreQuotes?: boolean;
  /** Removes every double quote from the text, or keeps even those around a field. */
  readonly stripQuotes?: 'all' | 'none';
}

const [LINE_FEED, RETURN, SPACE, QUOTE, EQUALS] = [10, 13, 32, 34, 61];
const NEEDS_MORE = -1;

/** Something that ends a field, and where it first occurs at or after `from`. */
interface Stop {
  readonly text: string;
  from: number;
  at: number;
}

/**
 * Splits text into rows. A CSV library would not take Stata's sets and runs of delimiters, mixed line ends or stray
 * quotes. Fields are positions in the text, so that a number is read without a string being made for it.
 */
class Splitter implements Row {
  line = 0;
  count = 0;
  private source = '';
  private nextLine = 1;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly quoted: boolean[] = [];
  private readonly stops: Stop[];
  private readonly spaceDelimits: boolean;

  constructor(private readonly dialect: Dialect) {
    this.stops = ['\n', '\r', ...dialect.delimiters].map((text) => ({ text, from: 0, at: -1 }));
    this.spaceDelimits = dialect.delimiters.some((each) => each.startsWith(' '));
  }

  /** Takes the next piece of text. */
  load(source: string): void {
    this.source = source;
    for (const stop of this.stops) stop.at = -1;
  }

  isBlank(): boolean {
    // A lone pair of quotes is how one-column files spell a missing value.
    if (this.count === 1 && this.quoted[0]) return false;
    for (let column = 0; column < this.count; column++) {
      const first = this.source.charCodeAt(this.starts[column]);
      if (this.starts[column] === this.ends[column]) continue;
      if ((first > SPACE && first < 127) || this.text(column).trim() !== '') return false;
    }
    return true;
  }

  text(column: number): string {
    if (column >= this.count) return '';
    const { stripQuotes } = this.dialect;
    const raw = this.source.slice(this.starts[column], this.ends[column]);
    if (this.quoted[column] && stripQuotes === 'none') return `"${raw}"`;
    const text = this.quoted[column] ? raw.replaceAll('""', '"').replaceAll('\r\n', '\n') : raw.trim();
    return stripQuotes === 'all' ? text.replaceAll('"', '') : text;
  }

  number(column: number, numeral: Numeral): boolean {
    return column >= 0 && column < this.count && numeral.read(this.source, this.starts[column], this.ends[column]);
  }

  /** Splits the row at `from` and returns where the next starts. `last` says that no more text will come. */
  split(from: number, last: boolean): number {
    const { source } = this;
    const { collapse, ignoreQuotes } = this.dialect;
    let at = from;
    let lines = 1;
    this.count = 0;
    for (;;) {
      let open = at;
      while (source.charCodeAt(open) === SPACE && !this.spaceDelimits) open++;
      // ="007" is how some programs stop Excel from dropping zeros.
      if (source.charCodeAt(open) === EQUALS) open++;
      const close = source.charCodeAt(open) === QUOTE && !ignoreQuotes ? this.closingQuote(open, last) : 0;
      if (close === NEEDS_MORE) return NEEDS_MORE;
      const end = this.fieldEnd(close || at);
      if (close) {
        for (let inside = open; inside < close; inside++) if (source.charCodeAt(inside) === LINE_FEED) lines++;
        this.record(open + 1, close, true);
      } else if (end > at || !collapse) this.record(at, end, false);
      if (end >= source.length - 1 && !last) return NEEDS_MORE;
      const code = end < source.length ? source.charCodeAt(end) : LINE_FEED;
      if (code === LINE_FEED || code === RETURN) {
        this.line = this.nextLine;
        this.nextLine += lines;
        return end + (code === RETURN && source.charCodeAt(end + 1) === LINE_FEED ? 2 : 1);
      }
      at = end + this.dialect.delimiters[0].length;
    }
  }

  private record(start: number, end: number, quoted: boolean): void {
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.quoted[this.count++] = quoted;
  }

  private fieldEnd(from: number): number {
    const { source, stops } = this;
    let end = source.length;
    for (let index = 0; index < stops.length; index++) {
      const stop = stops[index];
      if (from > stop.at || from < stop.from) {
        const found = source.indexOf(stop.text, from);
        stop.from = from;
        stop.at = found < 0 ? source.length : found;
      }
      if (stop.at < end) end = stop.at;
    }
    return end;
  }

  /** Where the quotes that open at `open` close, or 0 if they do not wrap the whole field, as in `"5" nails`. */
  private closingQuote(open: number, last: boolean): number {
    const { source } = this;
    let close = source.indexOf('"', open + 1);
    while (close >= 0 && source.charCodeAt(close + 1) === QUOTE) close = source.indexOf('"', close + 2);
    if (close < 0 && last) {
      const hint = 'Correct the file, or add bindquotes(nobind) to treat quotes as ordinary text.';
      fail(RC.badData, `a double quote on line ${this.nextLine} is never closed`, hint);
    }
    if (close < 0) return NEEDS_MORE;
    const end = this.fieldEnd(close);
    return end === close + 1 || source.slice(close + 1, end).trim() === '' ? close : 0;
  }
}

/** The rows of a text that comes in pieces. Lines may end in LF, CRLF or CR, and quotes may span them. */
export function delimitedRows(pieces: () => Iterable<string>, dialect: Dialect): RowSource {
  return (visit) => {
    const row = new Splitter(dialect);
    let rest = '';
    const splitAll = (text: string, last: boolean): boolean => {
      row.load(text);
      let at = 0;
      while (at < text.length) {
        const next = row.split(at, last);
        if (next === NEEDS_MORE) break;
        if (!visit(row)) return false;
        at = next;
      }
      rest = text.slice(at);
      return true;
    };
    for (const piece of pieces()) {
      // Joining makes a flat string, which is quicker to index than the pair that + makes.
      if (!splitAll([rest, piece].join(''), false)) return;
      if (rest.length > LIMITS.textLength.most) {
        const cause = `the row after line ${row.line} has more than ${LIMITS.textLength.most} characters`;
        fail(RC.limit, cause, 'A double quote in it may never be closed; bindquotes(nobind) ignores quotes.');
      }
    }
    // DOS programs end a file with Ctrl-Z.
    splitAll(rest.endsWith('\x1a') ? rest.slice(0, -1) : rest, true);
  };
}
