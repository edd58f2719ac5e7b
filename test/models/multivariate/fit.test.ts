import { describe, expect, it } from 'vitest';
import { fitMgarch, predictMgarch, predictPortfolio } from '../../../src/models/multivariate/index.js';
import { fitArch } from '../../../src/models/univariate/index.js';
import { Random } from '../../../src/numeric/random.js';
import { standardErrors } from '../../support/numbers.js';
import { byName, GARCH, MODELS, specOf, truthOf } from './cases.js';
import { naiveFilter, simulate } from './naive.js';

const mapSeries = (data, change) => ({ equations: data.equations.map(({ y }, at) => ({ y: change(y, at) })) });
const withFuture = (data, extra) =>
  mapSeries(data, (y) => Float64Array.from([...y, ...new Array(extra).fill(Number.NaN)]));

function expectRecovered(spec, fit, truth, allowance = 3.5) {
  expect(fit.converged).toBe(true);
  const [b, errors] = [byName(spec, fit.b), byName(spec, standardErrors(fit))];
  const strays = Object.keys(truth).filter((name) => !(Math.abs(b[name] - truth[name]) < allowance * errors[name]));
  expect(strays).toEqual([]);
}

describe.each(Object.entries(MODELS))('%s on three simulated series', (_, spec) => {
  const rows = 2000;
  const truth = truthOf(spec);
  const data = simulate(spec, truth, rows, 11);
  const fit = fitMgarch(spec, data);

  it('recovers the coefficients', () => expectRecovered(spec, fit, truth));

  it('has the same maximum in another order and at other scales', () => {
    const order = [2, 0, 1];
    const scales = [1e-6, 1, 1e4];
    const scaled = mapSeries(data, (y, at) => y.map((value) => value * scales[at]));
    const other = fitMgarch(
      { ...spec, equations: order.map((at) => spec.equations[at]) },
      { equations: order.map((at) => scaled.equations[at]) },
    );
    expect(other.converged).toBe(true);
    expect(other.ll + rows * Math.log(1e-2)).toBeCloseTo(fit.ll, 5);
    const statistic = (each) =>
      byName(
        each.spec,
        each.b.map((b, at) => b / standardErrors(each)[at]),
      )['y3:_cons'];
    expect(statistic(other)).toBeCloseTo(statistic(fit), 4);
  });

  it('predicts the covariances of a naive loop', () => {
    const naive = naiveFilter(spec, byName(spec, fit.b), data);
    const prediction = predictMgarch(JSON.parse(JSON.stringify(fit)), data);
    for (const t of [0, 1, 4, 5, 6, 700, rows - 1]) {
      expect(prediction.covariance(2, 0)[t]).toBeCloseTo(naive[t].H.get(2, 0), 9);
      expect(prediction.covariance(1, 1)[t]).toBeCloseTo(naive[t].H.get(1, 1), 9);
      expect(prediction.residuals[1][t]).toBeCloseTo(naive[t].e[1], 9);
    }
  });

  it('forecasts from nothing at or after the origin', () => {
    const altered = mapSeries(data, (y) => y.map((value, t) => (t >= 1500 ? 9 - value : value)));
    const [one, other] = [data, altered].map((each) =>
      predictMgarch(fit, each, { dynamicFrom: 1500 }).covariance(1, 0),
    );
    expect(other).toEqual(one);
    const oneStep = predictMgarch(fit, data).covariance(1, 0);
    expect(one[1500]).toBe(oneStep[1500]);
    expect(one[1501]).not.toBe(oneStep[1501]);
  });

  it('forecasts tend to the long-run covariance', () => {
    const b = byName(spec, fit.b);
    const prediction = predictMgarch(fit, withFuture(data, 1500));
    const far = (i, j) => prediction.covariance(i - 1, j - 1).at(-1);
    const variance = (y) => b[`ARCH_${y}:_cons`] / (1 - b[`ARCH_${y}:L.arch`] - b[`ARCH_${y}:L.garch`]);
    let expected = b['/corr(y1,y2)'] * Math.sqrt(variance('y1') * variance('y2'));
    if (spec.model === 'dvech') expected = b['Sigma0:2_1'] / (1 - b['L.ARCH:2_1'] - b['L.GARCH:2_1']);
    if (spec.model === 'bekk') {
      // The fixed point of H = C C' + A' H A + B' H B.
      expected = b['C:1_1'] * b['C:2_1'];
      for (const block of ['L.ARCH', 'L.GARCH']) {
        for (const i of [1, 2, 3]) {
          for (const j of [1, 2, 3]) expected += (b[`${block}:${i}_1`] ?? 0) * far(i, j) * (b[`${block}:${j}_2`] ?? 0);
        }
      }
    }
    expect(far(2, 1)).toBeCloseTo(expected, 6);
  });
});

describe('many series', () => {
  const lambdas = { 'Adjustment:lambda1': 0.02, 'Adjustment:lambda2': 0.95 };
  it.each([
    ['joint DCC on 10', specOf('dcc', 10)],
    ['two-step DCC on 30', specOf('dcc', 30, { twostep: true })],
  ])('%s converges with no tuning', (_, spec) => {
    const fit = fitMgarch(spec, simulate(spec, { ...truthOf(spec), ...lambdas }, 2000, 5));
    expect(fit.converged).toBe(true);
    expect(standardErrors(fit).every((error) => error > 0)).toBe(true);
    const b = byName(spec, fit.b);
    expect(Math.abs(b['Adjustment:lambda1'] - 0.02)).toBeLessThan(0.005);
    expect(Math.abs(b['Adjustment:lambda2'] - 0.95)).toBeLessThan(0.015);
  });
});

describe('twostep', () => {
  const spec = specOf('dcc', 3, { twostep: true });
  const data = simulate(spec, truthOf(spec), 2000, 3);

  it.each(['ccc', 'dcc', 'adcc'])('recovers the coefficients of %s', (model) => {
    const own = specOf(model, 3, { twostep: true });
    expectRecovered(own, fitMgarch(own, simulate(own, truthOf(own), 1500, 8)), truthOf(own));
  });

  it('has the margins of arch with robust errors', () => {
    const fit = fitMgarch(spec, data);
    const alone = fitArch({ terms: GARCH }, data.equations[1], { vce: 'robust' });
    for (const at of alone.b.keys()) {
      expect(fit.b[4 + at]).toBeCloseTo(alone.b[at], 7);
      expect(standardErrors(fit)[4 + at] / standardErrors(alone)[at]).toBeCloseTo(1, 4);
    }
  });

  it('gives a constant correlation the error (1 - r^2) / sqrt(n) of normal theory', () => {
    const constant = specOf('ccc', 2, { twostep: true });
    const fit = fitMgarch(constant, simulate(constant, truthOf(constant), 4000, 2));
    expect(standardErrors(fit).at(-1) / ((1 - fit.b.at(-1) ** 2) / Math.sqrt(4000))).toBeCloseTo(1, 1);
  });
});

describe('inference', () => {
  const spec = specOf('dcc', 2);
  const data = simulate(spec, truthOf(spec), 3000, 6);

  it('has robust errors near the Hessian ones when the model is right', () => {
    const [oim, robust] = ['oim', 'robust'].map((vce) => standardErrors(fitMgarch(spec, data, { vce })));
    expect(robust).not.toEqual(oim);
    for (const at of oim.keys()) expect(Math.abs(Math.log(robust[at] / oim[at]))).toBeLessThan(0.3);
  });

  it('reports lambdas on their boundary, at the likelihood of ccc', () => {
    // The correlation changes sign every period, so yesterday's cross product could only get a negative weight.
    const random = new Random(1);
    const y1 = Float64Array.from({ length: 600 }, () => random.normal());
    const y2 = y1.map((value, t) => (t % 2 ? 0.8 : -0.4) * value + 0.6 * random.normal());
    const equations = [{ depvar: 'y1' }, { depvar: 'y2' }];
    const [dcc, ccc] = ['dcc', 'ccc'].map((model) =>
      fitMgarch({ model, equations }, { equations: [{ y: y1 }, { y: y2 }] }),
    );
    expect(dcc).toMatchObject({ converged: true, onBound: [5, 6] });
    expect(dcc.notes.join()).toMatch(/lambda1 and lambda2 are on their boundary/);
    expect(dcc.ll).toBeCloseTo(ccc.ll, 6);
  });

  it("gives a portfolio's value at risk the right coverage under t errors", () => {
    const heavy = specOf('dcc', 2, { distribution: 't' });
    const sample = simulate(heavy, truthOf(heavy), 6000, 9);
    const fit = fitMgarch(heavy, sample);
    const portfolio = predictPortfolio(fit, predictMgarch(fit, sample), [0.7, -0.3]);
    const [limit, shortfall] = [portfolio.valueAtRisk(0.05), portfolio.shortfall(0.05)];
    const returns = sample.equations[0].y.map((value, t) => 0.7 * value - 0.3 * sample.equations[1].y[t]);
    const breaches = [...returns.keys()].filter((t) => returns[t] < limit[t]);
    // Three binomial standard deviations.
    expect(Math.abs(breaches.length - 300)).toBeLessThan(3 * Math.sqrt(6000 * 0.05 * 0.95));
    const total = (values) => breaches.reduce((sum, t) => sum + values[t], 0);
    expect(total(returns) / total(shortfall)).toBeCloseTo(1, 1);
  });
});
