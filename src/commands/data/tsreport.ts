import { timeText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { blank, number, text } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import type { Command } from '../command.js';
import { gapsAmong, panelRows } from './periods.js';

export const tsreport: Command = {
  syntax: {
    main: { kind: 'series', label: '[varlist]' },
    if: true,
    in: true,
    options: {
      Detail: { aliases: ['List'], help: 'list each gap' },
      Casewise: { help: 'count a period as absent if any of varlist is missing; the default' },
      Panel: { help: 'do not count a change of panel as a gap' },
      Report: { aliases: ['report0'], help: 'print the count of gaps; the default' },
    },
  },
  help: {
    summary: 'Report the span of the data and its gaps in time',
    stores: {
      'r(N)': 'observations',
      'r(N_gaps)': 'gaps',
      'r(start), r(end)': 'the first and last time',
    },
    examples: ['sysuse sp500', 'tsset date', 'tsreport in 1/30, detail'],
    seeAlso: ['tsset', 'tsfill'],
  },
  run(args, context) {
    const { data } = context;
    const whole = timeIndex(data);
    const used = new Uint8Array(data.rows);
    for (const row of args.rows(...args.series.map(({ values }) => values))) used[row] = 1;
    const index = { ...whole, order: whole.order.filter((row) => used[row]) };
    if (index.order.length === 0) fail(RC.noObservations, 'no observations');
    const panels = panelRows(index);
    const gaps = panels.flatMap((rows) => gapsAmong(rows, index));
    const changes = args.options.has('panel') ? 0 : panels.length - 1;
    const { values, format } = data.numeric(index.settings.time);
    const first = index.order.reduce((best, row) => (values[row] < values[best] ? row : best));
    const last = index.order.reduce((best, row) => (values[row] > values[best] ? row : best));
    const calendars = calendarsOf(context);
    const when = (row: number): string => timeText(data, row, calendars);
    const lines = [
      ...(index.panel ? [`Panel variable: ${index.settings.panel}`] : []),
      `Time variable: ${index.settings.time}`,
      `Starting period = ${when(first)}`,
      `Ending period   = ${when(last)}`,
      `Number of obs   = ${countText(index.order.length)}`,
      `Number of gaps  = ${countText(gaps.length + changes)}${changes > 0 ? ' (with changes of panel)' : ''}`,
    ];
    context.print(blank, text(lines.join('\n')));
    if (args.options.has('detail') && gaps.length > 0) {
      const rows = gaps.map(({ before, after }) => [
        number(before + 1, '%12.0g'),
        when(before),
        when(after),
        number(index.period[after] - index.period[before] - 1, '%12.0g'),
      ]);
      const head = [['After obs', 'Last before', 'First after', 'Periods absent']];
      context.print(blank, {
        kind: 'table',
        columns: [{ width: 10 }, { width: 14 }, { width: 14 }, { width: 17 }],
        head,
        rows,
      });
    }
    return {
      N: index.order.length,
      N_gaps: gaps.length + changes,
      start: values[first],
      end: values[last],
      tsfmt: format,
    };
  },
};
