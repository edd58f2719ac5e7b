import { checkInterrupt } from '../../interrupt.js';
import { type Matrix, zeros } from '../../numeric/matrix.js';

/** X'X for the columns of X. Two rows by two columns of it are summed in each sweep, which halves the reading. */
export function crossProducts(columns: readonly Float64Array[]): Matrix {
  const matrix = zeros(columns.length);
  const last = columns.length - 1;
  const sums = new Float64Array(4);
  for (let i = 0; i <= last; i += 2) {
    checkInterrupt();
    const rows = [i, Math.min(i + 1, last)];
    for (let j = 0; j <= i; j += 2) {
      const others = [j, Math.min(j + 1, last)];
      sweep(columns[rows[0]], columns[rows[1]], columns[others[0]], columns[others[1]], sums);
      for (let cell = 0; cell < 4; cell++) {
        matrix[rows[cell >> 1]][others[cell & 1]] = sums[cell];
        matrix[others[cell & 1]][rows[cell >> 1]] = sums[cell];
      }
    }
  }
  return matrix;
}

function sweep(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array, sums: Float64Array): void {
  let ac = 0;
  let ad = 0;
  let bc = 0;
  let bd = 0;
  for (let t = 0; t < a.length; t++) {
    ac += a[t] * c[t];
    ad += a[t] * d[t];
    bc += b[t] * c[t];
    bd += b[t] * d[t];
  }
  sums[0] = ac;
  sums[1] = ad;
  sums[2] = bc;
  sums[3] = bd;
}
