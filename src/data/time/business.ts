import { MISSING } from '../../numeric/missing.js';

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
    this.first = 0 - this.openDaysBefore(center);
  }

  /** The calendar day of a business date; missing outside the range. */
  toDay(date: number): number {
    const at = Math.floor(date) - this.first;
    return at >= 0 && at < this.openDays.length ? this.openDays[at] : MISSING;
  }

  /** The business date of a calendar day; missing on a closed day and outside the range. */
  fromDay(day: number): number {
    const at = this.openDaysBefore(Math.floor(day));
    return this.openDays[at] === Math.floor(day) ? this.first + at : MISSING;
  }

  private openDaysBefore(day: number): number {
    let low = 0;
    for (let high = this.openDays.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.openDays[middle] < day) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
