import { existsSync, lstatSync, mkdirSync, readdirSync, statSync, unlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { onDisk } from '../../data/formats/disk.js';
import { fail, RC } from '../../errors.js';
import { matchesWildcard, unquote } from '../../language/scan.js';
import { note, number, text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { fileNamed } from './input.js';

const CANNOT_CHANGE_FOLDER = 170;
const CANNOT_MAKE_FOLDER = 693;

export function resolvePath(name: string, context: Context): string {
  return resolve(context.folder, name.replaceAll('\\', '/').replace(/^~(?=\/|$)/, homedir));
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export const cd: Command = {
  syntax: { main: { kind: 'raw', label: '[folder]', completes: 'paths' } },
  help: {
    summary: 'Change the working folder',
    details: ['With no folder, goes to your home folder. In a --portable run, a missing folder is skipped.'],
    examples: ['mkdir results', 'cd results', 'cd ..'],
    seeAlso: ['pwd', 'dir'],
  },
  run(args, context) {
    const name = unquote(args.main.trim()) || '~';
    const folder = resolvePath(name, context);
    if (isFolder(folder)) {
      context.folder = folder;
      context.print(text(folder));
    } else if (context.portable) context.print(note(`cd skipped: there is no folder ${name} here`));
    else {
      const hint = "To run a do-file from someone else's computer, use archlab do FILE --portable.";
      fail(CANNOT_CHANGE_FOLDER, `unable to change to ${name}: no such folder`, context.interactive ? undefined : hint);
    }
  },
};

export const pwd: Command = {
  syntax: {},
  help: { summary: 'Show the working folder', examples: ['pwd'], seeAlso: ['cd', 'dir'] },
  run: (_args, context) => context.print(text(context.folder)),
};

export const mkdir: Command = {
  syntax: { main: { kind: 'text', label: 'folder', min: 1, completes: 'paths' } },
  help: { summary: 'Make a folder', examples: ['mkdir results'], seeAlso: ['cd'] },
  run(args, context) {
    const name = fileNamed(args);
    if (context.portable) return context.print(note('mkdir skipped: a portable run has its own output folder'));
    const path = resolvePath(name, context);
    if (existsSync(path)) fail(CANNOT_MAKE_FOLDER, `could not create folder ${name}: it already exists`);
    onDisk(name, 'created', () => mkdirSync(path));
  },
};

export const erase: Command = {
  syntax: { main: { kind: 'raw', label: 'filename', min: 1, completes: 'paths' } },
  help: {
    summary: 'Delete a file',
    details: ['Give the whole name, with its extension. A --portable run deletes only from its output folder.'],
    examples: ['sysuse dem2gbp', 'save scratch', 'erase scratch.dta'],
  },
  run(args, context) {
    const name = fileNamed(args);
    const path = context.portable ? context.outputPath(name, '', true) : resolvePath(name, context);
    if (existsSync(path)) {
      if (lstatSync(path).isDirectory()) fail(RC.cannotOpenFile, `${name} could not be erased: it is a folder`);
      onDisk(name, 'erased', () => unlinkSync(path));
    } else if (context.portable) context.print(note(`erase skipped: this run did not write ${name}`));
    else
      fail(
        RC.fileNotFound,
        `file ${name} not found`,
        existsSync(`${path}.dta`) ? `Did you mean ${name}.dta?` : undefined,
      );
  },
};

export const dir: Command = {
  syntax: { main: { kind: 'text', label: '[folder | pattern]', completes: 'paths' } },
  help: { summary: 'List files', examples: ['sysuse dem2gbp', 'save returns', 'dir *.dta'], seeAlso: ['cd', 'pwd'] },
  run(args, context) {
    const name = unquote(args.main.trim());
    const path = resolvePath(name, context);
    const [folder, pattern] = isFolder(path) ? [path, '*'] : [dirname(path), basename(path)];
    const files = onDisk(folder, 'read', () => readdirSync(folder))
      .filter((file) => matchesWildcard(file, pattern) && (pattern.startsWith('.') || !file.startsWith('.')))
      .filter((file) => existsSync(join(folder, file)))
      .sort();
    if (files.length === 0) return context.print(text('(no files)'));
    const rows = files.map((file) => {
      const status = statSync(join(folder, file));
      const local = new Date(status.mtimeMs - status.mtime.getTimezoneOffset() * 60_000);
      const modified = local.toISOString().slice(0, 16).replace('T', ' ');
      return [status.isDirectory() ? '<dir>' : number(status.size, '%15.0fc'), modified, file];
    });
    const columns = [{}, { width: 18, divider: true }, { align: 'left' as const }];
    context.print({ kind: 'table', columns, head: [['Bytes', 'Modified', 'Name']], rows });
  },
};
