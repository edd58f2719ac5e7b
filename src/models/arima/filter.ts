import { checkInterrupt } from '../../interrupt.js';
import { solve } from '../../numeric/decompositions.js';
import { identity } from '../../numeric/matrix.js';
import { isStable } from '../../numeric/stability.js';
import type { ArmaPolynomials } from './model.js';

/** The covariance has settled once no entry moves by this share of the prediction variance. */
const SETTLED = 1e-15;

/**
 * The Kalman filter of an ARMA disturbance with unit innovation variance, in Harvey's (1989) form:
 * u[t] = a[0], and a[i] becomes phi[i] a[0] + a[i+1] + theta[i] e[t+1].
 */
export class ArmaFilter {
  private readonly size: number;
  private readonly phi: Float64Array;
  private readonly theta: Float64Array;
  /** The state and the upper triangle of its covariance end in a zero row, so that `i + 1` is always in range. */
  private readonly state: Float64Array;
  private readonly covariance: Float64Array;
  private readonly firstRow: Float64Array;
  private settled: boolean;

  private constructor(
    { ar, ma }: ArmaPolynomials,
    private readonly conditional: boolean,
  ) {
    this.size = Math.max(ar.length - 1, ma.length);
    this.phi = Float64Array.from({ length: this.size }, (_, at) => -(ar[at + 1] ?? 0));
    this.theta = Float64Array.from({ length: this.size }, (_, at) => ma[at] ?? 0);
    this.state = new Float64Array(this.size + 1);
    this.covariance = new Float64Array((this.size + 1) ** 2);
    this.firstRow = new Float64Array(this.size + 1);
    // With a known presample the state's only uncertainty is the next innovation, now and ever after.
    this.settled = conditional;
    for (let i = 0; conditional && i < this.size; i++) {
      for (let j = i; j < this.size; j++) this.covariance[i * (this.size + 1) + j] = this.theta[i] * this.theta[j];
    }
  }

  /** Undefined if an unconditional start is asked of a process that is not stationary. */
  static start(polynomials: ArmaPolynomials, conditional: boolean): ArmaFilter | undefined {
    if (!conditional && !isStable(polynomials.ar)) return undefined;
    const filter = new ArmaFilter(polynomials, conditional);
    return conditional || filter.setStationaryCovariance(polynomials.ar.length - 1) ? filter : undefined;
  }

  /** The expected disturbance of the coming period. */
  get prediction(): number {
    return this.state[0];
  }

  /** The variance of that prediction's error, over sigma^2. */
  get variance(): number {
    return this.covariance[0];
  }

  /** Moves on one period, given its disturbance, or NaN if that was not observed. */
  advance(disturbance: number): void {
    const { size, phi, state, covariance } = this;
    const observed = !Number.isNaN(disturbance);
    const current = observed ? disturbance : state[0];
    const surprise = (current - state[0]) / covariance[0];
    for (let i = 0; i < size; i++) state[i] = phi[i] * current + state[i + 1] + covariance[i + 1] * surprise;
    if (!(observed && this.settled)) this.advanceCovariance(observed);
  }

  /** A conditional filter starts afresh after a gap. An exact one carries on through it. */
  restartedAfterGap(polynomials: ArmaPolynomials): ArmaFilter {
    return this.conditional ? new ArmaFilter(polynomials, true) : this;
  }

  private advanceCovariance(observed: boolean): void {
    const { size, phi, theta, covariance, firstRow } = this;
    if (size > 30) checkInterrupt();
    const stride = size + 1;
    for (let i = 0; i < size; i++) firstRow[i] = covariance[i];
    let largestChange = 0;
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++) {
        const throughFirst = observed
          ? -(firstRow[i + 1] * firstRow[j + 1]) / firstRow[0]
          : phi[i] * (phi[j] * firstRow[0] + firstRow[j + 1]) + phi[j] * firstRow[i + 1];
        const next = covariance[(i + 1) * stride + j + 1] + throughFirst + theta[i] * theta[j];
        largestChange = Math.max(largestChange, Math.abs(next - covariance[i * stride + j]));
        covariance[i * stride + j] = next;
      }
    }
    this.settled = observed && largestChange <= SETTLED * covariance[0];
  }

  /** Solves P = T P T' + theta theta': its first row from the autocovariances, and the rest from the last row up. */
  private setStationaryCovariance(order: number): boolean {
    const { size, phi, theta, covariance } = this;
    const psi = Float64Array.from(theta);
    for (let k = 1; k < size; k++) for (let j = 0; j < k; j++) psi[k] += phi[j] * psi[k - 1 - j];
    const fromInnovations = (lag: number): number => {
      let total = 0;
      for (let k = lag; k < size; k++) total += theta[k] * psi[k - lag];
      return total;
    };
    const equations = identity(order + 1);
    equations.forEach((equation, lag) => {
      for (let j = 0; j < order; j++) equation[Math.abs(lag - j - 1)] -= phi[j];
    });
    const autocovariances = solve(
      equations,
      equations.map((_, lag) => [fromInnovations(lag)]),
    );
    if (!autocovariances) return false;
    for (let j = 0; j < size; j++) {
      covariance[j] = fromInnovations(j);
      for (let k = j; k < order; k++) covariance[j] += phi[k] * autocovariances[k - j + 1][0];
    }
    const stride = size + 1;
    for (let i = size - 1; i > 0; i--) {
      for (let j = i; j < size; j++) {
        const throughFirst = phi[i] * (phi[j] * covariance[0] + covariance[j + 1]) + phi[j] * covariance[i + 1];
        covariance[i * stride + j] = covariance[(i + 1) * stride + j + 1] + throughFirst + theta[i] * theta[j];
      }
    }
    return covariance[0] > 0;
  }
}
