import { fail, RC } from '../../errors.js';

const KINDS = {
  dta: { name: 'a Stata data file', hint: 'Read it with use.' },
  excel: { name: 'an Excel workbook', hint: 'Read it with import excel.' },
  parquet: { name: 'a Parquet file', hint: 'Read it with import parquet.' },
  text: { name: 'plain text', hint: 'If it holds a table, read it with import delimited.' },
  html: { name: 'a web page', hint: 'Download the data file itself, not the page that shows it.' },
  zip: { name: 'a zip archive', hint: 'Unpack it first.' },
  gzip: { name: 'a gzip archive', hint: 'Unpack it first.' },
  empty: { name: 'empty', hint: undefined },
  binary: { name: 'in some other format', hint: undefined },
} as const;

export type FileKind = keyof typeof KINDS;

/** What a file's first bytes say that it is, whatever its name. */
export function fileKind(bytes: Uint8Array): FileKind {
  const start = Buffer.from(bytes.subarray(0, 4096)).toString('latin1');
  if (start === '') return 'empty';
  if (start.startsWith('<stata_dta>') || (/^[f-s]/.test(start) && bytes[1] <= 2 && bytes[2] === 1)) return 'dta';
  if (start.startsWith('\xd0\xcf\x11\xe0')) return 'excel';
  if (start.startsWith('PK\x03\x04'))
    return /\[Content_Types]|_rels\/|xl\/|docProps\/|opendocument/.test(start) ? 'excel' : 'zip';
  if (start.startsWith('PAR1\x15')) return 'parquet';
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (/^(\xef\xbb\xbf)?\s*<(!doctype html|html)/i.test(start)) return 'html';
  // Zeros alone prove nothing, since UTF-16 is full of them.
  const controls = bytes.subarray(0, 4096).filter((byte) => byte > 0 && byte < 9).length;
  return controls > start.length / 100 && !/^(\xff\xfe|\xfe\xff)/.test(start) ? 'binary' : 'text';
}

/** Refuses a file that was given to the wrong reader, and names the right one. */
export function wrongKind(file: string, wanted: FileKind, bytes: Uint8Array): never {
  const kind = fileKind(bytes);
  if (kind === wanted) fail(RC.badFile, `file ${file} is damaged`);
  return fail(RC.badFile, `file ${file} is not ${KINDS[wanted].name}: it is ${KINDS[kind].name}`, KINDS[kind].hint);
}
