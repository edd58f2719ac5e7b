import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Likelihood } from '../../../src/models/multivariate/likelihood.js';
import { Random } from '../../../src/numeric/random.js';
import { byName, GARCH, MODELS, specOf, truthOf } from './cases.js';
import { naiveLogLikelihood } from './naive.js';

const ROWS = 40;

const VARIANTS = {
  ...MODELS,
  'dcc started from the mean': specOf('dcc', 2, { qstart: 'mean' }),
  'adcc started from the mean': specOf('adcc', 4, { qstart: 'mean', distribution: 't', degrees: 5 }),
  'ccc with t errors': specOf('ccc', 3, { distribution: 't' }),
  'vcc with t errors': specOf('vcc', 2, { distribution: 't' }),
  'dvech with two lags': specOf('dvech', 2, { arch: [1, 2], garch: [1, 2], distribution: 't' }),
  'bekk with two lags': specOf('bekk', 2, { arch: [1, 2], garch: [2] }),
  'dcc with unlike equations': {
    model: 'dcc',
    equations: [
      { depvar: 'y1', regressors: ['x'], terms: { ...GARCH, tarch: [1] } },
      { depvar: 'y2', noconstant: true, terms: { arch: [1] } },
      { depvar: 'y3' },
    ],
  },
};

/** Noise with two gaps, and coefficients a little off the round ones. */
function draw(spec, seed, b = Object.values(truthOf(spec))) {
  const random = new Random(seed);
  const column = () => Float64Array.from({ length: ROWS }, () => random.normal());
  const restart = new Uint8Array(ROWS);
  restart[10 + random.integer(10)] = 1;
  restart[20 + random.integer(20)] = 1;
  const equations = spec.equations.map(({ regressors = [], het = [] }) => ({
    y: column(),
    x: regressors.map(column),
    het: het.map(column),
  }));
  return { data: { equations, restart }, b: b.map((value) => value * (1 + 0.02 * (random.uniform() - 0.5))) };
}

function expectGradient(spec, { data, b }) {
  const likelihood = new Likelihood(spec, data);
  const gradient = new Float64Array(b.length);
  likelihood.evaluate(b, { gradient });
  for (const at of b.keys()) {
    const [above, below] = [1e-6, -1e-6].map((step) => likelihood.evaluate(b.with(at, b[at] + step)));
    expect(Math.abs(gradient[at] - (above - below) / 2e-6)).toBeLessThan(1e-5 * (1 + Math.abs(gradient[at])));
  }
}

const seeded = (numRuns, check) => fc.assert(fc.property(fc.nat(), check), { seed: 4, numRuns });

describe.each(Object.entries(VARIANTS))('%s', (_, spec) => {
  it('has the log likelihood of a naive loop, as a total and by observation', () =>
    seeded(3, (seed) => {
      const { data, b } = draw(spec, seed);
      const contributions = new Float64Array(ROWS);
      const value = new Likelihood(spec, data).evaluate(b, { contributions });
      expect(value).toBeCloseTo(naiveLogLikelihood(spec, byName(spec, b), data), 8);
      expect(contributions.reduce((sum, each) => sum + each)).toBeCloseTo(value, 8);
    }));

  it('has the gradient of finite differences', () => seeded(4, (seed) => expectGradient(spec, draw(spec, seed))));
});

it('differentiates through exponential, power and het() margins', () => {
  const spec = {
    model: 'adcc',
    equations: [
      { depvar: 'a', terms: { earch: [1], egarch: [1] } },
      { depvar: 'b', terms: { aparch: [1], pgarch: [1] } },
      { depvar: 'c', terms: GARCH, het: ['w'] },
    ],
  };
  const margins = [0.1, -0.1, 0.2, 0.8, 0.05, 0.1, 0.1, -0.2, 0.8, 0.1, 1.5, 0.1, 0.1, 0.8, 0.3, -2];
  seeded(4, (seed) => expectGradient(spec, draw(spec, seed, [...margins, 0.3, 0.2, 0.4, 0.05, 0.8, 0.05])));
});

it.each([
  ['dvech', 'Sigma0:2_1', 3],
  ['ccc', '/corr(y1,y2)', 1],
  ['dcc', 'Adjustment:lambda2', 0.96],
  ['vcc', 'ARCH_y1:_cons', -5],
])('%s has no likelihood at %s = %d', (model, name, value) => {
  const spec = MODELS[model];
  const b = Object.values({ ...truthOf(spec), [name]: value });
  expect(new Likelihood(spec, draw(spec, 1).data).evaluate(b)).toBeNaN();
});
