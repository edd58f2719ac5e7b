import { chiSquaredTail } from '../../numeric/chi-squared.js';

export interface ChiSquaredTest {
  readonly statistic: number;
  readonly df: number;
  readonly p: number;
}

export function chiSquaredTest(statistic: number, df: number): ChiSquaredTest {
  return { statistic, df, p: df > 0 ? chiSquaredTail(statistic, df) : Number.NaN };
}
