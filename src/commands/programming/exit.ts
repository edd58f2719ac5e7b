import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { Jump } from './control.js';

function stopWith(expression: string, context: Context): void {
  const code = evaluateNumber(expression.replace(/^=/, '') || '0', context);
  if (!Number.isInteger(code) || code < 0 || code > 99_999) fail(RC.syntax, `${expression} is not a return code`);
  if (code !== 0) fail(code, `stopped with return code ${code}`);
}

export const exit: Command = {
  syntax: {
    main: { kind: 'text', label: '[return code]', completes: 'nothing' },
    options: {
      clear: { help: 'leave even if the data is not saved' },
      stata: { help: 'end the whole session from inside a do-file' },
    },
    otherOptions: true,
  },
  runsOthers: true,
  help: {
    summary: 'End the do-file or program, or at the prompt leave archlab',
    examples: ['program define early', '  exit', '  display "never shown"', 'end', 'early'],
  },
  run({ main, options }, context) {
    const unknown = options.unknown.find(({ name }) => name !== 'STATA');
    if (unknown) fail(RC.syntax, `option ${unknown.name} not allowed`);
    stopWith(main, context);
    const everything = options.has('stata') || options.unknown.length > 0;
    if (
      context.interactive &&
      (everything || context.frame.outermost) &&
      context.data.details.changed &&
      !options.has('clear')
    ) {
      fail(RC.dataWouldBeLost, 'no; the data in memory is not saved', 'Use save first, or exit, clear.');
    }
    throw new Jump(everything ? 'after session' : 'after script');
  },
};

export const error: Command = {
  syntax: { main: { kind: 'raw', label: 'return code', min: 1, completes: 'nothing' } },
  help: { summary: 'Fail with a return code, unless it is 0', examples: ['capture error 198', 'display _rc'] },
  run: ({ main }, context) => stopWith(main, context),
};
