import type { Objective } from '../../src/estimation/types.js';
import { Random } from '../../src/numeric/random.js';

/** Calls `emit` with each observation's log likelihood and score. */
type Walk = (b: Float64Array, emit: (value: number, score: number[]) => void) => void;

export function fromScores(walk: Walk): Objective {
  const pass = (b: Float64Array, gradient?: Float64Array, outer?: Float64Array) => {
    let total = 0;
    gradient?.fill(0);
    outer?.fill(0);
    walk(b, (value, score) => {
      total += value;
      for (let i = 0; gradient && i < b.length; i++) {
        gradient[i] += score[i];
        for (let j = 0; outer && j <= i; j++) outer[i * b.length + j] += score[i] * score[j];
      }
    });
    return total;
  };
  return { value: pass, gradient: pass, outerProduct: pass };
}

/** A function with a gradient and nothing else. */
export function fromFunction(f: (b: Float64Array) => [number, number[]]): Objective {
  return {
    value: (b) => f(b)[0],
    gradient(b, out) {
      const [value, gradient] = f(b);
      out.set(gradient);
      return value;
    },
  };
}

/** Normal GARCH(1,1) in (mean, constant, arch, garch), primed by the mean squared residual. */
export function garch(y: number[]): Objective {
  return fromScores(([mu, omega, alpha, beta], emit) => {
    let square = y.reduce((total, value) => total + (value - mu) ** 2, 0) / y.length;
    let squareSlope = y.reduce((total, value) => total - 2 * (value - mu), 0) / y.length;
    let h = square;
    let dh = [squareSlope, 0, 0, 0];
    for (const value of y) {
      dh = [alpha * squareSlope + beta * dh[0], 1 + beta * dh[1], square + beta * dh[2], h + beta * dh[3]];
      h = omega + alpha * square + beta * h;
      const e = value - mu;
      square = e * e;
      squareSlope = -2 * e;
      const weight = (square / h - 1) / (2 * h);
      const score = [weight * dh[0] + e / h, weight * dh[1], weight * dh[2], weight * dh[3]];
      emit(-0.5 * (Math.log(2 * Math.PI * h) + square / h), score);
    }
  });
}

/** Normal EGARCH(1,1) in (mean, constant, sign, size, egarch), from ln h = 0. It has a kink at each observation. */
export function egarch(y: number[]): Objective {
  return fromScores(([mu, omega, sign, size, beta], emit) => {
    let logH = 0;
    let slopes = [0, 0, 0, 0, 0];
    for (const value of y) {
      const precision = Math.exp(-logH / 2);
      const z = (value - mu) * precision;
      const dz = slopes.map((slope, i) => (-z * slope) / 2 - (i === 0 ? precision : 0));
      emit(
        -0.5 * (logH + z * z),
        slopes.map((slope, i) => -slope / 2 - z * dz[i]),
      );
      const direct = [0, 1, z, Math.abs(z) - 0.8, logH];
      slopes = slopes.map((slope, i) => direct[i] + beta * slope + (sign + size * Math.sign(z)) * dz[i]);
      logH = omega + sign * z + size * (Math.abs(z) - 0.8) + beta * logH;
    }
  });
}

/** GARCH(1,1) returns with unit long-run variance, and t errors if `df` is given. */
export function simulateGarch(seed: number, length: number, alpha = 0.1, beta = 0.85, df?: number): number[] {
  const random = new Random(seed);
  let h = 1;
  return Array.from({ length }, () => {
    const e = Math.sqrt(h) * (df ? random.student(df) * Math.sqrt((df - 2) / df) : random.normal());
    h = 1 - alpha - beta + alpha * e * e + beta * h;
    return 0.05 + e;
  });
}
