import { placeRows } from '../../data/dataset.js';
import { numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { expandSeries } from '../../language/series.js';
import type { OptionTable } from '../../language/syntax.js';
import { parseNewVariables } from '../../language/varlist.js';
import { normalQuantile } from '../../numeric/normal.js';
import { mean, variance } from '../../numeric/summary.js';
import { layer } from '../../output/chart/chart.js';
import { PALETTE } from '../../output/chart/palette.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { readNewVariable } from '../estimation/new-variable.js';
import { GRAPH_OPTIONS, merging } from './graph-options.js';
import { kernelDensity } from './kernel-density.js';
import { drawOverlay } from './overlay.js';
import { histogramPlot } from './plots/bins.js';
import { curveStyle, densityPlot, kernelChoice } from './plots/density.js';
import { type Overlay, parseOverlay } from './plots/parse.js';
import { evenlySpaced, type PlotType, sortedSample, titleOf } from './plots/plot-type.js';
import { checkGraphOptions, showChart } from './show.js';
import { plotStyle, STYLE_OPTIONS } from './styles.js';

const ADD_PLOT: OptionTable = { addplot: merging('plot', 'draw more twoway plots on top') };

function withAddedPlots(type: PlotType, args: Arguments, context: Context): Overlay {
  const added = args.options.all('addplot').map((text) => parseOverlay(text, context));
  if (added.some(({ shared }) => shared.some(({ ifText, inText }) => ifText || inText))) {
    fail(RC.syntax, 'in addplot(), give each plot its own if and in');
  }
  return {
    plots: [{ type, args }, ...added.flatMap(({ plots }) => plots)],
    shared: added.flatMap(({ shared }) => shared),
  };
}

export const histogram: Command = {
  syntax: { ...histogramPlot.syntax, options: { ...ADD_PLOT, ...histogramPlot.syntax.options } },
  help: {
    summary: 'Draw a histogram',
    details: [
      'A bin holds its lower edge, and the last holds the greatest value too. Overlaid densities are scaled to the bars.',
    ],
    stores: {
      'r(N), r(min), r(max)': 'the observations and their range',
      'r(bin), r(start), r(width)': 'the bins',
      'r(area)': 'the total area of the bars',
    },
    examples: ['sysuse dem2gbp', 'histogram y, normal', 'histogram y, width(.25) start(-2.5) percent by(monday)'],
    seeAlso: ['kdensity', 'qnorm', 'twoway'],
  },
  run: (args, context) => drawOverlay(withAddedPlots(histogramPlot, args, context), context, true),
};

const DENSITY_PLOT = densityPlot(true);
const SAVED_POINTS = 50;

export const kdensity: Command = {
  syntax: {
    ...DENSITY_PLOT.syntax,
    options: {
      Generate: {
        takes: 'text',
        label: '[newx] newdensity',
        help: 'save the points and the estimates; with at(), just the estimates',
      },
      at: { takes: 'varlist', label: 'varname', help: 'save the estimates at these values' },
      noGRaph: { help: 'draw nothing' },
      ...ADD_PLOT,
      ...DENSITY_PLOT.syntax.options,
    },
  },
  help: {
    summary: 'Estimate and draw a kernel density',
    details: [
      'The estimate runs from one bandwidth below the least value to one above the greatest. Unless n() is given, the curve is drawn through 300 points, and generate() saves 50.',
    ],
    equation: ['f(x) = sum K((x - x[i]) / h) / (n h),   h = 0.9 min(sd, IQR / 1.349) / n^(1/5)'],
    stores: {
      'r(kernel), r(bwidth)': 'the kernel and its bandwidth',
      'r(n), r(scale)': 'how many points generate() saves, and their spacing',
    },
    examples: ['sysuse dem2gbp', 'kdensity y, normal', 'kdensity y, kernel(gaussian) generate(point density) nograph'],
    seeAlso: ['histogram', 'qnorm'],
  },
  run(args, context) {
    const { options } = args;
    const { data } = context;
    checkGraphOptions(options);
    if (options.has('by') && options.has('generate'))
      fail(RC.conflictingOptions, 'options by() and generate() may not be combined');
    if (options.has('at') && options.has('n')) fail(RC.conflictingOptions, 'options at() and n() may not be combined');
    if (options.has('range') && options.has('generate'))
      fail(RC.conflictingOptions, 'generate() takes its points from at(), not range()');
    const sample = sortedSample(args, args.selected());
    if (sample.length === 0) fail(RC.noObservations, 'no observations');
    const { kernel, bandwidth } = kernelChoice(options, sample);
    const at = options.has('at') ? expandSeries(options.text('at') ?? '', data) : undefined;
    if (at && at.length !== 1) fail(RC.syntax, 'at() takes one variable');
    const count = Math.min(options.number('n') ?? SAVED_POINTS, data.rows);
    const spaced = evenlySpaced(sample[0] - bandwidth, sample[sample.length - 1] + bandwidth, count);
    if (options.has('generate')) {
      const names = parseNewVariables(options.text('generate') ?? '', data).map(({ name, type = '' }) =>
        readNewVariable(`${type} ${name}`, context),
      );
      if (names.length !== 2 && !(at && names.length === 1))
        fail(RC.syntax, 'generate() takes two new names, or one with at()');
      const points = at?.[0].values.slice() ?? placeRows(spaced, [...spaced.keys()], data.rows);
      const title = titleOf(args.series[0]);
      const columns = [
        { values: points, label: title },
        { values: kernelDensity(sample, points, bandwidth, kernel), label: `Density of ${title}` },
      ].slice(-names.length);
      context.data = data.add(
        ...names.map(({ name, type }, index) => numericVariable(name, type, columns[index].values, columns[index])),
      );
    }
    if (!options.has('nograph')) drawOverlay(withAddedPlots(DENSITY_PLOT, args, context), context, true);
    return { kernel, bwidth: bandwidth, ...(at ? {} : { n: count, scale: spaced[1] - spaced[0] }) };
  },
};

export const qnorm: Command = {
  syntax: {
    main: { kind: 'series', label: 'varname', min: 1, max: 1 },
    if: true,
    in: true,
    options: { RLOPts: merging('line options', 'style of the reference line'), ...STYLE_OPTIONS, ...GRAPH_OPTIONS },
    otherOptions: true,
  },
  help: {
    summary: 'Plot the quantiles of a variable against those of a normal distribution',
    details: ['Normal data lies along the line. Fat tails fall below it at the left and rise above it at the right.'],
    equation: ['x[i] = mean + sd * invnormal(i / (n + 1))'],
    examples: ['sysuse dem2gbp', 'qnorm y'],
    seeAlso: ['histogram', 'kdensity'],
  },
  run(args, context) {
    const sample = sortedSample(args, args.selected());
    const n = sample.length;
    if (n < 2)
      fail(
        n === 0 ? RC.noObservations : RC.tooFewObservations,
        n === 0 ? 'no observations' : 'insufficient observations',
      );
    const centre = mean(sample);
    const deviation = Math.sqrt(variance(sample));
    const expected = sample.map((_, at) => centre + deviation * normalQuantile((at + 1) / (n + 1)));
    const ends = [expected[0], expected[n - 1]];
    const ignored = new Set<string>();
    const layers = [
      layer('scatter', expected, sample, plotStyle(args.options, 0, 0, false, ignored)),
      layer('line', ends, ends, { color: PALETTE[1], ...curveStyle({ args, ignored }, 'rlopts') }),
    ];
    const axes = { x: { title: 'Inverse normal' }, y: { title: titleOf(args.series[0]) } };
    return showChart({ kind: 'panel', layers, ...axes }, context, args.options, ignored);
  },
};
