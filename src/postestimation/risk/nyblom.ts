/** Nyblom's (1989) test that coefficients are constant, against the alternative that they follow a random walk. */
import { checkInterrupt } from '../../interrupt.js';
import { dot, tabulate } from '../../numeric/matrix.js';
import { mean } from '../../numeric/summary.js';
import { invertSymmetric } from '../../numeric/symmetric.js';

export interface NyblomTest {
  readonly statistic: number;
  /** The number of coefficients tested. */
  readonly df: number;
  readonly p: number;
}

/**
 * L = trace(inv(G'G) S'S) / n, for the scores G and their running sums S. At a free maximum the scores add up to
 * zero. Under a constraint or on a kink they do not, so they are centred, which keeps the same limiting distribution.
 */
export function nyblom(scores: readonly Float64Array[]): { joint: NyblomTest; individual: NyblomTest[] } {
  const centred = scores.map((column) => {
    const centre = mean(column);
    return column.map((score) => score - centre);
  });
  const running = centred.map((column) => {
    let total = 0;
    return column.map((score) => {
      total += score;
      return total;
    });
  });
  const [outer, drift] = [centred, running].map((columns) =>
    tabulate(columns.length, columns.length, (row, column) => {
      checkInterrupt();
      return dot(columns[row], columns[column]);
    }),
  );
  const test = (total: number, df: number): NyblomTest => {
    const statistic = total / scores[0].length;
    return { statistic, df, p: nyblomTail(statistic, df) };
  };
  const { inverse, rank } = invertSymmetric(outer);
  const trace = inverse.reduce((total, row, at) => total + dot(row, drift[at]), 0);
  return { joint: test(trace, rank), individual: outer.map((row, at) => test(drift[at][at] / row[at], 1)) };
}

/**
 * The upper tail of the integral of `df` squared Brownian bridges, to about 1e-10. Its characteristic function is
 * (w / sin w)^(df/2) with w = sqrt(2it), and is inverted by the midpoint rule (Davies 1973).
 */
export function nyblomTail(statistic: number, df: number): number {
  // The mean is df / 6, and the tail falls like exp(-4.93 x), so no probability lies past this.
  const reach = 8 + df / 2;
  if (!(statistic < reach)) return statistic >= reach ? 0 : Number.NaN;
  const step = Math.PI / reach;
  let total = 0;
  for (let index = 0.5, size = 1; size > 1e-12; index++) {
    const t = index * step;
    // With w = a (1 + i), sin w = (i / 2) exp(a - ia) (1 - exp(-2a + 2ia)). This form keeps the phase continuous.
    const a = Math.sqrt(t);
    const [real, imaginary] = [1 - Math.exp(-2 * a) * Math.cos(2 * a), -Math.exp(-2 * a) * Math.sin(2 * a)];
    const logModulus = a + Math.log(Math.hypot(real, imaginary) / (2 * Math.SQRT2 * a));
    const phase = Math.PI / 4 - a + Math.atan2(imaginary, real);
    size = Math.exp((-df / 2) * logModulus);
    total += (size * Math.sin((-df / 2) * phase - t * statistic)) / index;
  }
  return Math.min(1, Math.max(0, 0.5 + total / Math.PI));
}
