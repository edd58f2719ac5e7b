import { timeIndex } from '../../data/time-index.js';
import { isNumericType, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import type { NewVariable } from '../../language/varlist.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import { onGrid, type TimeGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Context } from '../context.js';
import { panelRows } from '../data/periods.js';

/** Applies `work` to each panel's series among the given rows, and gathers its results into a column. */
export function byPanel(
  values: Float64Array,
  wanted: (row: number) => boolean,
  longestGap: number,
  { data }: Context,
  work: (series: Float64Array, grid: TimeGrid) => Float64Array,
): Float64Array {
  const column = new Float64Array(data.rows).fill(MISSING);
  const panels = panelRows(timeIndex(data))
    .map((rows) => rows.filter(wanted))
    .filter((rows) => rows.some((row) => !isMissing(values[row])));
  if (panels.length === 0) fail(RC.noObservations, 'no observations');
  for (const rows of panels) {
    const grid = timeGrid(data, rows, longestGap);
    const result = work(onGrid(grid, values), grid);
    for (const [at, row] of grid.rows.entries()) if (row >= 0) column[row] = result[at];
  }
  return column;
}

export function storeSeries(
  target: NewVariable,
  values: Float64Array,
  label: string,
  context: Context,
  replace = false,
): void {
  const { name, type = context.settings.type } = target;
  if (!isNumericType(type)) fail(RC.typeMismatch, `type mismatch: ${name} may not be a string`);
  const variable = numericVariable(name, type, values, { label });
  context.data = replace && context.data.find(name) ? context.data.replace(variable) : context.data.add(variable);
}
