import { fail, RC } from '../errors.js';
import { isMissing, MISSING, orMissing } from '../numeric/missing.js';

export const NUMERIC_TYPES = ['byte', 'int', 'long', 'float', 'double'] as const;
export type NumericType = (typeof NUMERIC_TYPES)[number];

interface Described {
  readonly name: string;
  readonly label: string;
  readonly format: string;
}

/** Every storage type is held as doubles, already rounded to what the type can hold. Never write into `values`. */
export interface NumericVariable extends Described {
  readonly type: NumericType;
  readonly values: Float64Array;
  /** The name of an entry in the data set's value labels. */
  readonly valueLabel?: string;
}

export interface StringVariable extends Described {
  readonly type: 'string';
  /** The # of `str#`, in UTF-8 bytes. Infinity stands for strL. */
  readonly width: number;
  readonly values: readonly string[];
}

export type Variable = NumericVariable | StringVariable;

const DEFAULT_FORMAT = { byte: '%8.0g', int: '%8.0g', long: '%12.0g', float: '%9.0g', double: '%10.0g' };
const FLOAT_MAX = 1.7014117331926443e38;
const WIDEST_STR = 2045;

/** The least and greatest number that each type holds. The codes above the greatest are its missing values. */
export const TYPE_RANGE: Readonly<Record<NumericType, readonly [number, number]>> = {
  byte: [-127, 100],
  int: [-32_767, 32_740],
  long: [-2_147_483_647, 2_147_483_620],
  float: [-FLOAT_MAX, FLOAT_MAX],
  double: [-MISSING, MISSING],
};

export const TYPE_BYTES: Readonly<Record<NumericType, number>> = { byte: 1, int: 2, long: 4, float: 4, double: 8 };

/** What one value takes in a .dta file. */
export function storageBytes(variable: Variable): number {
  if (variable.type !== 'string') return TYPE_BYTES[variable.type];
  return Number.isFinite(variable.width) ? variable.width : 8;
}

/** What `value` becomes in a variable of this type: rounded or truncated, and missing if out of range. */
export function storedAs(type: NumericType, value: number): number {
  if (isMissing(value)) return orMissing(value);
  if (type === 'double') return value;
  const stored = type === 'float' ? Math.fround(value) : Math.trunc(value) + 0;
  const range = TYPE_RANGE[type];
  return stored < range[0] || stored > range[1] ? MISSING : stored;
}

/** Makes a variable and takes `values` over: they are rounded in place, and NaN becomes `.`. */
export function numericVariable(
  name: string,
  type: NumericType,
  values: Float64Array,
  details: Partial<Pick<NumericVariable, 'label' | 'format' | 'valueLabel'>> = {},
): NumericVariable {
  for (let row = 0; row < values.length; row++) values[row] = storedAs(type, values[row]);
  const { label = '', format = DEFAULT_FORMAT[type], valueLabel } = details;
  return { name, type, values, label, format, ...(valueLabel ? { valueLabel } : {}) };
}

/** Makes a string variable at least as wide as its longest value. */
export function stringVariable(
  name: string,
  values: readonly string[],
  details: Partial<Pick<StringVariable, 'label' | 'format' | 'width'>> = {},
): StringVariable {
  let width = details.width ?? 1;
  // A UTF-16 unit takes at most three bytes, so most strings need no counting.
  for (const value of values) if (value.length * 3 > width) width = Math.max(width, Buffer.byteLength(value));
  if (width > WIDEST_STR) width = Number.POSITIVE_INFINITY;
  const format = details.format ?? `%${width > WIDEST_STR ? 9 : Math.max(9, width)}s`;
  return { name, type: 'string', width, values, label: details.label ?? '', format };
}

/** The narrowest integer type that holds every value, or undefined if one is fractional or too large. */
export function smallestIntegerType(values: Float64Array): NumericType | undefined {
  let least = 0;
  let greatest = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (isMissing(value)) continue;
    if (!Number.isInteger(value)) return undefined;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return (['byte', 'int', 'long'] as const).find(
    (type) => least >= TYPE_RANGE[type][0] && greatest <= TYPE_RANGE[type][1],
  );
}

export function isNumericType(word: string): word is NumericType {
  return (NUMERIC_TYPES as readonly string[]).includes(word);
}

/** The storage type as Stata writes it: `float`, `str12`, `strL`. */
export function storageName(variable: Variable): string {
  if (variable.type !== 'string') return variable.type;
  return Number.isFinite(variable.width) ? `str${variable.width}` : 'strL';
}

const RESERVED =
  /^(_all|_b|_coef|_cons|_n|_N|_pi|_pred|_rc|_se|_skip|byte|int|long|float|double|str\d+|strL|if|in|using|with)$/;

/** A name is up to 32 letters, digits and underscores, in any script, and does not start with a digit. */
export function isValidName(name: string): boolean {
  const wellFormed = /^[A-Za-z_]\w{0,31}$/.test(name) || /^[\p{L}_][\p{L}\p{M}\d_]{0,31}$/u.test(name);
  return wellFormed && !RESERVED.test(name);
}

export function checkName(name: string): string {
  return isValidName(name) ? name : fail(RC.syntax, `${name || 'nothing'} is not a valid name`);
}
