import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import { unquote } from '../../language/scan.js';
import { note } from '../../output/blocks.js';
import { type Chart, type Frame, mapPanels, type Panel } from '../../output/chart/chart.js';
import type { Context } from '../context.js';
import { withAxisOptions } from './axis-options.js';
import { withDateTicks } from './date-ticks.js';
import { cosmeticOptions, type GivenOptions } from './graph-options.js';
import { labelText } from './label-text.js';
import { withLegend } from './legend-options.js';
import { checkFreeName, DEFAULT_NAME, GRAPH_SETTINGS, keepGraph, saveGraph } from './store.js';
import { defined, type Ignored, SubOptions } from './sub-options.js';

const NO_OPTIONS: GivenOptions = { has: () => false, all: () => [], unknown: [] };

/** Refuses an option that is neither declared nor cosmetic, for a command that may not reach `showChart`. */
export function checkGraphOptions(options: GivenOptions): void {
  cosmeticOptions(options);
}

/**
 * Applies the user's `GRAPH_OPTIONS` to a chart, shows it, and makes it the current graph. `ignored` holds any
 * cosmetic requests that the caller could not meet, for the note that follows the chart.
 */
export async function showChart(
  chart: Chart,
  context: Context,
  options = NO_OPTIONS,
  ignored: Ignored = new Set(),
): Promise<void> {
  const panels = mapPanels(chart, (panel) => withPanelOptions(panel, options, context, ignored));
  present(panels, context, options, ignored);
}

/** The options that concern one panel: its axes and its legend. */
export function withPanelOptions(panel: Panel, options: GivenOptions, context: Context, ignored: Ignored): Panel {
  const keyed = options.has('legend') ? withLegend(panel, options.all('legend').join(' '), ignored) : panel;
  return withAxisOptions(keyed, options, context, ignored);
}

/** The rest of `showChart`, once the panels have had their options. */
export function present(chart: Chart, context: Context, options: GivenOptions, ignored: Ignored): void {
  for (const option of cosmeticOptions(options)) ignored.add(option);
  const [name, replace] = destination('name', options) ?? [DEFAULT_NAME, true];
  checkFreeName(context, name, replace);
  const file = destination('saving', options);
  const settings = context.read(GRAPH_SETTINGS);
  const scheme = options.all('scheme').at(-1);
  const monochrome = scheme === undefined ? settings.monochrome || undefined : isMonochrome(scheme, ignored);
  const calendars = calendarsOf(context);
  const dated = mapPanels(chart, (panel) => ({ ...withDateTicks(panel, calendars), ...defined({ monochrome }) }));
  const finished = { ...dated, ...frameOf(options, ignored) };

  keepGraph(context, name, finished);
  if (settings.draw && !options.has('nodraw')) context.print({ kind: 'chart', chart: finished });
  noteIgnored(context, ignored);
  if (file) saveGraph(context, finished, ...file);
}

export function noteIgnored(context: Context, ignored: Ignored): void {
  if (ignored.size > 0) context.print(note(`ignored, as archlab has no such styling: ${[...ignored].join(', ')}`));
}

/** archlab has one scheme in colour and one without. Another name gets whichever is nearer. */
export function isMonochrome(scheme: string, ignored: Ignored): boolean {
  const name = unquote(scheme.trim());
  const monochrome = /mono|manual|^(st)?sj$|^lean\d$|^plotplain$/.test(name);
  if (!monochrome && !/^(st|s1|s2)color$/.test(name)) ignored.add(`scheme(${name})`);
  return monochrome;
}

function destination(option: string, options: GivenOptions): [name: string, replace: boolean] | undefined {
  const given = options.all(option).at(-1);
  if (given === undefined) return undefined;
  const [head, rest] = SubOptions.after(option, given);
  const replace = rest.flag('replace');
  rest.flag('asis');
  rest.refuseRest();
  return [unquote(head) || fail(RC.syntax, `${option}() needs a name`), replace];
}

export function frameOf(options: Pick<GivenOptions, 'all'>, ignored: Ignored): Frame {
  const textOf = (option: string): string | undefined => {
    let text: string | undefined;
    for (const given of options.all(option)) {
      const [head, rest] = SubOptions.after(option, given);
      if (head !== '') text = labelText(head);
      rest.finish(ignored);
    }
    return text;
  };
  const inchesOf = (option: string): number | undefined => {
    const given = options.all(option).at(-1);
    if (given === undefined) return undefined;
    const [, digits, unit] = /^\s*(\d*\.?\d+)\s*(in|cm|pt)?\s*$/.exec(given) ?? [];
    const inches = Number(digits) / (unit === 'cm' ? 2.54 : unit === 'pt' ? 72 : 1);
    return inches >= 1 && inches <= 100 ? inches : fail(RC.syntax, `${option}() takes a size from 1 to 100 inches`);
  };
  const notes = [textOf('note'), textOf('caption')].filter((each) => each !== undefined);
  return defined({
    title: textOf('title'),
    subtitle: textOf('subtitle'),
    note: notes.length > 0 ? notes.filter(Boolean).join('\n') : undefined,
    width: inchesOf('xsize'),
    height: inchesOf('ysize'),
  });
}
