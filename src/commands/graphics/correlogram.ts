import { placeRows } from '../../data/dataset.js';
import { numericVariable } from '../../data/variable.js';
import type { OptionTable, Syntax } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import { normalQuantile } from '../../numeric/normal.js';
import { layer, type Panel, type Style } from '../../output/chart/chart.js';
import { PALETTE } from '../../output/chart/palette.js';
import { multiplesWithin, numberTicks, roundSteps } from '../../output/chart/scale.js';
import {
  autocorrelations,
  bartlettErrors,
  regressionPartials,
  yuleWalkerPartials,
} from '../../postestimation/statistics/autocorrelation.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { readNewVariable } from '../estimation/new-variable.js';
import { correlogramSample } from '../statistics/correlogram.js';
import { GRAPH_OPTIONS } from './graph-options.js';
import { showChart } from './show.js';
import { plotStyle, STYLE_OPTIONS } from './styles.js';

export interface Correlogram {
  readonly kind: 'ac' | 'pac';
  readonly name: string;
  /** From lag 1. */
  readonly values: readonly number[];
  readonly observations: number;
  /** In percent. */
  readonly level: number;
  readonly style?: Style;
}

/** Correlations by lag, over the band within which they would fall by chance. */
export function correlogramPanel({ kind, name, values, observations, level, style }: Correlogram): Panel {
  const lags = values.map((_, at) => at + 1);
  const critical = normalQuantile(0.5 + level / 200);
  const errors = kind === 'ac' ? bartlettErrors(values, observations) : values.map(() => 1 / Math.sqrt(observations));
  // The band runs half a lag past each end, so that the first and last spikes lie within it.
  const reach = [0.5, ...lags, lags.length + 0.5];
  const margins = [errors[0], ...errors, errors[errors.length - 1]].map((error) => critical * error);
  return {
    kind: 'panel',
    layers: [
      layer('area', reach, margins, { base: margins.map((margin) => -margin), color: '#6b6b6b' }),
      layer('dropline', lags, values, { color: PALETTE[0], ...style }),
    ],
    x: {
      title: 'Lag',
      range: [0],
      tickChoices: roundSteps(Math.max(1, lags.length / 20)).map((step) =>
        numberTicks(multiplesWithin([0, lags.length], step)),
      ),
    },
    y: {
      title: `${kind === 'ac' ? 'Autocorrelations' : 'Partial autocorrelations'} of ${name}`,
      lines: [{ value: 0, pattern: 'solid', thickness: 0.6 }],
    },
    note: `${level}% band, ${kind === 'ac' ? "by Bartlett's formula" : 'with se = 1/sqrt(n)'}`,
  };
}

const syntaxWith = (options: OptionTable): Syntax => ({
  main: { kind: 'series', label: 'varname', min: 1, max: 1 },
  if: true,
  in: true,
  options: {
    Lags: { takes: 'integer', min: 1, max: LIMITS.lag.most, help: 'how many lags; n/2 - 2, at most 40, unless given' },
    LEVel: { takes: 'number', min: 10, max: 99.99, help: 'confidence level of the band' },
    GENerate: { takes: 'text', label: 'newvar', help: 'save the correlations, lag 1 in the first row' },
    ...options,
    ...STYLE_OPTIONS,
    ...GRAPH_OPTIONS,
  },
  otherOptions: true,
});

function draw(kind: Correlogram['kind'], args: Arguments, context: Context): Promise<void> {
  const { options } = args;
  const { name, series, observations, lags } = correlogramSample(args, context);
  const values =
    kind === 'ac'
      ? autocorrelations(series, lags)
      : options.has('yw')
        ? yuleWalkerPartials(autocorrelations(series, lags))
        : regressionPartials(series, lags);
  if (options.has('generate')) {
    const { name: saved, type } = readNewVariable(options.text('generate') ?? '', context);
    const column = placeRows(values, [...values.keys()], context.data.rows);
    context.data = context.data.add(
      numericVariable(saved, type, column, { label: `${kind.toUpperCase()} of ${name}` }),
    );
  }
  const ignored = new Set<string>();
  const level = options.number('level') ?? context.settings.level;
  const style = plotStyle(options, 0, 0, false, ignored);
  return showChart(correlogramPanel({ kind, name, values, observations, level, style }), context, options, ignored);
}

export const ac: Command = {
  syntax: syntaxWith({ fft: { help: 'accepted for Stata; the correlations are the same' } }),
  help: {
    summary: 'Plot autocorrelations with a confidence band',
    details: ['Returns show little autocorrelation, but their squares show much where volatility clusters.'],
    equation: ['se(r[k]) = sqrt((1 + 2 (r[1]^2 + ... + r[k-1]^2)) / n)'],
    examples: ['sysuse dem2gbp', 'generate y2 = y^2', 'ac y2, lags(20)'],
    seeAlso: ['pac', 'corrgram'],
  },
  run: (args, context) => draw('ac', args, context),
};

export const pac: Command = {
  syntax: syntaxWith({ yw: { help: 'use the Yule-Walker equations instead of regressions' } }),
  help: {
    summary: 'Plot partial autocorrelations with a confidence band',
    details: [
      'The value at lag k is the last coefficient in a regression on a constant and lags 1 to k. Its standard error is 1/sqrt(n).',
    ],
    examples: ['sysuse dem2gbp', 'generate y2 = y^2', 'pac y2, lags(20)'],
    seeAlso: ['ac', 'corrgram'],
  },
  run: (args, context) => draw('pac', args, context),
};
