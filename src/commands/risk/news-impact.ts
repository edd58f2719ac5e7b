import { fail, RC } from '../../errors.js';
import { newsImpact, persistenceOf } from '../../models/univariate/index.js';
import { blank, note, number, type Row } from '../../output/blocks.js';
import { layer } from '../../output/chart/chart.js';
import { PALETTE } from '../../output/chart/palette.js';
import { numberText } from '../../output/format.js';
import type { Command } from '../command.js';
import { checkGraphOptions, showChart } from '../graphics/show.js';
import { activeModel } from './fitted.js';
import { CHART_OPTIONS } from './shared-options.js';

/** Points on each side of zero, and how many of them make one row of the table. */
const POINTS = 50;
const POINTS_IN_ROW = 10;

export const estatNewsimpact: Command = {
  syntax: {
    options: {
      RAnge: {
        takes: 'number',
        min: 0.01,
        max: 1000,
        help: 'the largest shock, in standard deviations; 5 unless given',
      },
      VARiance: { takes: 'number', help: "the past variance; the model's steady one unless given" },
      ...CHART_OPTIONS,
    },
    otherOptions: true,
  },
  help: {
    summary: "Draw the next period's variance against this period's shock, after arch",
    details: [
      'The news impact curve holds past variances at the level where forecasts settle, and lets earlier shocks have their average effect. GARCH gives a parabola. An asymmetric model is steeper on the left if falls raise the variance more than rises do.',
    ],
    stores: {
      'r(table)': 'the curve: z (the shock in standard deviations), shock and variance',
      'r(variance)': 'the past variance',
      'r(asymmetry)': 'the variance after a fall of two standard deviations, over that after such a rise',
    },
    examples: ['sysuse sp500', 'arch ret, earch(1) egarch(1) nolog', 'estat newsimpact'],
    seeAlso: ['estat signbias', 'estat persistence'],
  },
  async run({ options }, context) {
    checkGraphOptions(options);
    const { model, results } = activeModel(context);
    const { fitted } = model;
    const [given, steady] = [options.number('variance'), persistenceOf(fitted).steadyVariance];
    const variance = given ?? steady ?? fitted.priming;
    if (!(variance > 0)) fail(RC.outOfRange, 'the past variance must be positive', 'Give one with variance().');
    const range = options.number('range') ?? 5;
    const after = (sizes: number[]) => {
      const shocks = sizes.map((z) => z * Math.sqrt(variance));
      return { shocks, next: newsImpact(fitted, shocks, variance).map((value) => (value > 0 ? value : Number.NaN)) };
    };
    const sizes = Array.from({ length: 2 * POINTS + 1 }, (_, at) => (range * (at - POINTS)) / POINTS);
    const { shocks, next } = after(sizes);
    const [fall, rise] = after([-2, 2]).next;
    const rows = Array.from({ length: POINTS / POINTS_IN_ROW + 1 }, (_, row): Row => {
      const [down, up] = [POINTS - row * POINTS_IN_ROW, POINTS + row * POINTS_IN_ROW];
      return [
        number(sizes[up]),
        number(shocks[up]),
        number(next[down]),
        number(next[up]),
        number(next[down] / next[up], '%9.2f'),
      ];
    });
    const source =
      given !== undefined ? 'as given' : steady !== undefined ? 'where forecasts settle' : 'the presample value';
    context.print(blank, {
      kind: 'table',
      title: `News impact in ${results.model}`,
      framed: true,
      columns: [{ width: 10 }, { width: 12, divider: true }, { width: 14 }, { width: 14 }, { width: 9 }],
      head: [
        [
          { content: 'Size of the shock', span: 2, align: 'right' },
          { content: 'Next variance', span: 2, align: 'center' },
        ],
        ['std. devs', 'units', 'after a fall', 'after a rise', 'Ratio'],
      ],
      rows,
      footnotes: [`Past variances are held at ${numberText(variance)}, ${source}.`],
    });
    if (next.some(Number.isNaN)) context.print(note('after some of these shocks the model has no positive variance.'));
    if (!options.has('nograph')) {
      const chart = {
        kind: 'panel',
        title: 'News impact curve',
        subtitle: String(results.model),
        x: { title: `Shock to ${model.dependent}`, lines: [{ value: 0, color: PALETTE[7], pattern: 'dot' }] },
        y: { title: 'Next variance', range: [0] },
        layers: [layer('line', shocks, next, { color: PALETTE[0], gaps: true })],
      } as const;
      await showChart(chart, context, options);
    }
    const table = {
      values: sizes.map((z, at) => [z, shocks[at], next[at]]),
      rowNames: sizes.map((_, at) => `r${at + 1}`),
      columnNames: ['z', 'shock', 'variance'],
    };
    return { variance, asymmetry: fall / rise, table };
  },
};
