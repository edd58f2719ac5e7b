/** The tests, the table and the chart of `archbacktest`. */

import { pickRows } from '../../data/dataset.js';
import { sum } from '../../numeric/summary.js';
import { blank, type NumberCell, note, number } from '../../output/blocks.js';
import { type Axis, type Chart, layer, type Panel } from '../../output/chart/chart.js';
import { PALETTE } from '../../output/chart/palette.js';
import { countText, exactText, numberText } from '../../output/format.js';
import type { Results } from '../../postestimation/estimates.js';
import { christoffersen, dynamicQuantile, independence, kupiec } from '../../postestimation/risk/coverage.js';
import type { Context } from '../context.js';
import type { Fitted } from './fitted.js';
import { chiSquaredCells } from './report.js';

export interface Backtest {
  readonly fitted: Fitted;
  readonly percent: number;
  readonly lags: number;
  readonly kind: 'in sample' | 'partly in sample' | 'out of sample';
  /** Which fits the forecasts come from. */
  readonly basis: string;
  /** The periods tested. The arrays below have a value for each. */
  readonly positions: Int32Array;
  readonly returns: Float64Array;
  readonly valueAtRisk: Float64Array;
  readonly hits: Float64Array;
  readonly losses?: { qlike: number; mse: number };
}

/** With fewer expected exceedances, the chi-squared distribution is a poor guide. */
const FEWEST_EXPECTED = 10;

const titleOf = ({ percent, kind }: Backtest): string => `${exactText(percent)}% value at risk, ${kind}`;

/** Runs the tests, prints them, and gives `r()`. */
export function reportBacktest(backtest: Backtest, context: Context): Results {
  const { fitted, percent, lags, kind, positions, hits, losses } = backtest;
  const probability = percent / 100;
  const tests = [
    { name: 'kupiec', label: 'Kupiec', claim: 'the rate is right', ...kupiec(hits, probability) },
    { name: 'independence', label: 'Independence', claim: 'no clustering', ...independence(hits) },
    { name: 'christoffersen', label: 'Christoffersen', claim: 'both of these', ...christoffersen(hits, probability) },
    {
      name: 'dq',
      label: `Dynamic quantile (${lags})`,
      claim: 'none is predictable',
      ...dynamicQuantile(hits, backtest.valueAtRisk, probability, lags),
    },
  ];
  const [N, exceedances] = [hits.length, sum(hits)];
  const [expected, rate] = [N * probability, (100 * exceedances) / N];
  const right: [string, string | NumberCell][] = [
    ['Number of obs', countText(N)],
    ['Exceedances', countText(exceedances)],
    ['Expected', number(expected, '%9.1f')],
    ['Rate, percent', number(rate, '%9.2f')],
  ];
  if (losses) right.push(['QLIKE loss', number(losses.qlike)], ['MSE loss', number(losses.mse)]);
  const { results, model } = fitted.estimates;
  const left = [
    `Backtest of ${titleOf(backtest)}`,
    String(results.model),
    backtest.basis,
    `Tested: ${model.dependent}, ${fitted.when(positions[0])} thru ${fitted.when(positions[N - 1])}`,
  ];
  context.print(blank, { kind: 'facts', left, right }, blank, {
    kind: 'table',
    framed: true,
    columns: [{ width: 22, divider: true }, { width: 24, align: 'left' }, { width: 11 }, { width: 6 }, { width: 13 }],
    head: [['Test', 'H0, of the exceedances', 'chi2', 'df', 'Prob > chi2']],
    rows: tests.map((test) => [test.label, test.claim, ...chiSquaredCells(test)]),
    footnotes:
      kind === 'out of sample' ? [] : ['The fit saw these returns, or later ones. window() tests out of sample.'],
  });
  if (expected < FEWEST_EXPECTED) {
    context.print(note(`only ${numberText(expected, '%9.1f')} exceedances are expected, so the p-values are rough.`));
  }
  const statistics = tests.flatMap(({ name, statistic, p }) => [
    [name, statistic],
    [`p_${name}`, p],
  ]);
  return { N, exceedances, expected, rate, ...Object.fromEntries(statistics), df_dq: tests[3].df, ...losses, kind };
}

/** The returns against their value at risk, above the running count of exceedances, whose steep parts are clusters. */
export function backtestChart(backtest: Backtest, x: Axis): Chart {
  const { fitted, positions, returns, valueAtRisk, hits, percent } = backtest;
  const times = pickRows(fitted.times, positions);
  const below = returns.map((value, at) => (hits[at] ? value : Number.NaN));
  const levels: Panel = {
    kind: 'panel',
    x: { ...x, title: undefined },
    y: { title: fitted.estimates.model.dependent },
    layers: [
      layer('line', times, returns, { label: 'Return', color: '#9a9a9a', thickness: 0.4 }),
      layer('line', times, valueAtRisk, { label: 'Value at risk', color: PALETTE[0], thickness: 0.6 }),
      layer('scatter', times, below, { label: 'Exceedance', color: PALETTE[1], size: 0.8 }),
    ],
  };
  const running = hits.slice();
  for (let at = 1; at < running.length; at++) running[at] += running[at - 1];
  const expected = [1, hits.length].map((count) => (count * percent) / 100);
  const counts: Panel = {
    kind: 'panel',
    x,
    y: { title: 'Exceedances so far' },
    layers: [
      layer('line', times, running, { label: 'Found', color: PALETTE[1] }),
      layer('line', [times[0], times[times.length - 1]], expected, {
        label: 'Expected',
        color: PALETTE[0],
        pattern: 'dash',
      }),
    ],
  };
  return { kind: 'grid', columns: 1, title: titleOf(backtest), charts: [levels, counts] };
}
