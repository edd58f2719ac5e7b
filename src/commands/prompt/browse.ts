import { labelledText, valueText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import type { Variable } from '../../data/variable.js';
import { isMissing } from '../../numeric/missing.js';
import { note } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { expandColumns } from '../data/columns.js';
import { type SheetColumn, TERMINAL } from './terminal.js';

function sheetColumn(variable: Variable, rows: Int32Array, context: Context): SheetColumn {
  const calendars = calendarsOf(context);
  return {
    name: variable.name,
    label: variable.label,
    numeric: variable.type !== 'string',
    text: (row) => labelledText(context.data, variable, rows[row], calendars),
    exact(row) {
      const value = variable.values[rows[row]];
      if (typeof value === 'string' || isMissing(value)) return valueText(value, variable.format, calendars);
      return String(variable.type === 'float' ? Number(value.toPrecision(8)) : value);
    },
  };
}

export const browse: Command = {
  syntax: {
    main: { kind: 'text', label: '[varlist]' },
    if: true,
    in: true,
    options: { noLabel: { help: 'show numbers, not their value labels' } },
  },
  help: {
    summary: 'Scroll through the data in a grid',
    details: [
      'The arrows, PgUp, PgDn, Home and End move. A number and then Enter goes to that observation, and q closes the grid. Time-series operators are allowed.',
      'Without the prompt, it prints a note and the run carries on.',
    ],
    examples: ['sysuse sp500', 'browse date close L.close ret if abs(ret) > 5'],
    seeAlso: ['list', 'describe'],
  },
  run(args, context) {
    const variables = expandColumns(args.main, context.data);
    const rows = args.rows();
    const terminal = context.read(TERMINAL);
    if (!terminal) return context.print(note(`${args.command} needs the interactive prompt; list prints the data`));
    if (variables.length === 0 || rows.length === 0) return context.print(note('there are no observations to show'));
    const shown = args.options.has('nolabel')
      ? variables.map((each) => ({ ...each, valueLabel: undefined }))
      : variables;
    return terminal.browse({ rows, columns: shown.map((variable) => sheetColumn(variable, rows, context)) });
  },
};

export const edit: Command = {
  syntax: browse.syntax,
  help: {
    summary: 'Open the same grid as browse, which cannot change the data',
    examples: ['sysuse dem2gbp', 'edit y in 1/20'],
    seeAlso: ['browse', 'replace', 'input'],
  },
  run(args, context) {
    if (context.read(TERMINAL))
      context.print(note('the grid is read-only; to change a value, use replace with in or if'));
    return browse.run(args, context);
  },
};
