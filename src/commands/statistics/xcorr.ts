import { placeRows } from '../../data/dataset.js';
import { numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { blank, note, number } from '../../output/blocks.js';
import { layer } from '../../output/chart/chart.js';
import { PALETTE } from '../../output/chart/palette.js';
import { plural } from '../../output/format.js';
import { crossCorrelations, defaultLags } from '../../postestimation/statistics/autocorrelation.js';
import { onGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Command } from '../command.js';
import { readNewVariable } from '../estimation/new-variable.js';
import { GRAPH_OPTIONS } from '../graphics/graph-options.js';
import { checkGraphOptions, showChart } from '../graphics/show.js';
import { correlationBar } from './correlogram.js';
import { requireObservations } from './sample.js';

const USUAL_LAGS = 20;

export const xcorr: Command = {
  syntax: {
    main: { kind: 'series', label: 'varname1 varname2', min: 2, max: 2 },
    if: true,
    in: true,
    options: {
      LAGs: {
        takes: 'integer',
        min: 1,
        max: LIMITS.lag.most,
        help: 'how many each way; n/2 - 2, at most 20, unless given',
      },
      TABle: { help: 'print a table instead of a chart' },
      noplot: { help: "leave out the table's character plot" },
      GENerate: {
        takes: 'text',
        label: 'newvar',
        help: 'save the correlations, the most negative lag in the first row',
      },
      ...GRAPH_OPTIONS,
    },
    otherOptions: true,
  },
  help: {
    summary: 'Plot or tabulate the cross-correlations of two series',
    details: ['At a positive lag the first series leads the second.'],
    equation: ['r[k] = corr(x1[t], x2[t + k])'],
    examples: ['sysuse usmacro', 'xcorr infl unemp, lags(8) table'],
    seeAlso: ['ac', 'corrgram'],
  },
  async run(args, context) {
    const { options } = args;
    const { data } = context;
    checkGraphOptions(options);
    const [first, second] = args.series;
    const grid = timeGrid(data, args.rows(first.values, second.values), options.number('lags') ?? USUAL_LAGS);
    const reach = options.number('lags') ?? Math.max(1, Math.min(defaultLags(grid.observations), USUAL_LAGS));
    requireObservations(grid.observations, reach + 1);
    if (grid.gaps > 0) context.print(note(`time series has ${plural(grid.gaps, 'gap')}.`));
    const values = crossCorrelations(onGrid(grid, first.values), onGrid(grid, second.values), reach);
    if (values.some(Number.isNaN)) fail(RC.badData, `${first.name} or ${second.name} is constant`);
    const title = `Cross-correlations of ${first.name} and ${second.name}`;
    if (options.has('generate')) {
      const { name, type } = readNewVariable(options.text('generate') ?? '', context);
      requireObservations(data.rows, values.length);
      context.data = data.add(
        numericVariable(name, type, placeRows(values, [...values.keys()], data.rows), { label: title }),
      );
    }
    const lags = values.map((_, at) => at - reach);
    if (!options.has('table')) {
      const layers = [layer('dropline', lags, values, { color: PALETTE[0] })];
      const y = { title, range: [-1, 1], lines: [{ value: 0 }] };
      return showChart({ kind: 'panel', layers, x: { title: 'Lag' }, y }, context, options);
    }
    const shown = options.has('noplot') ? 2 : 3;
    context.print(blank, {
      kind: 'table',
      columns: [{ width: 5 }, { width: 10 }, { width: 19, align: 'left' } as const].slice(0, shown),
      head: [['LAG', 'CORR', '-1       0       1'].slice(0, shown)],
      rows: values.map((value, at) =>
        [String(lags[at]), number(value, '%7.4f'), correlationBar(value)].slice(0, shown),
      ),
    });
  },
};
