import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { xmlCharacters } from '../markup.js';
import type { Axis, Panel, Tick } from './chart.js';
import { type AxisName, chooseTicks, type Extent, extentOf, scaleOf } from './scale.js';
import { placeLegend } from './svg-legend.js';
import { layerMarks, strokeOptions, styledLayers, type ToPixel } from './svg-marks.js';
import { type Box, INK, LEADING, round, textLines, textWidth, wrapText } from './svg-text.js';

const TICK = 4;
const LABEL_GAP = TICK + 3;
const PADDING = { x: 0.015, y: 0.03, y2: 0.03 };

interface Ruler {
  readonly axis: Axis;
  readonly extent: Extent;
  readonly ticks: Tick[];
  readonly title: string[];
  /** The room that its labels take, away from the plot. */
  readonly labelDepth: number;
  /** The same with its ticks and its title. */
  readonly depth: number;
}

/** A panel without its titles. The scales are ours, since Plot has no second y axis; Plot draws the marks. */
export function panelSvg(panel: Panel, box: Box, size: number): string {
  const layers = styledLayers(panel);
  const legend = placeLegend(panel, layers, box, size * 0.95);
  const { rest } = legend;
  const small = size * 0.92;
  const left = ruler(panel, 'y', rest.height - size * 3.5, size, small);
  const right = panel.y2 && ruler(panel, 'y2', rest.height - size * 3.5, size, small);
  const room = rest.width - left.depth - (right?.depth ?? 0);
  const bottom = ruler(panel, 'x', room - size * 2, size, small);
  const lastLabel = Math.max(0, ...bottom.ticks.map((tick) => overhang(tick, bottom, room, small)));
  const plot = {
    left: rest.left + left.depth,
    top: rest.top + size / 2,
    width: Math.max(10, room - Math.max(0, lastLabel - (right?.depth ?? 0))),
    height: Math.max(10, rest.height - bottom.depth - size / 2),
  };
  const end = plot.left + plot.width;
  const foot = plot.top + plot.height;
  const pixels = ({ axis, extent }: Ruler, name: AxisName, start: number, length: number): ToPixel => {
    const scale = scaleOf(axis, extent, PADDING[name]);
    return (value) => round(start + scale(value) * length);
  };
  const toX = pixels(bottom, 'x', plot.left, plot.width);
  const toY = pixels(left, 'y', foot, -plot.height);
  const toY2 = right ? pixels(right, 'y2', foot, -plot.height) : toY;

  const across = (at: number[], options: Plot.RuleYOptions) => Plot.ruleY(at, { x1: plot.left, x2: end, ...options });
  const upright = (at: number[], options: Plot.RuleXOptions) => Plot.ruleX(at, { y1: foot, y2: plot.top, ...options });
  const places = ({ ticks }: Ruler, to: ToPixel): number[] => ticks.map(({ value }) => to(value));
  const references = ({ axis, extent }: Ruler, to: ToPixel, rule: typeof across | typeof upright) =>
    (axis.lines ?? [])
      .filter(({ value }) => value >= extent[0] && value <= extent[1])
      .map((line) => rule([to(line.value)], strokeOptions({ pattern: 'dash', ...line }, 1)));
  const grid = { stroke: '#e6e6e6', strokeWidth: 0.7 };
  const ink = { stroke: INK, strokeWidth: 0.8 };
  const labels = ({ ticks, axis }: Ruler, x: ToPixel, y: ToPixel, options: Plot.TextOptions) =>
    Plot.text(ticks, {
      x: ({ value }: Tick) => round(x(value)),
      y: ({ value }: Tick) => round(y(value)),
      text: ({ label }: Tick) => xmlCharacters(label),
      rotate: -(axis.angle ?? 0),
      fontSize: round(small),
      fill: INK,
      ...options,
    });
  const sideLabels = (side: Ruler, x: number, to: ToPixel, outward: 1 | -1) =>
    Math.abs(side.axis.angle ?? 0) === 90
      ? labels(side, () => x + outward * (LABEL_GAP + side.labelDepth / 2), to, { textAnchor: 'middle' })
      : labels(side, () => x + outward * LABEL_GAP, to, { textAnchor: outward > 0 ? 'start' : 'end' });
  const turn = panel.x.angle ?? 0;
  const key = legend.draw(plot);

  const marks: Plot.Markish[] = [
    panel.y.grid === false ? null : across(places(left, toY), grid),
    panel.x.grid ? upright(places(bottom, toX), grid) : null,
    right?.axis.grid ? across(places(right, toY2), grid) : null,
    layers.map((layer) => layerMarks(layer, toX, layer.secondAxis ? toY2 : toY)),
    references(left, toY, across),
    references(bottom, toX, upright),
    across([foot], ink),
    upright(right ? [plot.left, end] : [plot.left], ink),
    across(places(left, toY), { ...ink, x2: plot.left - TICK }),
    upright(places(bottom, toX), { ...ink, y2: foot + TICK }),
    sideLabels(left, plot.left, toY, -1),
    labels(bottom, toX, () => foot + LABEL_GAP + (turn ? 2 : small / 2), {
      textAnchor: turn === 0 ? 'middle' : turn > 0 ? 'end' : 'start',
    }),
    right && [
      references(right, toY2, across),
      across(places(right, toY2), { ...ink, x1: end + TICK }),
      sideLabels(right, end, toY2, 1),
    ],
    key.marks,
  ];
  const middle = plot.top + plot.height / 2;
  const titleHeight = ({ title }: Ruler): number => title.length * size * LEADING;
  return [
    drawMarks(marks),
    textLines(left.title, rest.left, middle, { size, angle: 90 }),
    right ? textLines(right.title, end + right.depth - titleHeight(right), middle, { size, angle: 90 }) : '',
    textLines(bottom.title, plot.left + plot.width / 2, foot + bottom.depth - titleHeight(bottom), { size }),
    key.text,
  ].join('');
}

function ruler(panel: Panel, name: AxisName, length: number, size: number, labelSize: number): Ruler {
  const axis = panel[name] ?? {};
  const extent = extentOf(panel, name);
  const scale = scaleOf(axis, extent, PADDING[name]);
  // The angle between the labels and the axis.
  const radians = (((axis.angle ?? 0) + (name === 'x' ? 0 : 90)) * Math.PI) / 180;
  const [sine, cosine] = [Math.abs(Math.sin(radians)), Math.abs(Math.cos(radians))];
  const width = ({ label }: Tick): number => textWidth(label, labelSize);
  const apart = (a: Tick, b: Tick): boolean =>
    Math.abs(scale(a.value) - scale(b.value)) * length >=
    Math.min((width(a) + width(b)) / 2 + labelSize * 0.8, (labelSize * 1.15) / sine);
  const ticks = chooseTicks(axis, extent, Math.max(4, Math.min(10, length / (size * (name === 'x' ? 4 : 2.2)))), apart);
  const labelDepth = Math.max(0, ...ticks.map((tick) => width(tick) * sine + labelSize * cosine));
  const title = wrapText(axis.title, size, length + size * 2);
  const titleDepth = title.length > 0 ? title.length * size * LEADING + size * 0.5 : 0;
  return { axis, extent, ticks, title, labelDepth, depth: LABEL_GAP + labelDepth + titleDepth };
}

/** How far a label of the x axis would reach past the right end of the plot. */
function overhang({ value, label }: Tick, { axis, extent }: Ruler, length: number, size: number): number {
  const reach = axis.angle ? 0 : textWidth(label, size) / 2;
  return reach - (1 - scaleOf(axis, extent, PADDING.x)(value)) * length;
}

interface DrawnElement {
  readonly innerHTML: string;
  querySelector(selector: string): { remove(): void } | null;
}

function drawMarks(marks: Plot.Markish[]): string {
  const { document } = parseHTML('<html></html>');
  const identity = { type: 'identity', axis: null } as const;
  // Plot's types speak of the browser's DOM, and the element is linkedom's.
  const svg = Plot.plot({ document, x: identity, y: identity, marks }) as unknown as DrawnElement;
  svg.querySelector('style')?.remove();
  return `<g text-anchor="middle">${svg.innerHTML}</g>`;
}
