import { existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Frame } from '../commands/context.js';
import { fail, RC } from '../errors.js';
import { didYouMean } from '../language/suggest.js';

/** Where a `--portable` run looks for missing inputs, and where it writes. */
export interface Portable {
  readonly inputFolder: string;
  readonly outputFolder: string;
}

const FOREIGN = /^([A-Za-z]:)?[\\/]|^~/;

/** Turns the file names in commands into full paths. */
export class Files {
  /** For each path that a portable run was asked to write, the path it wrote instead. */
  private readonly redirected = new Map<string, string>();
  /** These are private to the session, so a portable run writes in them as asked. */
  private readonly temporaryFolders = new Set<string>();

  constructor(
    public folder: string,
    readonly portable: Portable | undefined,
    private readonly note: (text: string) => void,
    /** A file that no command may overwrite. */
    private readonly keep?: string,
  ) {}

  temporaryPath(frame: Frame): string {
    const folder = mkdtempSync(join(tmpdir(), 'archlab-'));
    frame.cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
    this.temporaryFolders.add(folder);
    return join(folder, 'file.tmp');
  }

  inputPath(name: string, extension = ''): string {
    const path = this.resolve(name, extension);
    const written = this.redirected.get(path);
    if (written && isFile(written)) return written;
    if (isFile(path)) return path;
    const found = this.portable && findByName(basename(path), this.portable.inputFolder, 2);
    if (found) {
      this.note(`${name} not found; using ${found}`);
      return found;
    }
    const foreign = !this.portable && FOREIGN.test(name) && !existsSync(dirname(path));
    const hint = foreign
      ? 'If the do-file comes from another machine, put its data beside it and run archlab do FILE --portable.'
      : didYouMean(basename(path), listFolder(dirname(path)));
    return fail(RC.fileNotFound, `file ${withExtension(name, extension)} not found`, hint);
  }

  outputPath(name: string, extension: string, replace: boolean): string {
    const asked = this.resolve(name, extension);
    const path =
      this.portable && !this.temporaryFolders.has(dirname(asked)) ? this.redirect(name, asked, this.portable) : asked;
    const shown = path === asked ? withExtension(name, extension) : path;
    if (!existsSync(dirname(path))) {
      const hint = FOREIGN.test(name) ? 'To run a do-file from another machine, add --portable.' : undefined;
      fail(RC.cannotOpenFile, `file ${shown} could not be opened: its folder does not exist`, hint);
    }
    if (this.keep && existsSync(path) && realpathSync(path) === realpathSync(this.keep)) {
      fail(RC.cannotOpenFile, `file ${shown} is being replayed, so it may not be overwritten`);
    }
    if (!replace && existsSync(path))
      fail(RC.fileExists, `file ${shown} already exists`, 'Add replace to overwrite it.');
    return path;
  }

  private redirect(name: string, asked: string, { outputFolder }: Portable): string {
    let path = this.redirected.get(asked);
    if (!path) {
      // Two outputs of one name, meant for different folders, must not overwrite each other.
      const taken = new Set(this.redirected.values());
      path = join(outputFolder, basename(asked));
      for (let copy = 2; taken.has(path); copy++) path = join(outputFolder, `${copy}-${basename(asked)}`);
      mkdirSync(outputFolder, { recursive: true });
      this.redirected.set(asked, path);
    }
    this.note(`${name} is written to ${path}`);
    return path;
  }

  /** Stata takes either slash on every system. */
  private resolve(name: string, extension: string): string {
    if (name.trim() === '' || name.includes('\0')) fail(RC.syntax, 'invalid file specification');
    const path = withExtension(name, extension)
      .replace(/\\/g, '/')
      .replace(/^~(?=\/)/, () => homedir());
    return resolve(this.folder, path);
  }
}

function withExtension(name: string, extension: string): string {
  return extension === '' || extname(name.replace(/\\/g, '/')) !== ''
    ? name
    : `${name}.${extension.replace(/^\./, '')}`;
}

function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Looks in a folder and then in those just below it, in any letter case. Two equally near matches are refused. */
function findByName(name: string, top: string, levels: number): string | undefined {
  let folders = [top];
  for (let level = 0; level < levels; level++) {
    const paths = folders.flatMap((folder) => listFolder(folder).map((entry) => join(folder, entry)));
    const matches = paths.filter((path) => basename(path).toLowerCase() === name.toLowerCase() && isFile(path));
    const exact = matches.filter((path) => basename(path) === name);
    const found = exact.length > 0 ? exact : matches;
    if (found.length > 1) fail(RC.fileNotFound, `more than one file could be ${name}: ${found.join(', ')}`);
    if (found.length === 1) return found[0];
    folders = paths;
  }
  return undefined;
}
