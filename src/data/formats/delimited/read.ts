import { fail, RC } from '../../../errors.js';
import type { Chunks } from '../disk.js';
import { decodeChunks, detectEncoding } from '../encoding.js';
import type { Loaded } from '../loaded.js';
import { type LetterCase, variableNames } from '../names.js';
import { fileKind, wrongKind } from '../signature.js';
import type { MarkRules } from '../table/decimal-mark.js';
import { type ColumnPlan, skippedNote } from '../table/gather.js';
import { findTableStart, type TableStart } from '../table/header.js';
import type { Mark } from '../table/numeral.js';
import { readTable } from '../table/read.js';
import { type RowSource, sampleRows, TextRow } from '../table/rows.js';
import { detectDelimiter } from './detect.js';
import { type Dialect, delimitedRows } from './split.js';

/** Whatever is not given is worked out from the file. Lines and columns count from 1. */
export interface DelimitedOptions extends Partial<Dialect> {
  readonly encoding?: string;
  /** The line that holds the names, or 0 if none does. */
  readonly namesLine?: number;
  /** Names for the columns, in place of the file's own. */
  readonly names?: readonly string[];
  readonly letterCase?: LetterCase;
  readonly lines?: readonly [first: number, last: number];
  readonly columns?: readonly [first: number, last: number];
  readonly declared?: ColumnPlan['declared'];
  readonly real?: 'float' | 'double';
  readonly decimalMark?: Mark;
  readonly keepBlankRows?: boolean;
}

const DELIMITER_NAMES: Readonly<Record<string, string>> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'bars',
  ' ': 'spaces',
};

export function readDelimited(chunks: Chunks, file: string, options: DelimitedOptions = {}): Loaded {
  const notes: string[] = [];
  const capacity = countLines(chunks, file);
  const encoding = detectEncoding(chunks, options.encoding, notes);
  const { source, delimiter } = openRows(() => decodeChunks(chunks, encoding), options, notes);
  const { header, above, between, typed } = locateTable(source, options, file);
  notes.push(
    skippedNote(above, header ? 'above the header' : 'above the data'),
    skippedNote(between, 'under the header'),
  );
  if (!header && options.namesLine === undefined && !options.names) {
    notes.push('no line of names was found; if there is one, give its number in varnames()');
  }

  const [firstLine, lastLine] = options.lines ?? [1, Infinity];
  const before = between.at(-1) ?? header ?? above.at(-1);
  const body = {
    source,
    header,
    firstLine: Math.max(firstLine, (before?.line ?? 0) + 1),
    lastLine,
    typed: Number.isFinite(lastLine) || options.namesLine === 0 ? undefined : typed,
    keepBlankRows: options.keepBlankRows ?? false,
    // Under a title, Stata may find no names at all, and then the header is an observation too.
    skippedAbove: options.lines ? 0 : above.length + Number(Boolean(header) && above.length > 0) + between.length,
  };
  const [firstColumn, lastColumn] = options.columns ?? [1, Infinity];
  const plan: ColumnPlan = {
    capacity: Math.max(0, Math.min(capacity, lastLine) - body.firstLine + 1),
    range: [firstColumn - 1, lastColumn],
    width: options.columns ? undefined : header?.count,
    declared: options.declared ?? (() => undefined),
  };
  const table = readTable(body, plan, {
    real: options.real ?? 'float',
    marks: markRules(delimiter, options.decimalMark),
    describe: (columns) => describeColumns(columns, header, options),
  });
  return { data: table.data, notes: [...notes.filter(Boolean), ...table.notes] };
}

/** Knowing the size lets each column be allocated once. */
function countLines(chunks: Chunks, file: string): number {
  const counts = [0, 0];
  let bytes = 0;
  for (const chunk of chunks()) {
    if (bytes === 0 && fileKind(chunk) !== 'text') wrongKind(file, 'text', chunk);
    bytes += chunk.length;
    for (const [which, code] of [10, 13].entries()) {
      for (let at = chunk.indexOf(code); at >= 0; at = chunk.indexOf(code, at + 1)) counts[which]++;
    }
  }
  return Math.max(...counts) + 1;
}

function openRows(
  pieces: () => Iterable<string>,
  options: DelimitedOptions,
  notes: string[],
): { source: RowSource; delimiter: string | undefined } {
  const [opening] = pieces();
  // Excel reads, and some programs write, a first line such as `sep=;`.
  const announced = /^"?sep=(.)"?(?=[\r\n])/i.exec(opening)?.[1];
  const { delimiters, collapse } = options.delimiters
    ? { delimiters: options.delimiters, collapse: options.collapse }
    : announced
      ? { delimiters: [announced], collapse: false }
      : detectDelimiter(pieces, opening, options.ignoreQuotes);
  const [delimiter] = delimiters;
  if (!options.delimiters && DELIMITER_NAMES[delimiter])
    notes.push(`fields are separated by ${DELIMITER_NAMES[delimiter]}`);
  const rows = delimitedRows(pieces, { ...options, delimiters, collapse });
  return { delimiter, source: announced ? (visit) => rows((row) => row.line === 1 || visit(row)) : rows };
}

function locateTable(source: RowSource, { namesLine, lines }: DelimitedOptions, file: string): TableStart {
  const sample = sampleRows(namesLine ? (visit) => source((row) => row.line < namesLine || visit(row)) : source);
  if (namesLine && sample[0]?.line !== namesLine) fail(RC.badData, `line ${namesLine} of ${file} holds no names`);
  if (sample.length === 0) fail(RC.badData, `file ${file} is empty`);
  const found = tickerHeader(sample) ?? findTableStart(sample);
  const header = namesLine === undefined ? found.header : namesLine ? sample[0] : undefined;
  // The user who counts lines has said where the data start.
  const between = namesLine !== undefined || lines ? [] : found.between;
  const above = namesLine !== undefined || (lines && !header) ? [] : found.above;
  const data = sample.slice(sample.indexOf(header ?? sample[0]) + 1 + between.length);
  return { header: header && completed(header, between, data), above, between, typed: found.typed };
}

/** For several tickers, yfinance writes the rows `Price,Close,Close`, `Ticker,A,B` and `Date,,`. Both parts make a name. */
function tickerHeader(sample: readonly TextRow[]): TableStart | undefined {
  const [fields, tickers, index] = sample;
  const kinds = [fields, tickers].map((row) => row?.text(0)).sort();
  if (kinds.join() !== 'Price,Ticker' || !index?.cells.slice(1).every((cell) => cell === '')) return undefined;
  if (new Set(fields.cells).size === fields.count) return undefined;
  const names = fields.cells.map((field, at) => `${field}_${tickers.text(at)}`);
  const { typed } = findTableStart(sample);
  return { header: new TextRow(fields.line, names), above: [], between: [tickers, index], typed };
}

/** Mends the headers that R's write.table and yfinance write, which leave the first column without its name. */
function completed(header: TextRow, between: readonly TextRow[], data: readonly TextRow[]): TextRow {
  const numbered =
    data.length > 1 &&
    data.every(
      (row, at) => row.count === header.count + 1 && row.text(header.count) !== '' && row.text(0) === `${at + 1}`,
    );
  if (numbered && !/^(t|n|id|obs|time|index|period)$/i.test(header.text(0)))
    return new TextRow(header.line, ['', ...header.cells]);
  const indexName = between.find(({ cells }) => /^date(time)?$/i.test(cells.join('')))?.text(0);
  return indexName ? new TextRow(header.line, [indexName, ...header.cells.slice(1)]) : header;
}

/** Semicolons are the mark of a locale with decimal commas, so with them nothing can be assumed. */
function markRules(delimiter: string | undefined, declared: Mark | undefined): MarkRules {
  const usual: MarkRules['usual'] = delimiter === ';' ? {} : delimiter === ',' ? { '.': '.', ',': '.' } : { '.': '.' };
  return { declared, usual, hint: 'Say which with decimalseparator(".") or decimalseparator(",").' };
}

function describeColumns(
  columns: readonly number[],
  header: TextRow | undefined,
  { names: given, letterCase = 'lower' }: DelimitedOptions,
): { name: string; label: string }[] {
  if (given && given.length !== columns.length) {
    const code = given.length < columns.length ? RC.tooFewVariables : RC.tooManyVariables;
    fail(code, `${given.length} names were given for ${columns.length} columns`);
  }
  const headings = columns.map((column) => header?.text(column).trim().replace(/\s+/g, ' ') ?? '');
  const names = given ?? variableNames(headings, letterCase, (at) => `v${columns[at] + 1}`);
  return names.map((name, at) => ({ name, label: headings[at] === name ? '' : headings[at].slice(0, 80) }));
}
