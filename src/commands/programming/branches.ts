import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { parseLeadingExpression } from '../../language/expression/parse.js';
import type { Command } from '../command.js';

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
    if (evaluateNumber(node, context) !== 0) await context.execute(command, { statement });
    else if (statement?.otherwise) await context.runBlock([statement.otherwise]);
  },
};
