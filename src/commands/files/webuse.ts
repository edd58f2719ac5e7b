import { createHash } from 'node:crypto';
import { mkdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onDisk, readBytes, writeAtomically } from '../../data/formats/disk.js';
import { readDta } from '../../data/formats/dta/read.js';
import type { Loaded } from '../../data/formats/loaded.js';
import { ArchlabError, fail, isRecoverable, RC } from '../../errors.js';
import { unquote } from '../../language/scan.js';
import { note, text } from '../../output/blocks.js';
import { userPath } from '../../paths.js';
import type { Command, Outcome } from '../command.js';
import type { Context, Slot } from '../context.js';
import { download } from './download.js';
import { isFolder, resolvePath } from './folders.js';
import { CLEAR, checkMayClear, fileNamed, isUrl } from './input.js';
import { announced, loadDta } from './load.js';
import { adopt } from './use.js';

const PREFIX: Slot<string> = { initial: 'https://www.stata-press.com/data/r18', lasting: true };
const FRESH_MILLISECONDS = 24 * 60 * 60 * 1000;
const EXAMPLES = ['sysuse dem2gbp', 'save returns', 'webuse set .', 'webuse query', 'webuse returns, clear'];

export const webuse: Command = {
  syntax: {
    main: { kind: 'text', label: 'name', min: 1, completes: 'nothing' },
    options: { clear: CLEAR, refresh: { help: 'download the file even if there is a recent copy' } },
  },
  help: {
    summary: "Load one of Stata Press's example data sets",
    details: [
      'Downloads NAME.dta and keeps a copy in your archlab folder. The copy is used for a day, and after that whenever the server cannot be reached. webuse set points it at another URL or at a folder.',
    ],
    examples: EXAMPLES,
    seeAlso: ['webuse set', 'sysuse', 'use'],
  },
  async run(args, context) {
    checkMayClear(context.data, args.options.has('clear'));
    const prefix = context.read(PREFIX);
    const file = `${fileNamed(args).replace(/\.dta$/, '')}.dta`;
    const data = isUrl(prefix)
      ? await throughCache(`${prefix}/${file}`, args.options.has('refresh'), context).then((loaded) =>
          announced(loaded, context),
        )
      : await loadDta(join(prefix, file), context);
    adopt(data.withDetails({ source: undefined, origin: file, changed: false }), context);
  },
};

export const webuseSet: Command = {
  syntax: { main: { kind: 'raw', label: '[URL | folder]', completes: 'paths' } },
  help: {
    summary: 'Choose where webuse looks',
    details: ['With nothing after it, goes back to Stata Press.'],
    examples: EXAMPLES,
    seeAlso: ['webuse'],
  },
  run(args, context) {
    const place = unquote(args.main.trim());
    context.write(PREFIX, place ? prefixFor(place, context) : PREFIX.initial);
    return showPrefix(context);
  },
};

export const webuseQuery: Command = {
  syntax: {},
  help: {
    summary: 'Show where webuse looks',
    stores: { 'r(prefix)': 'the URL or folder' },
    examples: ['webuse query'],
  },
  run: (_args, context) => showPrefix(context),
};

function showPrefix(context: Context): Outcome {
  const prefix = context.read(PREFIX);
  context.print(text(`(prefix now "${prefix}")`));
  return { prefix };
}

function prefixFor(place: string, context: Context): string {
  if (isUrl(place)) return place.replace(/\/+$/, '');
  const folder = resolvePath(place, context);
  if (isFolder(folder)) return folder;
  if (/^www\./i.test(place)) return prefixFor(`https://${place}`, context);
  return fail(RC.fileNotFound, `folder ${place} not found`, 'A web address starts with https://.');
}

async function throughCache(url: string, refresh: boolean, context: Context): Promise<Loaded> {
  const copy = userPath('cache', `${createHash('sha256').update(url).digest('hex').slice(0, 32)}.dta`);
  const saved = refresh ? undefined : savedAt(copy);
  if (saved && Date.now() - saved.getTime() < FRESH_MILLISECONDS) return readDta(readBytes(copy), copy);
  let bytes: Buffer;
  try {
    bytes = await download(url);
  } catch (error) {
    if (!(saved && error instanceof ArchlabError && error.code === RC.hostNotFound)) throw error;
    context.print(note(`${error.message}; using the copy of ${saved.toISOString().slice(0, 10)}`));
    return readDta(readBytes(copy), copy);
  }
  // Reading comes first, so that a login page or a broken file is never kept.
  const loaded = readDta(bytes, url);
  try {
    onDisk(copy, 'written', () => mkdirSync(dirname(copy), { recursive: true }));
    writeAtomically(copy, bytes);
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    context.print(note(`no copy was kept: ${error.message}`));
  }
  return loaded;
}

function savedAt(path: string): Date | undefined {
  try {
    return statSync(path).mtime;
  } catch {
    return undefined;
  }
}
