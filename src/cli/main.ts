import { existsSync, readFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { decodeText, readText } from '../data/formats/encoding.js';
import { didYouMean } from '../language/suggest.js';
import { printable } from '../output/width.js';
import { packagePath } from '../paths.js';
import { asArchlabError, failureOf } from '../session/failure.js';
import { Session } from '../session/session.js';
import { batchSession, runBatch, runFirst } from './batch.js';
import { allowOnly, type Flags, parseFlags, refuseUsage } from './flags.js';
import { printBlock, printLine } from './streams.js';
import { USAGE } from './usage.js';

const RUN_FLAGS = ['keep-going', 'portable', 'output-dir', 'execute'] as const;

type Mode = (operands: string[], flags: Flags) => Promise<number>;

/** The ways to run, by the word that follows `archlab`. */
const MODES: Readonly<Record<string, Mode>> = {
  do: ([name, ...rest], flags) => {
    allowOnly(flags, [...RUN_FLAGS, 'json'], 'archlab do');
    const path = doFilePath(name);
    return runBatch({ text: readText(path), name, path, arguments: rest }, flags);
  },
  check: async ([name, ...rest], flags) => {
    allowOnly(flags, ['json'], 'archlab check');
    if (rest.length > 0) refuseUsage('archlab check takes one do-file');
    return (await import('./check.js')).runCheck(name, doFilePath(name), flags);
  },
  replay: async ([name, ...rest], flags) => {
    allowOnly(flags, [...RUN_FLAGS, 'json', 'compare'], 'archlab replay');
    if (name === undefined || rest.length > 0) refuseUsage('archlab replay takes one log');
    const path = new Session().context.inputPath(name, existsSync(`${name}.log`) ? 'log' : 'smcl');
    return (await import('./replay.js')).runReplay(name, path, flags);
  },
  report: async ([name, ...rest], flags) => {
    allowOnly(flags, [...RUN_FLAGS, 'output', 'replace'], 'archlab report');
    if (rest.length > 0) refuseUsage('archlab report takes one do-file');
    const path = doFilePath(name);
    const page = flags.output ?? `${parse(path).name}.html`;
    const session = batchSession(flags, path, {
      onOutput(block) {
        if (block.kind === 'error' || block.kind === 'warning') printBlock(block);
      },
    });
    if (!(await runFirst(session, flags)).ok) return 1;
    const { writeReport } = await import('../report.js');
    const status = await writeReport(session, path, resolve(page), {
      keepGoing: flags['keep-going'] ?? false,
      replace: flags.replace ?? false,
    });
    printLine(printable(`report written to ${page}`));
    return status;
  },
  help: async (topic, flags) => {
    allowOnly(flags, [], 'archlab help');
    return (await new Session({ onOutput: printBlock }).run(`help ${topic.join(' ')}`)).ok ? 0 : 1;
  },
};

function version(): string {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
}

function doFilePath(name: string | undefined): string {
  return new Session().context.inputPath(name ?? refuseUsage('a do-file must be named'), 'do');
}

async function runWithoutMode(flags: Flags): Promise<number> {
  if (!flags.execute && process.stdin.isTTY && process.stdout.isTTY) {
    allowOnly(flags, [], 'the interactive prompt');
    await (await import('../repl/start.js')).startRepl(version());
    return 0;
  }
  allowOnly(flags, [...RUN_FLAGS, 'json'], 'commands given with -e or on standard input');
  if (flags.execute) return runBatch(undefined, flags);
  const chunks: Buffer[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return runBatch({ text: decodeText(Buffer.concat(chunks)).text, name: 'standard input' }, flags);
}

/** Runs the command line, and returns the exit status. */
export async function main(args: string[]): Promise<number> {
  try {
    const { values: flags, positionals } = parseFlags(args);
    const [word, ...operands] = positionals;
    if (flags.help || flags.version) {
      printLine(flags.help ? USAGE : version());
      return 0;
    }
    if (word === undefined) return await runWithoutMode(flags);
    if (Object.hasOwn(MODES, word)) return await MODES[word](operands, flags);
    const mode = word.endsWith('.do') ? 'do' : /\.(log|smcl)$/.test(word) ? 'replay' : undefined;
    const hint = mode ? `To run it: archlab ${mode} ${word}` : didYouMean(word, Object.keys(MODES));
    return refuseUsage(`archlab ${word} is not a way to run archlab`, hint);
  } catch (thrown) {
    printBlock(failureOf(asArchlabError(thrown)));
    return 1;
  }
}
