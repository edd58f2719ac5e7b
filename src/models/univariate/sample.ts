/** Checks the data against the model, and settles which rows count and how much. */
import { fail, RC } from '../../errors.js';
import { leastSquares } from '../../numeric/least-squares.js';
import { type Layout, longestLag } from './layout.js';
import { supplyingRows } from './recursion.js';
import type { ArchData } from './spec.js';

export interface Sample {
  data: ArchData;
  /** The first row, each row after a gap, and one past the last row. */
  segments: number[];
  /** Leading rows that the recursion runs over but the likelihood leaves out. */
  conditioning: number;
  observations: number;
  /** Absent if every row counts once. */
  weights?: Float64Array;
  totalWeight: number;
  /** Least-squares slopes and intercept, and their mean squared residual. */
  regression: number[];
  variance: number;
}

export function checkColumns({ spec }: Layout, data: ArchData): void {
  const groups = [
    ['x', spec.regressors, data.x],
    ['het', spec.het, data.het],
    ['vreg', spec.vreg, data.vreg],
  ] as const;
  for (const [group, names = [], columns = []] of groups) {
    if (names.length !== columns.length) {
      fail(
        RC.conformability,
        `the model names ${names.length} columns of ${group}, and the data have ${columns.length}`,
      );
    }
  }
  for (const column of [...(data.x ?? []), ...(data.het ?? []), ...(data.vreg ?? []), data.weights, data.restart]) {
    if (column && column.length !== data.y.length) {
      fail(RC.conformability, `a column has ${column.length} rows, and the dependent variable has ${data.y.length}`);
    }
  }
}

function segmentsOf(restart: Uint8Array | undefined, rows: number): number[] {
  const segments = [0];
  for (let row = 1; restart && row < rows; row++) if (restart[row]) segments.push(row);
  segments.push(rows);
  return segments;
}

function checkComplete(name: string, column: Float64Array): void {
  for (let row = 0; row < column.length; row++) {
    if (!Number.isFinite(column[row])) fail(RC.missingValues, `${name} is missing or infinite in row ${row + 1}`);
  }
}

function checkIndependent(role: string, names: readonly string[], omitted: readonly boolean[]): void {
  const index = omitted.indexOf(true);
  if (index >= 0) fail(RC.badData, `the ${role} ${names[index]} is collinear with the others or with the constant`);
}

function conditioningRows(layout: Layout): number {
  const { arma0, condobs = 0 } = layout.spec;
  const [p, q] = [longestLag(layout.ar), longestLag(layout.ma)];
  return Math.max(condobs, supplyingRows(layout), typeof arma0 === 'string' ? { p, q, pq: p + q }[arma0] : 0);
}

function weightsOf({ y, weights }: ArchData, conditioning: number): Float64Array | undefined {
  if (weights) checkComplete('the weight', weights);
  if (weights?.some((weight) => weight < 0)) fail(RC.negativeWeights, 'negative weights encountered');
  if (conditioning === 0) return weights;
  return (weights?.slice() ?? new Float64Array(y.length).fill(1)).fill(0, 0, conditioning);
}

export function sampleOf(layout: Layout, data: ArchData): Sample {
  const { depvar = 'y', regressors = [], het = [], vreg = [], e2init } = layout.spec;
  checkColumns(layout, data);
  const { y, x = [] } = data;
  const varianceColumns = [...(data.het ?? []), ...(data.vreg ?? [])];
  const names = [depvar, ...regressors, ...het, ...vreg];
  for (const [index, column] of [y, ...x, ...varianceColumns].entries()) checkComplete(names[index], column);

  const conditioning = conditioningRows(layout);
  const weights = weightsOf(data, conditioning);
  const totalWeight = weights ? weights.reduce((total, weight) => total + weight, 0) : y.length;
  if (!(totalWeight > 0)) {
    fail(
      RC.noObservations,
      conditioning > 0 ? `no observations are left after the first ${conditioning}` : 'no observations',
    );
  }
  const segments = segmentsOf(data.restart, y.length);
  if (segments.length > 2 && supplyingRows(layout) > 0)
    fail(RC.badData, `e2init(${e2init}) needs a sample without gaps`);

  const observations = y.length - conditioning;
  const fitted = leastSquares(y, x, { constant: layout.intercept !== undefined, weights });
  // With too few rows everything is collinear, and the fit has a better message for that.
  if (observations > layout.names.length) {
    checkIndependent('regressor', regressors, fitted.omitted);
    for (const [role, names, columns] of [
      ['het() variable', het, data.het],
      ['vreg() variable', vreg, data.vreg],
    ] as const) {
      if (columns?.length) checkIndependent(role, names, leastSquares(y, columns, { constant: true, weights }).omitted);
    }
  }
  const variance = fitted.residualSumOfSquares / totalWeight;
  return {
    data,
    segments,
    conditioning,
    observations,
    weights,
    totalWeight,
    regression: fitted.coefficients,
    variance,
  };
}
