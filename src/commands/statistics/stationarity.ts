import { fail, RC } from '../../errors.js';
import type { Syntax } from '../../language/syntax.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { ols } from '../../models/linear/ols.js';
import { normalQuantile } from '../../numeric/normal.js';
import { blank, number, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import {
  dickeyFullerGls,
  type GlsTest,
  glsCriticalValues,
  KPSS_CRITICAL_VALUES,
  kpssStatistics,
  schwertLags,
} from '../../postestimation/statistics/stationarity.js';
import { onGrid, timeGrid } from '../../postestimation/statistics/time-grid.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { requireObservations } from './sample.js';

const SYNTAX: Syntax = {
  main: { kind: 'series', label: 'varname', min: 1, max: 1 },
  if: true,
  in: true,
  options: {
    Maxlag: {
      takes: 'integer',
      min: 0,
      max: LIMITS.parameters.most,
      help: "the longest lag; by Schwert's rule unless given",
    },
    noTrend: { help: 'allow for a constant only, not a linear trend' },
  },
};

function unbrokenSeries(args: Arguments, { data }: Context): Float64Array {
  const [{ name, values }] = args.series;
  const grid = timeGrid(data, args.rows(values), 1);
  if (grid.gaps > 0) fail(RC.invalid, 'sample may not contain gaps', 'For trading days, use tsset with tradingdays.');
  const series = onGrid(grid, values);
  requireObservations(series.length, 6);
  if (!(ols(series, [series.map((_, at) => at)]).rSquared < 1 - 1e-14)) {
    fail(RC.badData, `${name} is constant or a straight line, so it cannot be tested`);
  }
  return series;
}

export const dfgls: Command = {
  syntax: {
    ...SYNTAX,
    options: { ...SYNTAX.options, ers: { help: 'accepted; these critical values are always used' } },
  },
  help: {
    summary: 'Test a series for a unit root, by the Dickey-Fuller GLS test at each lag',
    details: [
      "The series is detrended by GLS, and every lag uses the same sample. The critical values are interpolated in the table of Elliott, Rothenberg and Stock (1996), or with notrend in Fuller's, as under Stata's option ers. Without that option Stata's 5% and 10% values are Cheung and Lai's, which vary with the lag.",
    ],
    stores: {
      'r(N), r(maxlag)': 'observations and the longest lag',
      'r(optlag), r(sclag), r(maiclag)': 'the lags chosen by sequential t tests at 10%, by SIC and by MAIC',
      'r(results)': 'a row a lag: the lag, MAIC, SIC, RMSE and the statistic',
    },
    examples: ['sysuse usmacro', 'dfgls unemp, maxlag(4) notrend'],
    seeAlso: ['dfuller', 'kpss'],
  },
  run(args, context) {
    const series = unbrokenSeries(args, context);
    const trend = !args.options.has('notrend');
    const maxlag = args.options.number('maxlag') ?? schwertLags(series.length + 1);
    requireObservations(series.length, 2 * maxlag + 3);
    checkLimit('cells', maxlag * series.length);
    const tests = dickeyFullerGls(
      series,
      trend,
      Array.from({ length: maxlag || 1 }, (_, at) => maxlag - at),
    );
    const N = series.length - maxlag - 1;
    const critical = glsCriticalValues(trend, series.length);
    const least = (key: 'schwarz' | 'maic'): GlsTest =>
      tests.reduce((best, each) => (each[key] <= best[key] ? each : best));
    const [bySchwarz, byMaic] = [least('schwarz'), least('maic')];
    const sequential = tests.find(({ lags, lastLag }) => lags > 0 && Math.abs(lastLag) > normalQuantile(0.95));
    const choice = ({ lags, rmse }: GlsTest): string => `${lags} with RMSE = ${numberText(rmse)}`;
    const choices = [
      `Opt lag (Ng–Perron seq t) = ${sequential ? choice(sequential) : '0 [use maxlag(0)]'}`,
      `Min SIC  = ${numberText(bySchwarz.schwarz)} at lag ${choice(bySchwarz)}`,
      `Min MAIC = ${numberText(byMaic.maic)} at lag ${choice(byMaic)}`,
    ];
    context.print(
      blank,
      {
        kind: 'facts',
        left: ['DF-GLS test for unit root', `Variable: ${args.series[0].name}`],
        right: [
          ['Number of obs', number(N, '%13.0fc')],
          ['Maximum lag', String(maxlag)],
        ],
      },
      blank,
      {
        kind: 'table',
        columns: [8, 16, 14, 12, 12].map((width) => ({ width })),
        head: [
          ['', '', { content: '-------- critical value ---------', span: 3 }],
          ['[lags]', `DF-GLS ${trend ? 'tau' : 'mu'}`, '1%', '5%', '10%'],
        ],
        rows: [
          ...tests.map(({ lags, statistic }) => [
            String(lags),
            ...[statistic, ...critical].map((each) => number(each, '%10.3f')),
          ]),
          'rule',
        ],
        footnotes: [...(maxlag > 0 ? choices : []), "The critical values are those of Stata's option ers."],
      },
    );
    const results = {
      values: tests.map(({ lags, maic, schwarz, rmse, statistic }) => [lags, maic, schwarz, rmse, statistic]),
      rowNames: tests.map((_, at) => `r${at + 1}`),
      columnNames: ['k', 'MAIC', 'SIC', 'RMSE', 'DFGLS'],
    };
    return { N, maxlag, optlag: sequential?.lags ?? 0, sclag: bySchwarz.lags, maiclag: byMaic.lags, results };
  },
};

export const kpss: Command = {
  syntax: SYNTAX,
  help: {
    summary: 'Test the hypothesis that a series is stationary, by the KPSS test at each lag',
    details: [
      "A statistic above the critical value rejects stationarity. The long-run variance uses Bartlett's window.",
    ],
    stores: { 'r(kpss#)': 'the statistic at lag #', 'r(N)': 'observations' },
    examples: ['sysuse usmacro', 'kpss infl, maxlag(4) notrend'],
    seeAlso: ['dfuller', 'dfgls'],
  },
  run(args, context) {
    const series = unbrokenSeries(args, context);
    const kind = args.options.has('notrend') ? 'level' : 'trend';
    const maxlag = args.options.number('maxlag') ?? schwertLags(series.length);
    requireObservations(series.length, maxlag + 1);
    const statistics = kpssStatistics(series, kind === 'trend', maxlag);
    const critical = KPSS_CRITICAL_VALUES[kind].map((value, at) => `${[10, 5, 2.5, 1][at]}%: ${value}`);
    const header = [
      `KPSS test of H0: ${args.series[0].name} is ${kind} stationary`,
      `Critical values  ${critical.join('  ')}`,
    ];
    context.print(blank, text(header.join('\n')), blank, {
      kind: 'table',
      columns: [{ width: 9 }, { width: 18 }],
      head: [['Lag order', 'Test statistic']],
      rows: statistics.map((statistic, lags) => [String(lags), number(statistic, '%9.4f')]),
    });
    return { N: series.length, ...Object.fromEntries(statistics.map((statistic, lags) => [`kpss${lags}`, statistic])) };
  },
};
