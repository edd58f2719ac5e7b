import { checkInterrupt } from '../../interrupt.js';
import { digamma, logGamma } from '../../numeric/gamma-function.js';
import { factorise, invertFactored, packedSize } from './packed.js';
import type { Adjoints, Pass, Process } from './processes/process.js';

export interface DensityOutputs {
  /** Each observation's log density is added to this. */
  readonly contributions?: Float64Array;
  /** Its `shocks` and `matrices` are overwritten. */
  readonly adjoints?: Adjoints;
}

export interface Density {
  /** NaN if some matrix is not positive definite. */
  readonly value: number;
  readonly byDegrees: number;
}

const INFEASIBLE: Density = { value: Number.NaN, byDegrees: Number.NaN };

/**
 * The summed log density of the shocks given their matrices: Gaussian if `degrees` is infinite, otherwise the
 * multivariate t whose covariance is the matrix.
 *
 * A correlation process's Q is never scaled. With D the square root of its diagonal and R = inv(D) Q inv(D),
 * z' inv(R) z is u' inv(Q) u for u = D z, and `factorise` returns the determinant of R.
 */
export function logDensity(process: Process, pass: Pass, degrees: number, outputs: DensityOutputs = {}): Density {
  if (!(degrees > 2)) return INFEASIBLE;
  const { series, shocks, matrices } = pass;
  const { contributions, adjoints } = outputs;
  const rows = pass.age.length;
  const size = packedSize(series);
  const stride = process.constant ? 0 : size;
  const scaled = process.yields === 'correlation';
  const gaussian = degrees === Number.POSITIVE_INFINITY;
  const constant = gaussian
    ? -0.5 * series * Math.log(2 * Math.PI)
    : logGamma((degrees + series) / 2) - logGamma(degrees / 2) - 0.5 * series * Math.log((degrees - 2) * Math.PI);
  const factor = new Float64Array(size);
  const inverse = new Float64Array(size);
  const work = new Float64Array(series * series);
  const vector = new Float64Array(series);
  const solved = new Float64Array(series);
  const roots = new Float64Array(series).fill(1);
  if (adjoints && process.constant) adjoints.matrices.fill(0);
  let logDeterminant = 0;
  let value = 0;
  let byDegrees = 0;
  for (let t = 0; t < rows; t++) {
    if ((t & 1023) === 0) checkInterrupt();
    const at = t * stride;
    if (t === 0 || stride > 0) {
      const determinant = factorise(matrices, at, series, factor);
      if (!(determinant > 0)) return INFEASIBLE;
      logDeterminant = Math.log(determinant);
      for (let i = 0, diagonal = at; i < series; diagonal += ++i + 1) {
        if (scaled) roots[i] = Math.sqrt(matrices[diagonal]);
        else logDeterminant += Math.log(matrices[diagonal]);
      }
      if (adjoints) invertFactored(factor, series, work, inverse);
    }
    let distance = 0;
    for (let i = 0, row = 0; i < series; row += ++i) {
      let sum = shocks[t * series + i] * roots[i];
      vector[i] = sum;
      for (let j = 0; j < i; j++) sum -= factor[row + j] * solved[j];
      sum *= factor[row + i];
      solved[i] = sum;
      distance += sum * sum;
    }
    const penalty = gaussian ? distance : Math.log1p(distance / (degrees - 2));
    const density = constant - 0.5 * (logDeterminant + (gaussian ? penalty : (degrees + series) * penalty));
    value += density;
    if (contributions) contributions[t] += density;
    if (!adjoints) continue;

    const weight = gaussian ? 1 : (degrees + series) / (degrees - 2 + distance);
    if (!gaussian) byDegrees += 0.5 * ((weight * distance) / (degrees - 2) - penalty);
    for (let i = series - 1, row = size - series; i >= 0; row -= i--) {
      const each = solved[i] * factor[row + i];
      solved[i] = each;
      for (let j = 0; j < i; j++) solved[j] -= factor[row + j] * each;
    }
    const byMatrices = adjoints.matrices;
    for (let i = 0, cell = 0; i < series; i++, cell++) {
      const pull = weight * solved[i];
      if (stride > 0) for (let j = 0; j < i; j++, cell++) byMatrices[at + cell] = pull * solved[j] - inverse[cell];
      else for (let j = 0; j < i; j++, cell++) byMatrices[cell] += pull * solved[j] - inverse[cell];
      const throughScale = scaled ? (1 - pull * vector[i]) / matrices[at + cell] : 0;
      byMatrices[at + cell] = 0.5 * (pull * solved[i] - inverse[cell] + throughScale);
      adjoints.shocks[t * series + i] = -pull * roots[i];
    }
  }
  if (!gaussian) {
    byDegrees += 0.5 * rows * (digamma((degrees + series) / 2) - digamma(degrees / 2) - series / (degrees - 2));
  }
  return { value, byDegrees };
}
