import { readBytes, writeAtomically } from '../../data/formats/disk.js';
import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { didYouMean } from '../../language/suggest.js';
import { text } from '../../output/blocks.js';
import type { Chart } from '../../output/chart/chart.js';
import { decodeChart, encodeChart } from '../../output/chart/saved.js';
import type { Context, Slot } from '../context.js';

/** The name of a graph that was given none. The next such graph replaces it. */
export const DEFAULT_NAME = 'Graph';

export interface Graphs {
  readonly byName: ReadonlyMap<string, Chart>;
  /** What `graph export`, `graph save` and `graph display` act on when given no name. */
  readonly current?: string;
}

export const GRAPHS: Slot<Graphs> = { initial: { byName: new Map() } };

/** `set graphics` and `set scheme`. */
export const GRAPH_SETTINGS: Slot<{ readonly draw: boolean; readonly monochrome: boolean }> = {
  initial: { draw: true, monochrome: false },
  lasting: true,
};

export function currentName(context: Context): string {
  return (
    context.read(GRAPHS).current ??
    fail(693, 'there is no current graph', 'Draw one first, or name one from graph dir.')
  );
}

export function findGraph(context: Context, name = currentName(context)): Chart {
  const { byName } = context.read(GRAPHS);
  return byName.get(name) ?? fail(RC.notFound, `graph ${name} not found`, didYouMean(name, [...byName.keys()]));
}

export function checkFreeName(context: Context, name: string, replace: boolean): void {
  if (!replace && name !== DEFAULT_NAME && context.read(GRAPHS).byName.has(checkName(name))) {
    fail(RC.alreadyDefined, `graph ${name} already exists`, `Add replace, as in name(${name}, replace).`);
  }
}

/** Keeps a graph in memory and makes it the current one. */
export function keepGraph(context: Context, name: string, chart: Chart): void {
  context.write(GRAPHS, { byName: new Map(context.read(GRAPHS).byName).set(checkName(name), chart), current: name });
}

export function dropGraphs(context: Context, names: readonly string[]): void {
  const { byName, current } = context.read(GRAPHS);
  const kept = new Map([...byName].filter(([name]) => !names.includes(name)));
  context.write(GRAPHS, { byName: kept, current: current !== undefined && kept.has(current) ? current : undefined });
}

export function saveGraph(context: Context, chart: Chart, file: string, replace: boolean): void {
  const path = context.outputPath(file, '.gph', replace);
  writeAtomically(path, encodeChart(chart));
  context.print(text(`file ${/\.\w+$/.test(file) ? file : `${file}.gph`} saved`));
}

export function loadGraph(context: Context, file: string): Chart {
  return decodeChart(readBytes(context.inputPath(file, '.gph')).toString(), file);
}
