import type { Dataset, TimeSettings } from '../../data/dataset.js';
import { isValidFormat, valueText } from '../../data/display.js';
import { calendarsOf, requireCalendar } from '../../data/time/calendars.js';
import { MILLISECONDS_A_DAY } from '../../data/time/civil.js';
import { parseDateFormat, unitOf } from '../../data/time/format.js';
import type { TimeUnit } from '../../data/time/units.js';
import { timeIndex } from '../../data/time-index.js';
import type { NumericVariable, Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import type { OptionTable } from '../../language/syntax.js';
import { blank, note, text } from '../../output/blocks.js';
import { exactText, isStringFormat } from '../../output/format.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { closedWeekdays, gapsAmong, panelRows, sortByTime } from './periods.js';

/** Each unit's name as an option, and the word for one of its periods. */
const UNITS: Readonly<Record<TimeUnit, readonly [name: string, period: string]>> = {
  c: ['clocktime', 'millisecond'],
  C: ['clocktime', 'millisecond'],
  d: ['daily', 'day'],
  b: ['daily', 'day'],
  w: ['weekly', 'week'],
  m: ['monthly', 'month'],
  q: ['quarterly', 'quarter'],
  h: ['halfyearly', 'halfyear'],
  y: ['yearly', 'year'],
  g: ['generic', 'unit'],
};
const OPTION_UNITS = ['c', 'd', 'w', 'm', 'q', 'h', 'y', 'g'] as const;
const CLOCK_STEPS = {
  week: 7 * MILLISECONDS_A_DAY,
  day: MILLISECONDS_A_DAY,
  hour: 3_600_000,
  minute: 60_000,
  second: 1000,
};

const options: OptionTable = {
  ...Object.fromEntries(
    OPTION_UNITS.map((unit) => [
      unit.toUpperCase() + UNITS[unit][0].slice(1),
      { help: `give timevar the format %t${unit}` },
    ]),
  ),
  Format: { takes: 'text', label: '%fmt', help: 'give timevar this format' },
  DELta: { takes: 'text', label: '# [units]', help: 'the length of a period, such as 5, 7 days or 15 minutes' },
  TRADingdays: { help: 'count consecutive rows as consecutive periods, whatever their dates' },
  noQuery: { help: 'print nothing' },
  clear: { help: 'forget the time settings' },
};

function chosenFormat(args: Arguments, time: NumericVariable): string {
  const units = OPTION_UNITS.filter((unit) => args.options.has(UNITS[unit][0]));
  const format = args.options.string('format')?.trim();
  if (units.length > 1)
    fail(RC.conflictingOptions, `only one of ${units.map((unit) => UNITS[unit][0]).join(' and ')} is allowed`);
  if (format === undefined)
    return units.length === 0 || unitOf(time.format) === units[0] ? time.format : `%t${units[0]}`;
  if (!isValidFormat(format) || isStringFormat(format)) fail(RC.invalidFormat, `invalid %format ${format}`);
  if (units.length > 0 && unitOf(format) !== units[0])
    fail(RC.conflictingOptions, `${format} is not a ${UNITS[units[0]][0]} format`);
  return format;
}

function readDelta(written: string, unit: TimeUnit, context: Context): number {
  const [, amount, word] = /^(.*?[\d).])\s*([a-z]+?)s?$/.exec(written.trim()) ?? ['', written];
  const steps = unit === 'c' || unit === 'C' ? CLOCK_STEPS : unit === 'd' ? { week: 7 } : {};
  const known = Object.entries({ ...steps, [UNITS[unit][1]]: 1 });
  const step = word ? known.find(([name]) => word.length > 2 && name.startsWith(word))?.[1] : 1;
  if (step === undefined) fail(RC.syntax, `delta(${written}) does not suit a ${UNITS[unit][0]} time variable`);
  const delta = evaluateNumber(amount, context) * step;
  return Number.isSafeInteger(delta) && delta > 0
    ? delta
    : fail(RC.syntax, 'delta() must be a positive whole number of time units');
}

function deltaText({ delta, tradingDays }: TimeSettings, unit: TimeUnit): string {
  if (tradingDays) return unit === 'd' ? '1 trading day' : '1 observation';
  const clock = unit === 'c' || unit === 'C';
  const fitting = Object.entries(CLOCK_STEPS).find(([, step]) => delta % step === 0) ?? ['second', 1000];
  const [word, step] = clock ? fitting : [UNITS[unit][1], 1];
  return `${exactText(delta / step)} ${word}${delta === step ? '' : 's'}`;
}

function numericOnly(variable: Variable, role: 'time' | 'panel'): NumericVariable {
  if (variable.type !== 'string') return variable;
  const { name } = variable;
  const hint =
    role === 'time'
      ? `Convert it first, with the parts in their order: generate day = date(${name}, "YMD"), then tsset day, daily.`
      : `Convert it first: encode ${name}, generate(id).`;
  return fail(RC.typeMismatch, `${name} is a string variable, and the ${role} variable must be numeric`, hint);
}

function declare(args: Arguments, context: Context): Dataset {
  const { data } = context;
  const old = data.details.timeSettings;
  const named = args.variables.length > 0;
  const time = numericOnly(args.variables.at(-1) ?? data.get(timeIndex(data).settings.time), 'time');
  const panel =
    args.variables.length > 1 ? numericOnly(args.variables[0], 'panel').name : named ? undefined : old?.panel;
  if (panel === time.name) fail(RC.syntax, `${panel} cannot be both the panel and the time variable`);
  const format = chosenFormat(args, time);
  const calendar = parseDateFormat(format)?.calendar;
  if (calendar && format !== time.format) requireCalendar(calendarsOf(context), calendar);
  const written = args.options.text('delta');
  if (written && args.options.has('tradingdays'))
    fail(RC.conflictingOptions, 'delta() and tradingdays may not be combined');
  const kept = named || written ? undefined : old;
  const tradingDays = args.options.has('tradingdays') || kept?.tradingDays;
  const delta = written ? readDelta(written, unitOf(format) ?? 'g', context) : tradingDays ? 1 : (kept?.delta ?? 1);
  const timeSettings = { time: time.name, delta, ...(panel ? { panel } : {}), ...(tradingDays ? { tradingDays } : {}) };
  return data.replace({ ...time, format }).withDetails({ timeSettings, changed: data.details.changed });
}

function balance(panels: readonly Int32Array[], times: Float64Array): string {
  const [first] = panels;
  if (panels.some((rows) => rows.length !== first.length)) return 'unbalanced';
  const same = panels.every((rows) => rows.every((row, at) => times[row] === times[first[at]]));
  return same ? 'strongly balanced' : 'weakly balanced';
}

/** Daily data that skips one or two days of every week. Dates often come without their format. */
function skipsWeekends(time: NumericVariable, rows: Int32Array, gaps: number): boolean {
  const unit = unitOf(time.format);
  if (gaps < (unit === 'd' ? 1 : 4) || (unit && unit !== 'd') || gaps > rows.length / 2) return false;
  return [1, 2].includes(closedWeekdays(time.values, rows).length);
}

function report(context: Context, shown: boolean): Results {
  const index = timeIndex(context.data);
  const { settings, order, panel } = index;
  if (order.length === 0) fail(RC.noObservations, `no observations: ${settings.time} has no values`);
  const time = context.data.numeric(settings.time);
  const unit = unitOf(time.format) ?? 'g';
  const panels = panelRows(index);
  const gaps = panels.reduce((sum, rows) => sum + gapsAmong(rows, index).length, 0);
  const tmin = panels.reduce((least, rows) => Math.min(least, time.values[rows[0]]), Number.POSITIVE_INFINITY);
  const tmax = panels.reduce((most, rows) => Math.max(most, time.values[rows[rows.length - 1]]), tmin);
  const calendars = calendarsOf(context);
  const [tmins, tmaxs] = [tmin, tmax].map((value) => valueText(value, time.format, calendars));
  const tdeltas = deltaText(settings, unit);
  const balanced = balance(panels, time.values);
  if (shown) {
    const indent = panel ? ' ' : '';
    const lines = [
      ...(panel ? [`Panel variable: ${settings.panel} (${balanced})`] : []),
      `${indent}Time variable: ${time.name}, ${tmins} to ${tmaxs}${['', ', but with a gap'][gaps] ?? ', but with gaps'}`,
      `${indent}        Delta: ${tdeltas}`,
    ];
    context.print(blank, text(lines.join('\n')));
    if (settings.delta === 1 && skipsWeekends(time, order, gaps)) {
      const command = `tsset ${panel ? `${settings.panel} ` : ''}${time.name}, tradingdays`;
      context.print(note(`weekend gaps break lags; to skip them: ${command}`));
    }
  }
  return {
    tmin,
    tmax,
    tdelta: settings.delta,
    gaps: Number(gaps > 0),
    ...(panel && {
      imin: panel[order[0]],
      imax: panel[order[order.length - 1]],
      panelvar: settings.panel ?? '',
      balanced,
    }),
    timevar: time.name,
    tmins,
    tmaxs,
    tdeltas,
    tsfmt: time.format,
    unit: UNITS[unit][0],
    unit1: unit,
  };
}

export const tsset: Command = {
  syntax: { main: { kind: 'variables', label: '[[panelvar] timevar]', max: 2 }, options },
  help: {
    summary: 'Declare the time variable, and sort by it',
    details: [
      'A lag means an earlier period, which need not be the row above: after a gap in time it is missing, and a variance recursion starts again. Alone, tsset shows the present settings.',
      'Market data has a gap at every weekend. tradingdays closes those gaps: each row is the period after the one before it, and still shows its date.',
    ],
    stores: {
      'r(timevar), r(panelvar)': 'the variables',
      'r(tmin), r(tmax)': 'the first and last time; r(tmins) and r(tmaxs) are formatted',
      'r(tdelta)': 'the length of a period',
      'r(gaps)': '1 if there are gaps',
    },
    examples: ['sysuse sp500', 'tsset date', 'tsset date, tradingdays', 'tsset'],
    seeAlso: ['tsreport', 'tsfill', 'tsappend', 'bcal create'],
  },
  run(args, context) {
    if (args.options.has('clear')) {
      if (args.variables.length > 0) fail(RC.notAllowed, 'varlist not allowed with clear');
      context.data = context.data.withDetails({ timeSettings: undefined, changed: context.data.details.changed });
      return {};
    }
    context.data = sortByTime(declare(args, context));
    return report(context, !args.options.has('noquery'));
  },
};

export const xtset: Command = {
  syntax: { main: { kind: 'variables', label: '[panelvar timevar]', max: 2 }, options },
  help: {
    summary: 'Declare the panel and time variables, as tsset does',
    examples: ['sysuse dem2gbp', 'generate half = t > 987', 'xtset half t'],
    seeAlso: ['tsset'],
  },
  run(args, context) {
    if (args.variables.length === 1) fail(RC.tooFewVariables, 'xtset needs a time variable after the panel variable');
    return tsset.run(args, context);
  },
};
