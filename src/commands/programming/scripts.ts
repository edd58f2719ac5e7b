import { readText } from '../../data/formats/encoding.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { listItems, unquote } from '../../language/scan.js';
import { blank, text } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { Jump } from './control.js';

const RUNS_FILE = {
  syntax: {
    main: { kind: 'text', label: 'filename [arguments]', min: 1, completes: 'paths' },
    options: { nostop: { help: 'report each failure and carry on' } },
  },
  runsOthers: true,
} as const;

async function runFile({ main, options }: Arguments, context: Context, quietly: boolean): Promise<void> {
  const [file, ...given] = listItems(main);
  const source = readText(context.inputPath(file, 'do'));
  await context.runScript(source, { file, arguments: given, quietly, keepGoing: options.has('nostop') });
  if (!quietly) context.print(blank, text('end of do-file'));
}

const MAKE_EXAMPLE = ['cmdlog using hello.do', 'display "hello"', 'cmdlog close'];

export const doFile: Command = {
  ...RUNS_FILE,
  help: {
    summary: 'Run the commands in a file, echoing each one',
    details: [
      'The file has locals of its own, and its arguments are in the locals 1, 2 and so on. It stops at the first error.',
    ],
    examples: [...MAKE_EXAMPLE, 'do hello'],
    seeAlso: ['run', 'exit'],
  },
  run: (args, context) => runFile(args, context, false),
};

export const run: Command = {
  ...RUNS_FILE,
  help: {
    summary: 'Run the commands in a file without their output',
    examples: [...MAKE_EXAMPLE, 'run hello'],
    seeAlso: ['do'],
  },
  run: (args, context) => runFile(args, context, true),
};

export const include: Command = {
  syntax: { main: { kind: 'text', label: 'filename', min: 1, completes: 'paths' } },
  runsOthers: true,
  help: {
    summary: 'Run the commands in a file as if they stood here, sharing the locals',
    examples: [...MAKE_EXAMPLE, 'include hello'],
    seeAlso: ['do'],
  },
  run({ main }, context) {
    const file = unquote(main);
    return context.runScript(readText(context.inputPath(file, 'do')), { file, included: true });
  },
};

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
