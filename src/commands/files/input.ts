import { basename, extname } from 'node:path';
import type { Dataset } from '../../data/dataset.js';
import { type Chunks, fileChunks, memoryChunks, readBytes } from '../../data/formats/disk.js';
import { fail, isRecoverable, RC } from '../../errors.js';
import { unquote } from '../../language/scan.js';
import type { OptionSyntax } from '../../language/syntax.js';
import { note } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';

/** A file to read, on disk or already downloaded. */
export interface Input {
  /** Its full path or its URL. */
  readonly path: string;
  bytes(): Buffer;
  readonly chunks: Chunks;
}

export const CLEAR: OptionSyntax = { help: 'drop the data in memory even if they are not saved' };

export function isUrl(name: string): boolean {
  return /^https?:\/\//i.test(name);
}

/** The file that a command names, after `using` or on its own. */
export function fileNamed(args: Arguments): string {
  return (args.using ?? unquote(args.main.trim())) || fail(RC.required, `${args.command} needs a file name`);
}

/** Finds a file by name or URL, adding `extension` if it has none. */
export async function openInput(name: string, extension: string, context: Context): Promise<Input> {
  if (!isUrl(name)) {
    const path = context.inputPath(name, extension);
    return { path, bytes: () => readBytes(path), chunks: fileChunks(path) };
  }
  const url = name.includes('?') || extname(name) ? name : name + extension;
  const { download } = await import('./download.js');
  try {
    const bytes = await download(url);
    return { path: url, bytes: () => bytes, chunks: memoryChunks(bytes) };
  } catch (error) {
    if (!(context.portable && isRecoverable(error))) throw error;
    context.print(note(`${error.message}; looking for a local copy`));
    return openInput(basename(url.replace(/\?.*/, '')), extension, context);
  }
}

/** Refuses to go on if that would drop unsaved data. */
export function checkMayClear({ variables, details }: Dataset, clear: boolean): void {
  if (clear || !details.changed || variables.length === 0) return;
  fail(RC.dataWouldBeLost, 'no; data in memory would be lost', 'Save them first, or add the option clear.');
}
