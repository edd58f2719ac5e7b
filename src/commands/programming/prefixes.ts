import { isRecoverable, RC } from '../../errors.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context, ExecuteOptions } from '../context.js';

const PREFIX = {
  syntax: { main: { kind: 'raw', label: 'command', completes: 'commands' } },
  runsOthers: true,
  takesBlock: true,
  by: 'groups',
} as const;

function proceed({ main, invocation, groups }: Arguments, context: Context, options: ExecuteOptions): Promise<void> {
  return context.execute(main.replace(/^:/, ''), { statement: invocation.statement, groups, ...options });
}

export const quietly: Command = {
  ...PREFIX,
  help: {
    summary: 'Run a command or a { } block without its output',
    details: ['Errors and warnings still appear, so a fit that fails cannot pass unseen.'],
    examples: ['sysuse dem2gbp', 'quietly summarize y', 'display r(sd)'],
    seeAlso: ['noisily', 'capture'],
  },
  run: (args, context) => proceed(args, context, { quietly: true }),
};

export const noisily: Command = {
  ...PREFIX,
  help: {
    summary: 'Show the output of a command inside quietly or capture',
    examples: ['quietly {', '  noisily display "seen"', '  display "hidden"', '}'],
    seeAlso: ['quietly'],
  },
  run: (args, context) => proceed(args, context, { quietly: false }),
};

export const capture: Command = {
  ...PREFIX,
  help: {
    summary: 'Run a command or a { } block, and put its return code in _rc instead of stopping',
    details: ['The output is hidden. capture noisily shows it, with any error message.'],
    examples: ['capture drop nothing', 'display _rc'],
    seeAlso: ['quietly', 'assert', 'confirm'],
  },
  async run(args, context) {
    try {
      await proceed(args, context, { silently: true, strict: true });
      context.returnCode = 0;
    } catch (thrown) {
      // Ctrl-C must end even a loop of captured commands, and a fault of ours must not pass for the user's.
      if (!isRecoverable(thrown) || thrown.code === RC.internal) throw thrown;
      context.returnCode = thrown.code;
      if (/^:?\s*n(o(i(s(i(ly?)?)?)?)?)?\b/.test(args.main)) context.print({ kind: 'text', text: thrown.message });
    }
  },
};
