/** Each check compares what a student's command produced with what the model answer did, never how it was written. */
import type { Dataset } from '../../../data/dataset.js';
import { evaluateColumn, evaluateNumber } from '../../../language/expression/evaluate.js';
import { isMissing } from '../../../numeric/missing.js';
import type { Block } from '../../../output/blocks.js';
import type { Chart, Layer } from '../../../output/chart/chart.js';
import type { Results } from '../../../postestimation/estimates.js';
import { figure } from '../wording.js';
import type { Check, Work } from './lab.js';

/** Two searches for one maximum stop about this far apart, and so do the figures that come from them. */
const COMPUTED = 1e-3;

/** A likely mistake: an expression for what it gives, and what to say about it. */
export type Slip = readonly [expression: string, advice: string];

const near = (value: number, wanted: number, tolerance = COMPUTED): boolean =>
  Math.abs(value - wanted) <= tolerance * Math.abs(wanted);

/** Every data set that the labs use counts its periods from 1 in `t`. Rows may since have been sorted or added. */
export function byTime(data: Dataset, values: ArrayLike<number | string>, periods = data.rows): Float64Array {
  const series = new Float64Array(periods).fill(Number.NaN);
  const time = data.find('t')?.values ?? [];
  for (let row = 0; row < time.length; row++) {
    const [value, period] = [values[row], Number(time[row])];
    if (typeof value === 'number' && !isMissing(value) && period <= periods) series[period - 1] = value;
  }
  return series;
}

export function sameSeries(values: ArrayLike<number>, wanted: ArrayLike<number>, tolerance = COMPUTED): boolean {
  const present = Array.from(wanted).filter(Number.isFinite);
  const typical = present.reduce((sum, value) => sum + Math.abs(value), 0) / present.length;
  return Array.from(wanted).every(
    (value, at) => Number.isNaN(value) || Math.abs(values[at] - value) <= tolerance * (Math.abs(value) + typical),
  );
}

/** The data of the model answer, whole and tsset. More variables and empty rows do no harm. */
export function sameData(name: string): Check {
  return ({ context: { data: wanted } }) =>
    ({ context: { data }, before }) => {
      const whole = wanted.variables.every(({ name: variable, values }) =>
        sameSeries(byTime(data, data.find(variable)?.values ?? []), byTime(wanted, values), 1e-6),
      );
      if (whole && data.details.timeSettings?.time === 't') return {};
      if (data === before.data || data.rows === 0) return undefined;
      return whole ? 'This lab counts time in t. Type tsset t.' : `The data in memory is not ${name} as it comes.`;
    };
}

/** Some variable, by any name, holds what the model answer's does. That one is named after the step unless given. */
export function sameVariable(advice: string, slips: readonly Slip[] = [], variable?: string): Check {
  return ({ context: model }, id) => {
    const wanted = byTime(model.data, model.data.get(variable ?? id).values);
    const mistakes = slips.map(([like, said]) => ({ like: byTime(model.data, evaluateColumn(like, model)), said }));
    return ({ context: { data }, before }) => {
      const held = data.variables.map(({ name, values }) => ({
        name,
        series: byTime(data, values, wanted.length),
        isNew: before.data.find(name)?.values !== values,
      }));
      const right = held.findLast(({ series }) => sameSeries(series, wanted));
      if (right) return { name: right.name, series: right.series };
      const made = held.filter(({ isNew }) => isNew);
      // Sorting or loading gives every variable new values, and is no attempt to make one.
      const attempted = variable ? data.rows !== before.data.rows : made.length > 0 && made.length < held.length;
      if (!attempted) return undefined;
      return mistakes.find(({ like }) => made.some(({ series }) => sameSeries(series, like)))?.said ?? advice;
    };
  };
}

/** `r()`, if this command set it, and to more than the table of a new fit. */
function freshResults({ context, before }: Work): Results {
  const { returned, estimates } = context;
  return returned === before.returned || (estimates !== before.estimates && 'table' in returned) ? {} : returned;
}

function numbersIn(result: Results[string] | undefined): number[] {
  return typeof result === 'object' ? result.values.flat() : typeof result === 'number' ? [result] : [];
}

const NUMBER = /(?<![\w.])-?(?:\d+(?:,\d{3})*\.?\d*|\.\d+)(?:e[+-]?\d+)?/gi;

/** The numbers of a one-line reply, such as `display` gives. */
function displayedNumbers({ blocks: [first, ...others] }: Work): number[] {
  const line = first?.kind === 'text' && others.length === 0 && !/^\(|\n/.test(first.text) ? first.text : '';
  return (line.match(NUMBER) ?? []).map((written) => Number(written.replaceAll(',', '')));
}

function newScalars({ context, before }: Work): number[] {
  return [...context.scalars].flatMap(([name, value]) => (before.scalars.get(name) === value ? [] : numbersIn(value)));
}

function isSameCommand(results: Results, model: Results): boolean {
  return Object.keys(results).length > 0 && Object.keys(results).join() === Object.keys(model).join();
}

/**
 * The number is displayed, or put in a scalar, or stored by some command. The student's own may be off by `tolerance`,
 * since it may come from the rounded figures of a table. A command stores many, so those must be nearer.
 */
export function sameNumber(
  expression: string,
  advice: string,
  slips: readonly Slip[] = [],
  tolerance = 0.005,
  storedTolerance = Math.min(tolerance, COMPUTED),
): Check {
  return (model) => {
    const wanted = evaluateNumber(expression, model.context);
    const mistakes = slips.map(([like, said]) => ({ like: evaluateNumber(like, model.context), said }));
    const modelResults = freshResults(model);
    return (work) => {
      const results = freshResults(work);
      const displayed = displayedNumbers(work);
      const stored = Object.values(results).flatMap(numbersIn);
      const find = (target: number): number | undefined =>
        stored.find((each) => near(each, target, storedTolerance)) ??
        [...displayed, ...newScalars(work)].find((each) => near(each, target, tolerance));
      const value = find(wanted);
      if (value !== undefined) return { value };
      // A scalar with another value may well be a step on the way, so it gets no remark.
      if (displayed.length === 0) return isSameCommand(results, modelResults) ? advice : undefined;
      const said = mistakes.find(({ like }) => find(like) !== undefined)?.said ?? advice;
      return `You have ${figure(displayed[displayed.length - 1], 4)}. ${said}`;
    };
  };
}

/** These members of `r()` are as the model answer's. */
export function sameResults(names: readonly string[], advice: string): Check {
  return (model) => {
    const wanted = freshResults(model);
    return (work) => {
      const returned = freshResults(work);
      if (!names.every((name) => name in returned)) return undefined;
      const same = names.every((name) => {
        const [yours, theirs] = [numbersIn(returned[name]), numbersIn(wanted[name])];
        return (
          yours.length === theirs.length && theirs.every((value, at) => isMissing(value) || near(yours[at], value))
        );
      });
      return same ? { returned } : advice;
    };
  };
}

function layersOf(chart: Chart): readonly Layer[] {
  return chart.kind === 'panel' ? chart.layers : chart.charts.flatMap(layersOf);
}

function drawn(blocks: readonly Block[]): Layer[] {
  return blocks.flatMap((block) => (block.kind === 'chart' ? layersOf(block.chart) : []));
}

/** A chart, of any kind, shows the values that the model answer's does; or at least the first few of them. */
export function sameChart(advice: string, fewest = Infinity): Check {
  return (model) => {
    const wanted = drawn(model.blocks).filter(({ base, y }) => !Array.isArray(base) && y.length > 2);
    return ({ blocks }) => {
      const layers = drawn(blocks);
      if (layers.length === 0) return undefined;
      const shown = wanted.map(({ y }) => layers.find((layer) => sameSeries(layer.y, y.slice(0, fewest))));
      return shown.every(Boolean) && shown[0] ? { series: Float64Array.from(shown[0].y) } : advice;
    };
  };
}
