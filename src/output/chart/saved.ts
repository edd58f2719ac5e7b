import { fail, RC } from '../../errors.js';
import { isMissing } from '../../numeric/missing.js';
import { isFlag, listOf, oneOf, optional, type Shape, shapeOf } from '../../shapes.js';
import { type Chart, type Layer, MARKS, PATTERNS, type Panel, SYMBOLS } from './chart.js';

const FORMAT = 'archlab graph';
const VERSION = 1;

export const DEEPEST_GRID = 8;
export const MOST_PANELS = 100;
export const MOST_LAYERS = 200;
export const MOST_TICKS = 1000;
export const LONGEST_LABEL = 5000;

const isNumber: Shape = (value) => typeof value === 'number' && !isMissing(value);
const isText: Shape = (value) => typeof value === 'string' && value.length <= LONGEST_LABEL;
const isColor: Shape = (value) => typeof value === 'string' && /^#([0-9a-f]{2}){3,4}$/.test(value);
const between =
  (least: number, greatest: number): Shape =>
  (value) =>
    typeof value === 'number' && value >= least && value <= greatest;
const wholeBetween =
  (least: number, greatest: number): Shape =>
  (value) =>
    Number.isInteger(value) && between(least, greatest)(value);
const record = (required: Record<string, Shape>, others: Record<string, Shape>): Shape =>
  shapeOf({ ...Object.fromEntries(Object.entries(others).map(([key, shape]) => [key, optional(shape)])), ...required });

const isNumbers = listOf(isNumber);
const isTicks = listOf(record({ value: isNumber, label: isText }, {}), MOST_TICKS);
const STROKE = { color: isColor, pattern: oneOf(PATTERNS), thickness: between(0, 100) };
const FRAME = {
  title: isText,
  subtitle: isText,
  note: isText,
  width: between(1, 100),
  height: between(1, 100),
  monochrome: isFlag,
};

const isAxis = record(
  {},
  {
    title: isText,
    range: isNumbers,
    log: isFlag,
    reverse: isFlag,
    format: isText,
    ticks: isTicks,
    tickChoices: listOf(isTicks, 100),
    tickCount: wholeBetween(1, MOST_TICKS),
    angle: between(-90, 90),
    grid: isFlag,
    lines: listOf(record({ value: isNumber }, STROKE), MOST_TICKS),
  },
);

const hasLayerFields = record(
  { mark: oneOf(MARKS), x: isNumbers, y: isNumbers },
  {
    ...STROKE,
    fill: isColor,
    symbol: oneOf(SYMBOLS),
    hollow: isFlag,
    size: between(0, 100),
    base: (value) => isNumber(value) || isNumbers(value),
    breaks: isNumbers,
    barWidth: (value) => isNumber(value) && (value as number) > 0,
    label: isText,
    secondAxis: isFlag,
  },
);

const isLayer: Shape = (value) => {
  if (!hasLayerFields(value)) return false;
  const { x, y, base, breaks = [] } = value as Layer;
  const ordered = breaks.every((start, at) => wholeBetween((breaks[at - 1] ?? 0) + 1, x.length - 1)(start));
  return ordered && y.length === x.length && (typeof base !== 'object' || base.length === x.length);
};

const isCount = wholeBetween(1, MOST_LAYERS);
const hasPanelFields = record(
  { kind: oneOf(['panel']), layers: listOf(isLayer, MOST_LAYERS), x: isAxis, y: isAxis },
  {
    ...FRAME,
    y2: isAxis,
    legend: record(
      {},
      {
        show: isFlag,
        rows: isCount,
        columns: isCount,
        order: listOf(isNumber, MOST_LAYERS),
        position: wholeBetween(0, 12),
        inside: isFlag,
      },
    ),
  },
);

function isChart(value: unknown, depth: number): value is Chart {
  if (hasPanelFields(value)) {
    const { layers, legend } = value as Panel;
    return (legend?.order ?? []).every(wholeBetween(0, layers.length - 1));
  }
  const isMember: Shape = (each) => depth < DEEPEST_GRID && isChart(each, depth + 1);
  const charts: Shape = (list) => listOf(isMember, MOST_PANELS)(list) && (list as unknown[]).length > 0;
  return record({ kind: oneOf(['grid']), columns: wholeBetween(1, MOST_PANELS), charts }, FRAME)(value);
}

/** The contents of a graph file: JSON with a format name and a version. */
export function encodeChart(chart: Chart): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, chart })}\n`;
}

/** Reads a graph file, checking every field, so that a damaged one cannot upset a renderer. */
export function decodeChart(text: string, file: string): Chart {
  let saved: { format?: unknown; version?: unknown; chart?: unknown } | undefined;
  try {
    saved = JSON.parse(text);
  } catch {
    saved = undefined;
  }
  if (saved?.format !== FORMAT) {
    const hint = text.startsWith('StataFileTM') ? 'Stata saved it. Run its commands again to redraw it.' : undefined;
    fail(RC.badFile, `file ${file} is not an archlab graph`, hint);
  }
  if (typeof saved.version === 'number' && saved.version > VERSION) {
    fail(RC.badFile, `file ${file} was saved by a newer version of archlab`);
  }
  if (saved.version !== VERSION || !isChart(saved.chart, 0)) fail(RC.badFile, `graph file ${file} is damaged`);
  return saved.chart;
}
