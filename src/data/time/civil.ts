import { MISSING } from '../../numeric/missing.js';

/** A date in the Gregorian calendar. Months and days count from 1. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const MILLISECONDS_A_DAY = 86_400_000;

/** Days count from 1 January 1960, and run from 1 January 100 to 31 December 9999. */
export const FIRST_DAY = -679_350;
export const LAST_DAY = 2_936_549;

const DAYS_FROM_1960_TO_1970 = 3653;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export function isWholeBetween(value: number, least: number, greatest: number): boolean {
  return Number.isInteger(value) && value >= least && value <= greatest;
}

export function isDay(day: number): boolean {
  return day >= FIRST_DAY && day < LAST_DAY + 1;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** The day number of a date, or missing if there is no such date. */
export function dayOf(year: number, month: number, day: number): number {
  if (!isWholeBetween(year, 100, 9999) || !isWholeBetween(month, 1, 12)) return MISSING;
  if (!isWholeBetween(day, 1, daysInMonth(year, month))) return MISSING;
  return Date.UTC(year, month - 1, day) / MILLISECONDS_A_DAY + DAYS_FROM_1960_TO_1970;
}

const reused = new Date(0);

/** The inverse of `dayOf`, for a day that passes `isDay`. */
export function civilDate(day: number): CivilDate {
  reused.setTime((Math.floor(day) - DAYS_FROM_1960_TO_1970) * MILLISECONDS_A_DAY);
  return { year: reused.getUTCFullYear(), month: reused.getUTCMonth() + 1, day: reused.getUTCDate() };
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** 0 is Sunday. Day 0 was a Friday. */
export function dayOfWeek(day: number): number {
  return modulo(Math.floor(day) + 5, 7);
}

/** 1 is 1 January. */
export function dayOfYear(day: number): number {
  return Math.floor(day) - dayOf(civilDate(day).year, 1, 1) + 1;
}

/** The month, from 1, that an English name or its first three or more letters stand for; 0 if none. */
export function monthNamed(word: string): number {
  const lower = word.toLowerCase();
  return lower.length < 3 ? 0 : MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(lower)) + 1;
}
