/**
 * Starts a bundled program, the command or a worker, from V8's code cache. Parsing and compiling would otherwise
 * take longer than a small fit. scripts/build.mjs makes one launcher for each program.
 */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { userPath } from './paths.js';

/** The program's name and a hash of its source, filled in by the build. */
declare const PROGRAM: { readonly name: string; readonly hash: string };

/** V8 compiles a function when it is first called, so each of the first few runs adds what it used. */
const LEARNING_RUNS = 5;

const cachePath = userPath('cache', `${PROGRAM.name}.v8`);
const stamp = Buffer.from(`archlab code cache 1 ${PROGRAM.hash} ${process.version} ${process.arch}\n`);

/** The file holds the stamp, the count of runs, the length of the code, and the code. */
function readCache(): { runs: number; code?: Buffer } {
  try {
    const file = readFileSync(cachePath);
    const code = file.subarray(stamp.length + 5);
    const whole = stamp.equals(file.subarray(0, stamp.length)) && file.readUInt32LE(stamp.length + 1) === code.length;
    return whole ? { runs: file[stamp.length], code } : { runs: 0 };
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

const filename = fileURLToPath(new URL(`${PROGRAM.name}.program`, import.meta.url));
const { runs, code } = readCache();
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: code });
const learned = script.cachedDataRejected ? 0 : runs;
if (learned < LEARNING_RUNS) process.once('exit', () => writeCache(script.createCachedData(), learned + 1));
script.runInThisContext()(createRequire(import.meta.url), (name: string) => import(name), import.meta.url);
