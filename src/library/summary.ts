import { fail, RC } from '../errors.js';
import { normalTail } from '../numeric/normal.js';
import { fullName } from '../postestimation/estimates.js';

export interface CoefficientEstimate {
  /** As in `_b[]`: `y:_cons`, `ARCH:L.arch`, `/lndfm2`. */
  readonly name: string;
  readonly estimate: number;
  /** NaN for a coefficient that is fixed, on a bound or not identified; so are `z` and `p`. */
  readonly standardError: number;
  readonly z: number;
  readonly p: number;
}

export interface FitOptions {
  /** The most iterations from one start. */
  readonly iterate?: number;
  /** Returns a fit that did not converge, with `converged: false`, instead of throwing error 430. */
  readonly keepUnconverged?: boolean;
}

export const FIT_KEYS = ['iterate', 'keepUnconverged'];

/** What every fit reports. */
export interface FitSummary {
  readonly converged: boolean;
  /** The free likelihood has no maximum, so the estimates are held to the model's natural region. `notes` says how. */
  readonly restricted: boolean;
  /** Anything to know about the fit: why it failed, a coefficient on a bound, a missing standard error. */
  readonly notes: readonly string[];
  readonly observations: number;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly bic: number;
  readonly coefficients: readonly CoefficientEstimate[];
  /** The estimates by name. */
  readonly b: Readonly<Record<string, number>>;
  /** The covariance of the estimates, in the order of `coefficients`. */
  readonly V: readonly (readonly number[])[];
}

interface ModelFit {
  names: readonly { equation: string; name: string }[];
  b: readonly number[];
  V: number[][];
  ll: number;
  N: number;
  converged: boolean;
  problem?: string;
  restricted?: string;
  notes: string[];
  freeParameters: number;
}

export function coefficientEstimates(
  names: ModelFit['names'],
  b: readonly number[],
  V: readonly (readonly number[])[],
  tail: (statistic: number) => number = normalTail,
): CoefficientEstimate[] {
  return names.map((coefficient, at) => {
    const standardError = Math.sqrt(V[at][at]) || Number.NaN;
    const z = b[at] / standardError;
    return { name: fullName(coefficient), estimate: b[at], standardError, z, p: 2 * tail(Math.abs(z)) };
  });
}

export function summarize(fit: ModelFit, { keepUnconverged }: FitOptions): FitSummary {
  if (!fit.converged && !keepUnconverged) {
    fail(
      RC.noConvergence,
      `convergence not achieved${fit.problem ? `: ${fit.problem}` : ''}`,
      'keepUnconverged returns the fit as it stands.',
    );
  }
  const coefficients = coefficientEstimates(fit.names, fit.b, fit.V);
  return {
    converged: fit.converged,
    restricted: fit.restricted !== undefined,
    notes: [fit.restricted, fit.problem, ...fit.notes].filter((note) => note !== undefined),
    observations: fit.N,
    logLikelihood: fit.ll,
    aic: 2 * fit.freeParameters - 2 * fit.ll,
    bic: Math.log(fit.N) * fit.freeParameters - 2 * fit.ll,
    coefficients,
    b: Object.fromEntries(coefficients.map(({ name, estimate }) => [name, estimate])),
    V: fit.V,
  };
}
