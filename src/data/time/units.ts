import { isMissing, MISSING } from '../../numeric/missing.js';
import { civilDate, dayOf, dayOfYear, isDay, isWholeBetween, MILLISECONDS_A_DAY, modulo } from './civil.js';

/** The parts of a year: weeks, months, quarters and halves. Each counts from the first one of 1960. */
export type PeriodUnit = 'w' | 'm' | 'q' | 'h';

/** The letter after `%t`. `c` is milliseconds since 1960, `C` the same with leap seconds, and `y` the year itself. */
export type CalendarUnit = 'c' | 'C' | 'd' | PeriodUnit | 'y';

/** With `g`, a plain count, and `b`, the days of a business calendar. */
export type TimeUnit = CalendarUnit | 'g' | 'b';

/** A year always has 52 weeks, the last of which takes the spare days. */
export const PERIODS_A_YEAR: Readonly<Record<PeriodUnit, number>> = { w: 52, m: 12, q: 4, h: 2 };

/** The number of, say, the third quarter of 1987; missing if there is no such period. */
export function periodOf(unit: PeriodUnit, year: number, part: number): number {
  const parts = PERIODS_A_YEAR[unit];
  if (!isWholeBetween(year, 100, 9999) || !isWholeBetween(part, 1, parts)) return MISSING;
  return (year - 1960) * parts + part - 1;
}

/** Which week, month, quarter or half of its year a day lies in, from 1. */
export function partOfYear(unit: PeriodUnit, day: number): number {
  if (unit === 'w') return Math.min(52, Math.ceil(dayOfYear(day) / 7));
  return Math.ceil((civilDate(day).month * PERIODS_A_YEAR[unit]) / 12);
}

/** The day on which a time begins; missing if it is out of range. */
export function toDay(unit: CalendarUnit, time: number): number {
  if (isMissing(time)) return MISSING;
  const whole = Math.floor(time);
  if (unit === 'y') return dayOf(whole, 1, 1);
  if (unit === 'C') return toDay('c', withoutLeapSeconds(whole));
  if (unit === 'c' || unit === 'd') {
    const day = unit === 'c' ? Math.floor(whole / MILLISECONDS_A_DAY) : whole;
    return isDay(day) ? day : MISSING;
  }
  const parts = PERIODS_A_YEAR[unit];
  const year = 1960 + Math.floor(whole / parts);
  const before = modulo(whole, parts);
  return unit === 'w' ? dayOf(year, 1, 1) + 7 * before : dayOf(year, 1 + (before * 12) / parts, 1);
}

/** The period that holds a day, or for a clock the day's first instant. */
export function fromDay(unit: CalendarUnit, day: number): number {
  if (!isDay(day)) return MISSING;
  if (unit === 'd') return Math.floor(day);
  if (unit === 'c') return Math.floor(day) * MILLISECONDS_A_DAY;
  if (unit === 'C') return withLeapSeconds(fromDay('c', day));
  const { year } = civilDate(day);
  return unit === 'y' ? year : periodOf(unit, year, partOfYear(unit, day));
}

/** Milliseconds since midnight; missing if there is no such time. */
export function timeOfDay(hour: number, minute: number, second: number): number {
  if (!isWholeBetween(hour, 0, 23) || !isWholeBetween(minute, 0, 59) || !(second >= 0 && second < 60)) return MISSING;
  return (hour * 60 + minute) * 60_000 + Math.round(second * 1000);
}

/** The clock time at `milliseconds` into a day. */
export function clockOf(day: number, milliseconds: number): number {
  return isDay(day) && !isMissing(milliseconds) ? fromDay('c', day) + milliseconds : MISSING;
}

// The years in which the IERS put a leap second just before 1 January, and just before 1 July.
const LEAPS_IN_JANUARY = [
  1973, 1974, 1975, 1976, 1977, 1978, 1979, 1980, 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017,
];
const LEAPS_IN_JULY = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];
const LEAP_INSTANTS = [
  ...LEAPS_IN_JANUARY.map((year) => dayOf(year, 1, 1) * MILLISECONDS_A_DAY),
  ...LEAPS_IN_JULY.map((year) => dayOf(year, 7, 1) * MILLISECONDS_A_DAY),
].sort((a, b) => a - b);

export function withLeapSeconds(clock: number): number {
  if (isMissing(clock)) return MISSING;
  return clock + 1000 * LEAP_INSTANTS.filter((instant) => instant <= clock).length;
}

/** A leap second itself reads as the second before it. */
export function withoutLeapSeconds(clock: number): number {
  if (isMissing(clock)) return MISSING;
  return clock - 1000 * LEAP_INSTANTS.filter((instant, earlier) => instant + 1000 * earlier <= clock).length;
}
