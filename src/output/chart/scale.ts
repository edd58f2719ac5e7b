import { isNumberFormat, numberText } from '../format.js';
import type { Axis, Panel, Tick } from './chart.js';

export type AxisName = 'x' | 'y' | 'y2';
export type Extent = readonly [low: number, high: number];

/** From a value to its place along an axis, between 0 and 1. */
export type Scale = (value: number) => number;

/** What an axis must cover: its layers, its range and its fixed labels. It is never a single point. */
export function extentOf(panel: Panel, name: AxisName): Extent {
  const axis = panel[name] ?? {};
  const floor = axis.log ? 0 : Number.NEGATIVE_INFINITY;
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  const cover = (values: readonly number[], margin = 0): void => {
    let least = low;
    let greatest = high;
    for (let at = 0; at < values.length; at++) {
      if (values[at] - margin < least && values[at] - margin > floor) least = values[at] - margin;
      if (values[at] + margin > greatest) greatest = values[at] + margin;
    }
    low = least;
    high = greatest;
  };
  for (const { mark, x, y, base = 0, barWidth = 1, secondAxis } of panel.layers) {
    if (name === 'x') cover(x, mark === 'bar' ? barWidth / 2 : 0);
    else if (Boolean(secondAxis) === (name === 'y2')) {
      cover(y);
      if (mark !== 'line' && mark !== 'scatter' && mark !== 'connected')
        cover(typeof base === 'number' ? [base] : base);
    }
  }
  cover(axis.range ?? []);
  cover((axis.ticks ?? []).map((tick) => tick.value));
  if (low > high) return axis.log ? [1, 10] : [0, 1];
  if (high - low > Math.max(Math.abs(high) * 1e-12, 1e-300)) return [low, high];
  if (axis.log) return [low / 2, high * 2];
  const margin = Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
  return [low - margin, high + margin];
}

/** `padding` is the share of the axis left empty at each end. On a log axis, 0 and below sit at its start. */
export function scaleOf(axis: Axis, [low, high]: Extent, padding = 0): Scale {
  const start = axis.reverse ? 1 - padding : padding;
  const length = (1 - 2 * padding) * (axis.reverse ? -1 : 1);
  if (!axis.log) return (value) => start + length * ((value - low) / (high - low));
  const origin = Math.log(low);
  const span = Math.log(high) - origin;
  return (value) => (value > 0 ? start + (length * (Math.log(value) - origin)) / span : start);
}

/** Round steps, from the smallest that is at least `least`, over three powers of ten. */
export function roundSteps(least: number): number[] {
  const power = Math.floor(Math.log10(least));
  return [0, 1, 2, 3]
    .flatMap((up) => [1, 2, 5].map((digit) => Number(`${digit}e${power + up}`)))
    .filter((step) => step >= least && Number.isFinite(step));
}

export function multiplesWithin([low, high]: Extent, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, at) => Number(((first + at) * step).toPrecision(15)));
}

/** Labels with the fewest decimals that show every value, the same for each. */
export function numberTicks(values: readonly number[], format?: string): Tick[] {
  if (format && isNumberFormat(format)) return values.map((value) => ({ value, label: numberText(value, format) }));
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest >= 1e9 || largest < 1e-4) {
    const short = (value: number): string => Number(value.toPrecision(14)).toExponential().replace('e+', 'e');
    return values.map((value) => ({ value, label: value === 0 ? '0' : short(value) }));
  }
  let decimals = 0;
  const isShown = (value: number): boolean => Math.abs(Number(value.toFixed(decimals)) - value) <= largest * 1e-14;
  while (decimals < 14 && !values.every(isShown)) decimals++;
  return values.map((value) => ({ value, label: value.toFixed(decimals) }));
}

function logChoices(extent: Extent, format?: string): Tick[][] {
  const powers = multiplesWithin([Math.log10(extent[0]) - 1, Math.log10(extent[1])], 1);
  const every = (stride: number, digits: number[]): Tick[] =>
    powers
      .filter((power) => power % stride === 0)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= extent[0] && value <= extent[1])
      .flatMap((value) => numberTicks([value], format));
  return [every(1, [1, 2, 5]), every(1, [1, 3]), ...[1, 2, 5, 20, 100].map((stride) => every(stride, [1]))];
}

function choicesFor(axis: Axis, extent: Extent): readonly (readonly Tick[])[] {
  if (axis.tickChoices?.length) return axis.tickChoices;
  if (axis.log && extent[1] / extent[0] > 20) return logChoices(extent, axis.format);
  const steps = roundSteps((extent[1] - extent[0]) / 50);
  return steps.map((step) => numberTicks(multiplesWithin(extent, step), axis.format));
}

/**
 * The labels for an axis: the fullest set of at most `most` in which no two neighbours collide. Where none fits,
 * as with too many fixed labels, every second, third or later label is kept.
 */
export function chooseTicks(axis: Axis, extent: Extent, most: number, apart: (a: Tick, b: Tick) => boolean): Tick[] {
  const fits = (ticks: readonly Tick[]): boolean => ticks.every((tick, at) => at === 0 || apart(ticks[at - 1], tick));
  const limit = axis.tickCount ? Math.ceil(axis.tickCount * 1.3) : most;
  const choices = (axis.ticks ? [axis.ticks] : choicesFor(axis, extent))
    .map((ticks) => ticks.filter(({ value }) => value >= extent[0] && value <= extent[1]))
    .sort((a, b) => b.length - a.length);
  const several = choices.filter((ticks) => ticks.length > 1);
  const best = several.find((ticks) => ticks.length <= limit && fits(ticks));
  if (best) return best;
  const sparsest = several.at(-1) ?? choices[0] ?? [];
  for (let stride = 1; ; stride = Math.ceil(stride * 1.2)) {
    const kept = sparsest.filter((_, at) => at % stride === 0);
    if (fits(kept)) return kept;
  }
}
