import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Context } from '../../commands/context.js';
import { isFolder, resolvePath } from '../../commands/files/folders.js';
import type { Candidate } from '../protocol.js';

/** The files that a command most likely wants. The others are offered only when none of these fits. */
const WANTED: readonly (readonly [command: RegExp, extensions: readonly string[]])[] = [
  [/^(use|save|append|merge)\b/, ['.dta']],
  [/^(do|run)$/, ['.do']],
  [/ delimited$/, ['.csv', '.tsv', '.txt']],
  [/ excel$/, ['.xlsx', '.xls']],
  [/ parquet$/, ['.parquet']],
  [/^cd$/, []],
];

function listFolder(folder: string): { name: string; folder: boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).map((each) => ({
      name: each.name,
      folder: each.isSymbolicLink() ? isFolder(join(folder, each.name)) : each.isDirectory(),
    }));
  } catch {
    return [];
  }
}

/** The files and folders that a half-typed path could be, in quotes if any needs them. */
export function pathCandidates(typed: string, command: string, context: Context): Candidate[] {
  const [, opened, folder = '', begun] = /^("?)(.*[\\/])?(.*)$/s.exec(typed) as RegExpExecArray;
  const fitting = listFolder(resolvePath(folder, context))
    .filter(
      ({ name }) => name.startsWith(begun) && (begun !== '' || !name.startsWith('.')) && !/[\p{Cc}"`$]/u.test(name),
    )
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const extensions = WANTED.find(([names]) => names.test(command))?.[1];
  const wanted = fitting.filter((each) => each.folder || extensions?.includes(extname(each.name).toLowerCase()));
  const offered = extensions && wanted.length > 0 ? wanted : fitting;
  const quote = opened || (offered.some(({ name }) => /[\s,()[\];]/.test(name)) ? '"' : '');
  return offered.map(({ name, folder: deeper }) => ({
    text: quote + folder + name + (deeper ? '/' : quote),
    label: deeper ? `${name}/` : name,
  }));
}
