import { describe, expect, it } from 'vitest';
import { simulateTrial } from '../../../bench/reliability-study.js';
import { fitArch, logLikelihoodArch } from '../../../src/models/univariate/index.js';
import { packagePath } from '../../../src/paths.js';
import { standardErrors } from '../../support/numbers.js';
import { columnOf, dem2gbp, expectNear, GARCH, terms } from './support.js';

/** Two calm years, on which the free likelihoods of GARCH and GJR rise without end. */
const y = columnOf(packagePath('datasets/eustocks.dta'), 'r_cac').slice(816, 1316);
const GJR = { terms: terms('arch tarch garch') };
const holding = (...weights) => ({ weights, value: 0 });

describe('a likelihood with no maximum', () => {
  it('gives the fit that the same limits give as constraints, and names them', () => {
    const fit = fitArch(GJR, { y });
    expect([fit.converged, fit.onBound, fit.missing[4]]).toEqual([true, [4], 'bound']);
    expect(fit.restricted).toMatch(
      /has no maximum.*holds \[ARCH\]L.arch \+ \[ARCH\]L.tarch at 0 and \[ARCH\]_cons at 0/,
    );
    const held = fitArch(GJR, { y }, { constraints: [holding(0, 1, 1, 0, 0), holding(0, 0, 0, 0, 1)] });
    expectNear([fit.ll, ...fit.b, ...standardErrors(fit)], [held.ll, ...held.b, ...standardErrors(held)], 1e-6);
  });

  it('is a maximum of the region: a step inwards from either limit loses', () => {
    const fit = fitArch(GJR, { y });
    for (const index of [2, 4]) {
      expect(logLikelihoodArch({ ...fit, b: fit.b.with(index, fit.b[index] + 1e-4) }, { y })).toBeLessThan(fit.ll);
    }
  });

  it.each([
    ['iterate', { maximize: { iterate: 300 } }],
    ['constraints', { constraints: [holding(1, 0, 0, 0)] }],
    ['a caller that declines', { lastResort: false }],
  ])('stays a failure with %s', (_, options) => {
    expect(fitArch(GARCH, { y }, options)).toMatchObject({ converged: false, restricted: undefined });
  });

  it('stays a failure with too few observations', () => {
    const fit = fitArch(GARCH, { y: dem2gbp().slice(0, 12) });
    expect([fit.converged, fit.problem]).toEqual([false, expect.stringMatching(/^too few observations: 12 for 4/)]);
  });

  it('names the rows for which het() runs to zero, and its remedy works', () => {
    const data = { y: dem2gbp(), columns: [columnOf(packagePath('datasets/dem2gbp.dta'), 'monday')] };
    const fit = fitArch({ ...GARCH, het: ['monday'] }, { y: data.y, het: data.columns });
    expect([fit.converged, fit.problem]).toEqual([false, expect.stringMatching(/where monday = 0.*vreg\(monday\)/)]);
    const additive = fitArch({ ...GARCH, vreg: ['monday'] }, { y: data.y, vreg: data.columns });
    expect([additive.converged, additive.restricted, additive.ll > fit.ll]).toEqual([true, undefined, true]);
  });
});

describe('a free maximum that is hard to find', () => {
  it.each([
    ['on a cusp that the variance in the mean bends', 270],
    ['just outside the natural region', 930],
  ])('is preferred to a held one: %s', (_, seed) => {
    const { truth, y, scale } = simulateTrial(seed);
    const fit = fitArch(truth.spec, { y: y.map((value) => value * scale) });
    expect([fit.converged, fit.restricted]).toEqual([true, undefined]);
    expect(fit.ll + y.length * Math.log(scale)).toBeGreaterThan(logLikelihoodArch(truth, { y }));
  });
});
