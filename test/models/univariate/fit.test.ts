import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runTrial } from '../../../bench/reliability-study.js';
import { fitArch, persistenceOf } from '../../../src/models/univariate/index.js';
import { variance } from '../../../src/numeric/summary.js';
import { standardErrors } from '../../support/numbers.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { columnOf, dem2gbp, expectNear, GARCH, simulated, terms } from './support.js';

const y = dem2gbp();
const digits = (actual, expected) =>
  Math.min(...expected.map((value, index) => -Math.log10(Math.abs(actual[index] / value - 1))));
const zStatistics = (fit) => standardErrors(fit).map((error, index) => fit.b[index] / error);

function sharedSeries(file) {
  const [header, ...lines] = readFileSync(sharedPath('data', file), 'utf8').trim().split(/\r?\n/);
  const position = header.split(',').indexOf('y');
  return Float64Array.from(lines, (line) => Number(line.split(',')[position]));
}

describe('published benchmarks', () => {
  // Fiorentini, Calzolari and Panattoni (1996), in our order: mean, arch, garch, constant.
  it.each([
    ['opg', [0.00843359, 0.0139737, 0.0165604, 0.00132298]],
    ['oim', [0.00846212, 0.0265228, 0.0335527, 0.00285271]],
    ['robust', [0.00918935, 0.0535317, 0.0724614, 0.00649319]],
  ])('GARCH(1,1) has 4.9 digits of FCP with vce(%s)', (vce, errors) => {
    const fit = fitArch(GARCH, { y }, { vce });
    expect(digits(fit.b, [-0.00619041, 0.153134, 0.805974, 0.0107613])).toBeGreaterThan(4.9);
    // Their sandwich lacks the factor n / (n - 1).
    const factor = vce === 'robust' ? Math.sqrt(1 - 1 / y.length) : 1;
    expect(
      digits(
        standardErrors(fit).map((error) => error * factor),
        errors,
      ),
    ).toBeGreaterThan(4.9);
  });

  it("EGARCH has 2 digits of the benchmark in R's rugarch", () => {
    const { b } = fitArch({ terms: terms('earch egarch') }, { y });
    expect(digits(b, [-0.01167873, -0.03845788, 0.33305593, 0.91265374, -0.12633934])).toBeGreaterThan(2);
  });

  it.skipIf(!hasShared)("A-PARCH has 2 digits of Laurent's benchmark, whose asymmetry has the other sign", () => {
    const { b } = fitArch({ terms: terms('aparch pgarch') }, { y: sharedSeries('nikkei.csv') });
    expect(digits(b, [0.04016, 0.15189, -0.46892, 0.84713, 0.04028, 1.33403])).toBeGreaterThan(2);
  });
});

describe.skipIf(!hasShared)('other packages, on the S&P 500', () => {
  const noPositiveNews = (size) => ({
    constraints: [{ weights: Array.from({ length: size }, (_, index) => +(index === 1 || index === 2)), value: 0 }],
  });
  it.each([
    [
      'figarch(1,d,1) truncation=1000',
      { figarch: {} },
      {},
      (b) => ({ mu: b[0], phi: b[1], beta: b[2], d: b[3], omega: b[4] }),
    ],
    ['iGARCH', { ...GARCH, integrated: true }, {}, (b) => ({ mu: b[0], alpha1: b[1], omega: b[3] })],
    [
      'gjr-skewt(Hansen)',
      { terms: terms('arch tarch garch'), distribution: 'skewt' },
      noPositiveNews(7),
      (b) => ({
        mu: b[0],
        'gamma[1]': b[1],
        'beta[1]': b[3],
        omega: b[4],
        eta: 2 + Math.exp(b[5]),
        lambda: Math.tanh(b[6]),
      }),
    ],
    [
      'arma11-garch-in-mean(var)',
      { ...GARCH, ar: [1], ma: [1], archm: [0] },
      {},
      (b) => ({ mu: b[0], archm: b[1], ar1: b[2], ma1: b[3], alpha1: b[4], beta1: b[5], omega: b[6] }),
    ],
  ])('%s is within a quarter of a standard error', (model, spec, options, translate) => {
    const peer = JSON.parse(readFileSync(sharedPath('reference', 'peers.json'), 'utf8')).find(
      (entry) => entry.model === model,
    );
    for (const [name, value] of Object.entries(
      translate(fitArch(spec, { y: sharedSeries('sp500ret.csv') }, options).b),
    )) {
      expect(Math.abs(value - peer.coefficients[name]) / peer.se_hessian[name], name).toBeLessThan(0.25);
    }
  });

  it("the component model is as near rugarch's csGARCH as its different start allows", () => {
    // rugarch prints 4e-6 as the standard error of rho, so the yardstick is ours.
    const fit = fitArch({ component: true }, { y: sharedSeries('sp500ret.csv') }, { vce: 'oim' });
    const peer = [0.0576027, 0.0746656, 0.8718535, 0.9959388, 0.0382214, 0.0053456];
    standardErrors(fit).forEach((error, index) => {
      expect(Math.abs(fit.b[index] - peer[index]) / error).toBeLessThan(0.3);
    });
  });
});

describe('units', () => {
  it.each([1e-4, 100, 1e4])('y times %f gives the same GARCH coefficients and z statistics to 6 digits', (scale) => {
    const [base, scaled] = [1, scale].map((factor) => fitArch(GARCH, { y: y.map((value) => value * factor) }));
    expect(digits(scaled.b.slice(1, 3), base.b.slice(1, 3))).toBeGreaterThan(6);
    expect(digits(zStatistics(scaled), zStatistics(base))).toBeGreaterThan(6);
  });

  const trend = y.map((_, row) => row / 1000);
  it.each([
    { terms: terms('earch egarch'), het: ['w'] },
    { terms: terms('aparch pgarch'), het: ['w'] },
    { terms: terms('nparch pgarch') },
    { ...GARCH, archm: [0], archmexp: { call: 'ln', args: ['X'] }, distribution: 't' },
  ])('%j has the same maximum at any scale and origin of y and x', (given) => {
    const [base, scaled] = [
      [1, 1, 0],
      [1e-6, 1e5, 2000],
    ].map(([onY, onX, origin]) => {
      const x = [trend.map((value) => (value + origin) * onX)];
      const fit = fitArch(
        { ...given, regressors: ['x'] },
        { y: y.map((value) => value * onY), x, het: given.het && x },
      );
      expect(fit.converged).toBe(true);
      return [fit.ll + y.length * Math.log(onY), zStatistics(fit)[0], zStatistics(fit)[4]];
    });
    expectNear(scaled, base, 1e-5);
  });

  it("takes constraints in the user's units, even on the constant of a power model", () => {
    const [spec, data] = [{ terms: terms('parch pgarch') }, { y: y.map((value) => value / 100) }];
    const free = fitArch(spec, data);
    const held = fitArch(spec, data, { constraints: [{ weights: [0, 0, 0, 1, 0], value: free.b[3] }] });
    expect(digits(held.b, free.b)).toBeGreaterThan(4);
    expect([held.missing[3], held.freeParameters]).toEqual(['constrained', 4]);
  });
});

describe.skipIf(!hasShared)('the 13 common models', () => {
  /** Each with the models that it nests. */
  const models = {
    ARCH: [{ terms: terms('arch') }],
    GARCH: [GARCH, 'ARCH'],
    inMean: [{ ...GARCH, archm: [0] }, 'GARCH'],
    ARMA: [{ ...GARCH, ar: [1], ma: [1] }, 'GARCH'],
    EGARCH: [{ terms: terms('earch egarch') }],
    TARCH: [{ terms: terms('abarch atarch sdgarch') }],
    GJR: [{ terms: terms('arch tarch garch') }, 'GARCH'],
    SAARCH: [{ terms: terms('arch saarch garch') }, 'GARCH'],
    PARCH: [{ terms: terms('parch pgarch') }, 'GARCH'],
    NARCH: [{ terms: terms('narch garch') }, 'GARCH'],
    NARCHK: [{ terms: terms('narchk garch') }, 'GARCH'],
    APARCH: [{ terms: terms('aparch pgarch') }, 'PARCH', 'GJR'],
    NPARCH: [{ terms: terms('nparch pgarch') }, 'PARCH', 'NARCH'],
  };
  it.each(['toyota', 'nissan', 'honda', 'ln_dow'])(
    'converge on %s, and none ends below a model that it nests',
    (name) => {
      const column = columnOf(sharedPath('data', name === 'ln_dow' ? 'dow1.dta' : 'stocks.dta'), name);
      const returns = name === 'ln_dow' ? column.slice(1).map((value, row) => value - column[row]) : column;
      const values = {};
      for (const distribution of ['gaussian', 't', 'ged']) {
        for (const [model, [spec, ...nested]] of Object.entries(models)) {
          const fit = fitArch({ ...spec, distribution }, { y: returns });
          expect([model, distribution, fit.converged, fit.problem]).toEqual([model, distribution, true, undefined]);
          values[model + distribution] = fit.ll;
          for (const key of [...nested.map((simpler) => simpler + distribution), `${model}gaussian`]) {
            expect(fit.ll, `${model} ${distribution} against ${key}`).toBeGreaterThan(values[key] - 1e-6);
          }
        }
      }
    },
  );
});

describe('restricted models', () => {
  it('target holds the long-run variance, and its errors allow for the estimate of that', () => {
    const truth = [0, 0.15, 0.6, 0.25];
    const fits = Array.from({ length: 200 }, (_, seed) =>
      fitArch({ ...GARCH, target: true }, { y: simulated(GARCH, truth, 3000, seed) }, { from: truth }),
    );
    const sample = simulated(GARCH, truth, 3000, 0);
    expect(persistenceOf(fits[0]).variance).toBeCloseTo((variance(sample) * 2999) / 3000, 9);
    // The long-run variance c / (1 - a - b) has no error at all if the target is taken as known.
    const { b, V } = fits[0];
    const slack = 1 - b[1] - b[2];
    const slopes = [0, b[3] / slack ** 2, b[3] / slack ** 2, 1 / slack];
    const claimed = slopes.reduce(
      (total, left, i) => total + left * slopes.reduce((row, right, j) => row + V[i][j] * right, 0),
      0,
    );
    const ratio = Math.sqrt(claimed / variance(fits.map((fit) => persistenceOf(fit).variance)));
    expect(ratio).toBeGreaterThan(0.8);
    expect(ratio).toBeLessThan(1.25);
  });

  it('bounded stops a coefficient at 0 and says so, where the default lets it go negative', () => {
    const spec = { terms: terms('arch:1,2 garch') };
    expect(fitArch(spec, { y }).b[2]).toBeLessThan(0);
    const fit = fitArch({ ...spec, bounded: {} }, { y });
    expect([fit.converged, fit.b[2], fit.onBound, fit.missing[2]]).toEqual([true, 0, [2], 'bound']);
    expect(fit.notes[0]).toMatch(/L2\.arch is on its lower bound of 0/);
    expect(fit.ll).toBeCloseTo(fitArch(GARCH, { y }).ll, 6);
  });
});

describe('hard cases', () => {
  it.each([
    [new Float64Array(50).fill(3), /constant/],
    [y.slice(0, 4), /too few observations: 4 for 4/],
  ])('says why there is nothing to fit', (values, message) => {
    expect(fitArch(GARCH, { y: values })).toMatchObject({ converged: false, problem: expect.stringMatching(message) });
  });

  it('refuses missing values and collinear regressors by name', () => {
    expect(() => fitArch(GARCH, { y: y.with(5, Number.NaN) })).toThrow(/y is missing or infinite in row 6/);
    expect(() => fitArch({ regressors: ['one'] }, { y, x: [y.map(() => 1)] })).toThrow(/one is collinear/);
  });

  it('stops where iterate() says, and logs in the user’s units', () => {
    const log = [];
    const fit = fitArch(
      GARCH,
      { y },
      { from: [0, 0.3, 0.5, 0.05], maximize: { iterate: 2, onIteration: (line) => log.push(line) } },
    );
    expect([fit.converged, log.length]).toEqual([false, 3]);
    expectNear([...log[0].parameters, ...log[2].parameters], [0, 0.3, 0.5, 0.05, ...fit.b], 1e-12);
  });

  it('converges on the cusps of a GED with shape below 1, with sensible errors for the mean', () => {
    const spec = { ...GARCH, distribution: 'ged' };
    for (const [seed, vce] of ['opg', 'oim', 'robust'].entries()) {
      const fit = fitArch(spec, { y: simulated(spec, [0, 0.1, 0.8, 0.1, Math.log(0.85)], 2000, seed) }, { vce });
      expect([fit.converged, fit.problem]).toEqual([true, undefined]);
      // The information for a location at this shape is 3.3 a row, which gives an error near 0.012.
      expect(standardErrors(fit)[0]).toBeGreaterThan(0.008);
      expect(standardErrors(fit)[0]).toBeLessThan(0.018);
    }
  });

  it.each([
    [
      /GED shape runs to zero/,
      { ...GARCH, distribution: 'ged' },
      y.slice(0, 400).map((value, row) => (row % 5 < 2 ? 0 : value)),
    ],
    [/variance of observation \d+ of the sample runs to zero/, GARCH, y.slice(0, 12)],
  ])('fails where the likelihood has no upper limit: %s', (message, spec, values) => {
    expect(fitArch(spec, { y: values })).toMatchObject({ converged: false, problem: expect.stringMatching(message) });
  });

  it('converges on simulated series of every family and scale, never below the truth', () => {
    const trials = Array.from({ length: 22 }, (_, index) => runTrial(index + 1));
    expect(trials.filter(({ converged, excess }) => !converged || !(excess >= 0))).toEqual([]);
  });
});
