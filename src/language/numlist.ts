import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import { readNumber } from './scan.js';

/** Reads `1 2`, `1,2`, `1/4`, `0(.5)2`, `0[5]20`, `1 3 to 9` and `1 3:9`. */
export function parseNumlist(text: string): number[] {
  const invalid = (): never => fail(RC.invalidNumlist, `invalid numlist: ${text.trim()}`);
  const tokens = text.match(/[()[\]/:]|[^\s,()[\]/:]+/g) ?? [];
  const numbers: number[] = [];
  let at = 0;
  const next = (): number => readNumber(tokens[at++] ?? '') ?? invalid();
  const extend = (step: number, last: number): void => {
    const first = numbers.pop() ?? invalid();
    const count = first === last ? 1 : stepCount(first, step, last);
    if (count < 1 || step === 0) invalid();
    checkLimit('numlist', numbers.length + count);
    for (let index = 0; index < count; index++) numbers.push(stepValue(first, step, index));
  };
  while (at < tokens.length) {
    const token = tokens[at];
    if (token === '/') {
      at++;
      const last = next();
      extend(last < (numbers.at(-1) ?? invalid()) ? -1 : 1, last);
    } else if (token === '(' || token === '[') {
      at++;
      const step = next();
      if (tokens[at++] !== (token === '(' ? ')' : ']')) invalid();
      extend(step, next());
    } else if (token === 'to' || token === ':') {
      at++;
      extend((numbers.at(-1) ?? invalid()) - (numbers.at(-2) ?? invalid()), next());
    } else numbers.push(next());
  }
  checkLimit('numlist', numbers.length);
  return numbers;
}

/** How many of first, first + step, ... lie no further than last, forgiving the rounding of a step such as 0.1. */
export function stepCount(first: number, step: number, last: number): number {
  return Math.floor((last - first) / step + 1e-9) + 1;
}

export function stepValue(first: number, step: number, index: number): number {
  const value = first + index * step;
  if (Number.isInteger(value)) return value;
  return Math.abs(value) < Math.abs(step) * 1e-12 ? 0 : Number(value.toPrecision(14));
}
