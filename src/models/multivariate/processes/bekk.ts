import { lowerCells, packedIndex, packedSize } from '../packed.js';
import { type Cell, laggedProcess, type Operator } from './lagged.js';
import type { Process } from './process.js';

/**
 * Engle and Kroner's BEKK model, with C lower triangular, and A and B full or diagonal:
 *
 *     H[t] = C C' + sum A[i]' e e'[t-i] A[i] + sum B[j]' H[t-j] B[j]
 *
 * Cell i_j of A carries the shock of series i into the variance of series j.
 */
export function bekk(series: number, arch: readonly number[], garch: readonly number[], diagonal: boolean): Process {
  const identity = new Float64Array(packedSize(series));
  for (let i = 0; i < series; i++) identity[packedIndex(i, i)] = 1;
  return laggedProcess({
    series,
    intercept: { equation: 'C', operator: triangularRoot(series), source: identity, scale: (row) => row },
    operator: diagonal ? diagonalCongruence(series) : congruence(series),
    scale: (row, column) => column / row,
    arch,
    garch,
  });
}

/** A' X A, with the coefficients of A column by column. */
function congruence(series: number): Operator {
  const cells = Array.from({ length: series * series }, (_, k): Cell => [k % series, Math.floor(k / series)]);
  const places = Int32Array.from(cells, ([row, column]) => packedIndex(row, column));
  const product = new Float64Array(cells.length);
  /** X A, column by column. */
  const multiply = (coefficients: Float64Array, source: Float64Array) => {
    for (let column = 0; column < cells.length; column += series) {
      for (let row = 0; row < series; row++) {
        let sum = 0;
        for (let k = 0; k < series; k++) sum += source[places[row * series + k]] * coefficients[column + k];
        product[column + row] = sum;
      }
    }
  };
  const mixed = new Float64Array(cells.length);
  return {
    cells,
    apply(coefficients, source, target) {
      multiply(coefficients, source);
      for (let i = 0, cell = 0; i < series; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let k = 0; k < series; k++) sum += coefficients[i * series + k] * product[j * series + k];
          target[cell++] += sum;
        }
      }
    },
    // With G the packed adjoint unpacked and its diagonal doubled, A's adjoint is X A G and X's comes from A G A'.
    pullBack(coefficients, source, adjoint, byCoefficients, bySource) {
      multiply(coefficients, source);
      for (let column = 0; column < series; column++) {
        for (let row = 0; row < series; row++) {
          let byCoefficient = 0;
          let sum = 0;
          for (let k = 0; k < series; k++) {
            const weight = (k === column ? 2 : 1) * adjoint[places[column * series + k]];
            byCoefficient += product[k * series + row] * weight;
            sum += coefficients[k * series + row] * weight;
          }
          byCoefficients[column * series + row] += byCoefficient;
          mixed[column * series + row] = sum;
        }
      }
      for (let i = 0, cell = 0; i < series; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let k = 0; k < cells.length; k += series) sum += mixed[k + i] * coefficients[k + j];
          bySource[cell++] = i === j ? sum / 2 : sum;
        }
      }
    },
  };
}

/** A X A for a diagonal A. */
function diagonalCongruence(series: number): Operator {
  return {
    cells: Array.from({ length: series }, (_, i): Cell => [i, i]),
    apply(coefficients, source, target) {
      for (let i = 0, cell = 0; i < series; i++) {
        for (let j = 0; j <= i; j++, cell++) target[cell] += coefficients[i] * coefficients[j] * source[cell];
      }
    },
    pullBack(coefficients, source, adjoint, byCoefficients, bySource) {
      for (let i = 0, cell = 0; i < series; i++) {
        for (let j = 0; j <= i; j++, cell++) {
          byCoefficients[i] += adjoint[cell] * source[cell] * coefficients[j];
          byCoefficients[j] += adjoint[cell] * source[cell] * coefficients[i];
          bySource[cell] = adjoint[cell] * coefficients[i] * coefficients[j];
        }
      }
    },
  };
}

/** C X C' for a lower triangular C: the congruence by C', whose other cells stay zero. */
function triangularRoot(series: number): Operator {
  const cells = lowerCells(series, true);
  const full = congruence(series);
  const places = cells.map(([row, column]) => row * series + column);
  const spread = (coefficients: Float64Array) => {
    const square = new Float64Array(series * series);
    for (const [k, place] of places.entries()) square[place] = coefficients[k];
    return square;
  };
  return {
    cells,
    apply: (coefficients, source, target) => full.apply(spread(coefficients), source, target),
    pullBack(coefficients, source, adjoint, byCoefficients, bySource) {
      const bySquare = new Float64Array(series * series);
      full.pullBack(spread(coefficients), source, adjoint, bySquare, bySource);
      for (const [k, place] of places.entries()) byCoefficients[k] += bySquare[place];
    },
  };
}
