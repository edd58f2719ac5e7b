import { flaggedRows, pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import type { Series } from '../../language/series.js';
import type { WeightKind } from '../../language/syntax.js';
import type { Weighting } from '../../models/linear/robust.js';
import { isBlank } from '../../numeric/missing.js';
import { mean } from '../../numeric/summary.js';
import type { Arguments } from '../arguments.js';

export interface WeightedRows {
  readonly rows: Int32Array;
  readonly weights?: Weighting;
}

/** The selected rows that have all the columns and a weight above zero. */
export function weightedRows(
  args: Arguments,
  columns: readonly Float64Array[],
  selected = args.selected(),
): WeightedRows {
  const given = args.weights();
  const needed = given ? [...columns, given] : columns;
  const flags = withValues(
    selected.slice(),
    needed.map((values) => ({ values })),
  );
  if (!given || !args.weight) return { rows: flaggedRows(flags) };
  const rows = flaggedRows(flags).filter((row) => given[row] !== 0);
  return { rows, weights: weighting(args.weight.kind, pickRows(given, rows)) };
}

/** Clears, in place, the flag of each row where one of the variables is missing or an empty string. */
export function withValues(
  flags: Uint8Array,
  variables: readonly { readonly values: Float64Array | readonly string[] }[],
): Uint8Array {
  for (const { values } of variables) {
    for (let row = 0; row < flags.length; row++) {
      const value = values[row];
      if (isBlank(value)) flags[row] = 0;
    }
  }
  return flags;
}

/** The inverse of `flaggedRows`. */
export function flagsOf(rows: Int32Array, length: number): Uint8Array {
  const flags = new Uint8Array(length);
  for (const row of rows) flags[row] = 1;
  return flags;
}

/** Analytic and sampling weights are scaled to a mean of 1. The others count observations. */
export function weighting(kind: WeightKind, values: Float64Array): Weighting {
  if (values.some((value) => value < 0)) fail(RC.negativeWeights, 'negative weights encountered');
  if (kind === 'fweight' || kind === 'iweight') return { values, frequency: true };
  const average = mean(values);
  return { values: values.map((value) => value / average), frequency: false };
}

/** The dependent variable and the regressors of an estimation command. */
export function splitSeries({ series }: Arguments): { depvar: Series; regressors: Series[] } {
  const [depvar, ...regressors] = series;
  if (/^\d|#/.test(depvar.name)) fail(RC.syntax, 'the dependent variable may not be a factor variable');
  return { depvar, regressors };
}

export function requireObservations(count: number, least: number): void {
  if (count === 0) fail(RC.noObservations, 'no observations');
  if (count < least) fail(RC.tooFewObservations, `insufficient observations: ${count}, and ${least} are needed`);
}
