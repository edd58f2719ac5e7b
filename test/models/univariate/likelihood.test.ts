import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  checkSpec,
  coefficientNames,
  createMargin,
  fitArch,
  innovationsOf,
  logLikelihoodArch,
  predictArch,
  scoresArch,
  TERMS,
} from '../../../src/models/univariate/index.js';
import { layoutOf } from '../../../src/models/univariate/layout.js';
import { sampleOf } from '../../../src/models/univariate/sample.js';
import { Search } from '../../../src/models/univariate/search.js';
import { integrate } from '../../../src/numeric/quadrature.js';
import { Random } from '../../../src/numeric/random.js';
import { standardErrors } from '../../support/numbers.js';
import {
  dem2gbp,
  drawsFor,
  expectNear,
  GARCH,
  meanSquare,
  naiveFilter,
  naiveRows,
  simulated,
  terms,
  totalOf,
} from './support.js';

const random = new Random(3);
const noise = () => Float64Array.from({ length: 40 }, () => random.normal());
const [y, x, w] = [noise(), noise(), noise()];
const logLikelihood = (spec, b, data = { y }) => logLikelihoodArch({ spec, b, priming: 0 }, data);

/** A model for each term, with the coefficients that follow the mean's constant. */
const MODELS = [
  ['arch:1,3 garch', [0.1, 0.08, 0.6, 0.2]],
  ['arch saarch garch', [0.12, -0.08, 0.75, 0.15]],
  ['arch tarch garch', [0.18, -0.12, 0.8, 0.1]],
  ['aarch garch', [0.12, -0.3, 0.8, 0.1]],
  ['narch garch', [0.12, 0.5, 0.8, 0.05]],
  ['narchk:1,2', [0.3, 0.2, 0.4, 0.4]],
  ['abarch atarch sdgarch', [0.2, -0.1, 0.8, 0.1]],
  ['earch egarch', [-0.1, 0.25, 0.9, 0.02]],
  ['parch tparch pgarch', [0.2, -0.1, 0.8, 0.08, 1.5]],
  ['aparch pgarch', [0.15, -0.35, 0.8, 0.08, 1.4]],
  ['nparch pgarch', [0.15, 0.4, 0.75, 0.08, 1.6]],
  ['nparchk:1,2', [0.3, 0.2, 0.4, 0.4, 1.7]],
] as const;

function expectNaiveScores(spec, b, data) {
  const rows = naiveRows(spec, b, data);
  const model = { spec, b, priming: meanSquare(rows) };
  expectNear([logLikelihoodArch(model, data)], [totalOf(rows)], 1e-12);
  expectNear(
    predictArch(model, data).variance,
    rows.map(({ h }) => h),
    1e-12,
  );
  scoresArch(model, data).forEach((scores, index) => {
    const [above, below] = [1e-7, -1e-7].map((step) => naiveRows(spec, b.with(index, b[index] + step), data));
    expectNear(
      scores,
      above.map(({ ll }, row) => (ll - below[row].ll) / 2e-7),
      2e-6,
    );
  });
}

describe('every term', () => {
  it('is in one of the models below', () => {
    expect(new Set(MODELS.flatMap(([text]) => Object.keys(terms(text))))).toEqual(
      new Set(TERMS.map(({ name }) => name)),
    );
  });

  it.each(MODELS)('%s agrees with a naive loop', (text, b) => {
    expectNaiveScores({ terms: terms(text) }, [0.1, ...b], { y });
  });

  it.each(MODELS)('%s recovers known coefficients', (text, b) => {
    const [spec, truth] = [{ terms: terms(text) }, [0.1, ...b]];
    const fit = fitArch(spec, { y: simulated(spec, truth, 20_000) });
    expect(fit.converged).toBe(true);
    standardErrors(fit).forEach((error, index) => {
      expect(error).toBeLessThan(0.15);
      expect(Math.abs(fit.b[index] - truth[index])).toBeLessThan(3.5 * error);
    });
  });
});

describe('scores', () => {
  it('match finite differences of a naive loop, for any combination of options', () => {
    const shapes = { gaussian: [], t: [1.2], ged: [0.4], skewt: [1.5, -0.3] };
    const options = fc.record({
      model: fc.constantFrom(
        ...MODELS,
        ['arch abarch:1,2 earch', [0.02, 0.1, 0.1, -0.1, 0.2, 0.1]],
        ['arch sdgarch parch', [0.05, 0.5, 0.1, 0.4, 1.5]],
      ),
      distribution: fc.constantFrom(...Object.keys(shapes)),
      arma: fc.boolean(),
      het: fc.boolean(),
      gap: fc.integer({ min: 0, max: 39 }),
      shrink: fc.double({ min: 0.7, max: 1, noNaN: true }),
    });
    fc.assert(
      fc.property(options, ({ model: [text, values], distribution, arma, het, gap, shrink }) => {
        const spec = {
          terms: terms(text),
          distribution,
          regressors: ['x'],
          ...(arma && { ar: [2], ma: [1], arma0: 0.3 }),
          ...(het && { het: ['w'] }),
        };
        const variance = [...values];
        const [constant] = het
          ? variance.splice(
              coefficientNames({ terms: spec.terms }).findLastIndex(({ name }) => name === '_cons') - 1,
              1,
            )
          : [];
        const b = [
          0.3,
          0.1,
          ...(arma ? [0.3, -0.2] : []),
          ...(het ? [0.3, constant] : []),
          ...variance,
          ...shapes[distribution],
        ];
        const restart = new Uint8Array(40).fill(1, gap, gap + 1);
        expectNaiveScores(
          spec,
          b.map((value) => value * shrink),
          { y, x: [x], het: het ? [w] : [], restart },
        );
      }),
      { numRuns: 40 },
    );
  });

  it.each([
    [
      { terms: terms('aparch pgarch'), ma: [1], vreg: ['w'], distribution: 'skewt' },
      [0.3, 0.1, 0.2, 0.15, -0.3, 0.7, 0.01, 0.5, 1.6, 1.5, -0.2],
    ],
    [{ terms: terms('earch egarch'), het: ['w'], distribution: 'ged' }, [0.3, 0.1, 0.2, 0.4, -0.1, 0.2, 0.8, 0.6]],
    [{ figarch: { truncation: 20 } }, [0.3, 0.1, 0.2, 0.5, 0.4, 0.5]],
  ])('carry through to exact derivatives in the inner units of %j', (given, b) => {
    const layout = layoutOf({ ...given, regressors: ['x'] });
    const shifted = [w.map((value) => value + 2)];
    const data = {
      y: y.map((value) => 3 * value),
      x: [x.map((value) => value + 4)],
      het: given.het && shifted,
      vreg: given.vreg && shifted,
    };
    const { units, problem, likelihood } = new Search(layout, sampleOf(layout, data));
    const at = units.toInner(b);
    const size = b.length;
    const [gradient, hessian, inUserUnits] = [size, size * size, size].map((length) => new Float64Array(length));
    problem.objective.hessian(Float64Array.from(at), gradient, hessian);
    likelihood.evaluate(b, { gradient: inUserUnits });
    expectNear(units.toUser(at), b, 1e-12);
    expectNear(units.gradientToUser(at, [...gradient]), inUserUnits, 1e-9);
    at.forEach((value, index) => {
      const [above, below] = [1e-6, -1e-6].map((step) => {
        const slopes = new Float64Array(size);
        return { slopes, value: problem.objective.gradient(Float64Array.from(at.with(index, value + step)), slopes) };
      });
      expectNear([gradient[index]], [(above.value - below.value) / 2e-6], 1e-6);
      expectNear(
        hessian.subarray(index * size, (index + 1) * size),
        above.slopes.map((slope, j) => (slope - below.slopes[j]) / 2e-6),
        1e-5,
      );
    });
  });

  it("give a margin's derivatives, with the priming value's", () => {
    const [spec, b] = [{ terms: terms('arch tarch garch') }, [0.1, 0.18, -0.12, 0.8, 0.1]];
    const margin = createMargin(spec, { y });
    const jacobians = margin.jacobians(b);
    const gradient = margin.pullback(b, x, w);
    b.forEach((value, index) => {
      const [above, below] = [1e-6, -1e-6].map((step) => naiveRows(spec, b.with(index, value + step), { y }));
      const [shock, variance] = ['e', 'h'].map((key) => above.map((row, t) => (row[key] - below[t][key]) / 2e-6));
      expectNear(jacobians.variance[index], variance, 1e-7);
      expectNear(
        [gradient[index]],
        [shock.reduce((total, slope, t) => total + slope * x[t] + variance[t] * w[t], 0)],
        1e-7,
      );
    });
    expect(margin.filter(b.with(4, -9), new Float64Array(40), new Float64Array(40))).toBe(false);
  });
});

describe('identities', () => {
  const [a, g, k] = [0.12, -0.3, 0.5];
  it.each([
    [
      'aarch is arch with tarch',
      { terms: terms('aarch garch') },
      [a, g, 0.8, 0.1],
      { terms: terms('arch tarch garch') },
      [a * (1 - g) ** 2, 4 * a * g, 0.8, 0.1],
    ],
    [
      'narch is arch with saarch',
      { terms: terms('narch garch') },
      [a, k, 0.8, 0.1],
      { terms: terms('arch saarch garch') },
      [a, -2 * a * k, 0.8, 0.1 + a * k * k],
    ],
    ['parch at power 2 is arch', { terms: terms('parch pgarch') }, [a, 0.8, 0.1, 2], GARCH, [a, 0.8, 0.1]],
    ['power(2) fixes that', { terms: terms('parch pgarch'), power: 2 }, [a, 0.8, 0.1], GARCH, [a, 0.8, 0.1]],
    ['GED at shape 2 is normal', { ...GARCH, distribution: 'ged', shape: 2 }, [a, 0.8, 0.1], GARCH, [a, 0.8, 0.1]],
    [
      'skewt without skew is t',
      { ...GARCH, distribution: 'skewt', shape: 5 },
      [a, 0.8, 0.1, 0],
      { ...GARCH, distribution: 't' },
      [a, 0.8, 0.1, Math.log(3)],
    ],
    ['FIGARCH at d = 0 is GARCH', { figarch: {} }, [a + 0.8, 0.8, 0, 0.1], GARCH, [a, 0.8, 0.1]],
    ['FIGARCH at d = 1 is IGARCH', { figarch: {} }, [0, 0.8, 1, 0.1], GARCH, [0.2, 0.8, 0.1]],
    [
      'a flat permanent component is GARCH',
      { component: true, arch0: 2 },
      [a, 0.8, 0, 0, 2],
      { ...GARCH, arch0: 2 },
      [a, 0.8, 2 * (0.2 - a)],
    ],
  ])('%s', (_, first, firstB, second, secondB) => {
    expect(logLikelihood(first, [0.1, ...firstB])).toBeCloseTo(logLikelihood(second, [0.1, ...secondB]), 10);
  });
});

describe('priming and conditioning', () => {
  const b = [0.1, 0.15, 0.7, 0.2];
  const average = y.reduce((total, value) => total + value) / y.length;
  const decayed = (centre) => y.reduce((total, value, t) => total + 0.3 * 0.7 ** t * (value - centre) ** 2, 0);
  it.each([
    ['xb0', y.reduce((total, value) => total + (value - average) ** 2, 0) / y.length],
    ['xbwt', decayed(0.1)],
    ['xb0wt', decayed(average)],
    ['steady', 0.2 / 0.15],
    [0, 0],
    [2.5, 2.5],
  ])('arch0(%s)', (arch0, s0) => {
    expect(logLikelihood({ ...GARCH, arch0 }, b)).toBeCloseTo(totalOf(naiveFilter(GARCH, b, { y }, s0)), 10);
  });

  it('primes a model with archm at its fixed point', () => {
    const spec = { ...GARCH, archm: [0, 2], archmexp: { call: 'sqrt', args: ['X'] } };
    const inMean = [0.1, 0.4, -0.2, 0.15, 0.7, 0.2];
    let s0 = 1;
    for (let round = 0; round < 30; round++) s0 = meanSquare(naiveFilter(spec, inMean, { y }, s0, Math.sqrt));
    expect(logLikelihood(spec, inMean)).toBeCloseTo(totalOf(naiveFilter(spec, inMean, { y }, s0, Math.sqrt)), 8);
  });

  it.each([
    [{ condobs: 4 }, 4],
    [{ arma0: 'p' }, 2],
    [{ arma0: 'pq', condobs: 1 }, 5],
  ])('%j leaves out %i rows', (options, skipped) => {
    const [spec, withArma] = [{ ...GARCH, ar: [2], ma: [3], ...options }, [0.1, 0.3, 0.2, 0.15, 0.7, 0.2]];
    const s0 = meanSquare(naiveFilter(spec, withArma, { y }, 1).slice(skipped));
    expect(logLikelihood(spec, withArma)).toBeCloseTo(
      totalOf(naiveFilter(spec, withArma, { y }, s0).slice(skipped)),
      10,
    );
  });

  it('under e2init(indata) takes the first shocks from the data, and the variances before them as estimated', () => {
    const spec = { terms: terms('arch garch:1,2'), noconstant: true, e2init: 'indata', arch0: 'estimate' };
    const h = [3, 2];
    let expected = 0;
    for (let t = 1; t < y.length; t++) {
      h.push(0.2 + 0.15 * y[t - 1] ** 2 + 0.4 * h[t] + 0.3 * h[t - 1]);
      expected -= (Math.log(2 * Math.PI * h[t + 1]) + y[t] ** 2 / h[t + 1]) / 2;
    }
    expect(logLikelihood(spec, [0.15, 0.4, 0.3, 0.2, 2, 3])).toBeCloseTo(expected, 10);
  });

  it('counts a weight of 2 as the data twice over', () => {
    const once = dem2gbp().slice(0, 500);
    const twice = fitArch(GARCH, {
      y: Float64Array.of(...once, ...once),
      restart: new Uint8Array(1000).fill(1, 500, 501),
    });
    const weighted = fitArch(GARCH, { y: once, weights: once.map(() => 2) });
    expectNear(
      [weighted.ll, ...weighted.b, ...standardErrors(weighted)],
      [twice.ll, ...twice.b, ...standardErrors(twice)],
      1e-6,
    );
    const robust = [2, 1].map((weight) =>
      standardErrors(fitArch(GARCH, { y: once, weights: once.map(() => weight) }, { vce: 'robust' })),
    );
    expectNear(robust[0], robust[1], 1e-6);
  });
});

describe.each([
  ['gaussian', []],
  ['t', [1]],
  ['ged', [0.2]],
  ['skewt', [1.2, -0.4]],
])('the %s distribution', (distribution, shapes) => {
  const model = { spec: { distribution }, b: [0, 1, ...shapes] };
  const law = innovationsOf(model);
  const upTo = (z, f) =>
    integrate((v) => f(v) * law.density(v), -Infinity, Math.min(z, law.mode)) +
    integrate((v) => f(v) * law.density(v), Math.min(z, law.mode), z);

  it('has mean 0 and variance 1', () => {
    expectNear(
      [0, 1, 2].map((power) => upTo(Infinity, (z) => z ** power)),
      [1, 0, 1],
      1e-9,
    );
  });

  it.each([0.01, 0.4, 0.9])('has the quantile and shortfall of its density at %f', (p) => {
    const z = law.quantile(p);
    expectNear([law.cdf(z), upTo(z, () => 1), law.shortfall(p)], [p, p, upTo(z, (v) => v) / p], 1e-9);
  });

  it('draws from its distribution function', () => {
    const sorted = Float64Array.from({ length: 4000 }, drawsFor(model, 5)).sort();
    // Kolmogorov's 1% critical value.
    expectNear(
      sorted.map(law.cdf),
      sorted.map((_, rank) => (rank + 0.5) / 4000),
      1.63 / Math.sqrt(4000),
    );
  });
});

describe('specs', () => {
  it("names coefficients in Stata's order", () => {
    const spec = {
      depvar: 'r',
      regressors: ['x'],
      archm: [0, 1],
      ar: [2],
      terms: terms('pgarch aparch:2,1'),
      het: ['w'],
      distribution: 't',
    };
    expect(
      coefficientNames(spec)
        .map(({ equation, name }) => `${equation}:${name}`)
        .join(' '),
    ).toBe(
      'r:x r:_cons ARCHM:sigma2 ARCHM:L.sigma2 ARMA:L2.ar HET:w HET:_cons ARCH:L.aparch ARCH:L2.aparch ARCH:L.aparch_e ARCH:L2.aparch_e ARCH:L.pgarch POWER:power /:lndfm2',
    );
  });

  it('refuses exactly the collinear pairs, and logs with powers', () => {
    const shifted = ['narch', 'narchk', 'nparch', 'nparchk'];
    const collinear = [
      ['arch', 'aarch'],
      ['tarch', 'aarch'],
      ['tarch', 'tparch'],
      ['arch', ...shifted],
      ['saarch', ...shifted],
    ];
    for (const [index, first] of TERMS.entries()) {
      for (const second of TERMS.slice(0, index)) {
        const refused =
          collinear.some((group) => group.includes(first.name) && group.includes(second.name)) ||
          [first.addsTo, second.addsTo].sort().join() === 'log,power';
        const check = () => checkSpec({ terms: terms(`${first.name} ${second.name}`) });
        if (refused) expect(check).toThrow(new RegExp(`(?=.*\\b${first.name}\\()(?=.*\\b${second.name}\\()`));
        else expect(check).not.toThrow();
      }
    }
  });

  it.each([
    [{ terms: terms('earch'), figarch: {} }, /figarch and earch\(\)/],
    [{ figarch: {}, component: true }, /figarch and component/],
    [{ ...GARCH, integrated: true, target: true }, /integrated and target/],
    [{ ...GARCH, target: true, het: ['w'] }, /target and het/],
    [{ ...GARCH, power: 1 }, /needs a power term/],
    [{ archm: [0] }, /variance that changes/],
    [{ terms: terms('arch:0') }, /lags of 1 or more/],
    [{ terms: terms('egarch'), arch0: 0 }, /arch0\(zero\)/],
    [{ distribution: 't', shape: 2 }, /greater than 2/],
  ])('refuses %j', (spec, message) => {
    expect(() => checkSpec(spec)).toThrow(message);
  });
});
