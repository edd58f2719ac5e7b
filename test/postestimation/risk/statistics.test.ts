import { expect, test } from 'vitest';
import { christoffersen, dynamicQuantile, independence, kupiec } from '../../../src/postestimation/risk/coverage.js';
import { nyblomTail } from '../../../src/postestimation/risk/nyblom.js';

test.each([
  // The Cramér-von Mises distribution, from Anderson and Darling (1952).
  [0.3473, 1, 0.1],
  [0.46136, 1, 0.05],
  [0.74346, 1, 0.01],
])('nyblomTail(%f, %i) is %f', (statistic, df, p) => {
  expect(nyblomTail(statistic, df)).toBeCloseTo(p, 5);
});

test('with two coefficients the Nyblom tail is a known series', () => {
  for (const x of [0.05, 0.3, 1, 3, 8.9, 50]) {
    let series = 0;
    for (let j = 1; j < 100; j++) series += 2 * (-1) ** (j + 1) * Math.exp((-((j * Math.PI) ** 2) * x) / 2);
    expect(nyblomTail(x, 2)).toBeCloseTo(series, 9);
  }
});

test.each([1, 7, 60])('the Nyblom distribution with %i coefficients has a mean of one sixth for each', (df) => {
  const step = (2 + df / 2) / 200;
  let mean = 0;
  for (let at = 0.5; at < 200; at++) mean += step * nyblomTail(at * step, df);
  expect(mean).toBeCloseTo(df / 6, 3);
});

test('the coverage tests are finite with no exceedance', () => {
  const hits = new Float64Array(500);
  const limits = hits.map((_, at) => Math.sin(at));
  expect(kupiec(hits, 0.01).statistic).toBeCloseTo(-1000 * Math.log(0.99), 10);
  expect(christoffersen(hits, 0.01).statistic).toBeCloseTo(-1000 * Math.log(0.99), 10);
  expect(dynamicQuantile(hits, limits, 0.01, 4)).toMatchObject({ statistic: expect.closeTo(496 / 99, 10), df: 2 });
});

test('alternating exceedances are as dependent as can be', () => {
  const hits = new Float64Array(101).map((_, at) => at % 2);
  expect(independence(hits).statistic).toBeCloseTo(200 * Math.LN2, 10);
});
