import { fail, RC } from '../../../errors.js';
import { findPattern } from '../../../language/options.js';
import { checkBalanced, skipUnit, splitTop } from '../../../language/scan.js';
import { type Arguments, bindArguments } from '../../arguments.js';
import type { Context } from '../../context.js';
import { histogramPlot } from './bins.js';
import { densityPlot } from './density.js';
import { fitPlot, functionPlot } from './fits.js';
import { type PlotType, TWOWAY_OPTIONS } from './plot-type.js';
import { seriesPlot } from './series.js';

export const PLOT_TYPES: Readonly<Record<string, PlotType>> = {
  LIne: seriesPlot('line'),
  SCatter: seriesPlot('scatter'),
  CONnected: seriesPlot('connected'),
  area: seriesPlot('area'),
  bar: seriesPlot('bar'),
  spike: seriesPlot('spike'),
  dropline: seriesPlot('dropline'),
  tsline: seriesPlot('line', true),
  tsrline: seriesPlot('rline', true),
  rarea: seriesPlot('rarea'),
  rline: seriesPlot('rline'),
  RCONnected: seriesPlot('rconnected'),
  rbar: seriesPlot('rbar'),
  rspike: seriesPlot('rspike'),
  rcap: seriesPlot('rcap'),
  lfit: fitPlot(1, false),
  qfit: fitPlot(2, false),
  lfitci: fitPlot(1, true),
  qfitci: fitPlot(2, true),
  FUNCtion: functionPlot,
  HISTogram: histogramPlot,
  KDENsity: densityPlot(false),
};

export interface BoundPlot {
  readonly type: PlotType;
  readonly args: Arguments;
}

export interface Overlay {
  readonly plots: readonly BoundPlot[];
  /** The `if`, `in` and options that stand outside every plot. */
  readonly shared: readonly Arguments[];
}

const SHARED_SYNTAX = { if: true, in: true, options: TWOWAY_OPTIONS, otherOptions: true };

/** Reads `(plot) (plot) if ..., options` and `plot || plot || if ..., options`, or a mixture. */
export function parseOverlay(text: string, context: Context): Overlay {
  checkBalanced(text);
  const plots: BoundPlot[] = [];
  const shared: Arguments[] = [];
  for (const segment of splitTop(text, '||')) {
    let rest = segment.trim();
    while (rest.startsWith('(')) {
      const end = skipUnit(rest, 0);
      const inner = splitTop(rest.slice(1, end - 1), '||').filter((each) => each.trim() !== '');
      plots.push(...inner.map((each) => bindPlot(each, context)));
      rest = rest.slice(end).trim();
    }
    if (/^(,|if\b|in\b)/.test(rest)) shared.push(bindArguments(rest, SHARED_SYNTAX, context));
    else if (rest !== '') plots.push(bindPlot(rest, context));
  }
  if (plots.length === 0) fail(RC.required, 'twoway needs a plot', 'For example: twoway line y x');
  return { plots, shared };
}

function bindPlot(text: string, context: Context): BoundPlot {
  const [, word, rest] = /^\s*([^\s,]*)(.*)$/s.exec(text) ?? [];
  const pattern = findPattern(word, Object.keys(PLOT_TYPES));
  if (!pattern) {
    const names = Object.keys(PLOT_TYPES).join(', ').toLowerCase();
    fail(RC.syntax, `${word || text.trim()} is not a plot type that archlab draws`, `It has ${names}.`);
  }
  return { type: PLOT_TYPES[pattern], args: bindArguments(rest, PLOT_TYPES[pattern].syntax, context) };
}
