import { checkLimit } from '../../limits.js';
import { innovationsOf, predictArch } from '../univariate/index.js';
import type { ArchModel } from '../univariate/spec.js';
import { checkColumns, checkMgarchModel } from './checks.js';
import { marginData } from './margins.js';
import { factorise, packedIndex, packedSize } from './packed.js';
import type { MgarchData, MgarchModel } from './spec.js';
import { structureOf } from './structure.js';

export interface MgarchPrediction {
  /** One column for each series. */
  readonly mean: Float64Array[];
  readonly residuals: Float64Array[];
  /** Cell (i, j) of H[t] at each row; missing where H[t] is not positive definite. */
  covariance(i: number, j: number): Float64Array;
  correlation(i: number, j: number): Float64Array;
  /** 1 at each row that is predicted from the row before, and 0 where the forecast reaches further. */
  readonly oneStep: Uint8Array;
  /** How many rows have an H[t] that is not positive definite. There are none in the estimation sample. */
  readonly indefinite: number;
}

/**
 * One-step predictions at every row, and from the row `dynamicFrom` on, forecasts that use nothing observed at or
 * after it. A row that lacks any series takes the expectation of each term, and the next complete row restarts the
 * recursions, as the fit does. Rows added past the end of the data are therefore forecasts too.
 */
export function predictMgarch(
  model: MgarchModel,
  data: MgarchData,
  { dynamicFrom = Number.POSITIVE_INFINITY }: { dynamicFrom?: number } = {},
): MgarchPrediction {
  checkMgarchModel(model);
  const structure = structureOf(model.spec);
  const { layouts, process, firstShared } = structure;
  const series = layouts.length;
  const size = packedSize(series);
  const rows = checkColumns(model.spec, data, true);
  checkLimit('cells', rows * size);
  const known = new Uint8Array(rows).fill(1, 0, dynamicFrom);
  for (const column of data.equations.flatMap(({ y, x = [], het = [] }) => [y, ...x, ...het])) {
    for (let t = 0; t < rows; t++) if (Number.isNaN(column[t])) known[t] = 0;
  }

  const degrees = structure.degrees(model.b);
  const shocks = new Float64Array(rows * series);
  const mean = means(model, data, dynamicFrom);
  const residuals = data.equations.map(({ y }, index) => y.map((value, t) => value - mean[index][t]));
  const deviations = layouts.map((layout, index) => {
    const own = marginData(data, index);
    const margin: ArchModel = {
      spec: { ...layout.spec, ...distributionOf(degrees) },
      b: layout.univariate(model.b),
      priming: model.priming.variances[index],
    };
    const { variance } = predictArch(margin, { ...own, y: own.y.map((value, t) => (known[t] ? value : Number.NaN)) });
    const deviation = process.yields === 'correlation' ? variance.map(Math.sqrt) : new Float64Array(rows).fill(1);
    for (let t = 0; t < rows; t++)
      shocks[t * series + index] = known[t] ? residuals[index][t] / deviation[t] : Number.NaN;
    return deviation;
  });

  const age = new Int32Array(rows);
  for (let t = 1; t < rows; t++) age[t] = data.restart?.[t] || (known[t] && !known[t - 1]) ? 0 : age[t - 1] + 1;
  const stride = process.constant ? 0 : size;
  const matrices = new Float64Array(Math.max(size, rows * stride));
  const parameters = Float64Array.from(model.b.slice(firstShared));
  process.forward({ series, age, parameters, shocks, priming: Float64Array.from(model.priming.matrices), matrices });
  const factor = new Float64Array(size);
  const valid = known.map((_, t) => (factorise(matrices, t * stride, series, factor) > 0 ? 1 : 0));

  const cell = (t: number, i: number, j: number) => (valid[t] ? matrices[t * stride + packedIndex(i, j)] : Number.NaN);
  const correlation = (i: number, j: number) =>
    new Float64Array(rows).map((_, t) => cell(t, i, j) / Math.sqrt(cell(t, i, i) * cell(t, j, j)));
  const covariance = (i: number, j: number) =>
    process.yields === 'correlation'
      ? correlation(i, j).map((value, t) => value * deviations[i][t] * deviations[j][t])
      : new Float64Array(rows).map((_, t) => cell(t, i, j));
  const oneStep = known.map((_, t) => (age[t] === 0 ? 1 : known[t - 1]));
  return {
    mean,
    residuals,
    covariance,
    correlation,
    oneStep,
    indefinite: valid.reduce((left, each) => left - each, rows),
  };
}

function distributionOf(degrees: number) {
  return Number.isFinite(degrees) ? ({ distribution: 't', shape: degrees } as const) : {};
}

/** x'b. A lag of a dependent variable takes that variable's forecast once it reaches back only to `dynamicFrom`. */
function means({ spec, b }: MgarchModel, data: MgarchData, dynamicFrom: number): Float64Array[] {
  const { layouts } = structureOf(spec);
  const rows = data.equations[0].y.length;
  const fitted = layouts.map(() => new Float64Array(rows));
  const feeds = spec.equations.map(({ regressors = [], feedback = {} }) =>
    regressors.map((name) => {
      if (!Object.hasOwn(feedback, name)) return undefined;
      const { depvar, lag } = feedback[name];
      return { lag, source: fitted[spec.equations.findIndex((each) => each.depvar === depvar)] };
    }),
  );
  for (let t = 0, age = 0; t < rows; t++, age++) {
    if (data.restart?.[t]) age = 0;
    for (const [index, { first }] of layouts.entries()) {
      const { x = [] } = data.equations[index];
      let sum = spec.equations[index].noconstant ? 0 : b[first + x.length];
      for (let at = 0; at < x.length; at++) {
        const feed = feeds[index][at];
        const forecast = feed && t - feed.lag >= dynamicFrom;
        sum += b[first + at] * (!forecast ? x[at][t] : age >= feed.lag ? feed.source[t - feed.lag] : Number.NaN);
      }
      fitted[index][t] = sum;
    }
  }
  return fitted;
}

export interface Portfolio {
  readonly mean: Float64Array;
  readonly residuals: Float64Array;
  readonly variance: Float64Array;
  /** The quantile of the portfolio's return at this probability. Its distribution is known only one step ahead. */
  valueAtRisk(probability: number): Float64Array;
  /** The mean return below that quantile. */
  shortfall(probability: number): Float64Array;
}

/** A weighted sum of Gaussian or multivariate t returns has the same distribution, with variance w' H w. */
export function predictPortfolio(
  model: MgarchModel,
  prediction: MgarchPrediction,
  weights: readonly number[],
): Portfolio {
  const rows = prediction.mean[0].length;
  const held = weights.flatMap((weight, index) => (weight === 0 ? [] : [index]));
  const [mean, residuals, variance] = [0, 1, 2].map(() => new Float64Array(rows));
  const add = (sum: Float64Array, weight: number, column: Float64Array) => {
    for (let t = 0; t < rows; t++) sum[t] += weight * column[t];
  };
  for (const i of held) {
    add(mean, weights[i], prediction.mean[i]);
    add(residuals, weights[i], prediction.residuals[i]);
    for (const j of held)
      if (j <= i) add(variance, (i === j ? 1 : 2) * weights[i] * weights[j], prediction.covariance(i, j));
  }
  const spec = distributionOf(structureOf(model.spec).degrees(model.b));
  const innovations = innovationsOf({ spec: { ...spec, noconstant: true }, b: [1] });
  const at = (standardised: number) =>
    mean.map((value, t) => (prediction.oneStep[t] ? value + standardised * Math.sqrt(variance[t]) : Number.NaN));
  return {
    mean,
    residuals,
    variance,
    valueAtRisk: (probability) => at(innovations.quantile(probability)),
    shortfall: (probability) => at(innovations.shortfall(probability)),
  };
}
