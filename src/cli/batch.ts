import { dirname, resolve } from 'node:path';
import type { Block, Failure } from '../output/blocks.js';
import { plural } from '../output/format.js';
import { printable } from '../output/width.js';
import { type CommandRecord, Session, type SessionOptions } from '../session/session.js';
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
export function batchSession(flags: Flags, path: string | undefined, onOutput?: SessionOptions['onOutput']): Session {
  const inputFolder = path === undefined ? process.cwd() : dirname(resolve(path));
  const outputFolder = resolve(flags['output-dir'] ?? 'archlab-output');
  const session = new Session({ onOutput, portable: flags.portable ? { inputFolder, outputFolder } : undefined });
  process.once('exit', () => session.close());
  return session;
}

/** Runs commands, echoing each one, and returns the exit status. */
export async function runBatch(source: Source, flags: Flags): Promise<number> {
  const waiting: Block[] = [];
  const hold = (block: Block): void => {
    if (block.kind === 'error') printBlock(block);
    if (block.kind !== 'command' && block.kind !== 'comment') waiting.push(block);
  };
  const onCommand = flags.json
    ? (record: CommandRecord): void => printLine(jsonLine(record, waiting.splice(0)))
    : undefined;
  const session = batchSession(flags, source.path, flags.json ? hold : printBlock);
  const keepGoing = flags['keep-going'];
  const { failures } = await session.run(source.text, {
    file: source.name,
    arguments: source.arguments,
    echo: true,
    keepGoing,
    onCommand,
  });
  if (failures.length > (keepGoing ? 0 : 1)) printError(summary(failures));
  return failures.length > 0 ? 1 : 0;
}

/** One line for each place that failed, however often it did. */
export function summary(failures: readonly Failure[]): string {
  const counts = new Map<string, number>();
  for (const { file, line, message, code } of failures) {
    const entry = `  ${file === undefined ? '' : `${file}, line ${line}: `}${message.split('\n')[0]}  r(${code})`;
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  const lines = [...counts].map(([entry, count]) => (count > 1 ? `${entry}, ${count} times` : entry));
  return printable(['', `${plural(failures.length, 'command')} failed:`, ...lines].join('\n'));
}
