import { MISSING } from '../../numeric/missing.js';
import { countBelow } from '../../numeric/summary.js';

/** Finds a business calendar by its name. */
export type Calendars = (name: string) => BusinessCalendar | undefined;

/** Numbers the open days of a range of dates consecutively. */
export class BusinessCalendar {
  /** The business date of the first open day. */
  readonly first: number;

  constructor(
    readonly purpose: string,
    /** The first and last calendar day that it speaks of. */
    readonly range: readonly [number, number],
    /** The calendar day that is business date 0. */
    readonly center: number,
    /** In rising order. */
    readonly openDays: Int32Array,
  ) {
    this.first = 0 - countBelow(this.openDays, center);
  }

  /** The calendar day of a business date; missing outside the range. */
  toDay(date: number): number {
    const at = Math.floor(date) - this.first;
    return at >= 0 && at < this.openDays.length ? this.openDays[at] : MISSING;
  }

  /** The business date of a calendar day; missing on a closed day and outside the range. */
  fromDay(day: number): number {
    const at = countBelow(this.openDays, Math.floor(day));
    return this.openDays[at] === Math.floor(day) ? this.first + at : MISSING;
  }
}
