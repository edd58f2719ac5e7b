import { displayText } from '../../language/display.js';
import { warning } from '../../output/blocks.js';
import type { Command } from '../command.js';

export const display: Command = {
  syntax: { main: { kind: 'raw', label: 'directives' } },
  help: {
    summary: 'Show text and the values of expressions',
    details: [
      'A directive is a quoted string, an expression, or a format such as %9.3f or %td for the next value. _newline, _column(#), _skip(#), _dup(#) and _continue lay the line out. Styles such as "as error" are accepted; text shown as an error appears even under quietly.',
    ],
    examples: ['display 2^10', 'display "pi is " %6.4f _pi', 'display %td mdy(1, 31, 2020)'],
  },
  run({ main }, context) {
    const { text, unfinished } = displayText(main, context);
    const urgent = context.quiet && /^(as err|in red)/.test(main);
    context.print(urgent ? warning(text) : { kind: 'text', text, ...(unfinished && { unfinished }) });
  },
};
