import type { Covariance } from '../../estimation/types.js';
import { checkInterrupt } from '../../interrupt.js';
import { type Matrix, scale } from '../../numeric/matrix.js';
import { fitArch, scoresArch } from '../univariate/index.js';
import type { BoundedSearch } from './boundaries.js';
import { searchCorrelationStage } from './correlation-stage.js';
import { crossProducts } from './cross-products.js';
import type { Likelihood } from './likelihood.js';
import { lowerCells, meanOuterProduct, packedIndex, packedSize } from './packed.js';
import { SCORE_STEP, type Surface } from './search.js';
import type { MgarchOptions } from './spec.js';
import { adjustmentCount, firstAdjustment } from './structure.js';
import { withTargets } from './targets.js';

/**
 * Engle's two-stage estimator: each series alone by Gaussian likelihood, R at the sample correlation of the
 * standardised residuals, and then the remaining parameters given those.
 */
export function searchInTwoSteps(surface: Surface, depvars: readonly string[], options: MgarchOptions): BoundedSearch {
  const { margins, structure } = surface.likelihood;
  const { from, maximize } = options;
  const fits = margins.map(({ layout, data }) =>
    fitArch(layout.spec, data, {
      vce: 'oim',
      lastResort: false,
      from: from && layout.univariate(from),
      maximize: { ...maximize, onIteration: undefined },
    }),
  );
  const own = margins.flatMap(({ layout }, index) => layout.pick(fits[index].b));
  const second = searchCorrelationStage(surface, withTargets(surface, own), options);
  const troubles = fits.flatMap(({ problem }, index) =>
    problem ? [`In the fit of ${depvars[index]} alone: ${problem}`] : [],
  );
  const explain = (last?: string) => [...troubles, ...(last ? [last] : [])].join(' ') || undefined;
  const converged = second.maximum.converged && fits.every((fit) => fit.converged);
  return {
    ...second,
    maximum: { ...second.maximum, converged, diagnosis: converged ? undefined : explain(second.maximum.diagnosis) },
    covariance() {
      const stage = second.covariance('oim');
      const missing = [
        ...margins.flatMap(({ layout }, index) => layout.pick(fits[index].missing)),
        ...stage.missing.slice(own.length, firstAdjustment(structure)).map(() => undefined),
        ...stage.missing.slice(firstAdjustment(structure)),
      ];
      const influences = margins.flatMap(({ layout, data }, index) =>
        layout.pick(combine(fits[index].V, scoresArch(fits[index], data))),
      );
      influences.push(...targetInfluences(surface.likelihood, second.b, influences));
      influences.push(...secondStageInfluences(surface, second.b, stage, influences));
      const rank = missing.filter((cause) => cause === undefined).length;
      // An estimate's error is the sum of its column. The factor is that of the other robust errors.
      const { rows } = surface.likelihood;
      return {
        matrix: scale(crossProducts(influences), rows / (rows - 1)),
        missing,
        rank,
        reason: explain(stage.reason),
      };
    },
  };
}

/** One column for each row of weights. */
function combine(weights: Matrix, columns: readonly Float64Array[]): Float64Array[] {
  return weights.map((row) => {
    const sum = new Float64Array(columns[0].length);
    for (const [at, column] of columns.entries()) if (row[at]) accumulate(sum, row[at], column);
    return sum;
  });
}

function accumulate(sum: Float64Array, weight: number, column: Float64Array): void {
  for (let t = 0; t < sum.length; t++) sum[t] += weight * column[t];
}

/**
 * Each observation's share of the error in each sample correlation r: its own term, and its effect through the
 * first stage. The own term z[i] z[j] - r (z[i]^2 + z[j]^2) / 2 is autocorrelated when correlations move, so it is
 * replaced by its surprise given R[t], which is not. Summing the recursion over the sample shows that the
 * surprises count (1 - l2) / (1 - l1 - l2) times, as in variance targeting. In adcc, l1 is joined by gamma times the
 * normal probability that both shocks are negative, which is the slope of E n[i] n[j] in r.
 */
function targetInfluences(likelihood: Likelihood, b: readonly number[], first: readonly Float64Array[]) {
  const { structure, margins, rows } = likelihood;
  likelihood.evaluate(b);
  const { series, shocks, matrices } = likelihood.pass;
  const stride = structure.process.constant ? 0 : packedSize(series);
  const [lambda1 = 0, lambda2 = 0, gamma = 0] = b
    .slice(firstAdjustment(structure))
    .slice(0, adjustmentCount(structure));
  const moments = meanOuterProduct(shocks, series);
  const byShocks = new Float64Array(rows);
  return lowerCells(series, false).map(([i, j], position) => {
    checkInterrupt();
    const correlation = b[structure.firstShared + position];
    const response = lambda1 + gamma * (0.25 + Math.asin(correlation) / (2 * Math.PI));
    const multiple = (1 - lambda2) / Math.abs(1 - response - lambda2) / rows;
    const [ij, ii, jj] = [packedIndex(i, j), packedIndex(i, i), packedIndex(j, j)];
    const influence = new Float64Array(rows);
    for (let t = 0, at = 0; t < rows; t++, at += stride) {
      const one = shocks[t * series + i];
      const other = shocks[t * series + j];
      const expected = matrices[at + ij] / Math.sqrt(matrices[at + ii] * matrices[at + jj]);
      influence[t] = multiple * (one * other - expected - 0.5 * correlation * (one * one + other * other - 2));
    }
    for (const [own, partner] of [
      [i, j],
      [j, i],
    ]) {
      const onPartner = 1 / (rows * Math.sqrt(moments[ii] * moments[jj]));
      const onOwn = correlation / (rows * moments[packedIndex(own, own)]);
      for (let t = 0; t < rows; t++) {
        byShocks[t] = onPartner * shocks[t * series + partner] - onOwn * shocks[t * series + own];
      }
      const margin = margins[own];
      for (const [at, slope] of margin.pullBack(b, byShocks, 1, 0, 0).entries()) {
        accumulate(influence, slope, first[margin.layout.first + at]);
      }
    }
    return influence;
  });
}

/**
 * The second stage's own scores, plus the earlier estimates' errors times the cross derivatives (Newey and
 * McFadden's correction). Differencing the whole gradient along one parameter gives all of its cross derivatives.
 */
function secondStageInfluences(surface: Surface, b: readonly number[], stage: Covariance, earlier: Float64Array[]) {
  const { likelihood, deviations } = surface;
  const { shared, firstShared } = likelihood.structure;
  const positions = b.map((_, at) => at).slice(earlier.length);
  const moments = positions.map((at) => {
    if (stage.missing[at]) return new Float64Array(likelihood.rows);
    const step = SCORE_STEP * shared[at - firstShared].scale(deviations);
    const moved = (shift: number) => b.with(at, b[at] + shift);
    const [above, below] = [step, -step].map((shift) => {
      const gradient = new Float64Array(b.length);
      likelihood.evaluate(moved(shift), { gradient });
      return gradient;
    });
    const moment = likelihood.scores(moved, step);
    for (const [other, influence] of earlier.entries()) {
      accumulate(moment, (above[other] - below[other]) / (2 * step), influence);
    }
    return moment;
  });
  return combine(
    positions.map((at) => stage.matrix[at].slice(earlier.length)),
    moments,
  );
}
