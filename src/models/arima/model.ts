import type { Vector } from '../../numeric/matrix.js';
import { convolve, lagPolynomial } from './polynomials.js';

/** One multiplicative factor of the ARMA disturbance. Its lags count in units of `period`. */
export interface ArmaFactor {
  readonly period: number;
  readonly ar: readonly number[];
  readonly ma: readonly number[];
}

/**
 * y[t] = x[t]'b + u[t], where phi(L) u[t] = theta(L) e[t] and e is normal with standard deviation sigma. The
 * parameters are b with the constant last, then each factor's AR and MA coefficients, then sigma.
 */
export interface ArimaSpec {
  readonly regressors: number;
  readonly constant: boolean;
  readonly factors: readonly ArmaFactor[];
  /** Takes presample disturbances as zero, instead of drawing them from the stationary distribution. */
  readonly conditional: boolean;
}

/** One value a period, already differenced, with NaN where a period has none. */
export interface ArimaData {
  readonly y: Float64Array;
  readonly regressors: readonly Float64Array[];
}

export interface ArmaPolynomials {
  /** 1 - ar[1] L - ... */
  readonly ar: readonly number[];
  /** 1 + ma[1] L + ... */
  readonly ma: readonly number[];
}

export function meanSize({ regressors, constant }: ArimaSpec): number {
  return regressors + Number(constant);
}

/** Each factor with the positions of its first AR and first MA coefficient. */
export function placedFactors(spec: ArimaSpec): (ArmaFactor & { arAt: number; maAt: number })[] {
  let next = meanSize(spec);
  return spec.factors.map((factor) => {
    const arAt = next;
    next += factor.ar.length + factor.ma.length;
    return { ...factor, arAt, maAt: arAt + factor.ar.length };
  });
}

/** The factors multiplied out. */
export function armaPolynomials(spec: ArimaSpec, parameters: Vector): ArmaPolynomials {
  let ar = [1];
  let ma = [1];
  for (const factor of placedFactors(spec)) {
    const part = (lags: readonly number[], first: number, sign: number): number[] =>
      lagPolynomial(
        lags.map((lag) => lag * factor.period),
        lags.map((_, at) => sign * parameters[first + at]),
      );
    ar = convolve(ar, part(factor.ar, factor.arAt, -1));
    ma = convolve(ma, part(factor.ma, factor.maAt, 1));
  }
  return { ar, ma };
}

/** x[t]'b */
export function structuralMean(spec: ArimaSpec, data: ArimaData, parameters: Vector, period: number): number {
  let mean = spec.constant ? parameters[spec.regressors] : 0;
  for (let at = 0; at < spec.regressors; at++) mean += parameters[at] * data.regressors[at][period];
  return mean;
}
