import { inflateRawSync } from 'node:zlib';
import type { ParsingOptions, WorkBook } from '@e965/xlsx';
import { ArchlabError, fail, RC } from '../../../errors.js';
import { fileKind, wrongKind } from '../signature.js';

/** A workbook is parsed whole, in about ten times this much memory, so its limit is below that of other files. */
const MOST_WORKBOOK_BYTES = 300_000_000;

export async function readWorkbook(bytes: Buffer, file: string, options: ParsingOptions = {}): Promise<WorkBook> {
  const kind = fileKind(bytes);
  // Web sites often send an HTML or XML table under the name .xls.
  const markup =
    (kind === 'html' || kind === 'text') && /<(\w+:)?(table|workbook)\b/i.test(bytes.toString('latin1', 0, 1 << 16));
  if (kind !== 'excel' && kind !== 'zip' && !markup) wrongKind(file, 'excel', bytes);
  const { read } = await import('@e965/xlsx');
  try {
    if (bytes.length > MOST_WORKBOOK_BYTES) refuseSize(file);
    if (bytes.toString('latin1', 0, 2) === 'PK') checkUnpackedSize(bytes, file);
    return read(bytes, {
      type: 'buffer',
      dense: true,
      raw: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      ...options,
    });
  } catch (error) {
    if (error instanceof ArchlabError) throw error;
    if (kind === 'zip') wrongKind(file, 'excel', bytes);
    const { message } = error as Error;
    if (/password|encrypt/i.test(message))
      fail(RC.badFile, `file ${file} is protected by a password`, 'Save a copy without one.');
    return fail(RC.badFile, `file ${file} is damaged, or is not a workbook (${message})`);
  }
}

function refuseSize(file: string): never {
  return fail(RC.limit, `file ${file} unpacks to more than ${MOST_WORKBOOK_BYTES} bytes`, 'Save it as CSV or Parquet.');
}

/** Adds up the sizes that the zip's directory states, and then unpacks each part within its stated size. */
function checkUnpackedSize(zip: Buffer, file: string): void {
  const end = zip.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0) throw new Error('its zip directory is absent');
  const parts: { stated: number; deflated: boolean; header: number }[] = [];
  for (let left = zip.readUInt16LE(end + 8), at = zip.readUInt32LE(end + 16); left > 0; left--) {
    parts.push({
      deflated: zip.readUInt16LE(at + 10) === 8,
      stated: zip.readUInt32LE(at + 24),
      header: zip.readUInt32LE(at + 42),
    });
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  // All ones says that the size is in a zip64 record. Such a part gets what is left of the limit.
  const isStated = (size: number): boolean => size !== 0xffff_ffff;
  let spare = parts.reduce((left, { stated }) => left - (isStated(stated) ? stated : 0), MOST_WORKBOOK_BYTES);
  for (const { stated, deflated, header } of parts) {
    if (spare <= 0) refuseSize(file);
    if (!deflated) continue;
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    try {
      const { length } = inflateRawSync(zip.subarray(start), {
        maxOutputLength: isStated(stated) ? stated || 1 : spare,
      });
      if (!isStated(stated)) spare -= length;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
      if (!isStated(stated)) refuseSize(file);
      throw new Error('a part is larger than its zip directory says');
    }
  }
}

/** Excel ignores case in the names of sheets. */
export function findSheet({ SheetNames }: WorkBook, name: string): string | undefined {
  return SheetNames.find((each) => each.trim().toLowerCase() === name.trim().toLowerCase());
}

export function sheetList({ SheetNames }: WorkBook): string {
  return SheetNames.map((name) => `"${name}"`).join(', ');
}
