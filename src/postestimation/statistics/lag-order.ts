import { fail, RC } from '../../errors.js';
import { ols } from '../../models/linear/ols.js';
import { dot, tabulate } from '../../numeric/matrix.js';
import { cholesky, logDeterminant } from '../../numeric/symmetric.js';
import { type ChiSquaredTest, chiSquaredTest } from './test-result.js';

export interface LagOrder {
  readonly logLikelihood: number;
  /** Against one lag fewer. */
  readonly ratio: ChiSquaredTest;
  readonly fpe: number;
  readonly aic: number;
  readonly hqic: number;
  readonly sbic: number;
}

export interface LagOrderOptions {
  readonly constant: boolean;
  readonly exogenous: readonly Float64Array[];
  /** Lütkepohl's (2005) criteria, which leave out the likelihood's constant and count only the lag coefficients. */
  readonly lutkepohl: boolean;
}

/** Selection criteria for autoregressions of each order on one sample. `byLag[k]` holds every series at lag k. */
export function lagOrders(byLag: readonly (readonly Float64Array[])[], options: LagOrderOptions): LagOrder[] {
  const [series] = byLag;
  const size = series.length;
  const n = series[0].length;
  let previous = Number.NaN;
  return byLag.map((_, order) => {
    const columns = [...options.exogenous, ...byLag.slice(1, order + 1).flat()];
    const fits = series.map((y) => ols(y, columns, { constant: options.constant }));
    const products = tabulate(size, size, (row, column) => dot(fits[row].residuals, fits[column].residuals) / n);
    const factor = fits.every((fit) => fit.rSquared < 1) ? cholesky(products, 1e-12) : undefined;
    if (!factor || fits[0].omitted.includes(true)) fail(RC.badData, `the variables are collinear at lag ${order}`);
    const logVariance = logDeterminant(factor);
    const logLikelihood = -0.5 * n * (logVariance + size * (1 + Math.log(2 * Math.PI)));
    const ratio = chiSquaredTest(2 * (logLikelihood - previous), order > 0 ? size * size : Number.NaN);
    previous = logLikelihood;
    const { rank } = fits[0];
    const criterion = (penalty: number): number =>
      options.lutkepohl
        ? logVariance + (penalty * order * size * size) / n
        : (penalty * rank * size - 2 * logLikelihood) / n;
    return {
      logLikelihood,
      ratio,
      fpe: Math.exp(logVariance) * ((n + rank) / (n - rank)) ** size,
      aic: criterion(2),
      hqic: criterion(2 * Math.log(Math.log(n))),
      sbic: criterion(Math.log(n)),
    };
  });
}
