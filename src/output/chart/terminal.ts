import type { Chart } from './chart.js';

export function renderChartText(chart: Chart, _page: { width: number; color: boolean }): string[] {
  return [chart.title ?? ''];
}
