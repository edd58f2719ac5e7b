import { flaggedRows, pickRows } from '../../../data/dataset.js';
import { sortOrder } from '../../../data/sort.js';
import { timeIndex } from '../../../data/time-index.js';
import { fail, RC } from '../../../errors.js';
import { expandSeries, type Series } from '../../../language/series.js';
import type { OptionTable } from '../../../language/syntax.js';
import { isMissing } from '../../../numeric/missing.js';
import { type Layer, layer, MARKS, type Mark } from '../../../output/chart/chart.js';
import { entryFor } from '../styles.js';
import { defined, type Ignored } from '../sub-options.js';
import { axisOf, type PlotInput, type PlotType, type Plotted, plotSyntax, titleOf } from './plot-type.js';

/** The plots of two variables that bound a range, with the mark that each is drawn in. */
const RANGES: Readonly<Record<string, Mark>> = {
  rarea: 'area',
  rline: 'line',
  rconnected: 'connected',
  rbar: 'bar',
  rspike: 'spike',
  rcap: 'spike',
  rcapsym: 'spike',
};

const OPTIONS: OptionTable = {
  sort: { takes: 'varlist', bare: true, help: 'join the points in order of x, or of these variables' },
  CMISsing: { takes: 'text', label: 'y|n', help: 'n leaves a gap at missing values' },
  Connect: {
    takes: 'text',
    label: 'l|J|L|i',
    help: 'join points directly, in steps, only while x rises, or not at all',
  },
  recast: { takes: 'text', label: 'plottype', help: 'draw as another kind of plot, such as area or rarea' },
  base: { takes: 'number', help: 'where areas, bars and spikes start' },
  BARWidth: { takes: 'number', min: 1e-300, help: 'width of bars, in units of x' },
};

/** A plot of variables against x, the last one, or against time. `kind` is a mark or one of the range plots. */
export function seriesPlot(kind: string, overTime = false): PlotType {
  const ys = kind in RANGES ? 2 : 1;
  const count = ys + (overTime ? 0 : 1);
  const label = `${ys === 2 ? 'y1 y2' : 'varlist'}${overTime ? '' : ' x'}`;
  return {
    syntax: {
      ...plotSyntax({ kind: 'series', label, min: count, max: ys === 2 ? count : undefined }, OPTIONS),
      ...(kind === 'scatter' && { weights: ['aweight', 'fweight', 'pweight'] }),
    },
    build: (input) => build(input, recast(input, kind), overTime),
  };
}

function recast({ args, ignored }: PlotInput, kind: string): string {
  const allowed: readonly string[] = kind in RANGES ? Object.keys(RANGES) : MARKS;
  const asked = args.options.text('recast') ?? kind;
  if (allowed.includes(asked)) return asked;
  ignored.add(`recast(${asked})`);
  return kind;
}

function build(input: PlotInput, kind: string, overTime: boolean): Plotted {
  const { series, options } = input.args;
  const { data } = input.context;
  const x = overTime ? expandSeries(timeIndex(data).settings.time, data)[0] : series[series.length - 1];
  const ys = overTime ? series : series.slice(0, -1);
  const weights = input.args.weights();
  if (weights) input.ignored.add('markers sized by the weights');
  const counts = (row: number): boolean => !weights || (weights[row] > 0 && !isMissing(weights[row]));
  const rows = orderedRows(input, x, overTime).filter(counts);
  const mark = RANGES[kind] ?? (kind as Mark);
  const filled = mark === 'area' || mark === 'bar';
  const draw = (y: Series, at: number, label: string | undefined, base?: Series): Layer => {
    const joins = entryFor(options.text('cmissing') ?? '', at) ?? 'y';
    if (!/^(y|yes|n|no)$/.test(joins)) fail(RC.syntax, `cmissing() takes y or n, not ${joins}`);
    const present = (row: number): boolean =>
      !isMissing(x.values[row]) && !isMissing(y.values[row]) && !isMissing(base?.values[row] ?? 0);
    const kept = joins.startsWith('n') ? rows : rows.filter((row) => row < 0 || present(row));
    const drawn = layer(mark, pickRows(x.values, kept), pickRows(y.values, kept), {
      ...input.style(at, filled),
      ...defined({ label, barWidth: options.number('barwidth') }),
      base: base ? pickRows(base.values, kept) : options.number('base'),
      gaps: true,
    });
    return connected(drawn, entryFor(options.text('connect') ?? '', at), input.ignored);
  };
  const { title, ...y } = axisOf(ys[0]);
  if (!(kind in RANGES)) {
    return {
      layers: ys.map((each, at) => draw(each, at, titleOf(each))),
      x: axisOf(x),
      y: ys.length > 1 ? y : { ...y, title },
    };
  }
  const label = ys.map(titleOf).join(' / ');
  if (mark !== 'line' && mark !== 'connected') return { layers: [draw(ys[1], 0, label, ys[0])], x: axisOf(x), y };
  const [first, second] = ys.map((each) => draw(each, 0, label));
  const breaks = [...(first.breaks ?? []), first.x.length, ...(second.breaks ?? []).map((at) => at + first.x.length)];
  const both = { ...first, x: first.x.concat(second.x), y: first.y.concat(second.y) };
  return { layers: [{ ...both, breaks: breaks.filter((at) => at > 0 && at < both.x.length) }], x: axisOf(x), y };
}

/** The rows in drawing order, with -1 between the panels of a time series. */
function orderedRows({ args, context, selected }: PlotInput, x: Series, overTime: boolean): Int32Array {
  const { data } = context;
  if (overTime) {
    const { order, panel } = timeIndex(data);
    const rows = order.filter((row) => selected[row] === 1);
    if (!panel) return rows;
    return Int32Array.from(
      [...rows].flatMap((row, at) => (at > 0 && panel[row] !== panel[rows[at - 1]] ? [-1, row] : row)),
    );
  }
  const by = args.options.text('sort');
  if (by === undefined) return flaggedRows(selected);
  const keys = (by === '' ? [x] : expandSeries(by, data)).map(({ values }) => values);
  return sortOrder(keys, data.rows).filter((row) => selected[row] === 1);
}

function connected(points: Layer, style: string | undefined, ignored: Ignored): Layer {
  if (style === undefined || !['line', 'scatter', 'connected'].includes(points.mark)) return points;
  const { x, y, breaks = [] } = points;
  const mark = points.mark === 'line' || points.symbol === 'none' ? 'line' : 'connected';
  if (style === 'i' || style === 'none')
    return points.mark === 'line' ? { ...points, pattern: 'blank' } : { ...points, mark: 'scatter' };
  if (['l', 'direct', 'line'].includes(style)) return { ...points, mark };
  const starts = new Set(breaks);
  if (style === 'L' || style === 'ascending') {
    return { ...points, mark, breaks: [...x.keys()].filter((at) => starts.has(at) || x[at] < x[at - 1]) };
  }
  if (style !== 'J' && style !== 'stairstep') {
    ignored.add(`connect(${style})`);
    return { ...points, mark };
  }
  // Each point gets a corner before it, level with the point before.
  return {
    ...points,
    mark: 'line',
    x: x.flatMap((value) => [value, value]),
    y: y.flatMap((value, at) => [at === 0 || starts.has(at) ? value : y[at - 1], value]),
    breaks: breaks.map((at) => 2 * at),
  };
}
