/**
 * Starts a bundled program, the command or a worker, from V8's code cache. Parsing and compiling would otherwise
 * take longer than a small fit. scripts/build.mjs makes one launcher for each program.
 */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { userPath } from './paths.js';

/** The program's name and a hash of its source, filled in by the build. */
declare const PROGRAM: { readonly name: string; readonly hash: string };

/** V8 compiles a function when it is first called, so the first few runs, and later one now and then, add what they used. */
const LEARNING_RUNS = 5;
const REFRESH_MILLISECONDS = 600_000;

const stamp = Buffer.from(`archlab code cache 1 ${PROGRAM.hash} ${process.version} ${process.arch}\n`);

/** The file holds the stamp, the count of runs, the length of the code, and the code. */
function readCache(cachePath: string): { runs: number; code?: Buffer } {
  try {
    const file = readFileSync(cachePath);
    const code = file.subarray(stamp.length + 5);
    const whole = stamp.equals(file.subarray(0, stamp.length)) && file.readUInt32LE(stamp.length + 1) === code.length;
    const stale = Date.now() - statSync(cachePath).mtimeMs > REFRESH_MILLISECONDS;
    return whole ? { runs: stale ? LEARNING_RUNS - 1 : file[stamp.length], code } : { runs: 0 };
  } catch {
    return { runs: 0 };
  }
}

function writeCache(cachePath: string, code: Buffer, runs: number): void {
  const draft = `${cachePath}.${process.pid}.${Math.random()}`;
  const counts = Buffer.alloc(5, runs);
  counts.writeUInt32LE(code.length, 1);
  try {
    mkdirSync(dirname(cachePath), { recursive: true });
    writeFileSync(draft, Buffer.concat([stamp, counts, code]), { mode: 0o600 });
    renameSync(draft, cachePath);
  } catch {
    // Without a cache the program only starts more slowly.
    if (existsSync(draft)) rmSync(draft);
  }
}

/** The value of the expression in NAME.program. */
function evaluate(name: string): unknown {
  const filename = join(__dirname, `${name}.program`);
  const cachePath = userPath('cache', `${name}.v8`);
  const { runs, code } = readCache(cachePath);
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: code });
  const learned = script.cachedDataRejected ? 0 : runs;
  if (learned < LEARNING_RUNS)
    process.once('exit', () => writeCache(cachePath, script.createCachedData(), learned + 1));
  return script.runInThisContext();
}

/** A piece of the program: what it imports, separated by spaces, and a function that runs it and gives its exports. */
type Chunk = [needs: string, run: (...scope: [typeof linked, typeof importChunk, NodeRequire, string]) => unknown];

/** By name. A string names the file of a chunk that is kept apart. V8 compiles and caches only those that run. */
const chunks = evaluate(PROGRAM.name) as Record<string, Chunk | string | undefined>;
const linked: Record<string, unknown> = Object.create(null);
const started = new Map<string, Promise<unknown>>();

/** The exports of a chunk, of one of Node's modules or of an installed package. */
function importChunk(name: string): Promise<unknown> {
  const exports = started.get(name) ?? link(name);
  started.set(name, exports);
  return exports;
}

async function link(name: string): Promise<unknown> {
  const chunk = chunks[name];
  if (chunk) {
    const [needs, run] = typeof chunk === 'string' ? (evaluate(chunk) as Chunk) : chunk;
    for (const need of needs ? needs.split(' ') : []) if (!(need in linked)) await importChunk(need);
    linked[name] = await run(linked, importChunk, require, import.meta.url);
  } else linked[name] = isBuiltin(name) ? require(name) : await import(name);
  return linked[name];
}

importChunk(PROGRAM.name);
