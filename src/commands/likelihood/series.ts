import { checkName, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { didYouMean } from '../../language/suggest.js';
import { LIMITS } from '../../limits.js';
import type { Range } from '../../models/formula/model.js';
import { MISSING, orNaN } from '../../numeric/missing.js';
import type { Context } from '../context.js';
import { findNamed, matchName } from './workspace.js';

/** The variable's own spelling of a name in any letter case. Unlike Stata, RATS and TSP take no abbreviations. */
export function seriesName(typed: string, { data }: Context): string {
  const name =
    matchName(typed, data.names) ?? fail(RC.notFound, `variable ${typed} not found`, didYouMean(typed, data.names));
  return data.numeric(name).name;
}

/** Creates a double variable or overwrites one, in a range of rows. Its other rows keep their values. */
export function writeSeries(context: Context, typed: string, values: Float64Array, [first, end]: Range): void {
  const { data } = context;
  const known = findNamed(typed, data.variables);
  const old = known && data.numeric(known.name);
  const column = old?.values.slice() ?? new Float64Array(data.rows).fill(MISSING);
  column.set(values.subarray(first, end), first);
  const variable = numericVariable(
    old?.name ?? checkName(typed),
    'double',
    column,
    old && { label: old.label, format: old.format },
  );
  context.data = old ? data.replace(variable) : data.add(variable);
}

/** A series' values in the rows before `first`, nearest first, and then missing. */
export function valuesBefore(values: Float64Array, first: number): number[] {
  return [...Array.from(values.subarray(Math.max(0, first - LIMITS.lag.most), first).map(orNaN)).reverse(), Number.NaN];
}
