import { valueText } from '../../data/display.js';
import type { Calendars } from '../../data/time/business.js';
import { civilDate, dayOf, MILLISECONDS_A_DAY } from '../../data/time/civil.js';
import { calendarDay, type DateFormat, parseDateFormat } from '../../data/time/format.js';
import { fromDay } from '../../data/time/units.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import type { Panel, Tick } from '../../output/chart/chart.js';
import { type Extent, extentOf, multiplesWithin } from '../../output/chart/scale.js';

const MOST = 40;
const YEARS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const SECONDS = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** Steps that keep to the same points of each year, for units that are parts of one. */
const PERIODS: Readonly<Record<string, readonly number[]>> = {
  w: [1, 2, 4, 13, 26],
  m: [1, 2, 3, 6],
  q: [1, 2],
  h: [1],
};

/** Gives each date axis its labels. The renderers know no calendar, so the chart carries them. */
export function withDateTicks(panel: Panel, calendars: Calendars): Panel {
  let dated = panel;
  for (const name of ['x', 'y', 'y2'] as const) {
    const axis = panel[name];
    const tickChoices = axis?.format && !axis.ticks ? dateTicks(axis.format, extentOf(panel, name), calendars) : [];
    if (tickChoices.length > 0) dated = { ...dated, [name]: { ...axis, tickChoices } };
  }
  return dated;
}

/** Sets of labels at the starts of years, months, days and hours. Each is only as detailed as its step needs. */
function dateTicks(format: string, extent: Extent, calendars: Calendars): Tick[][] {
  const date = parseDateFormat(format);
  const days = date && daysCovered(date, extent, calendars);
  if (!date || !days) return [];
  const stem = /^%-?\d*(?:t[dcC]|d|tb[^:]+)$/.test(format)
    ? `%t${date.unit}${date.calendar ? `${date.calendar}:` : ''}`
    : '';
  const labelled = (values: number[], details: string): Tick[] =>
    [...new Set(values)]
      .filter((value) => value >= extent[0] && value <= extent[1])
      .map((value) => ({ value, label: valueText(value, stem ? stem + details : format, calendars) }));
  const every = (range: Extent, step: number): number[] =>
    (range[1] - range[0]) / step > MOST ? [] : multiplesWithin(range, step);
  const monthOf = (day: number): number => civilDate(day).year * 12 + civilDate(day).month - 1;
  const onDay = (day: number): number => firstTimeFrom(day, date, calendars);
  const monthly = (step: number): number[] =>
    every([monthOf(days[0]), monthOf(days[1])], step).map((month) =>
      onDay(dayOf(Math.floor(month / 12), (month % 12) + 1, 1)),
    );

  const choices = YEARS.map((years) => labelled(monthly(years * 12), 'CCYY'));
  for (const step of PERIODS[date.unit] ?? []) choices.push(labelled(every(extent, step), ''));
  if ('dbcC'.includes(date.unit)) {
    for (const step of [1, 2, 3, 6]) choices.push(labelled(monthly(step), 'Mon_CCYY'));
    for (const step of [1, 2, 7, 14]) choices.push(labelled(every(days, step).map(onDay), 'DDmonCCYY'));
  }
  if (date.unit === 'c' || date.unit === 'C') {
    const midnight = onDay(days[0]);
    for (const seconds of SECONDS) {
      const times = every([extent[0] - midnight, extent[1] - midnight], seconds * 1000).map((time) => midnight + time);
      const day = extent[1] - midnight > MILLISECONDS_A_DAY ? 'DDmon_' : '';
      choices.push(labelled(times, `${day}HH:MM${seconds < 60 ? ':SS' : ''}`));
    }
  }
  const several = choices.filter((ticks) => ticks.length > 1);
  if (several.length > 0) return several;
  const middle = Math.round((extent[0] + extent[1]) / 2);
  return [[{ value: middle, label: valueText(middle, format, calendars) }]];
}

function daysCovered(date: DateFormat, [low, high]: Extent, calendars: Calendars): Extent | undefined {
  // A forecast may run past the end of a business calendar, and the part within it still gets dates.
  const calendar = date.calendar === undefined ? undefined : calendars(date.calendar);
  const first = calendarDay(calendar ? Math.max(low, calendar.first) : low, date, calendars);
  const last = calendarDay(
    calendar ? Math.min(high, calendar.first + calendar.openDays.length - 1) : high,
    date,
    calendars,
  );
  return isMissing(first) || isMissing(last) ? undefined : [first, last];
}

/** The time at which a day begins, or under a business calendar the first open day in the week from it. */
function firstTimeFrom(day: number, { unit, calendar }: DateFormat, calendars: Calendars): number {
  if (unit !== 'b' && unit !== 'g') return fromDay(unit, day);
  const week = Array.from({ length: 7 }, (_, later) => calendars(calendar ?? '')?.fromDay(day + later) ?? MISSING);
  return Math.min(...week);
}
