import { MISSING } from '../../numeric/missing.js';
import type { Calendars } from './business.js';
import { parseDateFormat } from './format.js';
import { parseLiteral } from './parse.js';

/** Reads a plain number, or a date in the unit of a variable with this display format. Missing if it is neither. */
export function readTime(text: string, format: string, calendars?: Calendars): number {
  if (/^\s*-?\d+(\.\d*)?\s*$/.test(text)) return Number(text);
  const date = parseDateFormat(format);
  if (!date || date.unit === 'g') return MISSING;
  if (date.unit !== 'b') return parseLiteral(date.unit, text);
  return calendars?.(date.calendar ?? '')?.fromDay(parseLiteral('d', text)) ?? MISSING;
}
