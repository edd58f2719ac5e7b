import { displayWidth, pad } from '../width.js';
import { BrailleCanvas, LEVEL, terminalColor, tinted } from './braille.js';
import { type Axis, legendColumns, legendOrder, type Panel, type Stroke, type Tick } from './chart.js';
import { chooseTicks, type Extent, extentOf, multiplesWithin, numberTicks, roundSteps, scaleOf } from './scale.js';
import { drawLayer, type Look, looksOf, stampLayer, type ToDot } from './terminal-marks.js';
import { clipped, fitted } from './terminal-text.js';

export interface Room {
  readonly width: number;
  /** The height of the plot area, in lines. */
  readonly rows: number;
  readonly color: boolean;
}

interface Side {
  readonly toDot: ToDot;
  /** By line of the plot area. */
  readonly labels: ReadonlyMap<number, string>;
  readonly width: number;
  readonly references: readonly { readonly dot: number; readonly color: number }[];
}

/** A panel without its titles, as lines of exactly `room.width` columns. */
export function panelLines(panel: Panel, room: Room): string[] {
  const left = verticalAxis(panel.y, extentOf(panel, 'y'), room);
  const right = panel.y2 && verticalAxis(panel.y2, extentOf(panel, 'y2'), room);
  const indent = left.width + 2;
  const canvas = new BrailleCanvas(Math.max(2, room.width - indent - (right ? right.width + 2 : 1)), room.rows);
  const extent = extentOf(panel, 'x');
  const toX = dotScale(panel.x, extent, canvas.width);

  for (const { dot, color } of [...left.references, ...(right?.references ?? [])]) {
    for (let x = 0; x < canvas.width; x += 2) canvas.dot(x, dot, { level: LEVEL.reference, color });
  }
  for (const { dot, color } of referencesOf(panel.x, extent, toX)) {
    for (let y = 0; y < canvas.height; y += 4) canvas.glyph(dot, y, '┊', { level: LEVEL.reference, color });
  }
  const looks = looksOf(panel);
  const sides = panel.layers.map(({ secondAxis }) => (secondAxis && right ? right : left));
  for (const [at, each] of panel.layers.entries()) drawLayer(canvas, each, looks[at], toX, sides[at].toDot);
  for (const [at, each] of panel.layers.entries()) {
    stampLayer(canvas, each, looks[at], toX, sides[at].toDot, (at + 0.5) / looks.length);
  }

  const plot = canvas.lines(room.color).map((line, row) => {
    const start = `${pad(left.labels.get(row) ?? '', left.width, 'right')} ${left.labels.has(row) ? '┤' : '│'}`;
    if (!right) return `${start}${line} `;
    return `${start}${line}${right.labels.has(row) ? '├' : '│'} ${pad(right.labels.get(row) ?? '', right.width, 'left')}`;
  });
  const below = [
    ...horizontalAxis(panel, extent, toX, indent, canvas.columns, room.width),
    ...fitted(panel.x.title, canvas.columns).map((line) => ' '.repeat(indent) + pad(line, canvas.columns, 'center')),
  ];
  return [
    ...verticalTitles(panel, room.width),
    ...plot,
    ...below.map((line) => pad(line, room.width, 'left')),
    ...legendLines(panel, looks, room),
  ];
}

function dotScale(axis: Axis, extent: Extent, dots: number): ToDot {
  const scale = scaleOf(axis, extent);
  return (value) => Math.max(0, Math.min(dots - 1, Math.floor(scale(value) * dots)));
}

function referencesOf({ lines = [] }: Axis, [low, high]: Extent, toDot: ToDot): Side['references'] {
  const colorOf = ({ color }: Stroke): number => (color ? terminalColor(color) : 244);
  return lines
    .filter(({ value }) => value >= low && value <= high)
    .map((line) => ({ dot: toDot(line.value), color: colorOf(line) }));
}

function verticalAxis(axis: Axis, dataExtent: Extent, { rows, width }: Room): Side {
  const free = !axis.log && !axis.ticks && !axis.tickChoices && !axis.tickCount;
  const aligned = free ? alignedToRows(dataExtent, rows) : undefined;
  const extent = aligned?.extent ?? dataExtent;
  const toDot = dotScale({ ...axis, reverse: !axis.reverse }, extent, rows * 4);
  const rowOf = ({ value }: Tick): number => toDot(value) >> 2;
  const ticks = aligned
    ? numberTicks(multiplesWithin(extent, aligned.step), axis.format)
    : chooseTicks(axis, extent, rows / 2, (a, b) => rowOf(a) !== rowOf(b));
  const labels = new Map(ticks.map((tick) => [rowOf(tick), clipped(tick.label, Math.floor(width / 3))]));
  const widest = Math.max(0, ...[...labels.values()].map(displayWidth));
  return { toDot, labels, width: widest, references: referencesOf(axis, extent, toDot) };
}

/** The tightest axis on which round values fall in the middle of lines, so that each label is exact for its line. */
function alignedToRows([low, high]: Extent, rows: number): { extent: Extent; step: number } | undefined {
  const candidates = roundSteps((high - low) / rows)
    .flatMap((step) =>
      [2, 3, 4, 5].filter((lines) => lines * 2.5 <= rows).map((lines) => ({ step, unit: step / lines })),
    )
    .sort((a, b) => a.unit - b.unit);
  for (const { step, unit } of candidates) {
    const spare = rows - (Math.round(high / unit) - Math.round(low / unit) + 1);
    if (spare < 0) continue;
    const lowest = Math.round(low / unit);
    const first = low >= 0 ? Math.max(0, lowest - (spare >> 1)) : lowest - (spare >> 1);
    return { extent: [(first - 0.5) * unit, (first + rows - 0.5) * unit], step };
  }
  return undefined;
}

function verticalTitles({ y, y2 }: Panel, width: number): string[] {
  const share = y2?.title ? Math.floor(width / 2) : width;
  const left = fitted(y.title, share - 1);
  const right = fitted(y2?.title, width - share);
  return Array.from(
    { length: Math.max(left.length, right.length) },
    (_, at) => pad(left[at] ?? '', share, 'left') + pad(right[at] ?? '', width - share, 'right'),
  );
}

function horizontalAxis(
  { x, y2 }: Panel,
  extent: Extent,
  toX: ToDot,
  indent: number,
  columns: number,
  width: number,
): string[] {
  const place = ({ value, label }: Tick): { text: string; start: number; end: number } => {
    const text = clipped(label, width);
    const size = displayWidth(text);
    const start = Math.max(0, Math.min(width - size, indent + (toX(value) >> 1) - (size >> 1)));
    return { text, start, end: start + size };
  };
  const apart = (a: Tick, b: Tick): boolean =>
    Math.max(place(b).start - place(a).end, place(a).start - place(b).end) > 1;
  const ticks = chooseTicks(x, extent, Math.max(4, columns / 7), apart);
  const rule = Array.from({ length: columns }, () => '─');
  for (const { value } of ticks) rule[toX(value) >> 1] = '┬';
  let labels = '';
  for (const { text, start } of ticks.map(place).sort((a, b) => a.start - b.start)) {
    labels = pad(labels, start, 'left') + text;
  }
  return [`${' '.repeat(indent - 1)}└${rule.join('')}${y2 ? '┘' : ''}`, labels];
}

function legendLines(panel: Panel, looks: Look[], { width, color }: Room): string[] {
  const entries = legendOrder(panel).map((at) => {
    const side = panel.layers[at].secondAxis ? ' (right)' : '';
    const label = clipped(panel.layers[at].label ?? '', width - 4 - side.length) + side;
    return { text: `${tinted(looks[at].sample, color ? looks[at].color : 0)} ${label}`, size: displayWidth(label) + 4 };
  });
  if (entries.length === 0) return [];
  const widthsFor = (columns: number): number[] =>
    Array.from({ length: columns }, (_, column) =>
      Math.max(...entries.filter((_, at) => at % columns === column).map(({ size }) => size)),
    );
  const total = (widths: number[]): number => widths.reduce((sum, each) => sum + each + 3, -3);
  let columns = Math.min(entries.length, legendColumns(panel, entries.length) ?? entries.length);
  while (columns > 1 && total(widthsFor(columns)) > width) columns--;
  const widths = widthsFor(columns);
  const margin = Math.max(0, width - total(widths));
  return Array.from({ length: Math.ceil(entries.length / columns) }, (_, row) => {
    const cells = widths.map((room, column) => {
      const { text, size } = entries[row * columns + column] ?? { text: '', size: 0 };
      return text + ' '.repeat(room - size);
    });
    return ' '.repeat(margin >> 1) + cells.join('   ') + ' '.repeat(margin - (margin >> 1));
  });
}
