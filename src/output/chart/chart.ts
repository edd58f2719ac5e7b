import { isMissing } from '../../numeric/missing.js';

/** A chart as plain data, which the terminal, SVG, PNG and PDF renderers each draw. Every number in it is finite. */
export type Chart = Panel | Grid;

/** What surrounds any chart. Text may hold line breaks. */
export interface Frame {
  readonly title?: string;
  readonly subtitle?: string;
  readonly note?: string;
  /** The exported size, in inches. */
  readonly width?: number;
  readonly height?: number;
  /** Tells series apart by pattern and symbol alone. */
  readonly monochrome?: boolean;
}

export interface Panel extends Frame {
  readonly kind: 'panel';
  /** Drawn in order, so bands go before lines. */
  readonly layers: readonly Layer[];
  readonly x: Axis;
  readonly y: Axis;
  /** The axis on the right, for layers with `secondAxis`. */
  readonly y2?: Axis;
  readonly legend?: Legend;
}

export interface Grid extends Frame {
  readonly kind: 'grid';
  /** Row by row. */
  readonly charts: readonly Chart[];
  readonly columns: number;
}

export const MARKS = ['line', 'scatter', 'connected', 'area', 'bar', 'spike', 'dropline'] as const;
export const PATTERNS = ['solid', 'dash', 'dot', 'dash_dot', 'shortdash', 'longdash', 'blank'] as const;
export const SYMBOLS = ['circle', 'triangle', 'square', 'diamond', 'plus', 'times', 'none'] as const;
export type Mark = (typeof MARKS)[number];
export type Pattern = (typeof PATTERNS)[number];
export type MarkerSymbol = (typeof SYMBOLS)[number];

/** Colours are `#rrggbb` or `#rrggbbaa`. */
export interface Stroke {
  readonly color?: string;
  readonly pattern?: Pattern;
  /** A multiple of the usual thickness. */
  readonly thickness?: number;
}

export interface Style extends Stroke {
  /** The colour of areas, bars and markers, where it differs from `color`. */
  readonly fill?: string;
  readonly symbol?: MarkerSymbol;
  readonly hollow?: boolean;
  /** A multiple of the usual marker size. */
  readonly size?: number;
}

export interface Layer extends Style {
  readonly mark: Mark;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Where areas, bars and spikes start: one level, or one for each point, which makes a band. 0 unless given. */
  readonly base?: number | readonly number[];
  /** The points before which a line or an area is interrupted. */
  readonly breaks?: readonly number[];
  /** In units of x. 1 unless given. */
  readonly barWidth?: number;
  /** Its name in the legend. A layer without one is left out of it. */
  readonly label?: string;
  readonly secondAxis?: boolean;
}

export interface Tick {
  readonly value: number;
  readonly label: string;
}

interface ReferenceLine extends Stroke {
  readonly value: number;
}

export interface Axis {
  readonly title?: string;
  /** Values that the axis must reach. It always covers the data too. */
  readonly range?: readonly number[];
  readonly log?: boolean;
  readonly reverse?: boolean;
  /** A display format for the labels, such as `%4.2f` or `%td`. */
  readonly format?: string;
  /** Exactly these labels, instead of round values. */
  readonly ticks?: readonly Tick[];
  /** Sets of labels, from which a renderer takes the fullest that fits. Date axes get theirs when they are shown. */
  readonly tickChoices?: readonly (readonly Tick[])[];
  /** About how many labels to aim for. */
  readonly tickCount?: number;
  /** Degrees anticlockwise by which exported labels are turned. */
  readonly angle?: number;
  readonly grid?: boolean;
  /** Drawn where they fall within the axis. */
  readonly lines?: readonly ReferenceLine[];
}

interface Legend {
  /** Unless given, a legend is shown when two or more layers have labels. */
  readonly show?: boolean;
  readonly rows?: number;
  readonly columns?: number;
  /** Indices of the layers to list. */
  readonly order?: readonly number[];
  /** A clock position. 6 unless given. */
  readonly position?: number;
  /** Puts it within the plot area. */
  readonly inside?: boolean;
}

export interface LayerDetails extends Omit<Layer, 'mark' | 'x' | 'y' | 'base' | 'breaks'> {
  readonly base?: number | ArrayLike<number>;
  /** Interrupts a line or an area at missing values, instead of joining across them. */
  readonly gaps?: boolean;
}

/** Makes a layer from columns, leaving out the points that have a missing value. */
export function layer(mark: Mark, x: ArrayLike<number>, y: ArrayLike<number>, details: LayerDetails = {}): Layer {
  const { base, gaps, ...rest } = details;
  const kept = { x: [] as number[], y: [] as number[] };
  const bases: number[] = [];
  const breaks: number[] = [];
  let skipped = false;
  for (let at = 0; at < x.length; at++) {
    if (isMissing(x[at]) || isMissing(y[at]) || (typeof base === 'object' && isMissing(base[at]))) {
      skipped = true;
      continue;
    }
    if (gaps && skipped && kept.x.length > 0) breaks.push(kept.x.length);
    skipped = false;
    kept.x.push(x[at]);
    kept.y.push(y[at]);
    if (typeof base === 'object') bases.push(base[at]);
  }
  return {
    mark,
    ...kept,
    ...rest,
    ...(base === undefined ? {} : { base: typeof base === 'object' ? bases : base }),
    ...(breaks.length > 0 ? { breaks } : {}),
  };
}

export function baseAt({ base = 0 }: Layer, at: number): number {
  return typeof base === 'number' ? base : base[at];
}

/** The unbroken stretches of a layer, each as its first point and the one after its last. */
export function stretches({ x, breaks = [] }: Layer): [start: number, end: number][] {
  return [0, ...breaks].map((start, at) => [start, breaks[at] ?? x.length]);
}

/** The indices of the layers that the legend lists, which is none when it is hidden. */
export function legendOrder({ layers, legend = {} }: Panel): number[] {
  const labelled = [...layers.keys()].filter((at) => layers[at].label !== undefined);
  return (legend.show ?? (labelled.length > 1 || legend.order !== undefined)) ? [...(legend.order ?? labelled)] : [];
}

/** The columns that a legend of `count` entries asks for, if it asks. */
export function legendColumns({ legend = {} }: Panel, count: number): number | undefined {
  return legend.columns ?? (legend.rows ? Math.ceil(count / legend.rows) : undefined);
}

export function panelsOf(chart: Chart): Panel[] {
  return chart.kind === 'panel' ? [chart] : chart.charts.flatMap(panelsOf);
}

export function mapPanels(chart: Chart, change: (panel: Panel) => Panel): Chart {
  if (chart.kind === 'panel') return change(chart);
  return { ...chart, charts: chart.charts.map((each) => mapPanels(each, change)) };
}
