import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { decompress } from 'fzstd';
import type { Compressors, FileMetaData, SchemaElement } from 'hyparquet';
import { ArchlabError, fail, RC } from '../../../errors.js';
import { checkInterrupt } from '../../../interrupt.js';
import { checkLimit } from '../../../limits.js';
import { MISSING } from '../../../numeric/missing.js';
import { Dataset } from '../../dataset.js';
import { dayOf, MILLISECONDS_A_DAY } from '../../time/civil.js';
import { numericVariable, stringVariable, type Variable } from '../../variable.js';
import { clockVariable } from '../clock-variable.js';
import type { Loaded } from '../loaded.js';
import { type LetterCase, variableNames } from '../names.js';
import { fileKind, wrongKind } from '../signature.js';
import { importedType } from '../table/column.js';

export interface ParquetOptions {
  /** Picks from the names that the columns will have. */
  readonly choose?: (names: readonly string[]) => readonly string[];
  readonly letterCase?: LetterCase;
}

const CLOCK_OF_1970 = dayOf(1970, 1, 1) * MILLISECONDS_A_DAY;

/** Snappy is built into the reader. No page may unpack to more than it claims. */
const COMPRESSORS: Compressors = {
  GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length || 1 }),
  BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length || 1 }),
  ZSTD(input, length) {
    checkLimit('fileBytes', length);
    return decompress(input, new Uint8Array(length));
  },
};

export async function readParquet(bytes: Buffer, file: string, options: ParquetOptions = {}): Promise<Loaded> {
  if (fileKind(bytes) !== 'parquet' && bytes.toString('latin1', 0, 4) !== 'PAR1') wrongKind(file, 'parquet', bytes);
  try {
    return await readColumns(new Uint8Array(bytes).buffer, options);
  } catch (error) {
    if (error instanceof ArchlabError) throw error;
    return fail(RC.badFile, `file ${file} could not be read as Parquet (${(error as Error).message})`);
  }
}

async function readColumns(file: ArrayBuffer, { choose, letterCase = 'preserve' }: ParquetOptions): Promise<Loaded> {
  const { parquetMetadata, parquetRead, parquetSchema } = await import('hyparquet');
  const metadata = parquetMetadata(file);
  const notes: string[] = [];
  const elements = parquetSchema(metadata).children.flatMap(({ element, children }) => {
    if (children.length === 0 && element.repetition_type !== 'REPEATED') return [element];
    notes.push(`left out ${element.name}, which holds lists or records`);
    return [];
  });
  const names = variableNames(
    elements.map(({ name }) => name),
    letterCase,
    (column) => `v${column + 1}`,
  );
  const chosen = choose?.(names) ?? names;
  const rows = Number(metadata.num_rows);
  Dataset.checkSize(rows, chosen.length);
  checkLimit('fileBytes', unpackedBytes(metadata));

  const variables: Variable[] = [];
  for (const name of chosen) {
    checkInterrupt();
    const element = elements[names.indexOf(name)];
    const pieces: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
    await parquetRead({
      file,
      metadata,
      columns: [element.name],
      compressors: COMPRESSORS,
      onChunk: (piece) => pieces.push(piece),
    });
    const found = pieces.reduce((sum, { columnData }) => sum + columnData.length, 0);
    if (found !== rows) throw new Error(`${element.name} has ${found} of its ${rows} rows`);
    const cells = pieces.sort((a, b) => a.rowStart - b.rowStart).map(({ columnData }) => columnData);
    variables.push(toVariable(name, element, cells, rows, notes));
  }
  return { data: Dataset.of(variables, { changed: true }, rows), notes };
}

function unpackedBytes({ row_groups }: FileMetaData): number {
  const chunks = row_groups.flatMap(({ columns }) => columns);
  return chunks.reduce((sum, { meta_data }) => sum + Number(meta_data?.total_uncompressed_size ?? 0), 0);
}

function toVariable(
  name: string,
  element: SchemaElement,
  pieces: readonly ArrayLike<unknown>[],
  rows: number,
  notes: string[],
): Variable {
  const { type, converted_type: converted, logical_type: logical } = element;
  const label = element.name === name ? '' : element.name.slice(0, 80);
  const binary = type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY';
  if (binary && converted !== 'DECIMAL' && logical?.type !== 'FLOAT16') {
    return stringVariable(
      name,
      pieces.flatMap((piece) => Array.from(piece, cellText)),
      { label },
    );
  }
  const values = new Float64Array(rows);
  let row = 0;
  let dated = false;
  let rounded = false;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at++) {
      const cell = piece[at];
      if (cell instanceof Date) dated = true;
      if (typeof cell === 'bigint' && BigInt(Number(cell)) !== cell) rounded = true;
      values[row++] =
        cell === null || cell === undefined ? MISSING : Number(cell) + (cell instanceof Date ? CLOCK_OF_1970 : 0);
    }
  }
  if (rounded) notes.push(`${name} has integers of more than 15 digits, which were rounded`);
  if (dated && logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC) notes.push(`${name} is in UTC`);
  if (dated) return clockVariable(name, values, label);
  const stored = type === 'FLOAT' ? 'float' : type === 'DOUBLE' ? 'double' : importedType(values, 'double');
  return numericVariable(name, stored, values, { label });
}

function cellText(cell: unknown): string {
  if (cell instanceof Uint8Array) return Buffer.from(cell).toString('hex');
  return typeof cell === 'string' ? cell : cell === null || cell === undefined ? '' : JSON.stringify(cell);
}
