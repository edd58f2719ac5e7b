import { describe, expect, it } from 'vitest';
import { RC } from '../../src/errors.js';
import { covariance } from '../../src/estimation/covariance.js';
import { mapCovariance } from '../../src/estimation/delta-method.js';
import { maximize } from '../../src/estimation/maximize.js';
import { fromContributions } from '../../src/estimation/numerical-objective.js';
import { parseTechniques } from '../../src/estimation/techniques.js';
import { watchInterrupt } from '../../src/interrupt.js';
import { Random } from '../../src/numeric/random.js';
import { moments } from '../../src/numeric/summary.js';
import { closeTo } from '../support/numbers.js';
import { egarch, fromFunction, fromScores, garch, simulateGarch } from './models.js';

const errors = ({ matrix }) => matrix.map((row, index) => Math.sqrt(row[index]));
const problemOf = (objective, start, more = {}) => ({
  objective,
  names: start.map((_, index) => 'abcde'[index]),
  starts: [start],
  ...more,
});

const returns = simulateGarch(1, 1500, 0.1, 0.85, 7);
const garchProblem = problemOf(garch(returns), [0, 0.1, 0.1, 0.8]);
const garchFit = maximize(garchProblem);

const n = returns.length;
const sample = moments(returns);
const variance = (sample.variance * (n - 1)) / n;
/** Independent normal draws, with the mean and the variance given as functions of the parameters. */
const normal = (y, model) =>
  fromScores((b, emit) => {
    const [mean, meanSlopes, h, hSlopes] = model(b);
    for (const value of y) {
      const e = value - mean;
      emit(
        -0.5 * (Math.log(h) + (e * e) / h),
        meanSlopes.map((slope, i) => (slope * e) / h + (hSlopes[i] * ((e * e) / h - 1)) / (2 * h)),
      );
    }
  });
const plain = ([mean, h]) => [mean, [1, 0], h, [0, 1]];

describe('maximize', () => {
  it('fits a GARCH(1,1) to full precision in few passes', () => {
    expect(garchFit.outcome).toBe('converged');
    expect(garchFit.passes).toBeLessThanOrEqual(18);
    const spread = errors(covariance(garchProblem, garchFit, 'oim', n));
    expect(garchFit.gradient.map((slope, index) => slope * spread[index])).toEqual(closeTo([0, 0, 0, 0], 4));
  });

  it.each(['bhhh', 'bfgs', 'dfp', 'nr', 'bhhh 2 bfgs 3 nr 1'])('reaches the same maximum by technique(%s)', (text) => {
    const fit = maximize(garchProblem, { techniques: parseTechniques(text) });
    expect(fit.converged).toBe(true);
    expect(fit.parameters).toEqual(closeTo(garchFit.parameters, 5));
  });

  it('reaches it with a costly outer product, with none, and with difficult', () => {
    const { objective } = garchProblem;
    for (const fit of [
      maximize({ ...garchProblem, objective: { ...objective, costlyOuterProduct: true } }),
      maximize({ ...garchProblem, objective: { ...objective, outerProduct: undefined } }),
      maximize(garchProblem, { difficult: true }),
    ]) {
      expect(fit.parameters).toEqual(closeTo(garchFit.parameters, 6));
    }
  });

  it('logs each iteration once, with the switches', () => {
    const log = [];
    const techniques = parseTechniques('bhhh 2 bfgs 3');
    const fit = maximize(garchProblem, { techniques, onIteration: (line) => log.push(line) });
    expect(log.map((line) => line.iteration)).toEqual([...Array(fit.iterations + 1).keys()]);
    expect(
      log
        .slice(0, 6)
        .map((line) => (line.switched ? line.technique : ''))
        .join(),
    ).toBe('bhhh,,bfgs,,,bhhh');
    expect(log.at(-1).value).toBe(fit.value);
    for (const text of ['', 'newton', 'bhhh 0', '5 nr']) expect(() => parseTechniques(text)).toThrow('is not valid');
  });

  it('obeys iterate() and the tolerances', () => {
    expect(maximize(garchProblem, { iterate: 0 }).parameters).toEqual(garchProblem.starts[0]);
    const cut = maximize(garchProblem, { iterate: 2 });
    expect(cut).toMatchObject({ converged: false, iterations: 2, outcome: 'iterationLimit' });
    const loose = maximize(garchProblem, { ltolerance: 1e-3, nonrtolerance: true });
    expect(loose.converged).toBe(true);
    expect(loose.iterations).toBeLessThan(garchFit.iterations - 3);
    const strict = maximize(garchProblem, { gtolerance: 1e-9 });
    expect(strict.gradient.every((slope, index) => Math.abs(slope * strict.parameters[index]) < 1e-9)).toBe(true);
  });

  it.each([1e-5, 1, 1e5])('finds a mean and variance at scale %d from a start of 0 and 1', (unit) => {
    const problem = problemOf(
      normal(
        returns.map((value) => value * unit),
        plain,
      ),
      [0, 1],
    );
    const fit = maximize(problem);
    expect(fit.converged).toBe(true);
    expect([fit.parameters[0] / unit, fit.parameters[1] / unit ** 2]).toEqual(closeTo([sample.mean, variance], 6));
    expect(errors(covariance(problem, fit, 'oim', n))[0] / unit).toBeCloseTo(Math.sqrt(variance / n), 7);
  });

  it("follows Rosenbrock's valley", () => {
    const valley = fromFunction(([x, y]) => [
      -100 * (y - x * x) ** 2 - (1 - x) ** 2,
      [400 * x * (y - x * x) + 2 * (1 - x), -200 * (y - x * x)],
    ]);
    expect(maximize(problemOf(valley, [-1.2, 1])).parameters).toEqual(closeTo([1, 1], 5));
  });

  it('leaves a saddle point', () => {
    const saddle = fromFunction(([x, y]) => [-x * x + 2 * y * y - y ** 4, [-2 * x, 4 * y - 4 * y ** 3]]);
    expect(maximize(problemOf(saddle, [0.5, 0]))).toMatchObject({ converged: true, value: expect.closeTo(1, 9) });
  });

  it('skips infeasible starts, and keeps the highest maximum if asked', () => {
    const hills = fromFunction(([x]) => [x < -5 ? Number.NaN : x - (x * x - 4) ** 2, [1 - 4 * x * (x * x - 4)]]);
    const problem = { objective: hills, names: ['x'], starts: [[-9], () => undefined, [-2.1], () => [2.1]] };
    expect(maximize(problem).parameters[0]).toBeLessThan(0);
    expect(maximize({ ...problem, tryAllStarts: true }).parameters[0]).toBeGreaterThan(0);
    expect(() => maximize({ ...problem, starts: [[-9]] })).toThrow(
      expect.objectContaining({ code: RC.infeasibleStart }),
    );
  });

  it('holds a priming constant in the derivatives and re-solves it between steps', () => {
    let primed = 0;
    const objective = {
      ...fromFunction(([x]) => [-((x - 1 - primed / 10) ** 2), [-2 * (x - 1 - primed / 10)]]),
      reprime([x]) {
        const moved = x !== primed;
        primed = x;
        return moved;
      },
    };
    expect(maximize(problemOf(objective, [0])).parameters[0]).toBeCloseTo(1 / 0.9, 5);
  });

  it('stops when interrupted', () => {
    watchInterrupt(Int32Array.of(1));
    expect(() => maximize(garchProblem)).toThrow('--Break--');
    watchInterrupt(undefined);
  });
});

describe('kinks and failures', () => {
  it('converges where two kinks meet, with the curvature of the smooth part', () => {
    const corner = fromFunction(([x, y, z]) => [
      -3 * Math.abs(x - y) - 2 * Math.abs(y - 1) - (x * x + y * y + (z - x) ** 2) / 4,
      [-3 * Math.sign(x - y) - x + z / 2, 3 * Math.sign(x - y) - 2 * Math.sign(y - 1) - y / 2, (x - z) / 2],
    ]);
    const problem = problemOf(corner, [0.3, -2, 5]);
    const fit = maximize(problem);
    expect(fit).toMatchObject({ outcome: 'kink', converged: true, parameters: closeTo([1, 1, 1], 4) });
    expect(errors(covariance(problem, fit, 'oim', 1))).toEqual(closeTo([Math.SQRT2, Math.SQRT2, 2], 4));
  });

  it('ends EGARCH fits where no nearby point is higher', () => {
    const random = new Random(5);
    const outcomes = Array.from({ length: 25 }, (_, seed) => {
      const objective = egarch(simulateGarch(seed + 26, 500, 0.1, 0.85, 5));
      const fit = maximize(problemOf(objective, [0.05, 0, 0, 0.2, 0.9]));
      for (let probe = 0; probe < 10; probe++) {
        const nearby = Float64Array.from(fit.parameters, (value) => value + 1e-6 * random.normal());
        expect(objective.value(nearby)).toBeLessThan(fit.value + 1e-8);
      }
      return fit.outcome;
    });
    expect(new Set(outcomes)).toEqual(new Set(['converged', 'kink']));
  });

  it('names parameters that are identified only together, and keeps the errors of the others', () => {
    const problem = problemOf(
      normal(returns, ([a, b, c]) => [a, [1, 0, 0], b * c, [0, c, b]]),
      [0, 1, 2],
    );
    const fit = maximize(problem);
    expect(fit).toMatchObject({ converged: false, outcome: 'flat', diagnosis: expect.stringContaining('of b and c') });
    for (const kind of ['oim', 'opg', 'robust'] as const) {
      const result = covariance(problem, fit, kind, n);
      expect(result).toMatchObject({ missing: [undefined, 'unidentified', 'unidentified'], rank: 2 });
      expect(errors(result)[0]).toBeCloseTo(Math.sqrt(variance / n), 3);
    }
  });

  it.each([
    ['an edge', ([x]) => [x < 1 ? x - (x * x) / 10 : Number.NaN, [1 - x / 5]], 'cannot be computed'],
    ['a cliff', ([x]) => [x < 1 ? x - (x * x) / 10 : -x, [x < 1 ? 1 - x / 5 : -1]], 'stalled'],
    ['a wrong gradient', ([x]) => [-x * x, [2 - x]], 'stalled'],
    ['an endless rise', ([x]) => [x, [1]], ' a '],
  ])('does not call %s convergence', (_, f, words) => {
    const fit = maximize(problemOf(fromFunction(f), [0.5]));
    expect(fit).toMatchObject({ converged: false, diagnosis: expect.stringContaining(words) });
  });

  it('does not call a vanishing variance convergence', () => {
    expect(maximize(problemOf(normal([2, 2, 2, 2], plain), [0, 1])).converged).toBe(false);
  });
});

describe('constraints and bounds', () => {
  /** Its maximum is the point nearest to (1, 2, 3), with covariance I. */
  const bowl = fromFunction((b) => [
    -b.reduce((total, x, i) => total + (x - i - 1) ** 2, 0) / 2,
    [...b].map((x, i) => i + 1 - x),
  ]);
  const total = { weights: [1, 1, 1], value: 3 };

  it('projects onto linear constraints, and names redundant and inconsistent ones', () => {
    const problem = problemOf(bowl, [9, 9, 0], { constraints: [total, { weights: [2, 2, 2], value: 6 }] });
    const fit = maximize(problem);
    expect(fit).toMatchObject({ parameters: closeTo([0, 1, 2], 7), redundantConstraints: [1] });
    expect(covariance(problem, fit, 'oim', 1).matrix[0]).toEqual(closeTo([2 / 3, -1 / 3, -1 / 3], 7));
    const constraints = [total, { ...total, value: 4, label: 'constraint 7' }];
    expect(() => maximize({ ...problem, constraints })).toThrow('constraint 7 contradicts');
  });

  it('evaluates a model with nothing left free', () => {
    const constraints = [total, { weights: [1, 0, 0], value: 0.1 }, { weights: [0, 1, 0], value: 1 }];
    const problem = problemOf(bowl, [0, 0, 0], { constraints });
    const fit = maximize(problem);
    expect(fit).toMatchObject({ converged: true, parameters: [0.1, 1, 1.9] });
    expect(covariance(problem, fit, 'oim', 1).missing).toEqual(Array(3).fill('constrained'));
  });

  it.each(['cut', 'shorten'])('stops on a bound and leaves others, with steps that %s', (step) => {
    const bounds = { lower: [-5, 0, 0], upper: [5, 5, 1.5], step };
    const problem = problemOf(bowl, [5, -2, 0], { bounds, constraints: [total] });
    const fit = maximize(problem);
    expect(fit).toMatchObject({
      parameters: [...closeTo([0.25, 1.25], 7), 1.5],
      onBound: [undefined, undefined, 'upper'],
    });
    const result = covariance(problem, fit, 'oim', 1);
    expect(result.missing).toEqual([undefined, undefined, 'bound']);
    expect(errors(result)).toEqual(closeTo([Math.SQRT1_2, Math.SQRT1_2, 0], 7));
  });

  it('matches a constrained GARCH fit when a bound binds', () => {
    const bounded = maximize({ ...garchProblem, bounds: { lower: [-9, 0, 0, 0], upper: [9, 9, 1, 0.5] } });
    const fixed = maximize({ ...garchProblem, constraints: [{ weights: [0, 0, 0, 1], value: 0.5 }] });
    expect(bounded).toMatchObject({ converged: true, parameters: closeTo(fixed.parameters, 6) });
  });

  it('accepts a parameter that a bound leaves without effect', () => {
    const objective = normal(returns, ([a, b, c]) => [
      -1 - a * Math.exp(b),
      [-Math.exp(b), -a * Math.exp(b), 0],
      c,
      [0, 0, 1],
    ]);
    const problem = problemOf(objective, [0.2, 0.5, 1], {
      bounds: { lower: [0, -Infinity, 0], upper: [9, Infinity, 9] },
    });
    const fit = maximize(problem);
    expect(fit.converged).toBe(true);
    expect(covariance(problem, fit, 'oim', n).missing).toEqual(['bound', 'unidentified', undefined]);
  });
});

describe('covariance', () => {
  const numerical = fromContributions(n, ([mean, h], out) =>
    out.set(returns.map((value) => -0.5 * (Math.log(h) + (value - mean) ** 2 / h))),
  );

  it.each([
    ['analytic', normal(returns, plain)],
    ['differenced', numerical],
  ])("gives the normal model's three textbook estimators from %s scores", (_, objective) => {
    const problem = problemOf(objective, [0, 2]);
    const fit = maximize(problem);
    const { skewness, kurtosis } = sample;
    const relative = (kind) =>
      covariance(problem, fit, kind, n).matrix.map((row, i) => (row[i] * n) / variance ** (i + 1));
    const spare = kurtosis - 1 - skewness ** 2;
    expect(relative('oim')).toEqual(closeTo([1, 2], 5));
    expect(relative('opg')).toEqual(closeTo([(kurtosis - 1) / spare, 4 / spare], 5));
    expect(relative('robust')).toEqual(closeTo([n / (n - 1), ((kurtosis - 1) * n) / (n - 1)], 4));
  });

  it('maps to other units, and carries missing errors along', () => {
    const internal = {
      matrix: [
        [4, 0],
        [0, 0],
      ],
      missing: [undefined, 'bound'],
      rank: 1,
    };
    // The derivatives of (exp(a) + b, 3 b) at (1, 0).
    const mapped = mapCovariance(internal, [
      [Math.E, 1],
      [0, 3],
    ]);
    expect(errors(mapped)).toEqual(closeTo([2 * Math.E, 0], 8));
    expect(mapped.missing).toEqual([undefined, 'bound']);
  });
});
