import fc from 'fast-check';
import { expect, it } from 'vitest';
import { logLikelihoods } from '../../../src/models/arima/likelihood.js';
import { armaPolynomials } from '../../../src/models/arima/model.js';
import { invertibleTwin } from '../../../src/models/arima/polynomials.js';
import { dot, tabulate } from '../../../src/numeric/matrix.js';
import { isStable } from '../../../src/numeric/stability.js';
import { sum } from '../../../src/numeric/summary.js';
import { cholesky, logDeterminant, solveCholesky } from '../../../src/numeric/symmetric.js';

const between = (low: number, high: number) =>
  fc.integer({ min: low * 100, max: high * 100 }).map((value) => value / 100);

/** Autocovariances from the infinite moving average, cut off where it has died out. */
function autocovariances(ar: readonly number[], ma: readonly number[], count: number) {
  const psi: number[] = [];
  for (let k = 0; k < 600; k++)
    psi.push((ma[k] ?? 0) - sum(ar.slice(1).map((value, j) => value * (psi[k - 1 - j] ?? 0))));
  return Array.from({ length: count }, (_, lag) => dot(psi.slice(lag), psi));
}

it('equals the multivariate normal density of the observed values', () => {
  const factors = [
    { period: 1, ar: [1, 2], ma: [1, 3] },
    { period: 4, ar: [1], ma: [1] },
  ];
  const spec = { regressors: 0, constant: true, conditional: false, factors };
  const [small, wide] = [between(-0.4, 0.4), between(-1.5, 1.5)];
  const series = fc.array(fc.option(between(-3, 3), { nil: Number.NaN }), { minLength: 30, maxLength: 60 });
  fc.assert(
    fc.property(fc.tuple(wide, small, small, wide, small, small, small, between(0.5, 2)), series, (parameters, y) => {
      const times = [...y.keys()].filter((at) => !Number.isNaN(y[at]));
      const { ar, ma } = armaPolynomials(spec, parameters);
      const gamma = autocovariances(ar, ma, y.length);
      const covariance = tabulate(
        times.length,
        times.length,
        (i, j) => parameters[7] ** 2 * gamma[Math.abs(times[i] - times[j])],
      );
      const factor = cholesky(covariance) ?? [];
      const u = times.map((at) => y[at] - parameters[0]);
      const direct =
        -0.5 * (times.length * Math.log(2 * Math.PI) + logDeterminant(factor) + dot(u, solveCholesky(factor, u)));
      const out = new Float64Array(times.length);
      logLikelihoods(spec, { y: Float64Array.from(y), regressors: [] }, parameters, out);
      expect(sum(out) / direct).toBeCloseTo(1, 9);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('reflects a moving average into an invertible one with the same autocovariances', () => {
  for (const ma of [
    [1, -2],
    [1, 0.5, 3],
    [1, -2.3, 0.4, 0.2],
  ]) {
    const { polynomial, gain } = invertibleTwin(ma);
    expect([isStable(ma), isStable(polynomial)]).toEqual([false, true]);
    autocovariances([1], polynomial, 4).forEach((value, lag) => {
      expect(value * gain ** 2).toBeCloseTo(autocovariances([1], ma, 4)[lag], 10);
    });
  }
});
