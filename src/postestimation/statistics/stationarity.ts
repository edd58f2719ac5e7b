import { checkInterrupt } from '../../interrupt.js';
import { ols } from '../../models/linear/ols.js';
import { dot } from '../../numeric/matrix.js';
import { autocorrelations } from './autocorrelation.js';
import { fullerCriticalValues } from './unit-root.js';

// Each takes a series with no gaps.

/** Schwert's (1989) longest lag. */
export function schwertLags(observations: number): number {
  return Math.floor(12 * (observations / 100) ** 0.25);
}

/** What is left of a series after a constant and perhaps a trend, fitted to its differences y[t] - root y[t-1]. */
function detrended(series: Float64Array, trend: boolean, root: number): Float64Array {
  const terms = [series.map(() => 1), series.map((_, at) => at + 1)].slice(0, trend ? 2 : 1);
  const differenced = (values: Float64Array): Float64Array =>
    values.map((value, at) => value - root * (values[at - 1] ?? 0));
  const [level, slope = 0] = ols(differenced(series), terms.map(differenced), { constant: false }).coefficients;
  return series.map((value, at) => value - level - slope * (at + 1));
}

export interface GlsTest {
  readonly lags: number;
  readonly statistic: number;
  /** The t ratio of the last lagged difference. */
  readonly lastLag: number;
  readonly rmse: number;
  readonly schwarz: number;
  /** Ng and Perron's (2001) modified AIC. */
  readonly maic: number;
}

/** Elliott, Rothenberg and Stock's (1996) test at each of these lags, all on the sample that the longest leaves. */
export function dickeyFullerGls(series: Float64Array, trend: boolean, lagOrders: readonly number[]): GlsTest[] {
  const level = detrended(series, trend, 1 - (trend ? 13.5 : 7) / series.length);
  const change = level.map((value, at) => value - level[at - 1]);
  const first = Math.max(...lagOrders) + 1;
  const back = (values: Float64Array, lag: number): Float64Array => values.subarray(first - lag, values.length - lag);
  const previous = back(level, 1);
  const n = previous.length;
  return lagOrders.map((lags) => {
    checkInterrupt();
    const columns = [previous, ...Array.from({ length: lags }, (_, at) => back(change, at + 1))];
    const { coefficients, standardErrors, residualSumOfSquares } = ols(back(change, 0), columns, { constant: false });
    const variance = residualSumOfSquares / n;
    const penalty = (coefficients[0] ** 2 * dot(previous, previous)) / variance;
    return {
      lags,
      statistic: coefficients[0] / standardErrors[0],
      lastLag: coefficients[lags] / standardErrors[lags],
      rmse: Math.sqrt(variance),
      schwarz: Math.log(variance) + ((lags + 1) * Math.log(n)) / n,
      maic: Math.log(variance) + (2 * (penalty + lags)) / n,
    };
  });
}

/** Their table 1, negated: the 1%, 5% and 10% points at 50, 100 and 200 observations, and in the limit. */
const WITH_TREND = [
  [3.77, 3.58, 3.46, 3.48],
  [3.19, 3.03, 2.93, 2.89],
  [2.89, 2.74, 2.64, 2.57],
];

export function glsCriticalValues(trend: boolean, observations: number): number[] {
  if (!trend) return fullerCriticalValues('t', 'none', observations);
  const [from, share] = observations <= 100 ? [0, Math.max(0, observations / 50 - 1)] : [1, observations / 100 - 1];
  return WITH_TREND.map(
    (points) => -(observations > 200 ? points[3] : points[from] + share * (points[from + 1] - points[from])),
  );
}

/** Kwiatkowski, Phillips, Schmidt and Shin's (1992) statistic, with Bartlett's window, at lags 0 to `longest`. */
export function kpssStatistics(series: Float64Array, trend: boolean, longest: number): number[] {
  const residuals = detrended(series, trend, 0);
  let [partial, squares] = [0, 0];
  for (const residual of residuals) {
    partial += residual;
    squares += partial * partial;
  }
  const ratio = squares / series.length / dot(residuals, residuals);
  const correlations = autocorrelations(residuals, longest);
  return Array.from(
    { length: longest + 1 },
    (_, lags) =>
      ratio /
      correlations
        .slice(0, lags)
        .reduce((sum, correlation, at) => sum + 2 * (1 - (at + 1) / (lags + 1)) * correlation, 1),
  );
}

/** Their 10%, 5%, 2.5% and 1% points. */
export const KPSS_CRITICAL_VALUES = { level: [0.347, 0.463, 0.574, 0.739], trend: [0.119, 0.146, 0.176, 0.216] };
