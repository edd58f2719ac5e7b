/**
 * Symmetric matrices held as their lower triangle, row by row: (0,0), (1,0), (1,1), (2,0), ...
 * These run once an observation, so they work in place and allocate nothing. The cubic loops take two
 * columns at a time, so that the processor has two independent sums to work on.
 */

export function packedSize(series: number): number {
  return (series * (series + 1)) / 2;
}

export function packedIndex(row: number, column: number): number {
  return row >= column ? packedSize(row) + column : packedSize(column) + row;
}

/** The cells of the lower triangle column by column, which is the order that coefficients are reported in. */
export function lowerCells(series: number, withDiagonal: boolean): [row: number, column: number][] {
  const cells: [number, number][] = [];
  for (let column = 0; column < series; column++) {
    for (let row = withDiagonal ? column : column + 1; row < series; row++) cells.push([row, column]);
  }
  return cells;
}

export function unpack(packed: ArrayLike<number>, series: number): number[][] {
  return Array.from({ length: series }, (_, row) =>
    Array.from({ length: series }, (_, column) => packed[packedIndex(row, column)]),
  );
}

/** A pivot below this share of its diagonal element is rounding error, and the matrix counts as singular. */
const SMALLEST_PIVOT = 1e-13;

/**
 * Writes the Cholesky factor of the matrix at `offset`, with the reciprocals of its diagonal on the diagonal.
 * Returns the determinant of the matrix scaled to a unit diagonal, or 0 if it is not positive definite.
 */
export function factorise(matrices: Float64Array, offset: number, series: number, factor: Float64Array): number {
  let determinant = 1;
  for (let i = 0, rowI = 0; i < series; rowI += ++i) {
    const diagonal = matrices[offset + rowI + i];
    let pivot = diagonal;
    for (let j = 0, rowJ = 0; j < i; rowJ += 2 * j + 3, j += 2) {
      const rowNext = rowJ + j + 1;
      let sum = matrices[offset + rowI + j];
      let next = matrices[offset + rowI + j + 1];
      for (let k = 0; k < j; k++) {
        const each = factor[rowI + k];
        sum -= each * factor[rowJ + k];
        next -= each * factor[rowNext + k];
      }
      sum *= factor[rowJ + j];
      factor[rowI + j] = sum;
      pivot -= sum * sum;
      if (j + 1 === i) break;
      next = (next - sum * factor[rowNext + j]) * factor[rowNext + j + 1];
      factor[rowI + j + 1] = next;
      pivot -= next * next;
    }
    if (!(diagonal > 0 && pivot > SMALLEST_PIVOT * diagonal)) return 0;
    factor[rowI + i] = 1 / Math.sqrt(pivot);
    determinant *= pivot / diagonal;
  }
  return determinant;
}

/** The inverse of the matrix whose `factorise` result is `factor`. `work` is a square of scratch space. */
export function invertFactored(factor: Float64Array, series: number, work: Float64Array, inverse: Float64Array): void {
  // Row j of `work` takes column j of the factor's inverse, so that both inner loops read memory in order.
  for (let i = 0, rowI = 0; i < series; rowI += ++i) {
    const reciprocal = factor[rowI + i];
    for (let j = 0, columnJ = 0; j < i; j += 2, columnJ += 2 * series) {
      let sum = -factor[rowI + j] * work[columnJ + j];
      let next = 0;
      for (let k = j + 1; k < i; k++) {
        const each = factor[rowI + k];
        sum -= each * work[columnJ + k];
        next -= each * work[columnJ + series + k];
      }
      work[columnJ + i] = sum * reciprocal;
      work[columnJ + series + i] = next * reciprocal;
    }
    work[i * series + i] = reciprocal;
  }
  for (let i = 0, rowI = 0, columnI = 0; i < series; rowI += ++i, columnI += series) {
    for (let j = 0, columnJ = 0; j <= i; j += 2, columnJ += 2 * series) {
      const columnNext = j < i ? columnJ + series : columnJ;
      let sum = 0;
      let next = 0;
      for (let k = i; k < series; k++) {
        const each = work[columnI + k];
        sum += each * work[columnJ + k];
        next += each * work[columnNext + k];
      }
      inverse[rowI + j] = sum;
      if (j < i) inverse[rowI + j + 1] = next;
    }
  }
}

/** Writes the matrix at `from`, scaled to a unit diagonal, at `to`. The two must not overlap. */
export function toCorrelation(source: Float64Array, from: number, series: number, target: Float64Array, to: number) {
  for (let i = 0, rowI = 0; i < series; rowI += ++i) {
    const diagonal = source[from + rowI + i];
    for (let j = 0, rowJ = 0; j < i; rowJ += ++j) {
      target[to + rowI + j] = source[from + rowI + j] / Math.sqrt(diagonal * source[from + rowJ + j]);
    }
    target[to + rowI + i] = 1;
  }
}

/** The adjoint of `toCorrelation`: from that of the correlations, writes that of the unscaled matrix. */
export function pullBackCorrelation(source: Float64Array, series: number, adjoint: Float64Array, into: Float64Array) {
  for (let i = 0, rowI = 0; i < series; rowI += ++i) {
    into[rowI + i] = 0;
    for (let j = 0, rowJ = 0; j < i; rowJ += ++j) {
      const scaled = adjoint[rowI + j] / Math.sqrt(source[rowI + i] * source[rowJ + j]);
      const half = 0.5 * scaled * source[rowI + j];
      into[rowI + j] = scaled;
      into[rowI + i] -= half / source[rowI + i];
      into[rowJ + j] -= half / source[rowJ + j];
    }
  }
}

/** The mean of v v' over the vectors laid end to end in `vectors`. */
export function meanOuterProduct(vectors: Float64Array, series: number): Float64Array {
  const mean = new Float64Array(packedSize(series));
  for (let at = 0; at < vectors.length; at += series) {
    for (let i = 0, cell = 0; i < series; i++) {
      const value = vectors[at + i];
      for (let j = 0; j <= i; j++) mean[cell++] += value * vectors[at + j];
    }
  }
  const rows = vectors.length / series;
  for (let cell = 0; cell < mean.length; cell++) mean[cell] /= rows;
  return mean;
}

/** Adds to `into` the adjoint of the vector at `at`, given `weight` times the adjoint of its outer product. */
export function pullBackOuterProduct(
  adjoint: Float64Array,
  weight: number,
  vectors: Float64Array,
  at: number,
  series: number,
  into: Float64Array,
): void {
  for (let i = 0, cell = 0; i < series; i++) {
    const value = weight * vectors[at + i];
    let sum = 0;
    for (let j = 0; j <= i; j++) {
      const each = adjoint[cell++];
      sum += each * vectors[at + j];
      into[at + j] += each * value;
    }
    into[at + i] += weight * sum;
  }
}

/** The adjoint of `meanOuterProduct`. */
export function pullBackMeanOuterProduct(
  adjoint: Float64Array,
  vectors: Float64Array,
  series: number,
  into: Float64Array,
): void {
  const weight = series / vectors.length;
  for (let at = 0; at < vectors.length; at += series) pullBackOuterProduct(adjoint, weight, vectors, at, series, into);
}
