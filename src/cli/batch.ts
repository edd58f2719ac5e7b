import { dirname, resolve } from 'node:path';
import type { Block, Failure } from '../output/blocks.js';
import { plural } from '../output/format.js';
import { printable } from '../output/width.js';
import { type RunOptions, type RunResult, Session, type SessionOptions } from '../session/session.js';
import type { Flags } from './flags.js';
import { jsonLine } from './json.js';
import { printBlock, printError, printLine } from './streams.js';

export interface Source {
  readonly text: string;
  /** The name that errors give. */
  readonly name: string;
  /** Where the file is, if it is one. */
  readonly path?: string;
  readonly arguments?: readonly string[];
}

/** A session for a run without the UI, which cleans up after itself however the process ends. */
export function batchSession(flags: Flags, path: string | undefined, options: SessionOptions): Session {
  const inputFolder = path === undefined ? process.cwd() : dirname(resolve(path));
  const outputFolder = resolve(flags['output-dir'] ?? 'archlab-output');
  const session = new Session({ ...options, portable: flags.portable ? { inputFolder, outputFolder } : undefined });
  process.once('exit', () => session.close());
  return session;
}

/** How a run prints: each block as text, or with `--json` a line after each command. */
export function printing(flags: Flags): Pick<SessionOptions, 'onOutput'> & Pick<RunOptions, 'onCommand'> {
  if (!flags.json) return { onOutput: printBlock };
  const waiting: Block[] = [];
  return {
    onOutput(block) {
      if (block.kind === 'error') printBlock(block);
      if (block.kind !== 'command' && block.kind !== 'comment') waiting.push(block);
    },
    onCommand: (record) => printLine(jsonLine(record, waiting.splice(0))),
  };
}

/** Runs the commands given with `-e`, which come before those of any file. */
export function runFirst(session: Session, flags: Flags, options: RunOptions = {}): Promise<RunResult> {
  return session.run(flags.execute?.join('\n') ?? '', { ...options, file: '-e' });
}

/** Runs the `-e` commands and then the source, echoing each command, and returns the exit status. */
export async function runBatch(source: Source | undefined, flags: Flags): Promise<number> {
  const { onOutput, onCommand } = printing(flags);
  const session = batchSession(flags, source?.path, { onOutput });
  const options = { echo: true, keepGoing: flags['keep-going'], onCommand };
  const first = await runFirst(session, flags, options);
  if (!source || !first.ok || first.exited) return sumUp(first.failures, flags);
  const { failures } = await session.run(source.text, { ...options, file: source.name, arguments: source.arguments });
  return sumUp(failures, flags);
}

/** Lists the failures, unless the only one has just ended the run, and returns the exit status. */
export function sumUp(failures: readonly Failure[], flags: Flags): number {
  if (failures.length > (flags['keep-going'] ? 0 : 1)) printError(summary(failures));
  return failures.length > 0 ? 1 : 0;
}

/** One line for each place that failed, however often it did. */
function summary(failures: readonly Failure[]): string {
  const counts = new Map<string, number>();
  for (const { file, line, message, code } of failures) {
    const entry = `  ${file === undefined ? '' : `${file}, line ${line}: `}${message.split('\n')[0]}  r(${code})`;
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  const lines = [...counts].map(([entry, count]) => (count > 1 ? `${entry}, ${count} times` : entry));
  return printable(['', `${plural(failures.length, 'command')} failed:`, ...lines].join('\n'));
}
