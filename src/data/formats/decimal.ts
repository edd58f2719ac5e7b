import type { NumericType } from '../variable.js';

/** Those that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The shortest decimal that is stored as this value: 0.1 for the float that is really 0.100000001490116. */
export function shortestDecimal(type: NumericType, value: number): number {
  if (type !== 'float') return value;
  const magnitude = Math.floor(Math.log10(Math.abs(value)));
  for (let digits = 7; digits <= 9; digits++) {
    // Dividing by an exact power of ten rounds correctly, and is far quicker than going through text.
    const scale = POWERS_OF_TEN[digits - 1 - magnitude];
    const short = scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
