import { escapeMarkup } from '../markup.js';
import type { Chart, Grid } from './chart.js';
import { panelSvg } from './svg-panel.js';
import { type Box, INK, LEADING, round, textLines, wrapText } from './svg-text.js';

export const PIXELS_AN_INCH = 96;
const MARGIN = 12;
const GUTTER = 16;

/** The size of the exported picture, in CSS pixels. */
export function chartSize(chart: Chart): { width: number; height: number } {
  const rows = rowsOf(chart);
  const usualHeight =
    chart.kind === 'panel' ? 4.5 : rows === 1 && chart.columns > 1 ? 3.5 : Math.max(4.5, 1 + rows * 2.1);
  return {
    width: Math.round((chart.width ?? 7.5) * PIXELS_AN_INCH),
    height: Math.round((chart.height ?? Math.min(usualHeight, 20)) * PIXELS_AN_INCH),
  };
}

/** An SVG element that stands alone as a file or goes inline in a page. It has no style sheet, script or id. */
export function renderChartSvg(chart: Chart, shown = chartSize(chart)): string {
  const { width, height } = chartSize(chart);
  const box = { left: MARGIN, top: MARGIN, width: width - 2 * MARGIN, height: height - 2 * MARGIN };
  // Text grows with the picture, so that a large one looks the same once it is scaled to a page.
  const size = 12.5 * Math.min(Math.max(Math.sqrt((width * height) / (720 * 432)), 0.75), Math.max(1, width / 720));
  const name = chart.title ?? (chart.kind === 'panel' ? chart.y.title : undefined) ?? 'Chart';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${shown.width}" height="${shown.height}"`,
    ` viewBox="0 0 ${width} ${height}" preserveAspectRatio="none"`,
    ` role="img" font-family="DejaVu Sans, Verdana, sans-serif" fill="${INK}">`,
    `<title>${escapeMarkup(name)}</title><rect width="${width}" height="${height}" fill="#ffffff"/>`,
    chartSvg(chart, box, round(size)),
    '</svg>',
  ].join('');
}

function rowsOf(chart: Chart): number {
  return chart.kind === 'panel'
    ? 1
    : Math.ceil(chart.charts.length / chart.columns) * Math.max(...chart.charts.map(rowsOf));
}

function chartSvg(chart: Chart, box: Box, size: number): string {
  const parts: string[] = [];
  let top = box.top;
  for (const [text, scale] of [
    [chart.title, 1.25],
    [chart.subtitle, 1],
  ] as const) {
    const lines = wrapText(text, size * scale, box.width);
    parts.push(textLines(lines, box.left + box.width / 2, top, { size: size * scale }));
    top += lines.length * size * scale * LEADING;
  }
  if (top > box.top) top += size / 3;
  const noteSize = size * 0.82;
  const notes = wrapText(chart.note, noteSize, box.width);
  const bottom = box.top + box.height - notes.length * noteSize * LEADING;
  parts.push(textLines(notes, box.left, bottom, { size: noteSize, anchor: 'start' }));
  const inner = { ...box, top, height: Math.max(20, bottom - top - (notes.length > 0 ? size / 3 : 0)) };
  parts.push(chart.kind === 'panel' ? panelSvg(chart, inner, size) : gridSvg(chart, inner, size));
  return parts.join('');
}

function gridSvg({ charts, columns, monochrome }: Grid, box: Box, size: number): string {
  const rows = Math.ceil(charts.length / columns);
  const width = Math.max(20, (box.width - GUTTER * (columns - 1)) / columns);
  const height = Math.max(20, (box.height - GUTTER * (rows - 1)) / rows);
  const shrink = charts.length === 1 ? 1 : columns > 2 ? 0.72 : 0.84;
  return charts
    .map((chart, at) => {
      const left = box.left + (at % columns) * (width + GUTTER);
      const top = box.top + Math.floor(at / columns) * (height + GUTTER);
      return chartSvg({ monochrome, ...chart }, { left, top, width, height }, size * shrink);
    })
    .join('');
}
