import { readText } from '../../data/formats/encoding.js';
import { listItems, unquote } from '../../language/scan.js';
import { blank, text } from '../../output/blocks.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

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
