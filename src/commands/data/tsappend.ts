import { Dataset } from '../../data/dataset.js';
import { valueText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { dayOfWeek } from '../../data/time/civil.js';
import { calendarDay, parseDateFormat, unitOf } from '../../data/time/format.js';
import { readTime } from '../../data/time/literal.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { isMissing } from '../../numeric/missing.js';
import { note, text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { closedWeekdays, panelRows, withTimes } from './periods.js';

/** Adds a row for each period that a panel lacks, within its own span or, if `full`, within that of all the data. */
function fillGaps(data: Dataset, full: boolean): Dataset {
  const index = timeIndex(data);
  const { time: name, delta, tradingDays } = index.settings;
  const time = data.numeric(name).values;
  const panels = panelRows(index);
  const [times, owners]: number[][] = [[], []];
  // Trading days have no gaps of their own, but one panel may lack a date that another has.
  const dates = full ? [...new Set(Array.from(index.order, (row) => time[row]))].sort((a, b) => a - b) : [];
  const spanOf = (rows: Int32Array): number[] =>
    full ? [dates[0], dates[dates.length - 1]] : [time[rows[0]], time[rows[rows.length - 1]]];
  const sizes = panels
    .map(spanOf)
    .map(([first, last]) => (tradingDays ? dates.length : Math.ceil((last - first) / delta) + 1));
  Dataset.checkSize(
    sizes.reduce((sum, size) => sum + size, 0),
    data.variables.length,
  );
  for (const [number, rows] of panels.entries()) {
    const [first] = spanOf(rows);
    for (let step = 0, at = 0; step < sizes[number]; step++) {
      const wanted = tradingDays ? dates[step] : first + step * delta;
      if (wanted === time[rows[at]]) at++;
      else {
        times.push(wanted);
        if (index.panel) owners.push(index.panel[rows[0]]);
      }
    }
  }
  return withTimes(data, times, owners);
}

export const tsfill: Command = {
  syntax: { options: { Full: { help: 'give every panel every period' } } },
  help: {
    summary: 'Fill gaps in time with empty observations',
    examples: ['sysuse usmacro', 'drop in 5/6', 'tsfill', 'list quarter realgdp in 4/7'],
    seeAlso: ['tsreport', 'tsappend'],
  },
  run(args, context) {
    context.data = fillGaps(context.data, args.options.has('full'));
  },
};

function lastTime(args: Arguments, format: string, context: Context): number {
  const written = args.options.string('last');
  if (args.options.has('add') === (written !== undefined)) fail(RC.syntax, 'specify either add() or last()');
  if (written === undefined) return Number.POSITIVE_INFINITY;
  const given = args.options.string('tsfmt')?.replace(/^%?t?/, '%t');
  if (given && (unitOf(given) === undefined || unitOf(given) !== (unitOf(format) ?? unitOf(given)))) {
    fail(RC.syntax, `tsfmt(${args.options.string('tsfmt')}) does not suit a time variable with the format ${format}`);
  }
  const last = readTime(written, given ?? format, calendarsOf(context));
  return isMissing(last) ? fail(RC.syntax, `last(${written}) is not a time in the format ${given ?? format}`) : last;
}

export const tsappend: Command = {
  syntax: {
    options: {
      add: { takes: 'integer', min: 0, help: 'the number of periods to add' },
      last: { takes: 'text', label: 'date', help: 'add periods up to this one' },
      tsfmt: {
        takes: 'text',
        choices: ['tc', 'td', 'tw', 'tm', 'tq', 'th', 'ty'],
        help: "how last() is written; the time variable's unit by default",
      },
      panel: { takes: 'number', help: 'extend only this panel' },
    },
  },
  help: {
    summary: 'Add empty periods at the end, to forecast into',
    details: [
      'Gaps are filled first, as by tsfill. After tsset with tradingdays, the new dates skip the days of the week that the data skips; future holidays are not known.',
    ],
    stores: { 'r(add)': 'periods added' },
    examples: ['sysuse usmacro', 'tsappend, add(4)', 'tsappend, last(2012q4)', 'tsset'],
    seeAlso: ['tsset', 'predict'],
  },
  run(args, context) {
    const data = fillGaps(context.data, false);
    const index = timeIndex(data);
    const { delta, tradingDays } = index.settings;
    const { values, format } = data.numeric(index.settings.time);
    const last = lastTime(args, format, context);
    const only = args.options.number('panel');
    const panels = panelRows(index).filter((rows) => only === undefined || index.panel?.[rows[0]] === only);
    if (panels.length === 0) fail(RC.noObservations, `no observations${only === undefined ? '' : ` in panel ${only}`}`);
    const closed = tradingDays && (unitOf(format) ?? 'd') === 'd' ? closedWeekdays(values, index.order) : [];
    const [times, owners]: number[][] = [[], []];
    for (const rows of panels) {
      let time = values[rows[rows.length - 1]];
      const step = tradingDays && /^[cC]$/.test(unitOf(format) ?? '') ? shortestStep(values, rows) : delta;
      const count = args.options.number('add') ?? Math.max(0, Math.floor((last - time) / step));
      Dataset.checkSize(data.rows + times.length + count, data.variables.length);
      for (let added = 0; added < count; added++) {
        do time += step;
        while (closed.includes(dayOfWeek(time)));
        if (time > last) break;
        times.push(time);
        if (index.panel) owners.push(index.panel[rows[0]]);
      }
    }
    const filled = data.rows - context.data.rows;
    if (filled > 0) context.print(text(`(${plural(filled, 'empty observation')} added to fill gaps)`));
    context.data = withTimes(data, times, owners);
    const date = parseDateFormat(format);
    const end = times.at(-1);
    if (date?.calendar && end !== undefined && isMissing(calendarDay(end, date, calendarsOf(context)))) {
      context.print(
        note(
          `periods past the end of the calendar ${date.calendar} show as numbers, up to ${valueText(end, '%12.0g')}`,
        ),
      );
    }
    return { add: times.length };
  },
};

function shortestStep(times: Float64Array, rows: Int32Array): number {
  if (rows.length < 2) fail(RC.tooFewObservations, 'one observation does not show how long a period is');
  return rows
    .subarray(1)
    .reduce((least, row, at) => Math.min(least, times[row] - times[rows[at]]), Number.POSITIVE_INFINITY);
}
