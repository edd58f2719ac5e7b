import { fail, RC } from '../../../errors.js';
import { findPattern } from '../../../language/options.js';
import { checkBalanced, skipUnit, splitTop } from '../../../language/scan.js';
import { type Arguments, bindArguments } from '../../arguments.js';
import type { Context } from '../../context.js';
import { histogramPlot } from './bins.js';
import { densityPlot } from './density.js';
import { fitPlot, functionPlot } from './fits.js';
import { lowessPlot } from './lowess.js';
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
  rcapsym: seriesPlot('rcapsym'),
  dot: seriesPlot('scatter'),
  lfit: fitPlot(1, false),
  qfit: fitPlot(2, false),
  lfitci: fitPlot(1, true),
  qfitci: fitPlot(2, true),
  lowess: lowessPlot,
  FUNCtion: functionPlot,
  HISTogram: histogramPlot,
  KDENsity: densityPlot(false),
};

interface BoundPlot {
  readonly type: PlotType;
  readonly args: Arguments;
}

export interface Overlay {
  readonly plots: readonly BoundPlot[];
  /** The `if`, `in` and options that stand outside every plot. */
  readonly shared: readonly Arguments[];
}

export const SHARED_SYNTAX = { if: true, in: true, options: TWOWAY_OPTIONS, otherOptions: true };

/** Splits `(plot) (plot) if ..., options` and `plot || plot || if ..., options`, or a mixture. */
export function splitOverlay(text: string): { plots: [type: PlotType, rest: string][]; shared: string[] } {
  checkBalanced(text);
  const plots: string[] = [];
  const shared: string[] = [];
  for (const segment of splitTop(text, '||')) {
    let rest = segment.trim();
    while (rest.startsWith('(')) {
      const end = skipUnit(rest, 0);
      plots.push(...splitTop(rest.slice(1, end - 1), '||').filter((each) => each.trim() !== ''));
      rest = rest.slice(end).trim();
    }
    if (/^(,|if\b|in\b)/.test(rest)) shared.push(rest);
    else if (rest !== '') plots.push(rest);
  }
  if (plots.length === 0) fail(RC.required, 'twoway needs a plot', 'For example: twoway line y x');
  return { plots: plots.map(splitPlot), shared };
}

export function parseOverlay(text: string, context: Context): Overlay {
  const { plots, shared } = splitOverlay(text);
  return {
    plots: plots.map(([type, rest]) => ({ type, args: bindArguments(rest, type.syntax, context) })),
    shared: shared.map((rest) => bindArguments(rest, SHARED_SYNTAX, context)),
  };
}

function splitPlot(text: string): [PlotType, string] {
  const [, word, rest] = /^\s*([^\s,]*)(.*)$/s.exec(text) ?? [];
  const pattern = findPattern(word, Object.keys(PLOT_TYPES));
  if (!pattern) {
    const names = Object.keys(PLOT_TYPES).join(', ').toLowerCase();
    fail(RC.syntax, `${word || text.trim()} is not a plot type that archlab draws`, `It has ${names}.`);
  }
  return [PLOT_TYPES[pattern], rest];
}
