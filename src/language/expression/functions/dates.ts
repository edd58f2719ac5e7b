import { calendarsOf, requireCalendar } from '../../../data/time/calendars.js';
import {
  type CivilDate,
  civilDate,
  dayOf,
  dayOfWeek,
  dayOfYear,
  daysInMonth,
  isDay,
  isLeapYear,
  MILLISECONDS_A_DAY,
  modulo,
} from '../../../data/time/civil.js';
import { parseLiteral, parseTime } from '../../../data/time/parse.js';
import {
  type CalendarUnit,
  clockOf,
  fromDay,
  partOfYear,
  periodOf,
  timeOfDay,
  toDay,
  withLeapSeconds,
  withoutLeapSeconds,
} from '../../../data/time/units.js';
import { fail, RC } from '../../../errors.js';
import { isMissing, MISSING } from '../../../numeric/missing.js';
import { type ExpressionFunction, type FunctionTable, numeric } from './definition.js';

const LITERAL_EXAMPLES: Readonly<Record<CalendarUnit, string>> = {
  c: '31jan2000 09:30',
  C: '31jan2000 09:30',
  d: '31jan2000',
  w: '2000w5',
  m: '2000m1',
  q: '2000q1',
  h: '2000h1',
  y: '2000',
};

/** `td(01jan2000)` and its kin. It is called for each row, always with the same text. */
function literal(unit: CalendarUnit): ExpressionFunction {
  const read = (text: string): number => {
    const time = parseLiteral(unit, text);
    const hint = `Write it like t${unit}(${LITERAL_EXAMPLES[unit]}).`;
    return isMissing(time) ? fail(RC.syntax, `${text.trim()} is not a valid date`, hint) : time;
  };
  return {
    takes: 's',
    gives: 'n',
    bind() {
      let time: number | undefined;
      return (text: string) => (time ??= read(text));
    },
  };
}

const parser = (unit: CalendarUnit): ExpressionFunction =>
  numeric('ssN', (text: string, mask: string, topYear?: number) => parseTime(unit, text, mask, topYear));

const ofDay = (part: (day: number) => number | boolean): ExpressionFunction =>
  numeric('n', (day: number) => (isDay(day) ? part(day) : MISSING));

const ofDate = (part: (date: CivilDate) => number): ExpressionFunction => ofDay((day) => part(civilDate(day)));

function business(direction: 'toDay' | 'fromDay', nameFirst: boolean): ExpressionFunction {
  return {
    takes: nameFirst ? 'sn' : 'ns',
    gives: 'n',
    bind(environment) {
      const calendars = calendarsOf(environment);
      const convert = (name: string, value: number): number => requireCalendar(calendars, name)[direction](value);
      return nameFirst ? convert : (value: number, name: string) => convert(name, value);
    },
  };
}

/** The functions of one clock: `%tc`, or `%tC`, which counts leap seconds and whose names have a C. */
function clockFunctions(unit: 'c' | 'C'): FunctionTable {
  const made = unit === 'C' ? withLeapSeconds : (clock: number) => clock;
  const sinceMidnight = (clock: number): number =>
    modulo(unit === 'C' ? withoutLeapSeconds(clock) : clock, MILLISECONDS_A_DAY);
  const mark = unit === 'C' ? 'C' : '';
  return {
    [`${unit}lock`]: parser(unit),
    [`${mark}hms`]: numeric('nnn', timeOfDay),
    [`${mark}dhms`]: numeric('nnnn', (day, hour, minute, second) =>
      made(clockOf(day, timeOfDay(hour, minute, second))),
    ),
    [`${mark}mdyhms`]: numeric('nnnnnn', (month, day, year, hour, minute, second) =>
      made(clockOf(dayOf(year, month, day), timeOfDay(hour, minute, second))),
    ),
    [`hh${mark}`]: numeric('n', (clock) => Math.floor(sinceMidnight(clock) / 3_600_000)),
    [`mm${mark}`]: numeric('n', (clock) => Math.floor(sinceMidnight(clock) / 60_000) % 60),
    [`ss${mark}`]: numeric('n', (clock) => (sinceMidnight(clock) % 60_000) / 1000),
  };
}

const entries: [string, ExpressionFunction][] = [];
for (const unit of ['c', 'C', 'd', 'w', 'm', 'q', 'h', 'y'] as const) {
  entries.push([`t${unit}`, literal(unit)]);
  if (unit !== 'c' && unit !== 'C') entries.push([unit, literal(unit)]);
  entries.push([`dof${unit}`, numeric('n', (time) => toDay(unit, time))]);
  if (unit !== 'd') entries.push([`${unit}ofd`, numeric('n', (day) => fromDay(unit, day))]);
}
for (const [unit, name] of [
  ['w', 'week'],
  ['m', 'month'],
  ['q', 'quarter'],
  ['h', 'halfyear'],
] as const) {
  entries.push([name, ofDay((day) => partOfYear(unit, day))], [`${name}ly`, parser(unit)]);
  entries.push([`y${unit}`, numeric('nn', (year, part) => periodOf(unit, year, part))]);
}
for (const [name, length] of [
  ['hours', 3_600_000],
  ['minutes', 60_000],
  ['seconds', 1000],
] as const) {
  entries.push([name, numeric('n', (span) => span / length)], [`msof${name}`, numeric('n', (count) => count * length)]);
}

export const dateFunctions: FunctionTable = {
  ...Object.fromEntries(entries),
  ...clockFunctions('c'),
  ...clockFunctions('C'),
  date: parser('d'),
  daily: parser('d'),
  yearly: parser('y'),
  mdy: numeric('nnn', (month, day, year) => dayOf(year, month, day)),
  dmy: numeric('nnn', (day, month, year) => dayOf(year, month, day)),
  year: ofDate(({ year }) => year),
  day: ofDate(({ day }) => day),
  dow: ofDay(dayOfWeek),
  doy: ofDay(dayOfYear),
  daysinmonth: ofDate(({ year, month }) => daysInMonth(year, month)),
  firstdayofmonth: ofDate(({ year, month }) => dayOf(year, month, 1)),
  lastdayofmonth: ofDate(({ year, month }) => dayOf(year, month, daysInMonth(year, month))),
  isleapyear: numeric('n', isLeapYear),
  Cofc: numeric('n', withLeapSeconds),
  cofC: numeric('n', withoutLeapSeconds),
  bofd: business('fromDay', true),
  dofb: business('toDay', false),
};
