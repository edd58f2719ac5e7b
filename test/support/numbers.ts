import { expect } from 'vitest';

/** For `toEqual`: each of these values, to this many decimals. */
export const closeTo = (values: ArrayLike<number>, digits = 7) =>
  Array.from(values, (value) => expect.closeTo(value, digits));

export const standardErrors = ({ V }: { V: number[][] }) => V.map((row, at) => Math.sqrt(row[at]));

export const range = (count: number) => Array.from({ length: count }, (_, at) => at);
