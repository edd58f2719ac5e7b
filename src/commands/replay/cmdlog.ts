import { fail, RC } from '../../errors.js';
import { withoutPrefixes } from '../../language/statements.js';
import { type Block, note, text } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { readAction } from './log.js';
import { ALREADY_OPEN, NONE_OPEN, REPLAYING, recordingPath, recordings, startRecording } from './recording.js';

/** No `name()` of a log can be this. */
const NAME = '<commands>';

function open({ using = '', options }: Arguments, context: Context): void {
  if (recordings(context).has(NAME)) fail(ALREADY_OPEN, 'a command log is already open', 'Use cmdlog close first.');
  const path = recordingPath(using, 'txt', options, context);
  const { frame } = context;
  const render = (block: Block): string => {
    // The lines of a do-file that a recorded command runs would be run twice by the record.
    if (context.frame !== frame && !context.frame.outermost) return '';
    if (block.kind === 'comment') return `${block.text}\n`;
    if (block.kind !== 'command' || withoutPrefixes(block.text)[0] === 'cmdlog') return '';
    return `${[block.text, ...(block.following ?? [])].join('\n')}\n`;
  };
  startRecording({ name: NAME, path, type: 'command', append: options.has('append'), header: '', render }, context);
  context.print(text(`(cmdlog ${path} opened)`));
}

export const cmdlog: Command = {
  syntax: {
    main: { kind: 'text', label: '[close|on|off]', completes: 'nothing' },
    using: 'optional',
    options: { replace: { help: 'overwrite the file' }, APPend: { help: 'add to the end of the file' } },
  },
  help: {
    summary: 'Copy the commands that you type to a file that do can run',
    details: ['A name with no extension gets .txt. Commands that fail are copied too; cmdlog itself is not.'],
    examples: ['cmdlog using steps.do', 'sysuse dem2gbp, clear', 'summarize y', 'cmdlog close', 'do steps'],
    seeAlso: ['log', 'do'],
  },
  run(args, context) {
    const [action, extra] = readAction(args);
    if (extra) fail(RC.syntax, `${extra} not allowed here`);
    if (context.read(REPLAYING)) return context.print(note('skipped: a replay writes no logs'));
    if (action === 'using') return open(args, context);
    const log = recordings(context).get(NAME);
    if (!log) return action === 'query' ? context.print(text('(closed)')) : fail(NONE_OPEN, 'no command log open');
    if (action === 'close') log.close();
    else if (action !== 'query') log.paused = action === 'off';
    context.print(text(`(cmdlog ${log.path} ${action === 'close' ? 'closed' : log.paused ? 'off' : 'on'})`));
  },
};
