import { chiSquaredTail } from '../numeric/chi-squared.js';
import { normalQuantile, normalTail } from '../numeric/normal.js';
import type { Estimates, Results } from './estimates.js';

/** The distribution of a coefficient over its standard error: normal, or t where the estimator gives `e(df_r)`. */
export interface Reference {
  readonly symbol: 'z' | 't';
  readonly df: number | undefined;
  twoSided(statistic: number): number;
  /** The half-width, in standard errors, of an interval at this level in percent. */
  critical(level: number): number;
}

export interface Inference {
  readonly b: number;
  readonly se: number;
  readonly statistic: number;
  readonly p: number;
  readonly lower: number;
  readonly upper: number;
}

/** A number in `e()`, or undefined if it is absent or is not one. */
export function storedNumber({ results }: Pick<Estimates, 'results'>, name: string): number | undefined {
  const value = results[name];
  return typeof value === 'number' && !Number.isNaN(value) ? value : undefined;
}

export function storedText({ results }: Pick<Estimates, 'results'>, name: string): string | undefined {
  const value = results[name];
  return typeof value === 'string' ? value : undefined;
}

const normalCriticals = new Map<number, number>();

/** Every row of every table asks for this, nearly always at one level. */
function normalCritical(level: number): number {
  const critical = normalCriticals.get(level) ?? normalQuantile(0.5 + level / 200);
  normalCriticals.set(level, critical);
  return critical;
}

/** The t distribution is loaded only when needed, since it would slow the start of every GARCH fit. */
export async function referenceFor(df: number | undefined): Promise<Reference> {
  if (df === undefined) {
    return {
      symbol: 'z',
      df,
      twoSided: (z) => 2 * normalTail(Math.abs(z)),
      critical: normalCritical,
    };
  }
  const { studentQuantile, studentTail } = await import('../numeric/student.js');
  return {
    symbol: 't',
    df,
    twoSided: (t) => 2 * studentTail(Math.abs(t), df),
    critical: (level) => studentQuantile(0.5 + level / 200, df),
  };
}

/** All but `b` are NaN unless the variance is positive. */
export function infer(b: number, variance: number, reference: Reference, level: number): Inference {
  const se = variance > 0 ? Math.sqrt(variance) : Number.NaN;
  const reach = reference.critical(level) * se;
  return { b, se, statistic: b / se, p: se > 0 ? reference.twoSided(b / se) : se, lower: b - reach, upper: b + reach };
}

/** A Wald statistic as `r()` reports it: chi-squared, or F where there are residual degrees of freedom. */
export async function jointResults(chi2: number, df: number, residualDf: number | undefined): Promise<Results> {
  const tested = !Number.isNaN(chi2);
  if (residualDf === undefined) return { chi2, df, p: tested ? chiSquaredTail(chi2, df) : chi2 };
  const { fisherTail } = await import('../numeric/fisher.js');
  return { F: chi2 / df, df, df_r: residualDf, p: tested ? fisherTail(chi2 / df, df, residualDf) : chi2 };
}
