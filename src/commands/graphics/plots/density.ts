import type { Options } from '../../../language/options.js';
import type { OptionTable } from '../../../language/syntax.js';
import { normalDensity } from '../../../numeric/normal.js';
import { studentDensity } from '../../../numeric/student.js';
import { mean, variance } from '../../../numeric/summary.js';
import { type Layer, layer, type Stroke } from '../../../output/chart/chart.js';
import { numberText } from '../../../output/format.js';
import { merging } from '../graph-options.js';
import { KERNELS, kernelDensity, usualBandwidth } from '../kernel-density.js';
import { strokeStyle } from '../styles.js';
import { SubOptions } from '../sub-options.js';
import { axisOf, type PlotInput, type PlotType, plotSyntax, sortedSample } from './plot-type.js';
import { CURVE_OPTIONS, curvePoints } from './range.js';

export const KERNEL_OPTIONS: OptionTable = {
  Kernel: { takes: 'choice', choices: Object.keys(KERNELS), help: 'the kernel; epanechnikov unless given' },
  BWidth: { takes: 'number', min: 1e-300, aliases: ['Width'], help: "the bandwidth; Silverman's rule unless given" },
};

export const NORMAL_OPTIONS: OptionTable = {
  NORmal: { help: 'overlay the normal density with the same mean and variance' },
  NORMOPts: merging('line options', 'style of that curve'),
};

export function kernelChoice(options: Options, sorted: Float64Array): { kernel: string; bandwidth: number } {
  return {
    kernel: options.choice('kernel') ?? 'epanechnikov',
    bandwidth: options.number('bwidth') ?? usualBandwidth(sorted),
  };
}

/** The line style in an option such as `normopts()`. */
export function curveStyle({ args, ignored }: Pick<PlotInput, 'args' | 'ignored'>, option: string): Stroke {
  const options = new SubOptions(option, args.options.all(option).join(' '));
  const stroke = strokeStyle(options, ignored);
  options.finish(ignored);
  return stroke;
}

/** A standard density moved to the sample's mean and stretched by its standard deviation, times `scale`. */
function matched(density: (z: number) => number, sample: Float64Array, points: Float64Array, scale = 1): Float64Array {
  const centre = mean(sample);
  const deviation = Math.sqrt(variance(sample));
  return points.map((point) => (scale * density((point - centre) / deviation)) / deviation);
}

export function normalOverlay(input: PlotInput, sample: Float64Array, points: Float64Array, scale = 1): Layer[] {
  if (!input.args.options.has('normal') && !input.args.options.has('normopts')) return [];
  const heights = matched(normalDensity, sample, points, scale);
  return [layer('line', points, heights, { label: 'Normal density', ...curveStyle(input, 'normopts') })];
}

/** As a command of its own, the curve runs one bandwidth past the data at each end. */
export function densityPlot(standalone: boolean): PlotType {
  const options: OptionTable = {
    ...KERNEL_OPTIONS,
    ...CURVE_OPTIONS,
    ...NORMAL_OPTIONS,
    STUdent: {
      takes: 'number',
      min: 1e-3,
      help: "overlay Student's t with these degrees of freedom, scaled by the sample's standard deviation",
    },
    STOPts: merging('line options', 'style of that curve'),
    recast: { takes: 'choice', choices: ['line', 'area'], help: 'area fills under the curve' },
  };
  return {
    syntax: { ...plotSyntax({ kind: 'series', label: 'varname', min: 1, max: 1 }, options), weights: ['fweight'] },
    build(input) {
      const { args } = input;
      const sample = sortedSample(args, input.selected);
      const axes = { x: axisOf(args.series[0]), y: { title: 'Density', range: [0] } };
      if (sample.length === 0) return { ...axes, layers: [layer('line', [], [])] };
      const { kernel, bandwidth } = kernelChoice(args.options, sample);
      const margin = standalone ? bandwidth : 0;
      const points = curvePoints(input, [sample[0] - margin, sample[sample.length - 1] + margin]);
      const filled = args.options.choice('recast') === 'area';
      const label = standalone ? 'Kernel density estimate' : `kdensity ${args.series[0].name}`;
      const layers = [
        layer(filled ? 'area' : 'line', points, kernelDensity(sample, points, bandwidth, kernel), {
          label,
          ...input.style(0, filled),
        }),
        ...normalOverlay(input, sample, points),
      ];
      const df = args.options.number('student');
      if (df !== undefined) {
        const heights = matched((z) => studentDensity(z, df), sample, points);
        layers.push(layer('line', points, heights, { label: `t density, df = ${df}`, ...curveStyle(input, 'stopts') }));
      }
      return {
        ...axes,
        layers,
        note: `kernel = ${kernel}, bandwidth = ${numberText(bandwidth, bandwidth < 0.01 ? '%9.3g' : '%9.4f')}`,
      };
    },
  };
}
