import { isValidFormat } from '../../data/display.js';
import { calendarsOf, requireCalendar } from '../../data/time/calendars.js';
import { parseDateFormat } from '../../data/time/format.js';
import { fail, RC } from '../../errors.js';
import { expandVariables } from '../../language/varlist.js';
import { blank } from '../../output/blocks.js';
import { isStringFormat } from '../../output/format.js';
import type { Command } from '../command.js';

export const format: Command = {
  // Raw, because a format may hold a comma.
  syntax: { main: { kind: 'raw', label: '[varlist] [%fmt]' } },
  help: {
    summary: 'Set or show how variables are displayed',
    details: [
      'The format may come before or after the variables. It never changes a value.',
      'Numbers: %9.0g, %9.2f, %10.3e, %12.0fc. Strings: %20s, %-20s. Times: %td, %tw, %tm, %tq, %th, %ty, %tc, and %tbNAME for a business calendar. Detail codes may follow, as in %tdCCYY-NN-DD or %tmMon_YY.',
    ],
    examples: ['sysuse sp500', 'format ret %6.2f', 'format %tdCCYY-NN-DD date', 'list date ret in 1/3'],
    seeAlso: ['list', 'tsset'],
  },
  run(args, context) {
    const written = /"?(%[^\s"]*)"?/.exec(args.main);
    const list = (written ? args.main.replace(written[0], ' ') : args.main).replace(/[()]/g, ' ').trim();
    if (written && !list) fail(RC.required, 'varlist required');
    const variables = list ? expandVariables(list, context.data) : context.data.variables;
    if (!written) {
      const rows = variables.map((variable) => [variable.name, variable.format]);
      const columns = [{ width: 15, align: 'left' }, { align: 'left' }] as const;
      context.print(blank, { kind: 'table', columns, head: [['Variable name', 'Display format']], rows });
      return;
    }
    const chosen = written[1];
    if (!isValidFormat(chosen)) fail(RC.invalidFormat, `invalid %format ${chosen}`);
    const calendar = parseDateFormat(chosen)?.calendar;
    if (calendar) requireCalendar(calendarsOf(context), calendar);
    for (const variable of variables) {
      const { name, type } = variable;
      if (type === 'string' && !isStringFormat(chosen)) {
        const hint = parseDateFormat(chosen) && `Convert it first, as in generate day = date(${name}, "YMD").`;
        fail(RC.invalidFormat, `string %fmt required for the string variable ${name}`, hint);
      }
      if (type !== 'string' && isStringFormat(chosen))
        fail(RC.invalidFormat, `numeric %fmt required for the numeric variable ${name}`);
      context.data = context.data.replace({ ...variable, format: chosen });
    }
  },
};
