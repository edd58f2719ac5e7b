import { type Markish, rect } from '@observablehq/plot';
import { type Layer, legendColumns, legendOrder, type Panel } from './chart.js';
import { sampleMarks } from './svg-marks.js';
import { type Box, LEADING, textLines, textWidth, wrapText } from './svg-text.js';

const SAMPLE_WIDTH = 28;
const GAP = 16;
/** Of the panel's width. A wider legend would spill from the plot onto the labels of the y axes. */
const INSIDE_SHARE = 0.65;

export interface PlacedLegend {
  /** What is left of the box for the axes and the plot. */
  readonly rest: Box;
  draw(plot: Box): { marks: Markish[]; text: string };
}

/** Takes room for the legend from one side of `box`, unless it goes inside the plot. */
export function placeLegend(panel: Panel, layers: readonly Layer[], box: Box, size: number): PlacedLegend {
  const { position = 6, inside = false } = panel.legend ?? {};
  // Clock positions 2 to 4 are at the right and 8 to 10 at the left; 11 to 1 are on top and 5 to 7 below.
  const across = position % 6 === 0 ? 0.5 : position < 6 ? 1 : 0;
  const down = position === 0 || position % 6 === 3 ? 0.5 : position > 3 && position < 9 ? 1 : 0;
  const beside = !inside && position % 6 >= 2 && position % 6 <= 4;
  const entries = legendOrder(panel).map((at) => {
    const label = (layers[at].label ?? '') + (layers[at].secondAxis ? ' (right)' : '');
    const lines = wrapText(label, size, box.width * (beside ? 0.3 : inside ? INSIDE_SHARE : 0.95) - SAMPLE_WIDTH);
    return {
      layer: layers[at],
      lines,
      width: SAMPLE_WIDTH + Math.max(0, ...lines.map((line) => textWidth(line, size))),
    };
  });
  if (entries.length === 0) return { rest: box, draw: () => ({ marks: [], text: '' }) };

  const widthsFor = (columns: number): number[] =>
    Array.from({ length: columns }, (_, column) =>
      Math.max(...entries.filter((_, at) => at % columns === column).map(({ width }) => width + GAP)),
    );
  const total = (widths: number[]): number => widths.reduce((sum, each) => sum + each, 0);
  let columns = Math.min(
    entries.length,
    legendColumns(panel, entries.length) ?? (beside || inside ? 1 : entries.length),
  );
  while (columns > 1 && total(widthsFor(columns)) - GAP > box.width * (beside ? 0.5 : inside ? INSIDE_SHARE : 1))
    columns--;
  const widths = widthsFor(columns);
  const width = total(widths) - GAP;
  const rowHeight = Math.max(1, ...entries.map(({ lines }) => lines.length)) * size * LEADING + 2;
  const height = Math.ceil(entries.length / columns) * rowHeight;

  let rest = box;
  if (beside) rest = { ...box, left: box.left + (1 - across) * (width + GAP), width: box.width - width - GAP };
  else if (!inside) rest = { ...box, top: box.top + (1 - down) * (height + 4), height: box.height - height - 4 };

  const draw: PlacedLegend['draw'] = (plot) => {
    const inset = inside ? 8 : 0;
    const sideways = beside || width > plot.width ? box : plot;
    const upright = beside || inside ? plot : box;
    const left = sideways.left + inset + across * (sideways.width - width - 2 * inset);
    const top = upright.top + inset + down * (upright.height - height - 2 * inset);
    const placed = entries.map((entry, at) => ({
      ...entry,
      x: left + total(widths.slice(0, at % columns)),
      y: top + Math.floor(at / columns) * rowHeight,
    }));
    const backing = { x1: left - 4, x2: left + width + 4, y1: top - 3, y2: top + height };
    return {
      marks: [
        inside ? rect([backing], { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: '#ffffff', fillOpacity: 0.9 }) : null,
        placed.map(({ layer, x, y }) =>
          stackOf(layer, layers).map((each) => sampleMarks(each, x + 11, y + size * 0.62)),
        ),
      ],
      text: placed.map(({ lines, x, y }) => textLines(lines, x + SAMPLE_WIDTH, y, { size, anchor: 'start' })).join(''),
    };
  };
  return { rest, draw };
}

/** A band lies on the earlier bands of its colour, as in a fan chart, so its sample must too. */
function stackOf(layer: Layer, layers: readonly Layer[]): Layer[] {
  const beneath = ({ mark, color }: Layer): boolean =>
    mark === 'area' && layer.mark === 'area' && color === layer.color;
  return [...layers.slice(0, layers.indexOf(layer)).filter(beneath), layer];
}
