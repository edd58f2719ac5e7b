import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const VERSION = 1;
const KEPT = 2000;
const PRIVATE = { mode: 0o600 };

function entryOf(line: string): string[] {
  try {
    const { version, entry } = JSON.parse(line);
    return version === VERSION && typeof entry === 'string' ? [entry] : [];
  } catch {
    return [];
  }
}

/**
 * Past entries, oldest first. The file has one line of JSON for each, added in a single append, so sessions can
 * share it and damage costs only the lines that it touches.
 */
export class History {
  private loaded: string[] | undefined;
  private endsInMidLine = false;
  private warned = false;

  constructor(
    private readonly path: string,
    private readonly warn: (message: string) => void,
  ) {}

  get entries(): string[] {
    this.loaded ??= this.load();
    return this.loaded;
  }

  add(entry: string): void {
    if (entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    this.onDisk(() => {
      mkdirSync(dirname(this.path), { recursive: true });
      const line = JSON.stringify({ version: VERSION, entry });
      appendFileSync(this.path, `${this.endsInMidLine ? '\n' : ''}${line}\n`, PRIVATE);
      this.endsInMidLine = false;
    });
  }

  /** The distinct entries that pass a test, newest first. */
  matching(test: (entry: string) => boolean): string[] {
    return [...new Set(this.entries.filter(test).reverse())];
  }

  private load(): string[] {
    let lines: string[] = [];
    this.onDisk(() => {
      lines = readFileSync(this.path, 'utf8').split('\n');
      this.endsInMidLine = lines.at(-1) !== '';
      if (lines.length <= 2 * KEPT) return;
      const temporary = `${this.path}.${process.pid}`;
      writeFileSync(temporary, lines.slice(-KEPT - 1).join('\n'), PRIVATE);
      renameSync(temporary, this.path);
    });
    return lines.flatMap(entryOf).slice(-KEPT);
  }

  private onDisk(work: () => void): void {
    try {
      work();
    } catch (error) {
      const { code, syscall, message } = error as NodeJS.ErrnoException;
      if (this.warned || (code === 'ENOENT' && syscall === 'open')) return;
      this.warned = true;
      this.warn(`the history will last only for this session: ${message}`);
    }
  }
}
