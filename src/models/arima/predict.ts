import { fail, RC } from '../../errors.js';
import type { Vector } from '../../numeric/matrix.js';
import { ArmaFilter } from './filter.js';
import { type ArimaData, type ArimaSpec, armaPolynomials, structuralMean } from './model.js';

export interface ArimaHistory extends ArimaData {
  /** The dependent variable before differencing, and the lag polynomial that turns it into `y`. */
  readonly levels: Float64Array;
  readonly differencing: readonly number[];
  /** For each regressor that is made of earlier levels, its lag polynomial in them. */
  readonly feedback: readonly (readonly number[] | undefined)[];
}

export interface ArimaHorizon {
  /** The period at which the filter starts. Earlier disturbances are taken as zero. */
  readonly start: number;
  /** From this period on, predictions stand in for the dependent variable. */
  readonly dynamic: number;
  /** Leaves out the ARMA part. */
  readonly structural: boolean;
}

export interface ArimaPredictions {
  readonly xb: Float64Array;
  readonly levels: Float64Array;
  /** The mean squared error of `xb`, with the parameters and the regressors taken as known. */
  readonly mse: Float64Array;
}

export function predictArima(
  spec: ArimaSpec,
  parameters: Vector,
  history: ArimaHistory,
  { start, dynamic, structural }: ArimaHorizon,
): ArimaPredictions {
  const polynomials = armaPolynomials(spec, parameters);
  let filter = ArmaFilter.start(polynomials, spec.conditional) ?? fail(RC.invalid, 'the AR part is not stationary');
  const { length } = history.y;
  const [xb, levels, mse] = [0, 1, 2].map(() => new Float64Array(length).fill(Number.NaN));
  const known = history.levels.slice();
  const data = { y: history.y, regressors: history.regressors.map((column) => column.slice()) };
  const fromEarlier = (polynomial: readonly number[], period: number): number =>
    polynomial.reduce((total, weight, lag) => (lag > 0 && weight ? total + weight * known[period - lag] : total), 0);

  let inGap = false;
  for (let period = 0; period < length; period++) {
    history.feedback.forEach((polynomial, at) => {
      if (polynomial && period >= dynamic) data.regressors[at][period] = fromEarlier(polynomial, period);
    });
    const mean = structuralMean(spec, data, parameters, period);
    const disturbance = period < dynamic ? history.y[period] - mean : Number.NaN;
    if (inGap && !Number.isNaN(disturbance)) filter = filter.restartedAfterGap(polynomials);
    inGap = Number.isNaN(disturbance);
    xb[period] = structural ? mean : mean + filter.prediction;
    if (!Number.isNaN(mean)) mse[period] = filter.variance * parameters[parameters.length - 1] ** 2;
    levels[period] = xb[period] - fromEarlier(history.differencing, period);
    if (period >= dynamic) known[period] = levels[period];
    if (period >= start) filter.advance(disturbance);
  }
  return { xb, levels, mse };
}
