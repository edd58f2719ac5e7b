import { pickRows } from '../../data/dataset.js';
import { sortedCopy } from '../../numeric/summary.js';
import { blank, number } from '../../output/blocks.js';
import { shapiroWilk, skewnessKurtosisTest } from '../../postestimation/statistics/normality.js';
import type { Command } from '../command.js';
import { requireObservations } from './sample.js';

export const sktest: Command = {
  syntax: {
    main: { kind: 'series', label: 'varlist', min: 1 },
    if: true,
    in: true,
    options: { noADJust: { help: "leave out Royston's adjustment of the joint test" } },
  },
  by: 'repeat',
  help: {
    summary: 'Test for normality, by skewness and kurtosis',
    details: [
      "This is the test of D'Agostino, Belanger and D'Agostino (1990), with Royston's (1991) small-sample adjustment of the joint statistic. With noadjust it is SciPy's normaltest. It needs 8 observations.",
    ],
    stores: {
      'r(chi2), r(p_chi2), r(p_skew), r(p_kurt), r(N)': 'the results for the last variable',
      'r(table)': 'the results for every variable',
    },
    examples: ['sysuse usmacro', 'sktest infl unemp'],
    seeAlso: ['swilk', 'qnorm'],
  },
  run(args, context) {
    const adjust = !args.options.has('noadjust');
    const values = args.series.map((series) => {
      const rows = args.rows(series.values);
      requireObservations(rows.length, 8);
      const { skewnessP, kurtosisP, statistic, p } = skewnessKurtosisTest(pickRows(series.values, rows), adjust);
      return [rows.length, skewnessP, kurtosisP, statistic, p];
    });
    const formats = ['%11.0fc', '%6.4f', '%6.4f', '%9.2f', '%6.4f'];
    const rowNames = args.series.map(({ name }) => name);
    context.print(blank, {
      kind: 'table',
      title: 'Skewness and kurtosis tests for normality',
      columns: [{ width: 12, divider: true }, ...[10, 15, 15, 14, 11].map((width) => ({ width }))],
      head: [
        ['', '', '', '', { content: '----- Joint test -----', span: 2 }],
        ['Variable', 'Obs', 'Pr(skewness)', 'Pr(kurtosis)', adjust ? 'Adj chi2(2)' : 'chi2(2)', 'Prob>chi2'],
      ],
      rows: values.map((row, at) => [rowNames[at], ...row.map((value, column) => number(value, formats[column]))]),
    });
    const [N, p_skew, p_kurt, chi2, p_chi2] = values[values.length - 1];
    const table = { values, rowNames, columnNames: ['N', 'p_skew', 'p_kurt', 'chi2', 'p_chi2'] };
    // The capitalised names are those of Stata 16 and before.
    return { N, p_skew, p_kurt, chi2, p_chi2, P_skew: p_skew, P_kurt: p_kurt, P_chi2: p_chi2, table };
  },
};

export const swilk: Command = {
  syntax: {
    main: { kind: 'series', label: 'varlist', min: 1 },
    if: true,
    in: true,
    options: { noTies: { help: 'do not give tied values their average rank' } },
  },
  by: 'repeat',
  help: {
    summary: 'Test for normality, by the Shapiro-Wilk W statistic',
    details: [
      "The weights and the p-value are Royston's (1992), for 4 to 2,000 observations. Tied values share their average rank; with noties the test is R's shapiro.test. V is near 1 for normal data and large otherwise.",
    ],
    stores: { 'r(W), r(V), r(z), r(p), r(N)': 'the results for the last variable' },
    examples: ['sysuse usmacro', 'swilk infl unemp'],
    seeAlso: ['sktest', 'qnorm'],
  },
  run(args, context) {
    const tests = args.series.map(({ name, values }) => {
      const rows = args.rows(values);
      requireObservations(rows.length, 4);
      return {
        name,
        count: rows.length,
        ...shapiroWilk(sortedCopy(pickRows(values, rows)), !args.options.has('noties')),
      };
    });
    context.print(blank, {
      kind: 'table',
      title: 'Shapiro–Wilk W test for normal data\n',
      columns: [{ width: 12, divider: true }, ...[11, 11, 11, 10, 11].map((width) => ({ width }))],
      head: [['Variable', 'Obs', 'W   ', 'V  ', 'z  ', 'Prob>z']],
      rows: tests.map(({ name, count, w, v, z, p }) => [
        name,
        number(count, '%11.0fc'),
        number(w, '%7.5f'),
        number(v, '%9.3f'),
        number(z, '%9.3f'),
        number(p, '%7.5f'),
      ]),
      footnotes: tests.some(({ count }) => count > 2000)
        ? ['Note: the p-value is only a guide above 2,000 observations.']
        : [],
    });
    const { count, w, v, z, p } = tests[tests.length - 1];
    return { N: count, W: w, V: v, z, p };
  },
};
