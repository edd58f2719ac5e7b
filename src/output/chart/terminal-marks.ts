import { type BrailleCanvas, LEVEL, type Pen, terminalColor } from './braille.js';
import { baseAt, type Layer, type Panel, type Pattern, stretches } from './chart.js';
import { mainColor } from './palette.js';

/** From a value to a dot of the canvas. */
export type ToDot = (value: number) => number;

const GLYPHS = '●▲■◆○△□◇×+*#%&@$';

/** Whether each dot along a line is drawn, in a repeating cycle. */
const DASHES: Readonly<Record<Pattern, string>> = {
  solid: '1',
  dash: '111100',
  dot: '100',
  dash_dot: '111100100',
  shortdash: '1100',
  longdash: '111111000',
  blank: '0',
};

interface Texture {
  readonly sample: string;
  has(x: number, y: number): boolean;
}

/** From light to dense, so that nested bands darken towards the middle. */
const TEXTURES: readonly Texture[] = [
  { sample: '⠂⠂⠂', has: (x, y) => x % 2 === 0 && y % 4 === 1 },
  { sample: '⢂⢂⢂', has: (x, y) => y % 4 === (x % 2 === 0 ? 1 : 3) },
  { sample: '⡪⡪⡪', has: (x, y) => (x + y) % 2 === 1 },
  { sample: '⣿⣿⣿', has: () => true },
];

/** How a layer is told from the others. */
export interface Look {
  readonly color: number;
  /** Stamped along a line, or used for each point of a scatter. */
  readonly glyph?: string;
  readonly texture: Texture;
  /** What the legend shows, three characters wide. */
  readonly sample: string;
}

export function looksOf({ layers, monochrome }: Panel): Look[] {
  const isStroke = ({ mark }: Layer): boolean => mark !== 'area' && mark !== 'bar' && mark !== 'scatter';
  const named = layers.filter((each) => isStroke(each) && each.label !== undefined);
  const scatters = layers.filter(({ mark }) => mark === 'scatter');
  const stamped = [...(named.length > 1 ? named : []), ...scatters.slice(1)];
  const fills = layers.filter(({ mark }) => mark === 'area' || mark === 'bar');
  return layers.map((each, index) => {
    const color = monochrome ? 0 : terminalColor(mainColor(each, index));
    const rank = Math.max(0, fills.indexOf(each)) % TEXTURES.length;
    const texture = TEXTURES[each.mark === 'bar' ? TEXTURES.length - 1 - rank : layers.length === 1 ? 2 : rank];
    const glyph = stamped.includes(each) ? GLYPHS[stamped.indexOf(each) % GLYPHS.length] : undefined;
    return { color, glyph, texture, sample: sampleOf(each, glyph, texture) };
  });
}

function sampleOf({ mark, pattern = 'solid' }: Layer, glyph: string | undefined, texture: Texture): string {
  if (mark === 'area' || mark === 'bar') return texture.sample;
  if (mark === 'scatter') return glyph ? ` ${glyph} ` : '⠐⠠⠂';
  const stroke = mark === 'spike' || mark === 'dropline' ? '⡇' : pattern === 'solid' ? '⠒' : '⠂';
  return stroke + (glyph ?? stroke) + stroke;
}

export function drawLayer(canvas: BrailleCanvas, layer: Layer, look: Look, toX: ToDot, toY: ToDot): void {
  const pen = { level: LEVEL.line, color: look.color };
  const { mark, x, y } = layer;
  if (mark === 'line' || mark === 'connected') {
    for (const [start, end] of stretches(layer)) {
      const trace = tracer(canvas, pen, layer.pattern);
      for (let at = start; at < end; at++) trace(toX(x[at]), toY(y[at]));
    }
  } else if (mark !== 'scatter') drawColumns(canvas, layer, look, toX, toY);
  if (mark !== 'scatter' && mark !== 'connected') return;
  // A few points get a bolder mark, which would blot out the shape of many.
  const bold = x.length <= canvas.columns;
  for (let at = 0; at < x.length && layer.symbol !== 'none'; at++) {
    const across = toX(x[at]);
    const down = toY(y[at]);
    if (mark === 'scatter' && look.glyph) canvas.glyph(across, down, look.glyph, pen);
    canvas.dot(across, down, pen);
    if (!bold) continue;
    const beside = across + 1 < canvas.width ? across + 1 : across - 1;
    canvas.dot(beside, down, pen);
    canvas.dot(across, down ^ 1, pen);
    canvas.dot(beside, down ^ 1, pen);
  }
}

/** Returns a function that extends a line to each dot it is given. */
function tracer(canvas: BrailleCanvas, pen: Pen, pattern: Pattern = 'solid'): (x: number, y: number) => void {
  const dashes = DASHES[pattern];
  let travelled = -1;
  let lastX = 0;
  let lastY = 0;
  // A long series crosses the same dots of one column many times: what it has covered there is skipped.
  let top = 0;
  let bottom = 0;
  return (x, y) => {
    const sameColumn = travelled >= 0 && x === lastX;
    if (travelled < 0) {
      travelled = 0;
      if (dashes[0] === '1') canvas.dot(x, y, pen);
    } else if (!sameColumn || y < top || y > bottom) {
      const steps = Math.max(Math.abs(x - lastX), Math.abs(y - lastY));
      for (let step = 1; step <= steps; step++) {
        if (dashes[++travelled % dashes.length] === '0') continue;
        const share = step / steps;
        canvas.dot(Math.round(lastX + (x - lastX) * share), Math.round(lastY + (y - lastY) * share), pen);
      }
    }
    top = sameColumn ? Math.min(top, y) : y;
    bottom = sameColumn ? Math.max(bottom, y) : y;
    lastX = x;
    lastY = y;
  };
}

/** Areas, bars and spikes all fill columns of dots, so each column's reach is found first and drawn once. */
function drawColumns(canvas: BrailleCanvas, layer: Layer, look: Look, toX: ToDot, toY: ToDot): void {
  const { mark, x, y, barWidth = 1 } = layer;
  const tops = new Float64Array(canvas.width).fill(canvas.height);
  const bottoms = new Float64Array(canvas.width).fill(-1);
  const reach = (column: number, a: number, b: number): void => {
    tops[column] = Math.min(tops[column], a, b);
    bottoms[column] = Math.max(bottoms[column], a, b);
  };
  for (const [start, end] of stretches(layer)) {
    for (let at = start; at < end; at++) {
      const value = toY(y[at]);
      const base = toY(baseAt(layer, at));
      const column = toX(x[at]);
      if (mark === 'bar') {
        if (y[at] === baseAt(layer, at)) continue;
        const edges = [toX(x[at] - barWidth / 2), toX(x[at] + barWidth / 2)];
        const left = Math.min(edges[0], edges[1]);
        const width = Math.abs(edges[1] - edges[0]);
        for (let step = 0; step < Math.max(1, width > 3 ? width - 1 : width); step++) reach(left + step, value, base);
        continue;
      }
      reach(column, value, base);
      const steps = mark === 'area' && at > start ? toX(x[at - 1]) - column : 0;
      for (let step = 1; step < Math.abs(steps); step++) {
        const between = (here: number, before: number): number =>
          Math.round(here + ((toY(before) - here) * step) / Math.abs(steps));
        reach(column + step * Math.sign(steps), between(value, y[at - 1]), between(base, baseAt(layer, at - 1)));
      }
    }
  }
  const pen = { level: mark === 'area' ? LEVEL.band : mark === 'bar' ? LEVEL.bar : LEVEL.line, color: look.color };
  const textured = mark === 'area' || mark === 'bar';
  for (let column = 0; column < canvas.width; column++) {
    for (let row = tops[column]; row <= bottoms[column]; row++) {
      const edge = row === tops[column] || row === bottoms[column];
      if (!textured || edge || look.texture.has(column, row)) canvas.dot(column, row, pen);
    }
  }
}

/** Stamps a series' glyph on a few of its points. `phase`, between 0 and 1, keeps the series' stamps apart. */
export function stampLayer(
  canvas: BrailleCanvas,
  { mark, x, y }: Layer,
  { glyph, color }: Look,
  toX: ToDot,
  toY: ToDot,
  phase: number,
): void {
  if (!glyph || mark === 'scatter') return;
  const span = Math.abs(toX(x[x.length - 1]) - toX(x[0]));
  const count = Math.min(x.length, Math.max(2, Math.round(span / 30)));
  for (let stamp = 0; stamp < count; stamp++) {
    const at = Math.floor(((stamp + phase) / count) * x.length);
    canvas.glyph(toX(x[at]), toY(y[at]), glyph, { level: LEVEL.line, color });
  }
}
