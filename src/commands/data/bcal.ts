import { basename } from 'node:path';
import { valueText } from '../../data/display.js';
import { writeAtomically } from '../../data/formats/disk.js';
import { BusinessCalendar } from '../../data/time/business.js';
import { calendarsOf, requireCalendar } from '../../data/time/calendars.js';
import { isDay } from '../../data/time/civil.js';
import { unitOf } from '../../data/time/format.js';
import { parseTime } from '../../data/time/parse.js';
import { writeStbcal } from '../../data/time/stbcal.js';
import { checkName, type NumericVariable, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { splitTop, unquote, words } from '../../language/scan.js';
import { expandVariables, findVariable } from '../../language/varlist.js';
import { isBlank, isMissing } from '../../numeric/missing.js';
import { blank, text } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { checkNewName } from './columns.js';

const main = { kind: 'text', label: 'calname', min: 1, completes: 'paths' } as const;
const CREATE = ['sysuse sp500', 'bcal create nyse, from(date) generate(day)'];
const STORES = {
  'r(included), r(omitted)': 'open and closed days',
  'r(min_date_td), r(max_date_td), r(ctr_date_td)': 'its range and centre',
};

const dayText = (day: number): string => valueText(day, '%td');
const fileStem = (written: string): string => unquote(written).replace(/^%tb|\.stbcal$/g, '');

function report(name: string, calendar: BusinessCalendar, context: Context): Results {
  const { purpose, range, center, openDays, first } = calendar;
  const included = openDays.length;
  const omitted = range[1] - range[0] + 1 - included;
  const lines = [
    `Business calendar ${name} (format %tb${name}):`,
    `  purpose:  ${purpose}`.trimEnd(),
    `    range:  ${range.map(dayText).join('  ')}  (${first} to ${first + included - 1} in %tb${name} units)`,
    `   center:  ${dayText(center)}`,
    `  omitted:  ${countText(omitted)} days`,
    ` included:  ${countText(included)} days`,
  ];
  context.print(blank, text(lines.join('\n')));
  const [min_date_td, max_date_td] = range;
  return {
    min_date_td,
    max_date_td,
    ctr_date_td: center,
    min_date_tb: first,
    max_date_tb: first + included - 1,
    omitted,
    included,
    name,
    purpose,
  };
}

/** The distinct days, in order, of the selected rows that `excludemissing()` does not rule out. */
function observedDays(source: NumericVariable, args: Arguments, context: Context): Int32Array {
  const [list, rule = ''] = splitTop(args.options.text('excludemissing') ?? '', ',');
  if (!['', 'any'].includes(rule.trim()))
    fail(RC.syntax, `excludemissing() takes the suboption any, not ${rule.trim()}`);
  const watched = expandVariables(list, context.data);
  const rows = args.rows(source.values).filter((row) => {
    const blanks = watched.filter(({ values }) => isBlank(values[row])).length;
    return blanks === 0 || (rule.trim() === '' && blanks < watched.length);
  });
  const days = Array.from(rows, (row) => source.values[row]);
  if ((unitOf(source.format) ?? 'd') !== 'd' || !days.every((day) => Number.isInteger(day) && isDay(day))) {
    fail(RC.badData, `${source.name} does not hold daily dates`);
  }
  return Int32Array.from(new Set(days)).sort();
}

function buildCalendar(observed: Int32Array, { options }: Arguments): BusinessCalendar {
  const mask = (options.choice('dateformat') ?? 'ymd').toUpperCase();
  const dates = (option: string, count: number): number[] | undefined => {
    const days = options.has(option)
      ? words(options.text(option) ?? '').map((word) => parseTime('d', word, mask))
      : undefined;
    const valid = !days || (days.length === count && !days.some(isMissing));
    return valid
      ? days
      : fail(RC.syntax, `${option}() takes ${count === 1 ? 'a date' : 'two dates'} in the order ${mask}`);
  };
  const [first, last] = dates('range', 2) ?? [observed[0], observed[observed.length - 1]];
  const days = observed.filter((day) => day >= first && day <= last);
  if (days.length === 0) fail(RC.noObservations, 'no observations');
  const longest = options.number('maxgap') ?? 10;
  const after = days.findIndex((day, at) => day - days[at - 1] - 1 > longest);
  if (after > 0) {
    const gap = days[after] - days[after - 1] - 1;
    fail(
      RC.badData,
      `the data has a gap of ${gap} days after ${dayText(days[after - 1])}`,
      `If they were all holidays, add maxgap(${gap}).`,
    );
  }
  const [center] = dates('centerdate', 1) ?? [days[0]];
  if (!days.includes(center)) fail(RC.syntax, `centerdate() is ${dayText(center)}, which is not an open day`);
  return new BusinessCalendar(options.string('purpose') ?? '', [first, last], center, days);
}

export const bcalCreate: Command = {
  syntax: {
    main,
    if: true,
    in: true,
    options: {
      from: { takes: 'varlist', required: true, help: 'the daily dates on which business was done' },
      Generate: { takes: 'text', label: 'newvar', help: 'make a variable of business dates' },
      EXCLUDEmissing: {
        takes: 'text',
        label: 'varlist [, any]',
        help: 'close the days on which all, or any, of these are missing',
      },
      replace: { help: 'overwrite the file' },
      PURpose: { takes: 'text', help: 'a description' },
      DATEformat: {
        takes: 'choice',
        choices: ['ymd', 'ydm', 'myd', 'mdy', 'dym', 'dmy'],
        help: 'how range() and centerdate() are written; ymd by default',
      },
      RANge: { takes: 'text', label: 'first last', help: "the dates that it covers; the data's by default" },
      CENTERdate: { takes: 'text', label: 'date', help: 'the day numbered 0; the first by default' },
      MAXgap: { takes: 'integer', min: 0, help: 'the most closed days in a row; 10 by default' },
      PERSonal: { help: 'changes nothing here: the file goes in the working folder' },
    },
  },
  help: {
    summary: 'Make a business calendar from the dates in the data',
    details: [
      'It writes calname.stbcal. Business dates number the open days consecutively, and show as dates in the format %tbcalname. bofd("calname", date) and dofb(day, "calname") convert.',
    ],
    stores: STORES,
    examples: [...CREATE, 'tsset day'],
    seeAlso: ['tsset', 'bcal describe'],
  },
  run(args, context) {
    const stem = fileStem(args.main);
    const name = checkName(basename(stem));
    const source = context.data.numeric(findVariable(args.options.text('from') ?? '', context.data).name);
    const target = args.options.text('generate');
    if (target !== undefined) checkNewName(target, context.data);
    const calendar = buildCalendar(observedDays(source, args, context), args);
    writeAtomically(
      context.outputPath(`${stem}.stbcal`, '.stbcal', args.options.has('replace')),
      writeStbcal(calendar),
    );
    if (target) {
      const values = source.values.map((day) => calendar.fromDay(day));
      context.data = context.data.add(numericVariable(target, 'long', values, { format: `%tb${name}` }));
    }
    const results = report(name, calendar, context);
    context.print(text(`file ${stem}.stbcal saved`));
    return results;
  },
};

export const bcalDescribe: Command = {
  syntax: { main },
  help: {
    summary: 'Read a business calendar and show its range',
    details: [
      'The file is looked for in the working folder, then beside the data. It is read whenever it is needed, so bcal load is the same command.',
    ],
    stores: STORES,
    examples: [...CREATE, 'bcal describe nyse'],
    seeAlso: ['bcal create'],
  },
  run(args, context) {
    const name = fileStem(args.main);
    return report(name, requireCalendar(calendarsOf(context), name), context);
  },
};
