import { describe, expect, it } from 'vitest';
import {
  forecastArch,
  modelEquations,
  modelName,
  newsImpact,
  persistenceOf,
  predictArch,
  simulateArch,
} from '../../../src/models/univariate/index.js';
import { mean, variance } from '../../../src/numeric/summary.js';
import { dem2gbp, drawsFor, expectNear, GARCH, naiveFilter, simulated, terms } from './support.js';

const y = dem2gbp()
  .slice(0, 60)
  .map((value) => 3 * value);
const model = (spec, b) => ({ spec, b, priming: 1.3 });
const garch = model(GARCH, [0.1, 0.15, 0.8, 0.1]);
const padded = (values, extra) => Float64Array.of(...values, ...new Array(extra).fill(Number.NaN));

describe('prediction', () => {
  it('follows the textbook recursion past the data, and from dynamic() on', () => {
    const { h } = naiveFilter(GARCH, garch.b, { y: padded(y, 1) }, 1.3)[60];
    const expected = [0, 1, 2, 3].map((step) => 2 + 0.95 ** step * (h - 2));
    expectNear(predictArch(garch, { y: padded(y, 4) }).variance.slice(60), expected, 1e-12);
    expectNear(
      predictArch(garch, { y: Float64Array.of(...y, 9, 9, 9, 9) }, { dynamicFrom: 60 }).variance.slice(60),
      expected,
      1e-12,
    );
    expectNear(forecastArch(garch, { y }, 4).variance, expected, 1e-12);
  });

  it('starts afresh after a missing value', () => {
    const { variance: holed, residuals } = predictArch(garch, { y: y.with(20, Number.NaN) });
    expect(residuals[20]).toBeNaN();
    expectNear(holed.slice(21), predictArch(garch, { y: y.slice(21) }).variance, 1e-14);
  });

  it('uses the shocks and variances of at()', () => {
    const { variance: curve } = predictArch(garch, { y }, { at: { shock: y, variance: y.map(() => 2) } });
    expectNear(
      curve.slice(1),
      y.slice(0, -1).map((shock) => 0.1 + 0.15 * shock ** 2 + 1.6),
      1e-14,
    );
  });

  it('forecasts the mean through ARMA terms and lags of y', () => {
    const lagged = Float64Array.of(0, ...y.slice(0, -1));
    const own = model({ regressors: ['L.y'], ownLags: { 'L.y': 1 }, ma: [1] }, [0.5, 1, 0.4, 2]);
    const shock = naiveFilter(own.spec, own.b, { y, x: [lagged] }, 1)[59].e;
    const first = 1 + 0.5 * y[59] + 0.4 * shock;
    const forecast = forecastArch(own, { y, x: [lagged] }, 3);
    expectNear(forecast.mean, [first, 1 + first / 2, 1.5 + first / 4], 1e-13);
    expectNear(forecast.errorVariance, [2, 2 * 1.81, 2 * (1.81 + 0.45 ** 2)], 1e-13);
    expectNear(
      predictArch(own, { y, x: [lagged] }, { structural: true }).mean,
      lagged.map((value) => 1 + value / 2),
      1e-14,
    );
  });

  it('asks for future regressors by name', () => {
    expect(() => forecastArch(model({ regressors: ['x'] }, [1, 0, 1]), { y, x: [y] }, 2)).toThrow(
      /x needs a value in each of the 2/,
    );
  });
});

describe('forecasts and simulation', () => {
  it.each([
    [{ terms: terms('arch:1,2 tarch garch'), distribution: 'skewt' }, [0.2, 0.05, -0.15, 0.7, 0.1, 2, -0.5]],
    [{ terms: terms('narch garch'), ar: [1] }, [0.6, 0.15, 0.8, 0.7, 0.1]],
    [{ terms: terms('abarch atarch sdgarch'), distribution: 'ged' }, [0.25, -0.1, 0.7, 0.2, 0.3]],
    [{ figarch: { truncation: 50 } }, [0.2, 0.4, 0.4, 0.1]],
    [{ component: true }, [0.1, 0.6, 0.95, 0.05, 0.1]],
  ])('agree for %j, which is exact', (spec, b) => {
    const fitted = model(spec, [0.1, ...b]);
    const [length, paths] = [6, 20_000];
    const forecast = forecastArch(fitted, { y }, length);
    const simulation = simulateArch(fitted, { length, paths, history: { y }, draw: drawsFor(fitted, 2) });
    const last = (values) => values.filter((_, index) => index % length === length - 1);
    const within = (values, expected) =>
      expect(Math.abs(mean(values) - expected)).toBeLessThan(4 * Math.sqrt(variance(values) / paths));
    expect(forecast.exact).toEqual({ mean: true, variance: true, errorVariance: true });
    within(last(simulation.variance), forecast.variance[5]);
    within(last(simulation.y), forecast.mean[5]);
    within(
      last(simulation.y).map((value) => (value - forecast.mean[5]) ** 2),
      forecast.errorVariance[5],
    );
    const longRun = persistenceOf(fitted).variance;
    if (!spec.figarch) expect(forecastArch(fitted, { y }, 600).variance[599]).toBeCloseTo(longRun, 8);
  });

  it.each([
    ['earch egarch', [-0.1, 0.2, 0.9, 0]],
    ['parch pgarch', [0.1, 0.8, 0.1, 1.5]],
    ['abarch:1,2', [0.2, 0.2, 0.5]],
  ])('do not claim that %s is exact past one step', (text, b) => {
    const exact = [1, 2].map(
      (horizon) => forecastArch(model({ terms: terms(text) }, [0, ...b]), { y }, horizon).exact.variance,
    );
    expect(exact).toEqual([true, false]);
  });
});

describe('persistence', () => {
  it('has the textbook figures for GJR', () => {
    const summary = persistenceOf(model({ terms: terms('arch tarch garch') }, [0, 0.2, -0.1, 0.8, 0.1]));
    expectNear(
      [summary.persistence, summary.variance, summary.halfLife],
      [0.95, 2, Math.log(0.5) / Math.log(0.95)],
      1e-11,
    );
    expect(summary).toMatchObject({ stationary: true, positive: true });
  });

  it('stays exact when the degrees of freedom are barely above 2', () => {
    const spec = { terms: terms('arch tarch garch'), distribution: 't', shape: 2.01 };
    expect(persistenceOf(model(spec, [0, 0.2, -0.1, 0.8, 0.1])).persistence).toBeCloseTo(0.95, 7);
  });

  it("has Ding, Granger and Engle's figure for A-PARCH, and no long-run variance", () => {
    const summary = persistenceOf(model({ terms: terms('aparch pgarch') }, [0, 0.1, -0.4, 0.85, 0.1, 1]));
    expect(summary.persistence).toBeCloseTo(0.85 + 0.1 * Math.sqrt(2 / Math.PI), 11);
    expect(summary.variance).toBeUndefined();
  });

  it("gives EGARCH's variance, which is above its steady level, and is infinite under t errors", () => {
    const [spec, b] = [{ terms: terms('earch egarch') }, [0, -0.3, 0.4, 0.8, 0.1]];
    const summary = persistenceOf(model(spec, b));
    expect(summary.steadyVariance).toBeCloseTo(Math.exp(0.5), 10);
    expect(summary.variance / variance(simulated(spec, b, 300_000))).toBeCloseTo(1, 1.4);
    expect(persistenceOf(model({ ...spec, distribution: 't' }, [...b, 1])).variance).toBeUndefined();
  });

  it.each([
    [GARCH, [0.2, 0.8, 0.1], { persistence: 1, stationary: false, positive: true }],
    [{ terms: terms('arch garch:1,2') }, [0.1, -1.2, 0.5, 0.1], { stationary: false, positive: false }],
    [{ terms: terms('arch saarch') }, [0.1, -0.5, 0.1], { stationary: true, positive: false }],
    [{ terms: terms('arch tarch') }, [0.1, -0.11, 1], { positive: false }],
    [{ ...GARCH, het: ['w'] }, [1, 0, 0.1, 0.8], { stationary: true, variance: undefined }],
  ])('judges %j at %j', (spec, b, expected) => {
    expect(persistenceOf(model(spec, [0, ...b]))).toMatchObject(expected);
  });

  it('draws the news impact curve about the long-run variance', () => {
    const gjr = model({ terms: terms('arch:1,2 tarch garch') }, [0, 0.1, 0.1, -0.1, 0.8, 0.1]);
    expectNear(newsImpact(gjr, [-2, 0, 2]), [2.3, 1.9, 1.9], 1e-10);
  });
});

describe('descriptions', () => {
  it.each([
    [{ terms: terms('arch tarch garch'), ar: [1], distribution: 't' }, 'AR(1)-GJR-GARCH(1,1) with t errors'],
    [{ terms: terms('abarch atarch sdgarch') }, "Zakoian's TARCH(1,1) with Gaussian errors"],
    [{ ...GARCH, integrated: true, archm: [0] }, 'IGARCH(1,1) in mean with Gaussian errors'],
    [{ terms: terms('earch garch') }, 'ARCH-family model (earch garch) with Gaussian errors'],
  ])('names %j', (spec, name) => {
    expect(modelName(spec)).toBe(name);
  });

  it('prints the equations from the terms themselves', () => {
    const spec = {
      terms: terms('aparch pgarch'),
      het: ['w'],
      ar: [1],
      archm: [0],
      archmexp: { call: 'sqrt', args: ['X'] },
      distribution: 't',
    };
    expect(modelEquations(model(spec, [0.1, 0.2, -0.3, 0.5, -2, 0.15, -0.4, 0.8, 1.5, Math.log(4)]))).toEqual([
      'y[t] = 0.1 + 0.2 sqrt(h[t]) + u[t]',
      'u[t] = -0.3 u[t-1] + e[t]',
      's[t]^1.5 = exp(-2 + 0.5 w[t]) + 0.15 (|e[t-1]| - 0.4 e[t-1])^1.5 + 0.8 s[t-1]^1.5',
      'e[t] = s[t] z[t], where s[t] = sqrt(h[t]) and z[t] is t (df = 6) with variance 1',
    ]);
  });
});
