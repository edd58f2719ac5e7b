import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  choose,
  constant,
  exp,
  fractionalLags,
  lagOf,
  log,
  minus,
  parameter,
  plus,
  series,
  square,
  sum,
  times,
} from '../../src/kernel/expression.js';
import { applyFunction } from '../../src/kernel/functions.js';
import { compileSum } from '../../src/kernel/likelihood.js';
import { compilePaths } from '../../src/kernel/paths.js';
import { State } from '../../src/kernel/recursion.js';
import { normalCdf } from '../../src/numeric/normal.js';
import { Random } from '../../src/numeric/random.js';
import { range } from '../support/numbers.js';

const random = new Random(1);
const noise = (rows) => Float64Array.from({ length: rows }, () => random.normal());
const frameOf = (...columns) => ({ series: columns, segments: [0, columns[0].length] });

function slope(f, theta, index, step = 1e-5) {
  return (f(theta.with(index, theta[index] + step)) - f(theta.with(index, theta[index] - step))) / (2 * step);
}

function expectNear(actual, expected, tolerance = 1e-6) {
  expect(Math.abs(actual - expected)).toBeLessThan(tolerance * (1 + Math.abs(expected)));
}

/** Holds the value to a plain function, the gradient to its differences, and the Hessian to the gradient's. */
function expectDerivatives(kernel, frame, theta, plain, checked = range(theta.length)) {
  const size = theta.length;
  const [gradient, hessian] = [new Float64Array(size), new Float64Array(size * size)];
  expectNear(kernel.evaluate(theta, frame, { gradient, hessian }), plain(theta), 1e-12);
  const gradientAt = (at, index) => {
    const values = new Float64Array(size);
    kernel.evaluate(at, frame, { gradient: values });
    return values[index];
  };
  for (const i of checked) {
    expectNear(gradient[i], slope(plain, theta, i));
    for (const j of checked)
      expectNear(
        hessian[i * size + j],
        slope((at) => gradientAt(at, i), theta, j),
      );
  }
}

describe('expressions', () => {
  it('shares equal expressions and simplifies', () => {
    const [a, x] = [parameter(0), series(0)];
    expect(plus(times(a, x), 1)).toBe(plus(1, times(x, a)));
    expect(times(2, times(3, x))).toBe(times(6, x));
    expect(plus(times(0, x), times(1, a))).toBe(a);
    expect(exp(minus(2, 2))).toBe(constant(1));
  });

  it('knows no function by an inherited name or with the wrong arguments', () => {
    expect(applyFunction('constructor', [series(0)])).toBeUndefined();
    expect(applyFunction('exp', [])).toBeUndefined();
  });

  const functions = {
    '/': (a, b) => a / b,
    '^': (a, b) => a ** b,
    max: (a, b) => Math.max(a, b),
    min: (a, b) => Math.min(a, b),
    abs: Math.abs,
    sqrt: Math.sqrt,
    log10: Math.log10,
    tan: Math.tan,
    atan: Math.atan,
    tanh: Math.tanh,
    atanh: Math.atanh,
    invlogit: (x) => 1 / (1 + Math.exp(-x)),
    normal: normalCdf,
    lnnormal: (x) => Math.log(normalCdf(x)),
    normalden: (x, sd) => Math.exp(-((x / sd) ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI)),
  };
  it.each(Object.entries(functions))('evaluates and differentiates %s', (name, plain) => {
    const args = [times(parameter(0), series(0)), parameter(1)].slice(0, plain.length);
    const kernel = compileSum(applyFunction(name, args), 2);
    expectDerivatives(kernel, frameOf(Float64Array.of(0.5)), [0.8, 1.3], ([a, b]) => plain(a / 2, b));
  });

  it('differentiates digamma twice, by its recurrence: digamma(x + 1) - digamma(x) = 1 / x', () => {
    const digamma = (x) => applyFunction('digamma', [x]);
    const kernel = compileSum(minus(digamma(plus(parameter(0), 1)), digamma(parameter(0))), 1);
    expectDerivatives(kernel, frameOf(Float64Array.of(0)), [0.7], ([x]) => 1 / x);
  });

  it('keeps a NaN in the branch not taken out of the derivatives', () => {
    const kernel = compileSum(choose(series(0), log(times(parameter(0), series(0))), square(parameter(0))), 1);
    expectDerivatives(kernel, frameOf(Float64Array.of(0, 2)), [3], ([a]) => a * a + Math.log(2 * a));
  });
});

describe('recursions', () => {
  it('has exact derivatives for any lags, short or long, with restarts', () => {
    const x = noise(40);
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 9 }),
        fc.integer({ min: 1, max: 9 }),
        fc.integer({ min: 1, max: 39 }),
        (first, second, restart) => {
          const [a, b, c] = range(3).map(parameter);
          const state = new State(undefined, [square(c), c]);
          state.value = sum([1, times(a, lagOf(state, first), square(series(0))), times(b, lagOf(state, second))]);
          const plain = ([a, b, c]) => {
            let total = 0;
            let past = [];
            const back = (lag) => past.at(-lag) ?? (lag - past.length === 1 ? c * c : c);
            x.forEach((value, row) => {
              if (row === restart) past = [];
              past.push(1 + a * back(first) * value ** 2 + b * back(second));
              total += Math.log(past.at(-1));
            });
            return total;
          };
          expectDerivatives(
            compileSum(log(lagOf(state, 0)), 3),
            { series: [x], segments: [0, restart, 40] },
            [0.1, 0.5, 1.4],
            plain,
          );
        },
      ),
      { numRuns: 25 },
    );
  });

  it('takes fractional differences', () => {
    const x = noise(30);
    const state = new State(times(parameter(1), series(0)));
    const plain = ([d, scale]) =>
      x.reduce((total, _, row) => {
        let [weight, value] = [1, 0];
        for (let lag = 1; lag <= Math.min(row, 7); lag++) {
          weight *= -(d - lag + 1) / lag;
          value += weight * scale * x[row - lag];
        }
        return total + value ** 2;
      }, 0);
    expectDerivatives(compileSum(square(fractionalLags(state, parameter(0), 7)), 2), frameOf(x), [0.4, 1.5], plain);
  });

  it('sums logarithms without overflow, and is not finite if any argument is not positive', () => {
    const kernel = compileSum(log(series(0)), 0);
    expectNear(kernel.evaluate([], frameOf(new Float64Array(1000).fill(1e30))), 30_000 * Math.LN10, 1e-13);
    expect(kernel.evaluate([], frameOf(Float64Array.of(2, -1, -1, 2)))).toBeNaN();
  });

  it.each([3, 20, 110])('gives weighted scores, outer products and Hessians for %i parameters', (size) => {
    const rows = size > 100 ? 530 : 30;
    const columns = range(size).map(() => noise(rows));
    const weights = noise(rows).map(Math.abs);
    const state = new State();
    const index = sum(range(size).map((position) => times(parameter(position), series(position))));
    state.value = plus(square(index), times(0.5, lagOf(state, 3)));
    const kernel = compileSum(log(plus(1, lagOf(state, 0))), size, series(size));
    const frame = frameOf(...columns, weights);
    const byRow = (theta) => {
      const values = [];
      for (let row = 0; row < rows; row++) {
        values.push(
          columns.reduce((total, column, j) => total + theta[j] * column[row], 0) ** 2 + 0.5 * (values[row - 3] ?? 0),
        );
      }
      return values.map((value) => Math.log1p(value));
    };
    const weighted = (values) => values.reduce((total, value, row) => total + weights[row] * value, 0);
    const theta = range(size).map((position) => 0.3 / (1 + position));
    const [first, last] = [0, size - 1].map((j) => {
      const [above, below] = [1e-6, -1e-6].map((step) => byRow(theta.with(j, theta[j] + step)));
      return above.map((value, row) => (value - below[row]) / 2e-6);
    });
    const [gradient, outer] = [new Float64Array(size), new Float64Array(size * size)];
    expectNear(kernel.evaluate(theta, frame, { gradient, outer }), weighted(byRow(theta)));
    expectNear(gradient[size - 1], weighted(last));
    expectNear(outer[size - 1], weighted(first.map((score, row) => score * last[row])));
    expectNear(kernel.scores(theta, frame)[size - 1][rows - 1], weights[rows - 1] * last[rows - 1]);
    if (size < 100) expectDerivatives(kernel, frame, theta, (at) => weighted(byRow(at)), [0, size - 1]);
  });

  it('carries a path on from where another ended, leaving that end unchanged', () => {
    const total = new State();
    total.value = plus(lagOf(total, 1), series(0));
    const paths = compilePaths([lagOf(total, 0)]);
    const end = paths.run([], frameOf(Float64Array.of(1, 2, 3)), [new Float64Array(3)]);
    for (const next of [10, 20]) {
      const out = new Float64Array(2);
      paths.run([], frameOf(Float64Array.of(next, 1)), [out], end);
      expect([...out]).toEqual([6 + next, 7 + next]);
    }
  });
});
