import { fail, RC } from '../errors.js';
import { formatNumber, formatString, isNumberFormat, isStringFormat } from '../output/format.js';
import type { Dataset } from './dataset.js';
import type { Calendars } from './time/business.js';
import { formatDate, parseDateFormat } from './time/format.js';
import type { Variable } from './variable.js';

export function isValidFormat(format: string): boolean {
  return isNumberFormat(format) || isStringFormat(format) || parseDateFormat(format) !== undefined;
}

/** Writes a value in any display format. Numbers and strings are padded to the format's width; dates are not. */
export function formatValue(value: number | string, format: string, calendars?: Calendars): string {
  if (typeof value === 'string') return formatString(value, format);
  if (isNumberFormat(format)) return formatNumber(value, format);
  const date = parseDateFormat(format) ?? fail(RC.invalidFormat, `invalid numeric format ${format}`);
  return formatDate(value, date, calendars);
}

/** A value in a variable's format, without padding. A format that we cannot read, from a file, counts as `%10.0g`. */
export function valueText(value: number | string, format: string, calendars?: Calendars): string {
  if (typeof value === 'string') return value;
  const date = isNumberFormat(format) ? undefined : parseDateFormat(format);
  if (date) return formatDate(value, date, calendars);
  return formatNumber(value, isNumberFormat(format) ? format : '%10.0g').trim();
}

/** The value labels attached to a variable, if it has any. */
export function valueLabelsOf(data: Dataset, variable: Variable): ReadonlyMap<number, string> | undefined {
  return variable.type !== 'string' && variable.valueLabel
    ? data.details.valueLabels.get(variable.valueLabel)
    : undefined;
}

/** What `list` shows for a cell: its value label if it has one, or else its value in the variable's format. */
export function labelledText(data: Dataset, variable: Variable, row: number, calendars?: Calendars): string {
  const value = variable.values[row];
  if (typeof value === 'string') return value;
  return valueLabelsOf(data, variable)?.get(value) ?? valueText(value, variable.format, calendars);
}

/** The time of a row as a header shows it, such as `1987q3`. Without `tsset` it is the observation number. */
export function timeText(data: Dataset, row: number, calendars?: Calendars): string {
  const name = data.details.timeSettings?.time;
  if (name === undefined) return String(row + 1);
  const { values, format } = data.numeric(name);
  return valueText(values[row], format, calendars);
}
