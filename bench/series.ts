/** Simulated series, from loops that share nothing with the models under test. */
import { Random } from '../src/numeric/random.js';

interface Process {
  /** The next variance, from the last shock and variance. */
  next(shock: number, variance: number): number;
  degrees?: number;
  ar?: number;
  inMean?: number;
}

export const MEAN = 0.05;

export function simulate(length: number, { next, degrees, ar = 0, inMean = 0 }: Process): Float64Array {
  const random = new Random(1);
  let [variance, shock, disturbance] = [1, 0, 0];
  return new Float64Array(length).map(() => {
    variance = next(shock, variance);
    shock = Math.sqrt(variance) * (degrees ? random.student(degrees) * Math.sqrt(1 - 2 / degrees) : random.normal());
    disturbance = ar * disturbance + shock;
    return MEAN + inMean * variance + disturbance;
  });
}

export const GARCH: Process = { next: (e, h) => 0.05 + 0.1 * e * e + 0.85 * h };

export const LAMBDAS = [0.03, 0.92];

/** DCC with GARCH(1,1) margins and a long-run correlation of 0.4. */
export function simulateDcc(count: number, length: number): Record<string, Float64Array> {
  const random = new Random(1);
  const each = [...Array(count).keys()];
  const target = each.map((i) => each.map((j) => (i === j ? 1 : 0.4)));
  const series = each.map(() => new Float64Array(length));
  const variances = each.map(() => 1);
  let Q: number[][] = target;
  for (let t = 0; t < length; t++) {
    const factor = each.map(() => each.map(() => 0));
    for (const i of each) {
      for (let j = 0; j <= i; j++) {
        const rest = Q[i][j] - factor[j].reduce((sum, value, k) => (k < j ? sum + value * factor[i][k] : sum), 0);
        factor[i][j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
      }
    }
    const draws = each.map(() => random.normal());
    const z = each.map((i) => factor[i].reduce((sum, value, k) => sum + value * draws[k], 0) / Math.sqrt(Q[i][i]));
    for (const i of each) {
      const shock = z[i] * Math.sqrt(variances[i]);
      series[i][t] = MEAN + shock;
      variances[i] = GARCH.next(shock, variances[i]);
    }
    const [news, memory] = LAMBDAS;
    Q = Q.map((row, i) =>
      row.map((value, j) => (1 - news - memory) * target[i][j] + news * z[i] * z[j] + memory * value),
    );
  }
  return Object.fromEntries(series.map((values, at) => [`y${at + 1}`, values]));
}
