import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { isMissing } from '../../numeric/missing.js';
import { BusinessCalendar } from './business.js';
import { civilDate, DAY_NAMES, dayOf, dayOfWeek, daysInMonth, MONTH_NAMES, monthNamed } from './civil.js';
import { parseTime } from './parse.js';

type Refuse = () => never;

const listed = (text: string): string[] => text.split(/[\s(),]+/).filter(Boolean);

function weekdays(text: string, refuse: Refuse): number[] {
  return listed(text).map((word) => {
    const found = DAY_NAMES.findIndex((name) => word.length > 1 && name.toLowerCase().startsWith(word.toLowerCase()));
    return found < 0 ? refuse() : found;
  });
}

/** The days that one `omit` names, before its `if`, `and` and `from` are applied. */
function namedDays(rule: string, mask: string, [first, last]: readonly number[], refuse: Refuse): number[] {
  const [, kind, rest] = /^(date|dayofweek|dowinmonth)\s*(.+)$/.exec(rule) ?? refuse();
  if (kind === 'date' && !rest.includes('*')) {
    const day = parseTime('d', rest, mask);
    return isMissing(day) ? refuse() : [day];
  }
  if (kind === 'dayofweek') {
    const closed = weekdays(rest, refuse);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at).filter((day) =>
      closed.includes(dayOfWeek(day)),
    );
  }
  // A rule for a year just outside the range can reach into it through `and`.
  const firstYear = civilDate(first).year - 1;
  const years = Array.from({ length: civilDate(last).year - firstYear + 2 }, (_, at) => firstYear + at);
  if (kind === 'date') {
    const inYear = (year: number): number => parseTime('d', rest.replace('*', ` ${year} `), mask);
    return isMissing(inYear(2000)) ? refuse() : years.map(inYear);
  }
  const [, nth, weekday, names] = /^([+-]?[1-5])\s+(\w+)(?:\s+of\s*(.+))?$/.exec(rest) ?? refuse();
  const [wanted] = weekdays(weekday, refuse);
  const months = (names ? listed(names) : MONTH_NAMES).map((name) => monthNamed(name) || refuse());
  return years.flatMap((year) =>
    months.flatMap((month) => {
      const days = Array.from({ length: daysInMonth(year, month) }, (_, at) => dayOf(year, month, at + 1));
      return days.filter((day) => dayOfWeek(day) === wanted).at(Number(nth) > 0 ? Number(nth) - 1 : Number(nth)) ?? [];
    }),
  );
}

function omittedDays(line: string, mask: string, range: readonly number[], refuse: Refuse): number[] {
  const [, from, to, rule, offsets, condition = ''] =
    /^(?:from\s+(\S+)\s+to\s+([^\s:]+)\s*:\s*)?omit\s+(.+?)(?:\s+and\s*([-+\d\s()]+?))?(?:\s+if\s+(.+))?$/.exec(line) ??
    refuse();
  let days = namedDays(rule, mask, range, refuse).filter((day) => !isMissing(day));
  const bound = (text: string | undefined, open: number): number => {
    if (text === undefined || text === '.') return open;
    const day = parseTime('d', text, mask);
    return isMissing(day) ? refuse() : day;
  };
  const [earliest, latest] = [bound(from, Number.NEGATIVE_INFINITY), bound(to, Number.POSITIVE_INFINITY)];
  days = days.filter((day) => day >= earliest && day <= latest);
  for (const restriction of condition.split('&').filter(Boolean)) {
    const [, part, list] = /^(dow|month|year)\s*\((.+)\)$/.exec(restriction.trim()) ?? refuse();
    const allowed =
      part === 'dow'
        ? weekdays(list, refuse)
        : listed(list).map((word) => Number(word) || monthNamed(word) || refuse());
    days = days.filter((day) =>
      allowed.includes(part === 'dow' ? dayOfWeek(day) : civilDate(day)[part === 'year' ? 'year' : 'month']),
    );
  }
  const shifts = [0, ...listed(offsets ?? '').map(Number)];
  return shifts.some(Number.isNaN) ? refuse() : days.flatMap((day) => shifts.map((shift) => day + shift));
}

/** Reads the text of a `.stbcal` file. `file` is the name that errors give. */
export function parseStbcal(source: string, file: string): BusinessCalendar {
  const refuser = (line: string) => (): never => fail(RC.syntax, `${file}: cannot read the line "${line}"`);
  const settings = new Map<string, string>();
  const rules: string[] = [];
  for (const written of source.replace(/\/\*[\s\S]*?\*\/|\s\/\/\/.*\r?\n/g, ' ').split(/\r?\n/)) {
    const line = written.replace(/(^|\s)\/\/.*/, '').trim();
    const setting = /^(version|purpose|dateformat|range|centerdate)\s+(.+)$/.exec(line);
    if (setting) settings.set(setting[1], setting[2]);
    else if (line && !line.startsWith('*')) rules.push(line);
  }
  const mask = (settings.get('dateformat') ?? 'dmy').toUpperCase();
  const dates = (setting: string, count: number): number[] => {
    const written = settings.get(setting) ?? fail(RC.syntax, `${file} has no ${setting} line`);
    const days = written.split(/\s+/).map((word) => parseTime('d', word, mask));
    return days.length !== count || days.some(isMissing) ? refuser(`${setting} ${written}`)() : days;
  };
  const [first, last] = dates('range', 2);
  const [center] = dates('centerdate', 1);
  if (center < first || center > last) fail(RC.syntax, `${file}: centerdate lies outside the range`);
  const closed = new Uint8Array(last - first + 1);
  for (const line of rules) {
    checkInterrupt();
    for (const day of omittedDays(line, mask, [first, last], refuser(line))) {
      if (day >= first && day <= last) closed[day - first] = 1;
    }
  }
  const openDays = Int32Array.from(closed, (_, at) => first + at).filter((day) => !closed[day - first]);
  return new BusinessCalendar((settings.get('purpose') ?? '').replace(/^"|"$/g, ''), [first, last], center, openDays);
}

/** The text of a `.stbcal` file. A weekday that is never open takes one line, and each other closed day its own. */
export function writeStbcal({ purpose, range, center, openDays }: BusinessCalendar): string {
  const written = (dayNumber: number): string => {
    const { year, month, day } = civilDate(dayNumber);
    return `${year}${MONTH_NAMES[month - 1].slice(0, 3).toLowerCase()}${String(day).padStart(2, '0')}`;
  };
  const open = new Set(openDays);
  const openWeekdays = new Set(openDays.map(dayOfWeek));
  const closedWeekdays = DAY_NAMES.filter((_, weekday) => !openWeekdays.has(weekday)).map((name) => name.slice(0, 2));
  const lines = [
    'version 12',
    ...(purpose ? [`purpose "${purpose.replace(/["\r\n]/g, ' ')}"`] : []),
    'dateformat ymd',
    `range ${range.map(written).join(' ')}`,
    `centerdate ${written(center)}`,
    ...(closedWeekdays.length > 0 ? [`omit dayofweek (${closedWeekdays.join(' ')})`] : []),
  ];
  for (let day = range[0]; day <= range[1]; day++) {
    if (!open.has(day) && openWeekdays.has(dayOfWeek(day))) lines.push(`omit date ${written(day)}`);
  }
  return `${lines.join('\n')}\n`;
}
