import { flaggedRows, pickRows } from '../../../data/dataset.js';
import { fail, RC } from '../../../errors.js';
import { readNumber, words } from '../../../language/scan.js';
import { expandSeries } from '../../../language/series.js';
import type { OptionTable } from '../../../language/syntax.js';
import { isMissing } from '../../../numeric/missing.js';
import { evenlySpaced, type PlotInput } from './plot-type.js';

export const CURVE_POINTS = 300;

export const CURVE_OPTIONS: OptionTable = {
  RAnge: { takes: 'text', label: '# # | varname', help: 'the stretch of x over which to draw a curve' },
  n: { takes: 'integer', min: 2, max: 1_000_000, help: 'how many points to evaluate a curve at' },
};

/** The least and the greatest of the values that are not missing. */
export function spanOf(values: Float64Array): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (const value of values) {
    if (isMissing(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return [least, greatest];
}

/** The x at which to evaluate a curve, from `range()` and `n()`. In `range(# #)`, a `.` keeps that end of `usual`. */
export function curvePoints({ args, context, selected }: PlotInput, usual: readonly [number, number]): Float64Array {
  const given = words((args.options.text('range') ?? '. .').replace(',', ' '));
  const ends =
    given.length === 1 && readNumber(given[0]) === undefined
      ? spanOf(pickRows(expandSeries(given[0], context.data)[0].values, flaggedRows(selected)))
      : given.map((word, at) => (word === '.' ? usual[at] : (readNumber(word) ?? Number.NaN)));
  if (ends.length !== 2 || ends.some(isMissing))
    fail(RC.syntax, 'range() takes two numbers, or a variable that has values');
  return evenlySpaced(ends[0], ends[1], args.options.number('n') ?? CURVE_POINTS);
}
