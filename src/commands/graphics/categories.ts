/** `graph bar` and `graph box`: variables side by side, for each value of a category. */
import { flaggedRows, pickRows } from '../../data/dataset.js';
import { labelledText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { expandSeries, type Series } from '../../language/series.js';
import type { OptionTable } from '../../language/syntax.js';
import { findVariable } from '../../language/varlist.js';
import { isBlank, isMissing } from '../../numeric/missing.js';
import { mean, percentile, sum, variance } from '../../numeric/summary.js';
import { type Layer, layer } from '../../output/chart/chart.js';
import { seriesColor } from '../../output/chart/palette.js';
import { MOST_LAYERS, MOST_TICKS } from '../../output/chart/saved.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { GRAPH_OPTIONS } from './graph-options.js';
import { titleOf } from './plots/plot-type.js';
import { showChart } from './show.js';
import { type Ignored, SubOptions } from './sub-options.js';

/** The part of the space between two categories that one category's marks fill. */
const FILLED = 0.7;

const OPTIONS: OptionTable = {
  over: { takes: 'text', label: 'varname', help: 'one group for each value of this variable' },
  ...GRAPH_OPTIONS,
};

const STATISTICS = new Map<string, (sorted: Float64Array) => number>([
  ['mean', mean],
  ['median', (sorted) => percentile(sorted, 50)],
  ['sum', sum],
  ['count', ({ length }) => length],
  ['sd', (sorted) => Math.sqrt(variance(sorted))],
  ['min', (sorted) => sorted[0]],
  ['max', (sorted) => sorted[sorted.length - 1]],
]);

/** One variable's sorted values in one category, and where they stand on the x axis. */
interface Cell {
  readonly x: number;
  readonly sorted: Float64Array;
}

interface Item {
  readonly series: Series;
  readonly label: string;
  draw(cells: readonly Cell[], width: number, details: { label: string; color: string }): Layer[];
}

function categoriesOf(args: Arguments, context: Context, ignored: Ignored): { rows: Int32Array; label: string }[] {
  const { data } = context;
  const over = args.options.text('over');
  if (over === undefined) return [{ rows: flaggedRows(args.selected()), label: '' }];
  const [name, rest] = SubOptions.after('over', over);
  rest.finish(ignored);
  const variable = findVariable(name, data);
  const used = args.selected().map((flag, row) => Number(flag === 1 && !isBlank(variable.values[row])));
  const grouping = groupRows([variable], data.rows, used);
  if (grouping.starts.length > MOST_TICKS + 1) fail(RC.limit, `over() takes at most ${MOST_TICKS} values`);
  const calendars = calendarsOf(context);
  return Array.from(eachGroup(grouping), (rows) => ({ rows, label: labelledText(data, variable, rows[0], calendars) }));
}

function drawCategories(items: readonly Item[], args: Arguments, context: Context): Promise<void> {
  if (items.length === 0) fail(RC.required, `${args.command} needs a variable`);
  if (items.length > MOST_LAYERS / 2) fail(RC.limit, `${args.command} takes at most ${MOST_LAYERS / 2} variables`);
  const ignored: Ignored = new Set(/^\S+\s+h/.test(args.line) ? ['horizontal'] : []);
  const categories = categoriesOf(args, context, ignored);
  const width = FILLED / items.length;
  const layers = items.flatMap(({ series, label, draw }, index) => {
    const cells = categories.map(({ rows }, at) => ({
      x: at + 1 + (index + 0.5) * width - FILLED / 2,
      sorted: pickRows(series.values, rows)
        .filter((value) => !isMissing(value))
        .sort(),
    }));
    return draw(
      cells.filter(({ sorted }) => sorted.length > 0),
      width * 0.9,
      { label, color: seriesColor(index) },
    );
  });
  if (layers.every(({ x }) => x.length === 0)) fail(RC.noObservations, 'no observations to plot');
  const x = {
    range: [0.5, categories.length + 0.5],
    ticks: categories.map(({ label }, at) => ({ value: at + 1, label })),
  };
  const y = items.length === 1 ? { title: items[0].label } : {};
  return showChart({ kind: 'panel', layers, x, y }, context, args.options, ignored);
}

function barItems(main: string, context: Context): Item[] {
  const [first, ...rest] = main.split(/(?<![\w.])\(\s*(\w+)\s*\)/);
  const parts = ['mean', first, ...rest];
  return parts.flatMap((names, at): Item[] => {
    if (at % 2 === 0 || words(names).length === 0) return [];
    const name = parts[at - 1];
    const statistic =
      STATISTICS.get(name) ?? fail(RC.syntax, `(${name}) is not one of ${[...STATISTICS.keys()].join(', ')}`);
    return expandSeries(names, context.data).map((series) => ({
      series,
      label: `${name} of ${series.name}`,
      draw: (cells, barWidth, details) => [
        layer(
          'bar',
          cells.map(({ x }) => x),
          cells.map(({ sorted }) => statistic(sorted)),
          { ...details, barWidth },
        ),
      ],
    }));
  });
}

/** Tukey's box: the quartiles, and whiskers to the furthest values within 1.5 boxes of them. */
function boxOf({ x, sorted }: Cell, width: number): { outline: number[][]; outside: number[][] } {
  const [lower, median, upper] = [25, 50, 75].map((percent) => percentile(sorted, percent));
  const isNear = (value: number): boolean => Math.max(lower - value, value - upper) <= 1.5 * (upper - lower);
  const [left, right] = [x - width / 2, x + width / 2];
  const strokes = [
    [
      [left, lower],
      [left, upper],
      [right, upper],
      [right, lower],
      [left, lower],
    ],
    [
      [left, median],
      [right, median],
    ],
    [
      [x, lower],
      [x, Math.min(lower, sorted.find(isNear) ?? lower)],
    ],
    [
      [x, upper],
      [x, Math.max(upper, sorted.findLast(isNear) ?? upper)],
    ],
  ];
  return {
    outline: strokes.flatMap((points) => [...points, [Number.NaN, Number.NaN]]),
    outside: Array.from(
      sorted.filter((value) => !isNear(value)),
      (value) => [x, value],
    ),
  };
}

export const graphBar: Command = {
  syntax: {
    main: { kind: 'text', label: '[(statistic)] varlist [(statistic) varlist ...]', min: 1 },
    if: true,
    in: true,
    options: OPTIONS,
    otherOptions: true,
  },
  help: {
    summary: 'Draw a bar for the mean, or another statistic, of each variable',
    details: [`The statistics are ${[...STATISTICS.keys()].join(', ')}. graph hbar draws the same, upright.`],
    examples: ['sysuse dem2gbp', 'graph bar (sd) y, over(monday)'],
    seeAlso: ['graph box', 'tabstat', 'histogram'],
  },
  run: (args, context) => drawCategories(barItems(args.main, context), args, context),
};

export const graphBox: Command = {
  syntax: {
    main: { kind: 'series', label: 'varlist', min: 1 },
    if: true,
    in: true,
    options: { noOUTsides: { help: 'leave out the values beyond the whiskers' }, ...OPTIONS },
    otherOptions: true,
  },
  help: {
    summary: 'Draw a box plot of each variable',
    details: [
      'A box shows the quartiles and the median. Its whiskers reach the furthest values within 1.5 times its length, and any beyond are points. graph hbox draws the same, upright.',
    ],
    examples: ['sysuse dem2gbp', 'graph box y, over(monday)'],
    seeAlso: ['graph bar', 'histogram', 'qnorm'],
  },
  run(args, context) {
    const draw: Item['draw'] = (cells, width, details) => {
      const boxes = cells.map((cell) => boxOf(cell, width));
      const columns = (points: number[][]) => [points.map(([x]) => x), points.map(([, y]) => y)] as const;
      const outside = args.options.has('nooutsides') ? [] : boxes.flatMap((box) => box.outside);
      return [
        layer('line', ...columns(boxes.flatMap((box) => box.outline)), { ...details, gaps: true }),
        layer('scatter', ...columns(outside), { color: details.color }),
      ];
    };
    return drawCategories(
      args.series.map((series) => ({ series, label: titleOf(series), draw })),
      args,
      context,
    );
  },
};
