import type { ParquetWriteOptions } from 'hyparquet-writer';
import { checkInterrupt } from '../../../interrupt.js';
import { isMissing } from '../../../numeric/missing.js';
import type { Dataset } from '../../dataset.js';
import { valueLabelsOf } from '../../display.js';
import type { Calendars } from '../../time/business.js';
import { dayOf, MILLISECONDS_A_DAY } from '../../time/civil.js';
import { calendarDay, parseDateFormat } from '../../time/format.js';
import { withoutLeapSeconds } from '../../time/units.js';
import type { Variable } from '../../variable.js';

export interface ParquetStyle {
  /** Writes a labelled variable as its labels. */
  readonly valueLabels: boolean;
  readonly calendars?: Calendars;
}

type SchemaElement = NonNullable<ParquetWriteOptions['schema']>[number];

const DAY_OF_1970 = dayOf(1970, 1, 1);

/** Missing values become nulls, and dates become Parquet's own dates and timestamps. */
export async function writeParquet(data: Dataset, style: ParquetStyle): Promise<Uint8Array> {
  const { parquetWriteBuffer } = await import('hyparquet-writer');
  const columns = data.variables.map((variable) => ({ name: variable.name, ...toColumn(data, variable, style) }));
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name, kind }): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...kind })),
  ];
  return new Uint8Array(
    parquetWriteBuffer({ schema, columnData: columns.map(({ name, cells }) => ({ name, data: cells })) }),
  );
}

function toColumn(
  data: Dataset,
  variable: Variable,
  style: ParquetStyle,
): { kind: Partial<SchemaElement>; cells: unknown[] } {
  checkInterrupt();
  const text = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;
  if (variable.type === 'string') return { kind: text, cells: [...variable.values] };
  const { type, values, format } = variable;
  const cells = (convert: (value: number) => unknown): unknown[] =>
    Array.from(values, (value) => (isMissing(value) ? null : convert(value)));
  const labels = style.valueLabels ? valueLabelsOf(data, variable) : undefined;
  if (labels)
    return {
      kind: text,
      cells: Array.from(values, (value) => labels.get(value) ?? (isMissing(value) ? null : String(value))),
    };
  const date = parseDateFormat(format);
  if (date?.unit === 'c' || date?.unit === 'C') {
    const clock = (value: number): number => (date.unit === 'C' ? withoutLeapSeconds(value) : value);
    return {
      kind: { type: 'INT64', logical_type: { type: 'TIMESTAMP', unit: 'MILLIS', isAdjustedToUTC: false } },
      cells: cells((value) => BigInt(Math.round(clock(value) - DAY_OF_1970 * MILLISECONDS_A_DAY))),
    };
  }
  const day = (value: number): number =>
    date && date.unit !== 'y' && date.unit !== 'g' ? calendarDay(value, date, style.calendars) : Number.NaN;
  // A value that is no date, such as one on a calendar that is absent, keeps the whole column numeric.
  if (date && values.every((value) => isMissing(value) || !isMissing(day(value)))) {
    return {
      kind: { type: 'INT32', converted_type: 'DATE' },
      cells: cells((value) => Math.floor(day(value)) - DAY_OF_1970),
    };
  }
  return { kind: { type: type === 'float' ? 'FLOAT' : type === 'double' ? 'DOUBLE' : 'INT32' }, cells: cells(Number) };
}
