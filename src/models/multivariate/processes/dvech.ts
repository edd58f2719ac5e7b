import { lowerCells, packedIndex, packedSize } from '../packed.js';
import { laggedProcess, type Operator } from './lagged.js';
import type { Process } from './process.js';

/**
 * Bollerslev, Engle and Wooldridge's diagonal vech model, with o the elementwise product of symmetric matrices:
 *
 *     H[t] = S + sum A[i] o e e'[t-i] + sum B[j] o H[t-j]
 */
export function dvech(series: number, arch: readonly number[], garch: readonly number[]): Process {
  const operator = elementwise(series);
  const ones = new Float64Array(packedSize(series)).fill(1);
  return laggedProcess({
    series,
    intercept: { equation: 'Sigma0', operator, source: ones, scale: (row, column) => 0.1 * row * column },
    operator,
    scale: () => 1,
    arch,
    garch,
  });
}

function elementwise(series: number): Operator {
  const cells = lowerCells(series, true);
  const places = Int32Array.from(cells, ([row, column]) => packedIndex(row, column));
  return {
    cells,
    apply(coefficients, source, target) {
      for (let k = 0; k < places.length; k++) target[places[k]] += coefficients[k] * source[places[k]];
    },
    pullBack(coefficients, source, adjoint, byCoefficients, bySource) {
      for (let k = 0; k < places.length; k++) {
        byCoefficients[k] += adjoint[places[k]] * source[places[k]];
        bySource[places[k]] = adjoint[places[k]] * coefficients[k];
      }
    },
  };
}
