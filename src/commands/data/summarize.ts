import { calendarsOf } from '../../data/time/calendars.js';
import { unitOf } from '../../data/time/format.js';
import type { Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { blank, type Cell, number, type Row, type Table } from '../../output/blocks.js';
import { abbreviate } from '../../output/width.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import { expandColumns, presentRows, valueCell, weightedRows } from './columns.js';
import { Sample } from './statistics.js';

const PERCENTS = [1, 5, 10, 25, 50, 75, 90, 95, 99];

interface Summary {
  readonly variable: Variable;
  readonly sample: Sample;
  /** Shows a figure that is in the variable's own units. */
  readonly show: (value: number) => Cell;
}

const countCell = (count: number): Cell => number(count, '%11.0gc');

function shortTable(summaries: readonly Summary[], weighted: boolean, separator: number): Table {
  const rows = summaries.flatMap(({ variable, sample, show }, at): Row[] => {
    const dated = unitOf(variable.format) !== undefined;
    const figures = [
      show(sample.mean),
      dated ? number(sample.sd) : show(sample.sd),
      show(sample.min),
      show(sample.max),
    ];
    const weight = weighted ? [number(sample.sumOfWeights, '%10.0g')] : [];
    const row = [
      abbreviate(variable.name, 12),
      countCell(sample.count),
      ...weight,
      ...(sample.count > 0 ? figures : []),
    ];
    return at > 0 && at % separator === 0 ? ['rule', row] : [row];
  });
  const widths = weighted ? [8, 12, 12, 11, 11, 11] : [11, 12, 12, 11, 11];
  return {
    kind: 'table',
    columns: [{ width: 12, divider: true }, ...widths.map((width) => ({ width }))],
    head: [['Variable', 'Obs', ...(weighted ? ['Weight'] : []), 'Mean', 'Std. dev.', 'Min', 'Max']],
    rows,
  };
}

function detailTable({ variable, sample, show }: Summary): Table {
  const { sorted } = sample;
  const line = (percent: number, rank?: number, label = '', figure: Cell = ''): Row => [
    `${percent}%`,
    show(sample.percentile(percent)),
    rank === undefined ? '' : show(sorted.at(rank) ?? Number.NaN),
    '',
    label,
    figure,
  ];
  const rows = (): Row[] => [
    ['', 'Percentiles', 'Smallest'],
    line(1, 0),
    line(5, 1),
    line(10, 2, 'Obs', countCell(sample.count)),
    line(25, 3, 'Sum of wgt.', countCell(sample.sumOfWeights)),
    [],
    line(50, undefined, 'Mean', show(sample.mean)),
    ['', '', 'Largest', '', 'Std. dev.', number(sample.sd)],
    line(75, -4),
    line(90, -3, 'Variance', number(sample.variance)),
    line(95, -2, 'Skewness', number(sample.skewness)),
    line(99, -1, 'Kurtosis', number(sample.kurtosis)),
  ];
  return {
    kind: 'table',
    columns: [{ width: 3 }, { width: 13 }, { width: 15 }, { width: 6 }, { width: 12, align: 'left' }, { width: 12 }],
    head: [[{ content: variable.label || variable.name, span: 6, align: 'center' }]],
    rows: sample.count > 0 ? rows() : [[{ content: 'no observations', span: 6, align: 'left' }]],
  };
}

function results(sample: Sample, depth: 'meanonly' | 'usual' | 'detail'): Results {
  const { count: N, sumOfWeights: sum_w, sum, mean, min, max } = sample;
  if (N === 0) return { N, sum_w, sum };
  if (depth === 'meanonly') return { N, sum_w, sum, mean, min, max };
  const { variance: Var } = sample;
  const usual = { N, sum_w, mean, Var, sd: Math.sqrt(Var), min, max, sum };
  if (depth === 'usual') return usual;
  const percentiles = PERCENTS.map((percent) => [`p${percent}`, sample.percentile(percent)]);
  return { ...usual, skewness: sample.skewness, kurtosis: sample.kurtosis, ...Object.fromEntries(percentiles) };
}

export const summarize: Command = {
  syntax: {
    main: { kind: 'text', label: '[varlist]' },
    if: true,
    in: true,
    weights: ['aweight', 'fweight', 'iweight'],
    options: {
      Detail: { help: 'add percentiles, skewness and kurtosis' },
      MEANonly: { help: 'print nothing, and skip the variance' },
      Format: { help: "use each variable's display format" },
      SEParator: { takes: 'integer', min: 0, help: 'draw a line after this many variables; 5 by default' },
      vsquish: { help: 'leave out blank lines, as is always done' },
    },
  },
  by: 'repeat',
  help: {
    summary: 'Show means, standard deviations and other summary statistics',
    details: [
      'Time-series operators and factor variables are allowed. The variance divides by n - 1. Skewness and kurtosis use moments that divide by n, and a normal distribution has kurtosis 3.',
    ],
    stores: {
      'r(N), r(sum_w)': 'observations and sum of weights, for the last variable',
      'r(mean), r(sd), r(Var), r(min), r(max), r(sum)': 'its statistics',
      'r(skewness), r(kurtosis), r(p1) ... r(p99)': 'with detail',
    },
    examples: ['sysuse sp500', 'summarize close D.close ret', 'summarize ret, detail', 'display r(kurtosis)'],
    seeAlso: ['tabstat', 'codebook'],
  },
  run(args, context) {
    const { data } = context;
    const { options } = args;
    options.oneOf(['detail', 'meanonly']);
    if (options.has('detail') && args.weight?.kind === 'iweight')
      fail(RC.notAllowed, 'iweights not allowed with detail');
    const { rows, weights } = weightedRows(args);
    const calendars = calendarsOf(context);
    const variables = expandColumns(args.main, data, args);
    const silent = context.quiet || options.has('meanonly');
    const summaries = (silent ? variables.slice(-1) : variables).map((variable): Summary => {
      checkInterrupt();
      if (variable.type === 'string') return { variable, sample: new Sample(new Float64Array()), show: number };
      const sample = Sample.at(variable.values, presentRows(variable.values, rows), weights);
      const unlabelled = { ...variable, valueLabel: undefined };
      const show = (value: number): Cell =>
        options.has('format') ? valueCell(data, unlabelled, value, calendars) : number(value);
      return { variable, sample, show };
    });
    const last = summaries.at(-1);
    if (!last) return { N: 0, sum_w: 0, sum: 0 };
    if (!silent && options.has('detail')) for (const summary of summaries) context.print(blank, detailTable(summary));
    else if (!silent) {
      const weighted = weights !== undefined && weights.kind !== 'fweight';
      context.print(blank, shortTable(summaries, weighted, options.number('separator') ?? 5));
    }
    return results(last.sample, options.has('detail') ? 'detail' : options.has('meanonly') ? 'meanonly' : 'usual');
  },
};
