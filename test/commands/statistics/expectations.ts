import { expect } from 'vitest';
import { type Lab, labAfter } from '../../support/session.js';

/** A session with the US macro data, after these commands. */
export function macroLab(commands = '') {
  return labAfter(`sysuse usmacro\n${commands}`);
}

/** Holds each expression against its value, to a relative tolerance. */
export function expectValues(lab: Lab, expected: Record<string, number>, tolerance = 1e-8) {
  for (const [expression, value] of Object.entries(expected)) {
    const found = lab.value(expression);
    expect(Math.abs(found - value), `${expression} is ${found}, not ${value}`).toBeLessThanOrEqual(
      tolerance * Math.abs(value),
    );
  }
}
