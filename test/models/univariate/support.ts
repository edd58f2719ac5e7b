import { expect } from 'vitest';
import { readBytes } from '../../../src/data/formats/disk.js';
import { readDta } from '../../../src/data/formats/dta/read.js';
import { coefficientNames, innovationsOf, simulateArch } from '../../../src/models/univariate/index.js';
import { logGamma } from '../../../src/numeric/gamma-function.js';
import { Random } from '../../../src/numeric/random.js';
import { packagePath } from '../../../src/paths.js';

export const GARCH = { terms: { arch: [1], garch: [1] } };

/** 'arch garch:1,2' as a spec's terms. */
export const terms = (text) =>
  Object.fromEntries(
    text.split(' ').map((item) => [item.split(':')[0], (item.split(':')[1] ?? '1').split(',').map(Number)]),
  );

export const columnOf = (path, name) => Float64Array.from(readDta(readBytes(path), name).data.get(name).values);
export const dem2gbp = () => columnOf(packagePath('datasets/dem2gbp.dta'), 'y');

export function expectNear(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const gaps = Array.from(
    expected,
    (value: number, index) => Math.abs(actual[index] - value) / Math.max(Math.abs(value), 1),
  );
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

export function drawsFor(model, seed) {
  const random = new Random(seed);
  const { draw } = innovationsOf(model);
  return () => draw(() => random.uniform());
}

export function simulated(spec, b, length, seed = 1, future = undefined) {
  const model = { spec, b, priming: 1 };
  return simulateArch(model, { length, draw: drawsFor(model, seed), future }).y;
}

// What follows is the methods page as a plain loop. It shares nothing with the engine but the coefficients' names.

/** Each term: its sum, the names of its coefficients, and what one lag adds. */
const NAIVE_TERMS = {
  arch: ['A', ['arch'], ([a], { e }) => a * e * e],
  garch: ['A', ['garch'], ([a], { h }) => a * h],
  saarch: ['A', ['saarch'], ([a], { e }) => a * e],
  tarch: ['A', ['tarch'], ([a], { e }) => (e > 0 ? a * e * e : 0)],
  aarch: ['A', ['aarch', 'aarch_e'], ([a, g], { e }) => a * (Math.abs(e) + g * e) ** 2],
  narch: ['A', ['narch', 'narch_k'], ([a, k], { e }) => a * (e - k) ** 2],
  narchk: ['A', ['narch', 'narch_k'], ([a, k], { e }) => a * (e - k) ** 2],
  abarch: ['B', ['abarch'], ([a], { e }) => a * Math.abs(e)],
  atarch: ['B', ['atarch'], ([a], { e }) => (e > 0 ? a * e : 0)],
  sdgarch: ['B', ['sdgarch'], ([a], { h }) => a * Math.sqrt(h)],
  earch: [
    'C',
    ['earch', 'earch_a'],
    ([a, g], { e, h, primed }) => (primed ? 0 : (a * e + g * Math.abs(e)) / Math.sqrt(h) - g * Math.sqrt(2 / Math.PI)),
  ],
  egarch: ['C', ['egarch'], ([a], { h }) => a * Math.log(h)],
  parch: ['D', ['parch'], ([a], { e }, p) => a * Math.abs(e) ** p],
  tparch: ['D', ['tparch'], ([a], { e }, p) => (e > 0 ? a * e ** p : 0)],
  aparch: ['D', ['aparch', 'aparch_e'], ([a, g], { e }, p) => a * (Math.abs(e) + g * e) ** p],
  nparch: ['D', ['nparch', 'nparch_k'], ([a, k], { e }, p) => a * Math.abs(e - k) ** p],
  nparchk: ['D', ['nparch', 'nparch_k'], ([a, k], { e }, p) => a * Math.abs(e - k) ** p],
  pgarch: ['D', ['pgarch'], ([a], { h }, p) => a * h ** (p / 2)],
};

function naiveLogDensity(distribution, z, coefficient) {
  if (distribution === 'ged') {
    const v = Math.exp(coefficient('/', 'lnshape'));
    const lambda = Math.sqrt(2 ** (-2 / v) * Math.exp(logGamma(1 / v) - logGamma(3 / v)));
    return Math.log(v / lambda) - Math.abs(z / lambda) ** v / 2 - (1 + 1 / v) * Math.LN2 - logGamma(1 / v);
  }
  if (distribution !== 't' && distribution !== 'skewt') return -(Math.log(2 * Math.PI) + z * z) / 2;
  const v = 2 + Math.exp(coefficient('/', 'lndfm2'));
  const skew = Math.tanh(coefficient('/', 'atanhskew') ?? 0);
  const c = Math.exp(logGamma((v + 1) / 2) - logGamma(v / 2)) / Math.sqrt(Math.PI * (v - 2));
  const a = (4 * skew * c * (v - 2)) / (v - 1);
  const b = Math.sqrt(1 + 3 * skew ** 2 - a ** 2);
  return (
    Math.log(b * c) - ((v + 1) / 2) * Math.log(1 + ((b * z + a) / (z < -a / b ? 1 - skew : 1 + skew)) ** 2 / (v - 2))
  );
}

/** Each row's shock, variance and log likelihood, from a presample variance `s0`. `inMean` is archmexp(). */
export function naiveFilter(spec, b, data, s0, inMean = (h) => h) {
  const values = new Map(coefficientNames(spec).map(({ equation, name }, index) => [`${equation}:${name}`, b[index]]));
  const coefficient = (equation, name, lag = 0) =>
    values.get(`${equation}:${lag ? `L${lag > 1 ? lag : ''}.` : ''}${name}`) ??
    (name.endsWith('_k') ? values.get(`ARCH:${name}`) : undefined);
  const total = (items = [], each) => items.reduce((sum, item, index) => sum + each(item, index), 0);
  const p = spec.power ?? coefficient('POWER', 'power');
  const arma0 = typeof spec.arma0 === 'number' ? spec.arma0 : 0;
  const rows = [];
  let first = 0;
  data.y.forEach((y, t) => {
    if (data.restart?.[t]) first = t;
    const back = (lag) => (t - lag >= first ? rows[t - lag] : { e: Math.sqrt(s0), h: s0, u: arma0, primed: true });
    const sums: Record<string, number> = {};
    for (const [name, lags] of Object.entries(spec.terms ?? {})) {
      const [sum, names, formula] = NAIVE_TERMS[name];
      sums[sum] =
        (sums[sum] ?? 0) +
        total(lags as number[], (lag) =>
          formula(
            names.map((each) => coefficient('ARCH', each, lag)),
            back(lag),
            p,
          ),
        );
    }
    let level = coefficient('ARCH', '_cons') ?? coefficient('SIGMA2', '_cons');
    if (spec.het) {
      level = coefficient('HET', '_cons') + total(spec.het, (name, j) => coefficient('HET', name) * data.het[j][t]);
      if (!('C' in sums)) level = Math.exp(level);
    }
    level += total(spec.vreg, (name, j) => coefficient('ARCH', name) * data.vreg[j][t]);
    level += (sums.A ?? 0) + (sums.B ?? 0) ** 2 + (sums.C ?? 0) + (sums.D ?? 0);
    const h = 'C' in sums ? Math.exp(level) : 'D' in sums ? level ** (2 / p) : level;
    let u =
      y - (coefficient('y', '_cons') ?? 0) - total(spec.regressors, (name, j) => coefficient('y', name) * data.x[j][t]);
    u -= total(
      spec.archm,
      (lag) => coefficient('ARCHM', spec.archmexp ? 'sigma2ex' : 'sigma2', lag) * inMean(lag ? back(lag).h : h),
    );
    let e = u - total(spec.ar, (lag) => coefficient('ARMA', 'ar', lag) * back(lag).u);
    e -= total(spec.ma, (lag) => coefficient('ARMA', 'ma', lag) * (back(lag).primed ? arma0 : back(lag).e));
    rows.push({ e, h, u, ll: naiveLogDensity(spec.distribution, e / Math.sqrt(h), coefficient) - Math.log(h) / 2 });
  });
  return rows;
}

export const meanSquare = (rows) => rows.reduce((sum, { e }) => sum + e * e, 0) / rows.length;
export const totalOf = (rows) => rows.reduce((sum, { ll }) => sum + ll, 0);

/** The same under arch0(xb), for a model without archm. */
export const naiveRows = (spec, b, data) => naiveFilter(spec, b, data, meanSquare(naiveFilter(spec, b, data, 1)));
