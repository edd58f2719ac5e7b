import { isMissing, missingIndex, missingText } from '../../../numeric/missing.js';
import { plural } from '../../../output/format.js';
import type { Dataset } from '../../dataset.js';
import { valueLabelsOf, valueText } from '../../display.js';
import type { Calendars } from '../../time/business.js';
import { unitOf } from '../../time/format.js';
import type { Variable } from '../../variable.js';
import { shortestDecimal } from '../decimal.js';
import { withoutFormula } from '../formula-guard.js';

export interface DelimitedStyle {
  readonly delimiter: string;
  readonly names: boolean;
  readonly valueLabels: boolean;
  /** Quotes all text, and not only what needs it. */
  readonly quoteText: boolean;
  /** Writes numbers in their display formats, and not in full. Dates always are. */
  readonly displayFormats: boolean;
  readonly calendars?: Calendars;
}

const PIECE_LENGTH = 1 << 16;

/** The pieces of a delimited file, for `writeAtomically`. `notes` is filled once the last has been taken. */
export function* writeDelimited(data: Dataset, style: DelimitedStyle, notes: string[] = []): Generator<string> {
  const { delimiter, quoteText } = style;
  const numbersNeedQuotes = /[\d.e+-]/.test(delimiter);
  let guarded = 0;
  const field = (text: string, always = false): string =>
    always || /["\r\n,;\t|]|^\s|\s$/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  const textField = (text: string): string => {
    const safe = withoutFormula(text);
    if (safe !== text) guarded++;
    return field(safe, quoteText);
  };
  const cellWriter = (variable: Variable): ((row: number) => string) => {
    if (variable.type === 'string') return (row) => textField(variable.values[row]);
    const { type, values, format } = variable;
    const labels = style.valueLabels ? valueLabelsOf(data, variable) : undefined;
    const dated = unitOf(format) !== undefined;
    return (row) => {
      const value = values[row];
      const label = labels?.get(value);
      if (label !== undefined) return textField(label);
      if (isMissing(value)) return missingIndex(value) > 0 ? missingText(value) : '';
      // A date format can hold any literal text.
      if (dated) return field(withoutFormula(valueText(value, format, style.calendars)));
      if (style.displayFormats) return field(valueText(value, format));
      const digits = String(shortestDecimal(type, value));
      return numbersNeedQuotes ? field(digits) : digits;
    };
  };
  const writers = data.variables.map(cellWriter);
  let piece = style.names ? `${data.names.map((name) => field(name)).join(delimiter)}\n` : '';
  for (let row = 0; row < data.rows; row++) {
    // An empty line would be skipped on reading.
    piece += `${writers.map((write) => write(row)).join(delimiter) || '""'}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
  if (guarded > 0)
    notes.push(`put an apostrophe before ${plural(guarded, 'text')} that a spreadsheet could run as a formula`);
}
