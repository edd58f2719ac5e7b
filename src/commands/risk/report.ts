/** Output that several of these commands share. */
import { placeRows } from '../../data/dataset.js';
import { numericVariable } from '../../data/variable.js';
import { type Block, type Cell, number, text, warning } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import type { ChiSquaredTest } from '../../postestimation/statistics/test-result.js';
import type { Context } from '../context.js';

export interface FailedWindow {
  /** Such as `1 thru 250`. */
  readonly span: string;
  readonly problem: string;
}

const FAILURES_LISTED = 3;

/** A warning, so that `quietly` does not hide it. */
export function failedWindows(failures: readonly FailedWindow[], total: number, consequence: string): Block[] {
  if (failures.length === 0) return [];
  const listed = failures
    .slice(0, FAILURES_LISTED)
    .map(({ span, problem }) => `${span}: ${problem.replace(/\.$/, '')}.`);
  const which = failures.length > listed.length ? ` The first ${listed.length} follow.` : '';
  return [
    warning(`${countText(failures.length)} of ${plural(total, 'window')} failed. ${consequence}${which}`),
    ...listed.map(warning),
  ];
}

export function chiSquaredCells({ statistic, df, p }: ChiSquaredTest): Cell[] {
  return [number(statistic, '%9.2f'), number(df, '%4.0f'), number(p, '%6.4f')];
}

/** Adds `stub_suffix` for each column, which has one value for each of `rows`, and says what it made. */
export function generateColumns(
  context: Context,
  stub: string,
  rows: Int32Array,
  columns: Readonly<Record<string, { values: Float64Array; label: string; flag?: boolean }>>,
): void {
  const added = Object.entries(columns).map(([suffix, { values, label, flag }]) => {
    const placed = placeRows(values, rows, context.data.rows);
    return numericVariable(`${stub}_${suffix}`, flag ? 'byte' : context.settings.type, placed, { label });
  });
  context.data = context.data.add(...added);
  context.print(text(`(generated ${added.map(({ name }) => name).join(' ')})`));
}
