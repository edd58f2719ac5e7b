/** Why a fit fails, in the model's terms. The optimiser's own diagnosis covers what is left. */
import type { Maximum } from '../../estimation/types.js';
import { isSpike, runawayInMean } from './doubt.js';
import { isTooShort } from './last-resort.js';
import { fullName, type Layout } from './layout.js';
import { predictArch } from './predict.js';
import type { Sample } from './sample.js';
import type { ArchModel } from './spec.js';
import { positionsWithRole } from './starts.js';

/** Residuals this small beside the data are the rounding errors of a perfect fit. */
const ROUNDING = 1e-14;

/** Why no search is worth starting, if that is so. */
export function whyHopeless(
  { names, spec }: Layout,
  { observations, variance, data }: Sample,
  free: number,
): string | undefined {
  if (observations <= free) return `too few observations: ${observations} for ${names.length} parameters`;
  if (variance > 1e140 || (variance > 0 && variance < 1e-140))
    return `${spec.depvar ?? 'y'} is too large or too small to square; rescale it`;
  const size = Math.max(Math.abs(data.y[0]), Math.abs(data.y[data.y.length - 1]));
  if (Math.sqrt(variance) > ROUNDING * size) return undefined;
  const cause = data.y.every((value) => value === data.y[0]) ? 'is constant' : 'is fitted exactly by its regressors';
  return `${spec.depvar ?? 'y'} ${cause}, so it has no variance to model`;
}

/** The first row whose variance is all but zero, beside the one before it or the whole sample's. Otherwise -1. */
export function vanishingRow(variance: Float64Array, sample: Sample): number {
  return variance.findIndex(
    (value, row) => !(value > Math.max(1e-8 * sample.variance, 1e-4 * (variance[row - 1] ?? 0))),
  );
}

const REMEDY = 'Try a simpler model, more observations or constraints';

/** Where exp() of the het() equation has run to zero, as `where monday = 0`, if it has anywhere. */
function whereHetVanishes({ spec }: Layout, { data, variance }: Sample, het: Float64Array): string | undefined {
  const vanished = Array.from(het, (value) => value >= 0 && value < 1e-5 * variance);
  const count = vanished.filter(Boolean).length;
  if (count === 0) return undefined;
  if (count === het.length) return 'for every observation';
  const first = vanished.indexOf(true);
  const columns = data.het ?? [];
  const telling = columns.findIndex((column) =>
    column.every((value, row) => (value === column[first]) === vanished[row]),
  );
  if (telling < 0) return `for ${count} of the ${het.length} observations`;
  return `where ${spec.het?.[telling]} = ${+columns[telling][first].toPrecision(6)}`;
}

export function explainFailure(layout: Layout, model: ArchModel, sample: Sample, maximum: Maximum): string | undefined {
  const cause = causeOf(layout, model, sample, maximum);
  if (!isTooShort(layout, sample)) return cause;
  return `too few observations: ${sample.observations} for ${layout.names.length} parameters; ${cause ?? maximum.diagnosis ?? 'the log likelihood is flat'}`;
}

function causeOf(layout: Layout, model: ArchModel, sample: Sample, maximum: Maximum): string | undefined {
  const { outcome } = maximum;
  if (isSpike(layout, maximum.parameters)) {
    return 'the GED shape runs to zero, as it does when many residuals are exactly equal (returns of 0, say). Try distribution(t), or fix the shape';
  }
  const runaway = runawayInMean(layout, maximum);
  if (runaway !== undefined && outcome !== 'flat') {
    return `${fullName(layout.names[runaway])} runs to infinity as the variance turns constant: the data show too little volatility clustering to put the variance in the mean. Try the model without it`;
  }
  const { variance, het } = predictArch(model, sample.data);
  const vanishing = vanishingRow(variance, sample);
  if (vanishing >= 0) {
    return `the variance of observation ${vanishing + 1} of the sample runs to zero, where the log likelihood has no upper limit. ${REMEDY}`;
  }
  const where = layout.het.length > 0 && layout.scale === 'variance' && whereHetVanishes(layout, sample, het);
  if (where) {
    const names = layout.spec.het?.join(' ');
    return `the constant of the variance equation, which het() makes exp(HET), runs to zero ${where}. The data want it at or below zero there, which exp() cannot reach, so the HET coefficients have no finite estimates. Try vreg(${names}) in place of het(${names}): it adds to the constant, and may take either sign`;
  }
  const negative = positionsWithRole(layout, 'news').find(({ index }) => model.b[index] < 0);
  const memory = positionsWithRole(layout, 'memory').reduce((total, { index }) => total + model.b[index], 0);
  if (!negative || memory < (outcome === 'flat' ? 1 : 0.9)) return undefined;
  return `the log likelihood keeps rising with ${fullName(layout.names[negative.index])} negative, where the recursion is unstable and has no proper maximum: the data show too little volatility clustering. ${REMEDY}`;
}
