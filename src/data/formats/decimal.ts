import type { NumericType } from '../variable.js';

/** The shortest decimal that is stored as this value: 0.1 for the float that is really 0.100000001490116. */
export function shortestDecimal(type: NumericType, value: number): number {
  if (type !== 'float') return value;
  for (let digits = 7; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
