import type { OptionSyntax } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import { fisherTail } from '../../numeric/fisher.js';
import { blank, type Cell, number, text } from '../../output/blocks.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { ChiSquaredTest } from '../../postestimation/statistics/test-result.js';
import type { Context } from '../context.js';
import { reportGaps, timeSample } from '../estimation/time-sample.js';
import { flagsOf } from './sample.js';

/** The `lags()` option of a test that is run at several orders. */
export const LAG_ORDERS: OptionSyntax = {
  takes: 'numlist',
  integers: true,
  min: 1,
  max: LIMITS.parameters.most,
  help: 'the orders to test; 1 unless given',
};

/** A test at one lag order. With `residualDf` its statistic is an F. */
export interface LagTest extends ChiSquaredTest {
  readonly lag: number;
  readonly residualDf?: number;
}

/** The chi-squared statistic over its degrees of freedom, referred to the F distribution. */
export function smallSample({ lag, statistic, df }: LagTest, residualDf: number): LagTest {
  return { lag, statistic: statistic / df, df, residualDf, p: fisherTail(statistic / df, df, residualDf) };
}

export function printLagTests(title: string, tests: readonly LagTest[], hypothesis: string, context: Context): void {
  const name = tests[0].residualDf === undefined ? 'chi2' : 'F';
  const centred = (content: string): Cell => ({ content, align: 'center' });
  context.print(
    blank,
    {
      kind: 'table',
      title,
      framed: true,
      columns: [{ width: 12, divider: true }, { width: 15 }, { width: 23 }, { width: 23 }],
      head: [[centred('lags(p)'), name, centred('df'), `Prob > ${name}`]],
      rows: tests.map(({ lag, statistic, df, residualDf, p }) => [
        centred(String(lag)),
        number(statistic, '%10.3f'),
        centred(residualDf === undefined ? String(df) : `(${df}, ${residualDf})`),
        number(p, '%6.4f'),
      ]),
    },
    text(hypothesis.padStart((75 + hypothesis.length) >> 1)),
  );
}

/** One field of each test, as a row vector. */
export function byLag(tests: readonly LagTest[], field: keyof LagTest): NamedMatrix {
  return {
    values: [tests.map((test) => test[field] ?? Number.NaN)],
    rowNames: ['r1'],
    columnNames: tests.map(({ lag }) => `lags${lag}`),
  };
}

export function noteGaps(rows: Int32Array, context: Context): void {
  const sample = timeSample(context.data, flagsOf(rows, context.data.rows), []);
  reportGaps(sample, context, false, 'a lag that falls in a gap is not available.');
}
