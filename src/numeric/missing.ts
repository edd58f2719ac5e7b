/**
 * Stata's system missing value, `.`, as the double that Stata itself uses. `.a` to `.z` lie just above it,
 * so ordinary comparison and sorting put every missing value after every number.
 */
export const MISSING = 2 ** 1023;

const STEP = 2 ** 1011;

/** True for `.`, `.a` to `.z`, and for NaN and the infinities, which arithmetic may produce. */
export function isMissing(value: number): boolean {
  return !(value < MISSING && value > -MISSING);
}

/** The missing value with this index: 0 is `.`, 1 is `.a`, 26 is `.z`. */
export function missingCode(index: number): number {
  return MISSING + index * STEP;
}

/** The inverse of `missingCode`. Anything that is not one of the 27 codes counts as `.`. */
export function missingIndex(value: number): number {
  const index = (value - MISSING) / STEP;
  return Number.isInteger(index) && index > 0 && index <= 26 ? index : 0;
}

export function missingText(value: number): string {
  const index = missingIndex(value);
  return index === 0 ? '.' : `.${String.fromCharCode(96 + index)}`;
}

/** Reads `.` or `.a` to `.z`. */
export function parseMissing(text: string): number | undefined {
  if (!/^\.[a-z]?$/.test(text)) return undefined;
  return missingCode(text.length === 1 ? 0 : text.charCodeAt(1) - 96);
}

/** Turns NaN and overflow into `.`, and leaves numbers and missing codes as they are. */
export function orMissing(value: number): number {
  return isMissing(value) ? missingCode(missingIndex(value)) : value;
}

/** Turns every missing code into NaN, which arithmetic then carries along. */
export function orNaN(value: number): number {
  return isMissing(value) ? Number.NaN : value;
}

/** True for a missing number and for the empty string, which is how text is missing. */
export function isBlank(value: number | string): boolean {
  return typeof value === 'string' ? value === '' : isMissing(value);
}
