import { extname } from 'node:path';
import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { firstWord } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import { abbreviates } from '../../language/syntax.js';
import { note, text } from '../../output/blocks.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { describeLog, logBlock, logHeader, logLines, RULE } from './log-format.js';
import {
  ALREADY_OPEN,
  NONE_OPEN,
  REPLAYING,
  type Recording,
  recordingPath,
  recordings,
  startRecording,
} from './recording.js';

const UNNAMED = '<unnamed>';

export type Action = 'using' | 'close' | 'on' | 'off' | 'query';

/** What `log` or `cmdlog` is asked to do, and the name of the log to do it to. */
export function readAction({ command, main, using, options }: Arguments): [Action, string] {
  if (using !== undefined) return main === '' ? ['using', ''] : fail(RC.syntax, `${command} ${main} takes no using`);
  if (options.names.length > 0) fail(RC.syntax, `option ${options.names[0]} goes with ${command} using`);
  const [word, name] = firstWord(main || 'query');
  const patterns = ['Close', 'on', 'OFf', 'Query'];
  const pattern = patterns.find((each) => abbreviates(word, each));
  const hint = didYouMean(word, ['using', 'close', 'query']) ?? `${command} takes using, close, on, off and query.`;
  return [(pattern ?? fail(RC.syntax, `${command} ${word} is not supported`, hint)).toLowerCase() as Action, name];
}

function open({ using = '', options }: Arguments, context: Context): void {
  const name = options.has('name') ? checkName(options.string('name') ?? '') : UNNAMED;
  if (recordings(context).has(name)) fail(ALREADY_OPEN, 'log file already open', 'Use log close first.');
  if (options.has('text') && options.has('smcl')) fail(RC.syntax, 'text and smcl may not be combined');
  const plain = options.has('text') || (!options.has('smcl') && /^\.(log|txt)$/i.test(extname(using)));
  const type = plain ? 'text' : 'smcl';
  const path = recordingPath(using, plain ? 'log' : 'smcl', options, context);
  const header = logHeader(name, { path, type });
  const append = options.has('append');
  const log = startRecording({ name, path, type, append, header, render: (block) => logBlock(block, type) }, context);
  log.paused = true;
  if (!options.has('nomsg')) context.print(text([RULE, ...describeLog(name, log, 'opened')].join('\n')));
  log.paused = false;
}

function change(action: 'close' | 'on' | 'off', name: string, log: Recording, context: Context): void {
  const event = { close: 'closed', on: 'resumed', off: 'paused' }[action];
  const lines = [...describeLog(name, log, event), RULE];
  log.paused = true;
  log.add(logLines(lines, log.type));
  if (action === 'close') log.close();
  context.print(text(lines.join('\n')));
  log.paused = action !== 'on';
}

function query(logs: [string, Recording][], context: Context): Results {
  if (logs.length === 0) context.print(text('(closed)'));
  for (const [name, log] of logs) {
    context.print(text([...describeLog(name, log), `    status:  ${log.paused ? 'off' : 'on'}`].join('\n')));
  }
  const [name, log] = logs[0] ?? [];
  return log ? { name, filename: log.path, type: log.type, status: log.paused ? 'off' : 'on' } : {};
}

export const log: Command = {
  syntax: {
    main: { kind: 'text', label: '[close|on|off|query [name|_all]]', completes: 'nothing' },
    using: 'optional',
    options: {
      replace: { help: 'overwrite the file' },
      APPend: { help: 'add to the end of the file' },
      Text: { help: 'write plain text; the default for .log and .txt' },
      Smcl: { help: "write Stata's markup; the default otherwise" },
      name: { takes: 'text', label: 'name', help: 'name the log, so that several can be open' },
      nomsg: { help: 'do not show the header' },
    },
  },
  help: {
    summary: 'Copy commands and their output to a file',
    details: [
      'log using starts a log, log off and log on pause and resume it, and log close ends it. A name with no extension gets .smcl, or .log with the text option. Each line is written at once, and a log stays open through errors and clear all.',
      'archlab replay FILE runs the commands in a log again, and with --compare checks its estimates.',
    ],
    stores: {
      'r(name)': 'after log query, the name of the log',
      'r(filename)': 'its file',
      'r(type)': 'text or smcl',
      'r(status)': 'on or off',
    },
    examples: ['capture log close', 'log using lab.log, replace', 'sysuse dem2gbp', 'summarize y', 'log close'],
    seeAlso: ['cmdlog', 'translate'],
  },
  run(args, context) {
    const [action, named] = readAction(args);
    if (context.read(REPLAYING)) return context.print(note('skipped: a replay writes no logs'));
    if (action === 'using') return open(args, context);
    const all = named === '_all' || (action === 'query' && named === '');
    const logs = [...recordings(context)].filter(
      ([name, { type }]) => type !== 'command' && (all || name === (named || UNNAMED)),
    );
    if (action === 'query') return query(logs, context);
    if (logs.length === 0 && !all) fail(NONE_OPEN, named ? `no log named ${named} is open` : 'no log file open');
    for (const [name, each] of logs) change(action, name, each, context);
    return undefined;
  },
};
