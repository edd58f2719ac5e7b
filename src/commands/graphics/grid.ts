import { fail, RC } from '../../errors.js';
import { type Chart, type Grid, mapPanels, panelsOf } from '../../output/chart/chart.js';
import { DEEPEST_GRID, MOST_PANELS } from '../../output/chart/saved.js';
import { type AxisName, extentOf } from '../../output/chart/scale.js';

const depthOf = (chart: Chart): number => (chart.kind === 'panel' ? 0 : 1 + Math.max(...chart.charts.map(depthOf)));

/** Sets charts out row by row, in as square a grid as possible unless told otherwise. */
export function gridOf(charts: readonly Chart[], rows?: number, columns?: number): Grid {
  const across = columns ?? Math.ceil(rows ? charts.length / rows : Math.sqrt(charts.length));
  const grid: Grid = { kind: 'grid', charts, columns: Math.min(across, charts.length) };
  if (panelsOf(grid).length > MOST_PANELS || depthOf(grid) > DEEPEST_GRID) {
    fail(RC.limit, `a graph takes at most ${MOST_PANELS} panels, combined at most ${DEEPEST_GRID} times over`);
  }
  return grid;
}

/** Stretches these axes of every panel to cover what any panel shows. */
export function withCommonAxes(chart: Chart, names: readonly AxisName[]): Chart {
  return names.reduce((common, name) => {
    const ends = panelsOf(common).flatMap((panel) => (panel[name] ? extentOf(panel, name) : []));
    const range = [Math.min(...ends), Math.max(...ends)];
    return mapPanels(common, (panel) => (panel[name] ? { ...panel, [name]: { ...panel[name], range } } : panel));
  }, chart);
}
