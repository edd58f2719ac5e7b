import { placeRows } from '../../data/dataset.js';
import { numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { layer } from '../../output/chart/chart.js';
import type { Command } from '../command.js';
import { readNewVariable } from '../estimation/new-variable.js';
import { merging } from './graph-options.js';
import { drawOverlay } from './overlay.js';
import { curveStyle } from './plots/density.js';
import { LOWESS_OPTIONS, lowessPlot, smootherOf } from './plots/lowess.js';
import { axisOf, type PlotType, plotSyntax } from './plots/plot-type.js';
import { checkGraphOptions } from './show.js';

const overPoints: PlotType = {
  syntax: plotSyntax(lowessPlot.syntax.main, {
    ...LOWESS_OPTIONS,
    GENerate: { takes: 'text', label: 'newvar', help: 'save the smoothed values' },
    noGraph: { help: 'draw nothing' },
    LINEOPts: merging('line options', 'style of the curve'),
  }),
  build(input) {
    const [y, x] = input.args.series;
    const { rows } = smootherOf(input.args, input.selected);
    const [across, up] = [x, y].map(({ values }) => Array.from(rows, (row) => values[row]));
    const curve = lowessPlot.build({ ...input, style: () => curveStyle(input, 'lineopts') });
    return {
      layers: [layer('scatter', across, up, input.style(0)), ...curve.layers],
      x: curve.x,
      y: axisOf(y),
      note: `lowess, bandwidth = ${input.args.options.number('bwidth') ?? 0.8}`,
    };
  },
};

export const lowess: Command = {
  syntax: overPoints.syntax,
  help: {
    summary: 'Draw a smooth of y on x over their scatter',
    details: [
      'Each smoothed value comes from a line fitted to the neighbouring observations, with tricube weights that favour the nearest. generate() makes one fit for every row, so its time grows with the square of their number.',
    ],
    examples: ['sysuse usmacro', 'lowess tbilrate infl, bwidth(.5) generate(smooth)'],
    seeAlso: ['twoway', 'tssmooth'],
  },
  run(args, context) {
    const { options } = args;
    checkGraphOptions(options);
    if (options.has('generate')) {
      if (options.has('by')) fail(RC.conflictingOptions, 'options by() and generate() may not be combined');
      const { name, type } = readNewVariable(options.text('generate') ?? '', context);
      const { rows, at } = smootherOf(args, args.selected());
      if (rows.length === 0) fail(RC.noObservations, 'no observations');
      const values = placeRows(Array.from(rows.keys(), at), rows, context.data.rows);
      context.data = context.data.add(numericVariable(name, type, values, { label: `lowess ${args.main.trim()}` }));
    }
    if (!options.has('nograph')) drawOverlay({ plots: [{ type: overPoints, args }], shared: [] }, context, true);
  },
};
