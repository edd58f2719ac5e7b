import * as Plot from '@observablehq/plot';
import { checkInterrupt } from '../../interrupt.js';
import { baseAt, type Layer, PATTERNS, type Panel, type Pattern, type Stroke, SYMBOLS, stretches } from './chart.js';
import { seriesColor } from './palette.js';

/** From a value to a coordinate of the picture. */
export type ToPixel = (value: number) => number;

type Point = [x: number, y: number];
type Span = [x: number, from: number, to: number];

/** Points closer than this are merged, which a 300 dpi print cannot show and keeps a million points small. */
const COLUMNS_A_PIXEL = 3;
const MOST_MARKERS = 20_000;

const DASHES: Readonly<Record<Pattern, readonly number[]>> = {
  solid: [],
  dash: [6, 3.5],
  dot: [1, 2.5],
  dash_dot: [6, 2.5, 1, 2.5],
  shortdash: [3, 2.5],
  longdash: [11, 3.5],
  blank: [],
};

/** The layers with their default colours filled in, or in monochrome their patterns and symbols. */
export function styledLayers({ layers, monochrome }: Panel): Layer[] {
  return layers.map((layer, index) => {
    if (!monochrome) return { ...layer, color: layer.color ?? layer.fill?.slice(0, 7) ?? seriesColor(index) };
    const rank = layers.slice(0, index).filter(({ mark }) => mark === layer.mark).length;
    const filled = layer.mark === 'area' || layer.mark === 'bar';
    return {
      ...layer,
      color: filled ? ['#808080', '#404040', '#b0b0b0'][rank % 3] : '#000000',
      fill: undefined,
      pattern: layer.pattern ?? PATTERNS[filled ? 0 : rank % (PATTERNS.length - 1)],
      symbol: layer.symbol ?? SYMBOLS[rank % (SYMBOLS.length - 1)],
    };
  });
}

function opacityOf(color: string, usual: number): number {
  return color.length > 7 ? Math.round(Number.parseInt(color.slice(7), 16) / 2.55) / 100 : usual;
}

export function strokeOptions({ color = '#555555', pattern = 'solid', thickness = 1 }: Stroke, usualWidth: number) {
  return {
    stroke: color.slice(0, 7),
    strokeOpacity: pattern === 'blank' ? 0 : opacityOf(color, 1),
    strokeWidth: Math.round(usualWidth * thickness * 100) / 100,
    strokeDasharray: DASHES[pattern].map((length) => length * Math.max(1, thickness)).join(',') || undefined,
    strokeLinecap: 'butt',
  };
}

function fillOptions({ fill, color = '#555555' }: Layer, usualOpacity: number) {
  return { fill: (fill ?? color).slice(0, 7), fillOpacity: opacityOf(fill ?? color, usualOpacity) };
}

/** The marks of one layer, in the picture's own coordinates. `count` sets the weight of lines and markers. */
export function layerMarks(layer: Layer, toX: ToPixel, toY: ToPixel, count = layer.x.length): Plot.Markish[] {
  checkInterrupt();
  const stroke = strokeOptions(layer, count > 1000 ? 0.9 : 1.4);
  const ends = { x: '0', y1: '1', y2: '2' };
  const spikes = (): Plot.Markish => Plot.ruleX(spansOf(layer, toX, toY), { ...ends, ...stroke });
  const line = (): Plot.Markish => Plot.line(pathOf(layer, toX, toY), stroke);
  switch (layer.mark) {
    case 'line':
      return [line()];
    case 'scatter':
      return markers(layer, toX, toY, count);
    case 'connected':
      return [line(), ...markers(layer, toX, toY, count)];
    case 'spike':
      return [spikes()];
    case 'dropline':
      return [spikes(), ...markers(layer, toX, toY, count)];
    case 'area': {
      const opacity = layer.fill ? 1 : typeof layer.base === 'object' ? 0.22 : 0.55;
      return [Plot.areaY(spansOf(layer, toX, toY), { ...ends, ...fillOptions(layer, opacity) })];
    }
    case 'bar': {
      if (count > 2000) return [spikes()];
      const half = (layer.barWidth ?? 1) / 2;
      const bars = layer.x.flatMap((x, at) =>
        layer.y[at] === baseAt(layer, at)
          ? []
          : [[toX(x - half), toX(x + half), toY(baseAt(layer, at)), toY(layer.y[at])]],
      );
      const paint = { ...fillOptions(layer, layer.fill ? 1 : 0.45), ...strokeOptions(layer, count > 150 ? 0.3 : 0.7) };
      return [Plot.rect(bars, { x1: '0', x2: '1', y1: '2', y2: '3', ...paint })];
    }
  }
}

/** Calls `visit` with each run of neighbouring points that share a column, and `gap` between stretches. */
function eachColumn(layer: Layer, toX: ToPixel, visit: (from: number, end: number) => void, gap: () => void): void {
  const columnOf = (at: number): number => Math.floor(toX(layer.x[at]) * COLUMNS_A_PIXEL);
  for (const [start, end] of stretches(layer)) {
    if (start > 0) gap();
    for (let from = start, next = start; from < end; from = next) {
      const column = columnOf(from);
      do next++;
      while (next < end && columnOf(next) === column);
      visit(from, next);
    }
  }
}

/** Keeps the first, lowest, highest and last point of each column, so that no spike is lost (Jugel et al.'s M4). */
function pathOf(layer: Layer, toX: ToPixel, toY: ToPixel): Point[] {
  const { x, y } = layer;
  const path: Point[] = [];
  const keep = (from: number, end: number): void => {
    let lowest = from;
    let highest = from;
    for (let at = from; at < end; at++) {
      if (y[at] < y[lowest]) lowest = at;
      if (y[at] > y[highest]) highest = at;
    }
    for (const at of new Set([from, Math.min(lowest, highest), Math.max(lowest, highest), end - 1])) {
      path.push([toX(x[at]), toY(y[at])]);
    }
  };
  eachColumn(layer, toX, keep, () => path.push([Number.NaN, Number.NaN]));
  return path;
}

function spansOf(layer: Layer, toX: ToPixel, toY: ToPixel): Span[] {
  const spans: Span[] = [];
  const keep = (from: number, end: number): void => {
    let base = baseAt(layer, from);
    let value = layer.y[from];
    const [outward, inward] = value >= base ? [Math.max, Math.min] : [Math.min, Math.max];
    for (let at = from + 1; at < end; at++) {
      value = outward(value, layer.y[at], baseAt(layer, at));
      base = inward(base, layer.y[at], baseAt(layer, at));
    }
    spans.push([toX(layer.x[from]), toY(base), toY(value)]);
  };
  eachColumn(layer, toX, keep, () => spans.push([Number.NaN, Number.NaN, Number.NaN]));
  return spans;
}

/** One point from each occupied square, with squares just large enough to keep the count in bounds. */
function thinned({ x, y }: Layer, toX: ToPixel, toY: ToPixel): Point[] {
  for (let side = 1 / COLUMNS_A_PIXEL; ; side *= 1.5) {
    checkInterrupt();
    const squares = new Map<number, Point>();
    for (let at = 0; at < x.length && squares.size <= MOST_MARKERS; at++) {
      const square = Math.floor(toX(x[at]) / side) * 32_768 + Math.floor(toY(y[at]) / side);
      if (!squares.has(square)) squares.set(square, [toX(x[at]), toY(y[at])]);
    }
    if (squares.size <= MOST_MARKERS) return [...squares.values()];
  }
}

function markers(layer: Layer, toX: ToPixel, toY: ToPixel, count: number): Plot.Markish[] {
  const { symbol = 'circle', size = 1, hollow } = layer;
  if (symbol === 'none') return [];
  const radius = size * (count > 1000 ? 1.6 : count > 200 ? 2.2 : 2.9);
  // Overlap shows density only while no points have been thinned out.
  const translucent = count > 1000 && count <= MOST_MARKERS;
  const outlined = hollow || symbol === 'plus' || symbol === 'times';
  const paint = outlined
    ? strokeOptions({ color: layer.fill ?? layer.color }, 0.9)
    : fillOptions(layer, translucent ? 0.65 : 1);
  return [Plot.dot(thinned(layer, toX, toY), { r: Math.round(radius * 100) / 100, symbol, ...paint })];
}

/** A small sample of a layer for the legend, centred on a point. */
export function sampleMarks(layer: Layer, x: number, y: number): Plot.Markish[] {
  const draw = (shape: Partial<Layer>): Plot.Markish[] =>
    layerMarks(
      { ...layer, breaks: [], ...shape },
      (across) => x + across,
      (up) => y - up,
      Math.min(layer.x.length, 200),
    );
  switch (layer.mark) {
    case 'area':
      return draw({ x: [-11, 11], y: [5, 5], base: typeof layer.base === 'object' ? [-5, -5] : -5 });
    case 'bar':
      return draw({ x: [0], y: [5], base: -5, barWidth: 22 });
    case 'spike':
    case 'dropline':
      return draw({ x: [0], y: [5], base: -6 });
    default:
      return [
        ...(layer.mark === 'scatter' ? [] : draw({ mark: 'line', x: [-11, 11], y: [0, 0] })),
        ...(layer.mark === 'line' ? [] : draw({ mark: 'scatter', x: [0], y: [0] })),
      ];
  }
}
