import { eigenvalues } from '../../numeric/decompositions.js';
import { tabulate, type Vector } from '../../numeric/matrix.js';

// A lag polynomial is its coefficients from lag 0 up.

export function convolve(left: Vector, right: Vector): number[] {
  const product = new Array<number>(left.length + right.length - 1).fill(0);
  for (let i = 0; i < left.length; i++) {
    if (left[i] !== 0) for (let j = 0; j < right.length; j++) product[i + j] += left[i] * right[j];
  }
  return product;
}

/** 1 + sum values[i] L^lags[i] */
export function lagPolynomial(lags: readonly number[], values: Vector): number[] {
  const polynomial = new Array<number>(Math.max(0, ...lags) + 1).fill(0);
  polynomial[0] = 1;
  lags.forEach((lag, at) => {
    polynomial[lag] = values[at];
  });
  return polynomial;
}

/** The modulus of an estimated root on the unit circle comes this close to 1. */
export const ON_CIRCLE = 1e-5;

export interface InverseRoot {
  readonly real: number;
  readonly imaginary: number;
  readonly modulus: number;
}

/** The eigenvalues of the companion matrix, largest first. */
export function inverseRoots(polynomial: readonly number[]): InverseRoot[] {
  const order = polynomial.length - 1;
  if (order === 0) return [];
  const { real, imaginary } = eigenvalues(
    tabulate(order, order, (row, column) => (row === 0 ? -polynomial[column + 1] : Number(row === column + 1))),
  );
  return real
    .map((value, at) => ({ real: value, imaginary: imaginary[at], modulus: Math.hypot(value, imaginary[at]) }))
    .sort((a, b) => b.modulus - a.modulus);
}

/** The invertible moving average with the same autocovariances, once its sigma is multiplied by `gain`. */
export function invertibleTwin(polynomial: readonly number[]): { polynomial: number[]; gain: number } {
  let twin = [1];
  let gain = 1;
  for (const { real, imaginary, modulus } of inverseRoots(polynomial)) {
    const excess = Math.max(1, modulus);
    gain *= excess;
    if (imaginary === 0) twin = convolve(twin, [1, -real / excess ** 2]);
    else if (imaginary > 0) twin = convolve(twin, [1, (-2 * real) / excess ** 2, (modulus / excess ** 2) ** 2]);
  }
  return { polynomial: twin, gain };
}
