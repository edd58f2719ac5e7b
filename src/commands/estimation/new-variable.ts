import { checkName, type NumericType, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { parseNewVariables } from '../../language/varlist.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Context } from '../context.js';

export interface NewVariable {
  readonly name: string;
  readonly type: NumericType;
}

/** Reads `[type] newvar`. */
export function readNewVariable(written: string, context: Context): NewVariable {
  const named = parseNewVariables(written, context.data);
  if (named.length === 0) fail(RC.required, 'a name for the new variable is required');
  if (named.length > 1) fail(RC.tooManyVariables, `too many variables: one new name is needed, not ${named.length}`);
  const { name, type = context.settings.type } = named[0];
  if (type !== 'float' && type !== 'double') fail(RC.syntax, `a prediction is float or double, not ${type}`);
  return { name: checkName(name), type };
}

/** Adds a variable from one value for each row of the data. It takes `values` over. */
export function addPrediction(
  context: Context,
  { name, type }: NewVariable,
  values: Float64Array,
  label: string,
  selected?: Uint8Array,
): void {
  if (selected) for (let row = 0; row < values.length; row++) if (!selected[row]) values[row] = MISSING;
  context.data = context.data.add(numericVariable(name, type, values, { label }));
  let missing = 0;
  for (let row = 0; row < values.length; row++) if (isMissing(values[row])) missing++;
  if (missing > 0) context.print(text(`(${plural(missing, 'missing value')} generated)`));
}

/** Which one of these options was given. */
export function chooseStatistic<Name extends string>(
  options: Options,
  names: readonly Name[],
  fallback: Name,
  context: Context,
): Name {
  const given = names.filter((name) => options.has(name));
  if (given.length > 1) fail(RC.conflictingOptions, `only one statistic may be asked for, not ${given.join(' and ')}`);
  if (given.length === 0) context.print(text(`(option ${fallback} assumed)`));
  return given[0] ?? fallback;
}
