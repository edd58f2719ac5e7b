/**
 * Starts a bundled program, the command or a worker, from V8's code cache. Parsing and compiling would otherwise
 * take longer than a small fit. scripts/build.mjs makes one launcher for each program.
 */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { userPath } from './paths.js';

/** The program's name and a hash of its source, filled in by the build. */
declare const PROGRAM: { readonly name: string; readonly hash: string };

/** V8 compiles a function when it is first called, so the first few runs, and later one now and then, add what they used. */
const LEARNING_RUNS = 5;
const REFRESH_MILLISECONDS = 600_000;

const cachePath = userPath('cache', `${PROGRAM.name}.v8`);
const stamp = Buffer.from(`archlab code cache 1 ${PROGRAM.hash} ${process.version} ${process.arch}\n`);

/** The file holds the stamp, the count of runs, the length of the code, and the code. */
function readCache(): { runs: number; code?: Buffer } {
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

function writeCache(code: Buffer, runs: number): void {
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

const filename = join(__dirname, `${PROGRAM.name}.program`);
const { runs, code } = readCache();
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: code });
const learned = script.cachedDataRejected ? 0 : runs;
if (learned < LEARNING_RUNS) process.once('exit', () => writeCache(script.createCachedData(), learned + 1));
script.runInThisContext()(require, (name: string) => import(name), import.meta.url);
