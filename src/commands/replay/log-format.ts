import type { Block } from '../../output/blocks.js';
import { renderText } from '../../output/text.js';
import { printable } from '../../output/width.js';
import type { Recording } from './recording.js';
import { escapeSmcl } from './smcl.js';

export const LOG_VERSION = 1;
/** The line of a header that marks a log as ours. */
export const FORMAT_LINE = /^\s*format:\s+archlab log (\d+)\s*$/;

export const RULE = '-'.repeat(79);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

type Described = Pick<Recording, 'path' | 'type'>;

/** The lines that say which log it is, and what happened to it just now, such as `opened`. */
export function describeLog(name: string, { path, type }: Described, event?: string): string[] {
  const now = new Date();
  const time = `${now.getDate()} ${MONTHS[now.getMonth()]} ${now.getFullYear()}, ${now.toTimeString().slice(0, 8)}`;
  const facts = [['name', name], ['log', path], ['log type', type], ...(event ? [[`${event} on`, time]] : [])];
  return facts.map(([label, value]) => `${label.padStart(10)}:  ${printable(value)}`);
}

export function logHeader(name: string, log: Described): string {
  const lines = [RULE, ...describeLog(name, log, 'opened'), `    format:  archlab log ${LOG_VERSION}`];
  return (log.type === 'smcl' ? '{smcl}\n' : '') + logLines(lines, log.type);
}

export function logLines(lines: readonly string[], type: Recording['type'], style = 'txt'): string {
  const text = `${lines.join('\n')}\n`;
  return type === 'smcl' ? `{${style}}${escapeSmcl(text)}` : text;
}

export function logBlock(block: Block, type: Recording['type']): string {
  const lines = renderText(block);
  if (block.kind === 'command' || block.kind === 'comment') return logLines(lines, type, 'com');
  // Output that looks like a prompt moves one space right, so that a replay can never run it.
  const output = lines.map((line) => (/^[.>] /.test(line) ? ` ${line}` : line));
  return logLines(output, type, block.kind === 'error' ? 'err' : 'txt');
}
