import { pad } from '../width.js';
import type { Chart, Grid } from './chart.js';
import { panelLines, type Room } from './terminal-panel.js';
import { fitted } from './terminal-text.js';

const WIDEST = 140;
const NARROWEST_PANEL = 25;
const GUTTER = 2;

/** Draws a chart in braille, within the page's width. With `color` the lines hold ANSI colour codes. */
export function renderChartText(chart: Chart, page: { width: number; color: boolean }): string[] {
  // The last column stays empty, because some terminals wrap on reaching it.
  const width = Math.max(NARROWEST_PANEL - 6, Math.min(page.width - 1, WIDEST));
  const lines = chartLines(chart, { width, rows: width > 100 ? 20 : 16, color: page.color });
  return ['', ...lines.map((line) => line.trimEnd())];
}

/** Every line is exactly `room.width` columns wide, so that charts can be set side by side. */
function chartLines(chart: Chart, room: Room): string[] {
  const set = (text: string | undefined, align: 'left' | 'center'): string[] =>
    fitted(text, room.width).map((line) => pad(line, room.width, align));
  return [
    ...set(chart.title, 'center').map((line) => (room.color ? `\x1b[1m${line}\x1b[22m` : line)),
    ...set(chart.subtitle, 'center'),
    ...(chart.kind === 'panel' ? panelLines(chart, room) : gridLines(chart, room)),
    ...set(chart.note, 'left'),
  ];
}

function gridLines({ charts, columns: asked }: Grid, room: Room): string[] {
  const columns = Math.max(1, Math.min(asked, Math.floor((room.width + GUTTER) / (NARROWEST_PANEL + GUTTER))));
  const width = Math.floor((room.width - GUTTER * (columns - 1)) / columns);
  const rows = Math.max(8, Math.round(room.rows * (charts.length > columns ? 0.6 : 0.75)));
  const spare = ' '.repeat(room.width - columns * width - GUTTER * (columns - 1));
  const lines: string[] = [];
  for (let first = 0; first < charts.length; first += columns) {
    const drawn = charts.slice(first, first + columns).map((each) => chartLines(each, { ...room, width, rows }));
    // Shorter headings are padded, so that neighbours' axes are level.
    const axes = drawn.map((each) => each.findIndex((line) => /^ *└─*┬?/.test(line)));
    const offsets = axes.map((at) => Math.max(...axes) - at);
    const height = Math.max(...drawn.map((each, at) => each.length + offsets[at]));
    if (first > 0) lines.push(' '.repeat(room.width));
    for (let line = 0; line < height; line++) {
      const cells = Array.from({ length: columns }, (_, at) => drawn[at]?.[line - offsets[at]] ?? ' '.repeat(width));
      lines.push(cells.join(' '.repeat(GUTTER)) + spare);
    }
  }
  return lines;
}
