import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { parseLeadingExpression } from '../../language/expression/parse.js';
import type { Command } from '../command.js';
import type { Slot } from '../context.js';

/** Whether the last chain of `if` and `else if` ran a branch. At the prompt, an `else` may yet be typed. */
export const BRANCH_TAKEN: Slot<boolean> = { initial: false };

export const ifBranch: Command = {
  syntax: { main: { kind: 'raw', label: 'expression command | expression {', min: 1 } },
  runsOthers: true,
  takesBlock: true,
  help: {
    summary: 'Run a command or a block only if an expression is true',
    details: [
      'else and else if may follow. The expression is evaluated once, and a variable in it stands for its first row. To choose rows, put if after a command instead.',
    ],
    examples: ['if 1 > 2 {', '  display "no"', '}', 'else {', '  display "yes"', '}'],
  },
  async run({ main, invocation: { statement } }, context) {
    const { node, end } = parseLeadingExpression(main, 0);
    const command = main.slice(end).trim();
    if (command.startsWith('=')) fail(RC.syntax, `invalid syntax in if ${main}`, 'To compare, write ==.');
    if (command === '' && !statement?.block) fail(RC.required, 'if needs a command, or a { at the end of its line');
    const taken = evaluateNumber(node, context) !== 0;
    if (!taken && statement?.otherwise) return context.runBlock([statement.otherwise]);
    if (taken) await context.execute(command, { statement });
    if (context.read(BRANCH_TAKEN) !== taken) context.write(BRANCH_TAKEN, taken);
  },
};
