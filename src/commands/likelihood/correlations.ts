import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import { orNaN } from '../../numeric/missing.js';
import { blank, heading, number } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import { autocorrelations, ljungBox, yuleWalkerPartials } from '../../postestimation/statistics/autocorrelation.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { correlogramPanel } from '../graphics/correlogram.js';
import { showChart } from '../graphics/show.js';
import { describeOptions, readInstruction } from './rats-syntax.js';
import { checkRowsAreTime, closeRange, readRange } from './rows.js';
import { seriesName } from './series.js';
import { storeStatistics } from './workspace.js';

const NUMBER_OPTION: OptionTable = {
  NUMber: {
    takes: 'integer',
    min: 1,
    max: LIMITS.lag.most,
    help: 'how many lags; the smaller of n/4 and 2 sqrt(n) unless given',
  },
};
const CORRELATE_OPTIONS: OptionTable = {
  ...NUMBER_OPTION,
  QSTats: { help: 'add the Ljung-Box Q statistics' },
  dfc: { takes: 'integer', min: 0, help: 'fitted parameters, to take off the degrees of freedom of Q' },
  SPAn: { takes: 'integer', min: 1, help: 'show Q only at every #th lag, and at the last' },
  noPRInt: { help: 'print nothing' },
  PRInt: { help: 'print the results, as by default' },
};
const IDENTIFY_OPTIONS: OptionTable = {
  ...NUMBER_OPTION,
  DIFfs: { takes: 'integer', min: 0, max: 3, help: 'also plot the differences up to this order' },
};

/** Reads `series [start end]`. */
function readSeries(text: string, context: Context): { name: string; values: Float64Array } {
  const [typed = fail(RC.required, 'a variable is required'), ...ends] = words(text);
  const name = seriesName(typed, context);
  checkRowsAreTime(context);
  const range = closeRange(readRange(ends, context), [0, context.data.rows]);
  const { values } = context.data.numeric(name);
  return { name, values: values.subarray(...range).map(orNaN) };
}

function correlate(
  name: string,
  values: Float64Array,
  options: Options,
): { observations: number; correlations: number[] } {
  const present = values.filter((value) => !Number.isNaN(value));
  const observations = present.length;
  if (observations === 0) fail(RC.noObservations, 'no observations');
  const lags =
    options.number('number') ?? Math.max(1, Math.floor(Math.min(observations / 4, 2 * Math.sqrt(observations))));
  if (lags >= observations) fail(RC.invalid, `number=${lags} is too large for ${plural(observations, 'observation')}`);
  if (present.every((value) => value === present[0])) fail(RC.badData, `${name} is constant`);
  return { observations, correlations: autocorrelations(values, lags) };
}

export const ratsCorrelate: Command = {
  syntax: { main: { kind: 'raw', label: '(options) series [start end]', min: 1 } },
  help: {
    summary: 'Tabulate autocorrelations and Ljung-Box Q; written as correlate(options) series',
    details: [
      "The parentheses tell it from Stata's correlate. The partial autocorrelations come from the Yule-Walker equations.",
      describeOptions(CORRELATE_OPTIONS),
    ],
    stores: {
      'r(ac#), r(pac#)': 'the correlations at lag #',
      'r(stat), r(df), r(p)': 'Q at the last lag, its degrees of freedom and its p-value',
      '%qstat, %qsignif, %ndfq, %nobs': 'the same, for compute',
    },
    examples: ['sysuse dem2gbp', 'set ysq = y**2', 'correlate(number=10,qstats) ysq'],
    seeAlso: ['corrgram', '@bjident'],
  },
  run(args, context) {
    const { options, rest } = readInstruction(args.main, CORRELATE_OPTIONS);
    const { name, values } = readSeries(rest, context);
    const { observations, correlations } = correlate(name, values, options);
    const lags = correlations.length;
    const fitted = options.number('dfc') ?? 0;
    if (fitted >= lags) fail(RC.outOfRange, `dfc=${fitted} leaves no degrees of freedom at ${plural(lags, 'lag')}`);
    const partials = yuleWalkerPartials(correlations);
    const tests = ljungBox(correlations, observations, fitted);
    const titles = ['Lag', 'AC', 'PAC', ...(options.has('qstats') ? ['Q', 'df', 'Prob>Q'] : [])];
    const rows = tests.map(({ statistic, df, p }, at) => {
      const due = (at + 1) % (options.number('span') ?? 1) === 0 || at === lags - 1;
      const test =
        options.has('qstats') && due && df > 0 ? [number(statistic, '%9.4f'), String(df), number(p, '%6.4f')] : [];
      return [String(at + 1), number(correlations[at], '%7.4f'), number(partials[at], '%7.4f'), ...test];
    });
    if (!options.has('noprint')) {
      const columns = [5, 10, 10, 12, 5, 9].slice(0, titles.length).map((width) => ({ width }));
      const title = `Autocorrelations of ${name}, from ${plural(observations, 'observation')}`;
      context.print(blank, heading(title), blank, { kind: 'table', columns, head: [titles], rows });
    }
    const { statistic, df, p } = tests[lags - 1];
    storeStatistics(context, { '%qstat': statistic, '%qsignif': p, '%ndfq': df, '%nobs': observations });
    const byLag = correlations.flatMap((value, at) => [
      [`ac${at + 1}`, value],
      [`pac${at + 1}`, partials[at]],
    ]);
    return { stat: statistic, df, p, ...Object.fromEntries(byLag) };
  },
};

export const bjident: Command = {
  syntax: { main: { kind: 'raw', label: '[(options)] series [start end]', min: 1 } },
  help: {
    summary: 'Plot the autocorrelations and partial autocorrelations of a variable (RATS)',
    details: [describeOptions(IDENTIFY_OPTIONS)],
    examples: ['sysuse dem2gbp', 'set ysq = y**2', '@bjident(number=20) ysq'],
    seeAlso: ['ac', 'pac', 'rats correlate'],
  },
  run(args, context) {
    const { options, rest } = readInstruction(args.main, IDENTIFY_OPTIONS);
    const series = [readSeries(rest, context)];
    for (let order = 1; order <= (options.number('diffs') ?? 0); order++) {
      const values = series[order - 1].values.map((value, row, all) => value - all[row - 1]);
      series.push({ name: `D${order > 1 ? order : ''}.${series[0].name}`, values });
    }
    const charts = series.flatMap(({ name, values }) => {
      const { observations, correlations } = correlate(name, values, options);
      const shared = { name, observations, level: context.settings.level };
      return [
        correlogramPanel({ ...shared, kind: 'ac', values: correlations }),
        correlogramPanel({ ...shared, kind: 'pac', values: yuleWalkerPartials(correlations) }),
      ];
    });
    return showChart({ kind: 'grid', columns: series.length > 1 ? 2 : 1, charts }, context);
  },
};
