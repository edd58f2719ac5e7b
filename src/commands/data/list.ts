import { calendarsOf } from '../../data/time/calendars.js';
import type { Variable } from '../../data/variable.js';
import { checkInterrupt } from '../../interrupt.js';
import { blank, type Cell, type Column, type Row } from '../../output/blocks.js';
import { cellText } from '../../output/table-text.js';
import { abbreviate, displayWidth } from '../../output/width.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { expandColumns, optionVariables, valueCell } from './columns.js';

/** A long listing goes out as several tables, so that it can be stopped and never sits in memory whole. */
const ROWS_A_TABLE = 5000;

interface Listed extends Column {
  readonly width: number;
  readonly heading: string;
  readonly cells: readonly Cell[];
}

function listed(variable: Variable, rows: Int32Array, { options }: Arguments, context: Context): Listed {
  const calendars = calendarsOf(context);
  const shown = options.has('nolabel') ? { ...variable, valueLabel: undefined } : variable;
  const longest = options.number('string') ?? Number.POSITIVE_INFINITY;
  const cells = Array.from(rows, (row) => {
    const value = variable.values[row];
    if (typeof value === 'string' && value.length > longest) return `${[...value].slice(0, longest).join('')}..`;
    return valueCell(context.data, shown, value, calendars);
  });
  const heading = abbreviate(variable.name, options.number('abbreviate') ?? Number.POSITIVE_INFINITY);
  const widest = cells.reduce((most, cell) => Math.max(most, displayWidth(cellText(cell))), displayWidth(heading));
  const align = variable.format.startsWith('%-') ? 'left' : 'right';
  const width = widest + (options.has('compress') || options.has('divider') ? 1 : 3);
  return { heading, cells, align, width, divider: options.has('divider') };
}

/** Splits the columns into runs that fit the page. */
function fitted(columns: readonly Listed[], room: number): Listed[][] {
  const runs: Listed[][] = [];
  let left = 0;
  for (const column of columns) {
    const width = column.width + (column.divider ? 2 : 0);
    if (width > left) {
      runs.push([]);
      left = room;
    }
    runs[runs.length - 1].push(column);
    left -= width;
  }
  return runs;
}

function printRows(variables: readonly Variable[], rows: Int32Array, args: Arguments, context: Context): void {
  const { options } = args;
  const clean = options.has('clean');
  const separators = optionVariables(args, 'sepby', context.data);
  const every = options.number('separator') ?? (clean || separators.length > 0 ? 0 : 5);
  const ruled = (at: number): boolean =>
    at > 0 && (at % every === 0 || separators.some(({ values }) => values[rows[at]] !== values[rows[at - 1]]));
  const cells = Array.from(rows, (row) => `${row + 1}.`);
  const numbers: Listed = { heading: '', cells, width: Math.max(4, cells[cells.length - 1].length), divider: !clean };
  const all = variables.map((variable) => listed(variable, rows, args, context));
  const room = options.has('table') ? Number.POSITIVE_INFINITY : context.settings.width - numbers.width - 3;
  for (const run of fitted(all, room)) {
    const columns = options.has('noobs') ? run : [numbers, ...run];
    context.print(blank, {
      kind: 'table',
      columns: columns.map(({ width, align, divider }) => ({ width, align, divider })),
      head: options.has('noheader') ? [] : [columns.map(({ heading }) => heading)],
      rows: cells.flatMap((_, at): Row[] => {
        const row = columns.map((column) => column.cells[at]);
        return ruled(at) ? ['rule', row] : [row];
      }),
      framed: !clean,
      plain: clean,
    });
  }
}

export const list: Command = {
  syntax: {
    main: { kind: 'text', label: '[varlist]' },
    if: true,
    in: true,
    options: {
      noObs: { help: 'leave out the observation numbers' },
      noLabel: { help: 'show numbers, not their value labels' },
      noHeader: { help: 'leave out the variable names' },
      clean: { help: 'draw no lines' },
      DIVider: { help: 'draw lines between the columns' },
      Compress: { help: 'put the columns closer together' },
      Table: { help: 'keep all the columns in one table, however wide' },
      SEParator: { takes: 'integer', min: 0, help: 'draw a line after this many rows; 5 by default' },
      sepby: { takes: 'varlist', help: 'draw a line where these variables change' },
      ABbreviate: { takes: 'integer', min: 1, help: 'shorten variable names to this length' },
      STRing: { takes: 'integer', min: 1, help: 'cut strings at this length' },
    },
  },
  by: 'repeat',
  help: {
    summary: 'Show the values of variables',
    details: ['Time-series operators are allowed. Columns that do not fit the page follow in another table.'],
    examples: [
      'sysuse sp500',
      'list date close L.close ret in 1/5',
      'list date ret if abs(ret) > 9 & !missing(ret), noobs clean',
    ],
    seeAlso: ['format', 'describe'],
  },
  run(args, context) {
    const variables = expandColumns(args.main, context.data);
    const rows = args.rows();
    if (context.quiet) return;
    for (let start = 0; start < rows.length; start += ROWS_A_TABLE) {
      checkInterrupt();
      printRows(variables, rows.subarray(start, start + ROWS_A_TABLE), args, context);
    }
  },
};
