import { labelledText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import type { WrittenOption } from '../../language/options.js';
import { abbreviates } from '../../language/syntax.js';
import { expandVariables } from '../../language/varlist.js';
import { isBlank } from '../../numeric/missing.js';
import { note, text } from '../../output/blocks.js';
import type { Axis, Chart, Layer, Panel } from '../../output/chart/chart.js';
import { MOST_LAYERS, MOST_PANELS } from '../../output/chart/saved.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';
import { cosmeticOptions, type GivenOptions, mergedOptions } from './graph-options.js';
import { gridOf, withCommonAxes } from './grid.js';
import type { Overlay } from './plots/parse.js';
import type { Plotted } from './plots/plot-type.js';
import { frameOf, present, withPanelOptions } from './show.js';
import { plotStyle } from './styles.js';
import { defined, type Ignored, SubOptions } from './sub-options.js';

interface Drawing {
  readonly overlay: Overlay;
  readonly options: GivenOptions;
  readonly context: Context;
  readonly ignored: Ignored;
  /** The rows of each plot, after its own `if` and `in` and the shared ones. */
  readonly selections: readonly Uint8Array[];
}

const both = (a: Uint8Array, b: Uint8Array): Uint8Array => a.map((flag, row) => flag & b[row]);

/**
 * Draws plots over each other, and shows the chart. With `standalone` the first plot is a command of its own: its
 * message is printed, its note goes under the chart, and its results are returned.
 */
export function drawOverlay(overlay: Overlay, context: Context, standalone = false): Results | undefined {
  const { plots, shared } = overlay;
  const ignored: Ignored = new Set();
  const sets = [...plots.map(({ args }) => args), ...shared].map((args) => args.options);
  const sideways = liesSideways(overlay);
  const kept = sideways ? sets.map(turnedUpright) : sets;
  if (sideways) ignored.add('horizontal');
  for (const [at, { type }] of plots.entries()) cosmeticOptions(kept[at], type.syntax.options);
  const options = mergedOptions(kept);
  const selections = plots.map(({ args }) =>
    shared.reduce((flags, each) => both(flags, each.selected()), args.selected()),
  );
  const drawing = { overlay, options, context, ignored, selections };
  const by = options.all('by').at(-1);
  if (by !== undefined) {
    present(groupedChart(drawing, by), context, options, drawing.ignored);
    return undefined;
  }
  const [panel, plotted] = panelOf(drawing);
  if (isEmpty(panel)) fail(RC.noObservations, 'no observations to plot');
  const [{ message, results, note: smallPrint }] = plotted;
  if (standalone && message) context.print(text(message));
  const empty = plotted.findIndex(isEmpty);
  if (empty >= 0) context.print(note(`plot ${empty + 1} has too few observations to draw`));
  const frame = standalone ? defined({ note: smallPrint }) : {};
  present({ ...panel, ...frame }, context, options, drawing.ignored);
  return standalone ? results : undefined;
}

const isHorizontal = ({ name }: WrittenOption): boolean => abbreviates(name, 'HORizontal');

/** Only a graph whose plots all lie on their sides can be stood up. In a mixture, x and y would be confused. */
function liesSideways({ plots, shared }: Overlay): boolean {
  const asks = ({ options }: Arguments): boolean => options.unknown.some(isHorizontal);
  return shared.some(asks) || plots.every(({ args }) => asks(args));
}

/** Gives each axis the options that were written for the other. */
function turnedUpright(options: GivenOptions): GivenOptions {
  const turned = (name: string): string =>
    name.replace(/^[xy](?=(title|label|scale|line)$)/, (axis) => (axis === 'x' ? 'y' : 'x'));
  return {
    has: (name) => options.has(turned(name)),
    all: (name) => options.all(turned(name)),
    unknown: options.unknown.filter((option) => !isHorizontal(option)),
  };
}

function isEmpty({ layers }: { layers: readonly Layer[] }): boolean {
  return layers.every(({ x }) => x.length === 0);
}

function panelOf({ overlay, options, context, ignored, selections }: Drawing, group?: Uint8Array): [Panel, Plotted[]] {
  const layers: Layer[] = [];
  const sides: [Axis[], Axis[]] = [[], []];
  const plotted = overlay.plots.map(({ type, args }, at) => {
    const styles = mergedOptions([...overlay.shared, args].map((each) => each.options));
    const built = type.build({
      args,
      context,
      ignored,
      selected: group ? both(selections[at], group) : selections[at],
      allGroups: selections[at],
      style: (series, filled = false) => plotStyle(styles, series, layers.length + series, filled, ignored),
    });
    const axes = args.options.numlist('yaxis') ?? [1];
    if (axes.length > 1 || axes[0] > 2) ignored.add(`yaxis(${axes.join(' ')})`);
    const secondAxis = axes[0] > 1;
    layers.push(...built.layers.map((each) => (secondAxis ? { ...each, secondAxis } : each)));
    if (layers.length > MOST_LAYERS) fail(RC.limit, `a graph takes at most ${MOST_LAYERS} series`);
    sides[Number(secondAxis)].push(built.y);
    return built;
  });
  const [y, y2] = sides.map(sharedAxis);
  // A function's x is nameless, so any other plot's axis describes it better.
  const xs = plotted.map(({ x }) => x);
  const x = xs.find((axis) => axis.format) ?? xs.find((axis) => axis.title !== 'x') ?? xs[0];
  // With nothing on the first axis, the second takes its place.
  const panel: Panel =
    sides[0].length === 0
      ? { kind: 'panel', layers: layers.map(({ secondAxis: _, ...rest }) => rest), x, y: y2 }
      : { kind: 'panel', layers, x, y, ...(sides[1].length > 0 ? { y2 } : {}) };
  return [withPanelOptions(panel, options, context, ignored), plotted];
}

/** An axis keeps a title only if its plots agree on one; otherwise the legend names them. */
function sharedAxis(axes: Axis[]): Axis {
  const titles = new Set(axes.flatMap(({ title }) => title ?? []));
  const { title: _, ...rest }: Axis = Object.assign({}, ...axes);
  return titles.size === 1 ? { ...rest, title: [...titles][0] } : rest;
}

function groupedChart(drawing: Drawing, by: string): Chart {
  const { context, ignored, selections } = drawing;
  const { data } = context;
  const [names, options] = SubOptions.after('by', by);
  const variables = expandVariables(names, data);
  if (variables.length === 0) fail(RC.required, 'by() needs a variable');
  const keepsMissing = options.flag('MISSing');
  const used = selections[0].map((_, row) =>
    Number(
      selections.some((flags) => flags[row]) &&
        (keepsMissing || variables.every(({ values }) => !isBlank(values[row]))),
    ),
  );
  const grouping = groupRows(variables, data.rows, used);
  if (grouping.starts.length > MOST_PANELS)
    fail(RC.limit, `by() makes ${grouping.starts.length - 1} panels, and the limit is ${MOST_PANELS - 1}`);
  const calendars = calendarsOf(context);
  const panels = Array.from(eachGroup(grouping), (rows): Panel => {
    const flags = new Uint8Array(data.rows);
    for (const row of rows) flags[row] = 1;
    const subtitle = variables.map((variable) => labelledText(data, variable, rows[0], calendars)).join(', ');
    return { ...panelOf(drawing, flags)[0], subtitle };
  });
  if (options.flag('TOTal')) panels.push({ ...panelOf(drawing, used)[0], subtitle: 'Total' });
  const charts = panels.filter((panel) => !isEmpty(panel));
  if (charts.length === 0) fail(RC.noObservations, 'no observations to plot');

  const rescale = options.flag('Rescale');
  const common = (['x', 'y', 'y2'] as const).filter((name) =>
    name === 'y2' ? !rescale : !options.flag(`${name.toUpperCase()}Rescale`) && !rescale,
  );
  const grid = gridOf(charts, options.integer('Rows', 1, MOST_PANELS), options.integer('Cols', 1, MOST_PANELS));
  const patterns: Record<string, string> = { title: 'TItle', subtitle: 'SUBtitle', note: 'note', caption: 'CAPtion' };
  const frame = frameOf({ all: (name) => (patterns[name] ? options.takeAll(patterns[name]) : []) }, ignored);
  options.finish(ignored);
  const groups = variables.map(({ name, label }) => label || name).join(' and ');
  return { ...withCommonAxes(grid, common), note: `By ${groups}`, ...frame };
}
