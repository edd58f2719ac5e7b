import libraryBeta from '@stdlib/math-base-special-betainc';
import libraryDigamma from '@stdlib/math-base-special-digamma';
import libraryLogGamma from '@stdlib/math-base-special-gammaln';
import libraryTrigamma from '@stdlib/math-base-special-trigamma';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as beta from '../../src/numeric/beta.js';
import * as chiSquared from '../../src/numeric/chi-squared.js';
import * as fisher from '../../src/numeric/fisher.js';
import * as gamma from '../../src/numeric/gamma.js';
import { digamma, logGamma, trigamma } from '../../src/numeric/gamma-function.js';
import * as normal from '../../src/numeric/normal.js';
import { integrate } from '../../src/numeric/quadrature.js';
import { Random } from '../../src/numeric/random.js';
import { findRoot } from '../../src/numeric/roots.js';
import * as student from '../../src/numeric/student.js';
import { moments, percentile, quantile, sortedCopy, sum } from '../../src/numeric/summary.js';

// No command takes the beta's upper quantile, but the F distribution's rests on it.
const betaTailQuantile = (probability, a, b) => 1 / (1 + 1 / beta.betaOddsQuantile(probability, a, b, true));
const functions = { betaTailQuantile, ...beta, ...chiSquared, ...fisher, ...gamma, ...normal, ...student };

// Family, parameters, x, then the density, cdf and upper tail from SciPy 1.10.1.
const SCIPY = [
  ['normal', [], -30, 1.47364613488e-196, 4.90671392715e-198, 1],
  ['normal', [], -1.7, 0.0940490773769, 0.0445654627585, 0.955434537241],
  ['normal', [], 0.3, 0.381387815461, 0.617911422189, 0.382088577811],
  ['normal', [], 9, 1.02797735717e-18, 1, 1.12858840595e-19],
  ['chiSquared', [1], 1e-9, 12615.6626038, 2.5231325216e-5, 0.999974768675],
  ['chiSquared', [1], 3.84, 0.0298468874831, 0.949956478751, 0.0500435212487],
  ['chiSquared', [1], 900, 4.91215378293e-198, 1, 9.8134278543e-198],
  ['chiSquared', [7], 2.5, 0.0753009969451, 0.0729029349865, 0.927097065013],
  ['chiSquared', [7], 60, 6.94004802264e-11, 0.999999999849, 1.5095553023e-10],
  ['chiSquared', [3000], 2500, 3.9151009397e-13, 3.84134367235e-12, 0.999999999996],
  ['chiSquared', [3000], 3000, 0.00515003657255, 0.50343356116, 0.49656643884],
  ['chiSquared', [3000], 3900, 1.20331287812e-27, 1, 1.03308531048e-26],
  ['gamma', [0.3], 0.01, 8.3130048284, 0.279240996359, 0.720759003641],
  ['gamma', [0.3], 12, 3.60695166424e-7, 0.999999657884, 3.42115627177e-7],
  ['student', [2.5], -400, 1.40492197277e-9, 2.2479024743e-7, 0.99999977521],
  ['student', [2.5], 0.2, 0.351896579609, 0.571695157985, 0.428304842015],
  ['student', [5000], -1.96, 0.0584586841028, 0.0250256261459, 0.974974373854],
  ['student', [5000], 7, 1.02412924791e-11, 0.999999999999, 1.44891963885e-12],
  ['fisher', [3, 40], 0.2, 0.68564110282, 0.104232520396, 0.895767479604],
  ['fisher', [3, 40], 55, 8.63703940333e-15, 1, 2.96792918633e-14],
  ['fisher', [4000, 5000], 1.02, 10.4829077899, 0.745821654923, 0.254178345077],
  ['beta', [2, 30], 0.001, 0.903404203758, 0.000456103719022, 0.999543896281],
  ['beta', [2, 30], 0.7, 4.46783756645e-13, 1, 4.52960490608e-15],
] as const;

describe('distributions', () => {
  it.each(SCIPY)('%s %j at %d agrees with SciPy', (family, parameters, x, density, cdf, tail) => {
    const call = (name, argument) => functions[family + name](argument, ...parameters);
    expect(call('Density', x) / density).toBeCloseTo(1, 9);
    expect(call('Cdf', x) / cdf).toBeCloseTo(1, 10);
    expect(call('Tail', x) / tail).toBeCloseTo(1, 10);
    if (cdf < 0.9) expect(call('Quantile', cdf) / x).toBeCloseTo(1, 9);
    else if (family === 'normal' || family === 'student') expect(call('Quantile', tail) / x).toBeCloseTo(-1, 9);
    else expect(call('TailQuantile', tail) / x).toBeCloseTo(1, 9);
  });

  it('handles the ends and refuses bad arguments', () => {
    expect([0, 1, 2, Number.NaN].map(normal.normalQuantile)).toEqual([-Infinity, Infinity, Number.NaN, Number.NaN]);
    expect([-1, 0, Infinity].map((x) => chiSquared.chiSquaredTail(x, 3))).toEqual([1, 1, 0]);
    expect([0, 1].map((p) => beta.betaQuantile(p, 2, 3))).toEqual([0, 1]);
    expect(student.studentQuantile(0.5, 4)).toBe(0);
    for (const bad of [
      chiSquared.chiSquaredTail(1, 0),
      student.studentQuantile(0.1, -1),
      fisher.fisherTail(Number.NaN, 1, 1),
    ]) {
      expect(bad).toBeNaN();
    }
  });

  it('keeps the log of a normal probability that underflows', () => {
    expect(normal.logNormalCdf(-50)).toBeCloseTo(-1254.8313611394199, 9); // SciPy's log_ndtr
    expect(normal.logNormalCdf(-1)).toBeCloseTo(Math.log(normal.normalCdf(-1)), 13);
  });

  it('meets the normal at enormous degrees of freedom', () => {
    expect(chiSquared.chiSquaredTail(1e12 + 2 * Math.sqrt(2e12), 1e12)).toBeCloseTo(normal.normalTail(2), 6);
    expect(student.studentTail(2, 1e12)).toBeCloseTo(normal.normalTail(2), 10);
  });

  it("agrees with @stdlib's gamma functions", () => {
    const argument = fc.oneof(
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: -9000, max: 90_000 }).map((n) => (n + 0.5) / 1000),
    );
    fc.assert(
      fc.property(argument, (x) => {
        for (const [ours, theirs] of [
          [logGamma, libraryLogGamma],
          [digamma, libraryDigamma],
          [trigamma, libraryTrigamma],
        ]) {
          expect(Math.abs(ours(x) - theirs(x))).toBeLessThan(1e-12 * Math.max(0.01, Math.abs(theirs(x))));
        }
      }),
    );
  });

  it("agrees with @stdlib's incomplete beta function in both tails", () => {
    const shape = fc.integer({ min: -30, max: 50 }).map((power) => 1.1 ** power);
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 99 }), shape, shape, (percent, a, b) => {
        const x = percent / 100;
        expect(beta.betaCdf(x, a, b) / libraryBeta(x, a, b, true, false)).toBeCloseTo(1, 11);
        expect(beta.betaTail(x, a, b) / libraryBeta(x, a, b, true, true)).toBeCloseTo(1, 11);
      }),
    );
  });
});

describe('Random', () => {
  it('is MT19937-64', () => {
    const random = new Random(5489);
    for (let draw = 1; draw < 10_000; draw++) random.uniform();
    // The C++ standard fixes the 10,000th output of mt19937_64 from this seed.
    expect(random.uniform()).toBe((Number(9981545732273789042n >> 12n) + 0.5) / 2 ** 52);
  });

  it.each([
    ['normal', []],
    ['gamma', [0.4]],
    ['chiSquared', [9]],
    ['student', [3.5]],
    ['beta', [2, 0.7]],
  ])('draws %s variates that pass a Kolmogorov test', (family, parameters) => {
    const random = new Random(11);
    const draws = sortedCopy(Array.from({ length: 10_000 }, () => random[family](...parameters)));
    const distance = Math.max(
      ...draws.map((x, rank) => Math.abs(functions[`${family}Cdf`](x, ...parameters) - rank / 10_000)),
    );
    expect(distance).toBeLessThan(1.95 / 100); // the 0.1% critical value
  });
});

describe('summaries', () => {
  it('gives the moments of a small set at a large level', () => {
    // The deviations are -2, -1, 0, 3.
    const { mean, variance, skewness, kurtosis } = moments([1, 2, 3, 6].map((x) => x + 1e9));
    expect([mean, variance, kurtosis]).toEqual([1e9 + 3, 14 / 3, 2]);
    expect(skewness).toBeCloseTo(4.5 / 3.5 ** 1.5, 14);
    expect(moments([0.1, 0.1, 0.1]).variance).toBe(0);
    expect(sum([1e16, 1, -1e16])).toBe(1);
  });

  it('takes percentiles by both rules', () => {
    expect([0, 25, 30, 50, 100].map((percent) => percentile([1, 2, 4, 8], percent))).toEqual([1, 1.5, 2, 3, 8]);
    expect([0, 0.25, 1].map((p) => quantile([1, 2, 4, 8], p))).toEqual([1, 1.75, 8]);
  });
});

describe('integrate and findRoot', () => {
  it('integrates over infinite ranges, heavy tails and end singularities', () => {
    expect(integrate((z) => z ** 4 * normal.normalDensity(z), -Infinity, Infinity)).toBeCloseTo(3, 12);
    expect(integrate((t) => t * t * student.studentDensity(t, 2.5), -Infinity, Infinity)).toBeCloseTo(5, 9);
    expect(integrate((z) => Math.exp(z) * normal.normalDensity(z), 0, Infinity)).toBeCloseTo(
      Math.exp(0.5) * normal.normalCdf(1),
      12,
    );
    expect(integrate((x) => 1 / Math.sqrt(x), 4, 0)).toBeCloseTo(-4, 12);
  });

  it('finds any cube root in few steps, and says when there is no bracket', () => {
    fc.assert(
      fc.property(fc.double({ min: 0.01, max: 900, noNaN: true }), (cube) => {
        let calls = 0;
        const root = findRoot(
          (x) => {
            calls++;
            return x ** 3 - cube;
          },
          0,
          10,
        );
        expect(root).toBeCloseTo(Math.cbrt(cube), 13);
        expect(calls).toBeLessThan(30);
      }),
    );
    expect(findRoot(Math.exp, 0, 1)).toBeNaN();
  });
});
