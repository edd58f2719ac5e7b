import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { determinant, eigenvalues, invert, symmetricEigen } from '../../src/numeric/decompositions.js';
import { collinearColumns, leastSquares, residuals } from '../../src/numeric/least-squares.js';
import { dot, identity, multiply, multiplyVector, sandwich, tabulate } from '../../src/numeric/matrix.js';
import { Random } from '../../src/numeric/random.js';
import { cholesky, invertSymmetric, logDeterminant, solveCholesky } from '../../src/numeric/symmetric.js';

function expectClose(actual, expected, digits = 9) {
  expect(actual.flat()).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

describe('square matrices', () => {
  it('factorises, solves and inverts consistently', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), (seed, size) => {
        const random = new Random(seed);
        const matrix = sandwich(
          tabulate(size, size + 4, () => random.normal()),
          identity(size + 4),
        );
        const factor = cholesky(matrix);
        expectClose(multiply(matrix, invertSymmetric(matrix).inverse), identity(size));
        expectClose(multiply(matrix, invert(matrix)), identity(size));
        expectClose(solveCholesky(factor, matrix[0]), identity(size)[0]);
        expect(logDeterminant(factor)).toBeCloseTo(Math.log(determinant(matrix)), 9);
        const { values, vectors } = symmetricEigen(matrix);
        expect(values).toEqual(values.toSorted((a, b) => b - a));
        expectClose(
          multiplyVector(matrix, vectors[0]),
          vectors[0].map((entry) => entry * values[0]),
        );
      }),
    );
  });

  it('judges singularity whatever the units', () => {
    const units = [1e-12, 1, 1e12];
    const inUnits = (third) =>
      sandwich(
        [
          [1, 0.3, 0],
          [0.2, 1, 0],
          [1.2, 1.3, third],
        ].map((row, i) => row.map((x) => x * units[i])),
        identity(3),
      );
    expect(invertSymmetric(inUnits(0.01)).rank).toBe(3);
    expect(invert(inUnits(0.01))).toBeDefined();
    expect(invertSymmetric(inUnits(0))).toMatchObject({ rank: 2, dropped: [2] });
    expect(
      invert([
        [1, 2],
        [2, 4],
      ]),
    ).toBeUndefined();
    expect(
      cholesky([
        [1, 2],
        [2, 1],
      ]),
    ).toBeUndefined();
  });

  it('finds the complex eigenvalues of a rotation', () => {
    expect(
      eigenvalues([
        [0, -2],
        [2, 0],
      ]).imaginary.map(Math.abs),
    ).toEqual([2, 2]);
  });
});

describe('leastSquares', () => {
  const random = new Random(3);
  const draw = (make) => Array.from({ length: 700 }, (_, row) => make(row));

  it('solves the weighted normal equations', () => {
    const columns = [draw(() => random.normal()), draw(() => 5 + random.normal())];
    const [y, weights] = [draw(() => random.normal()), draw(() => random.uniform())];
    const fit = leastSquares(y, columns, { constant: true, weights });
    const errors = residuals(y, columns, fit.coefficients);
    const all = [...columns, draw(() => 1)];
    const weighted = (a, b) =>
      dot(
        weights,
        a.map((value, row) => value * b[row]),
      );
    expectClose(
      all.map((column) => weighted(column, errors)),
      [0, 0, 0],
    );
    expect(fit.residualSumOfSquares).toBeCloseTo(weighted(errors, errors), 9);
    expectClose(
      multiply(
        fit.inverseCrossProduct,
        tabulate(3, 3, (i, j) => weighted(all[i], all[j])),
      ),
      identity(3),
    );
  });

  it('recovers a cubic in the calendar year beside a tiny regressor', () => {
    const year = draw((row) => 1950 + row / 10);
    const columns = [year, year.map((x) => x ** 2), year.map((x) => x ** 3), draw(() => 1e-9 * random.normal())];
    const truth = [300, -0.2, 4e-5, 2e9, 7e4];
    const y = draw((row) => dot([...columns.map((column) => column[row]), 1], truth));
    const { coefficients } = leastSquares(y, columns, { constant: true });
    expectClose(
      coefficients.map((value, index) => value / truth[index]),
      [1, 1, 1, 1, 1],
      7,
    );
  });

  it('omits the later of collinear columns, and never the intercept', () => {
    const days = [0, 1, 2, 3, 4].map((day) => draw((row) => (row % 5 === day ? 1 : 0)));
    const fit = leastSquares(
      draw((row) => row % 5),
      days,
      { constant: true },
    );
    expect(fit).toMatchObject({ omitted: [false, false, false, false, true, false], rank: 5 });
    expectClose(fit.coefficients, [-4, -3, -2, -1, 0, 4]);
    expect(collinearColumns(days)).not.toContain(true);
    const x = draw(() => random.normal());
    const columns = [draw(() => 0.1), x, x.map((value) => Math.fround(value / 3)), draw(() => 0)];
    expect(collinearColumns(columns, { constant: true })).toEqual([true, false, true, true]);
  });
});
