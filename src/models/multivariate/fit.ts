import type { Covariance } from '../../estimation/types.js';
import { dot, tabulate } from '../../numeric/matrix.js';
import { percentile, sortedCopy } from '../../numeric/summary.js';
import { checkMgarchSpec, checkSize, checkVariation } from './checks.js';
import { searchJointly } from './joint.js';
import { Likelihood } from './likelihood.js';
import { factorise, lowerCells, packedSize } from './packed.js';
import type { MgarchData, MgarchFit, MgarchOptions, MgarchSpec } from './spec.js';
import { MOST_DEGREES, type Structure } from './structure.js';
import { searchInTwoSteps } from './two-step.js';

const QSTART_NOTE = "with this many series, Stata's start for Q pulls lambda2 down; compare qstart(mean).";

/** Fits a multivariate GARCH model. A search that fails does not throw: look at `converged` and `problem`. */
export function fitMgarch(spec: MgarchSpec, data: MgarchData, options: MgarchOptions = {}): MgarchFit {
  checkMgarchSpec(spec);
  checkSize(spec, data, options);
  const deviations = checkVariation(spec, data);
  const likelihood = new Likelihood(spec, data);
  const { structure, margins, rows } = likelihood;
  const surface = { likelihood, deviations };
  const depvars = spec.equations.map(({ depvar }) => depvar);
  const found = spec.twostep
    ? searchInTwoSteps(surface, depvars, options)
    : searchJointly(spec, data, surface, options);
  const vce = spec.twostep ? 'robust' : (options.vce ?? 'oim');
  const covariance = found.covariance(vce);
  const signs =
    spec.model === 'bekk' && !options.constraints?.length ? bekkSigns(structure, found.b) : found.b.map(() => 1);
  const b = found.b.map((value, at) => value * signs[at]);
  likelihood.standardise(b);
  const { converged, iterations, diagnosis, redundantConstraints, higherValue } = found.maximum;
  const singularity = !converged && spec.model === 'dvech' ? explainSingularity(likelihood, b) : undefined;
  return {
    spec,
    b,
    priming: {
      variances: margins.map(({ layout, univariate }) => univariate.model(layout.univariate(b)).priming),
      matrices: [...likelihood.pass.priming],
    },
    names: structure.names,
    V: reported(covariance, signs),
    vce,
    ll: found.value,
    N: rows,
    converged,
    iterations,
    problem: singularity ?? diagnosis ?? covariance.reason,
    notes: [
      ...boundNotes(structure, found.onBound),
      ...found.notes,
      ...(startWeighsHeavily(spec) ? [QSTART_NOTE] : []),
      ...(higherValue === undefined
        ? []
        : [`this maximum is only local: another search reached ${higherValue.toFixed(3)} without converging.`]),
    ],
    onBound: found.onBound.toSorted((one, other) => one - other),
    freeParameters: b.length - (options.constraints?.length ?? 0) + redundantConstraints.length,
    gradient: found.gradient.map((value, at) => value * signs[at]),
    residualCovariance: tabulate(
      margins.length,
      margins.length,
      (i, j) => dot(margins[i].residuals, margins[j].residuals) / rows,
    ),
  };
}

/** A correlation matrix whose determinant is below this share of the median one has collapsed. */
const COLLAPSED = 1e-6;

/** In dvech one H[t] can turn singular along its own residual, and that observation's density then grows for ever. */
function explainSingularity(likelihood: Likelihood, b: readonly number[]): string | undefined {
  likelihood.evaluate(b);
  const { series, matrices } = likelihood.pass;
  const factor = new Float64Array(packedSize(series));
  const determinants = Float64Array.from({ length: likelihood.rows }, (_, t) =>
    factorise(matrices, t * factor.length, series, factor),
  );
  const least = COLLAPSED * percentile(sortedCopy(determinants), 50);
  const at = determinants.findIndex((determinant) => determinant < least);
  return at < 0
    ? undefined
    : `H[t] turns singular at observation ${at + 1} of the sample, where the likelihood rises without limit. ` +
        'Try distribution(t), or mgarch bekk with diagonal, which stays positive definite';
}

function reported({ matrix, missing }: Covariance, signs: readonly number[]): number[][] {
  return matrix.map((row, i) =>
    row.map((value, j) => (missing[i] === 'unidentified' && i === j ? Number.NaN : value * signs[i] * signs[j] + 0)),
  );
}

/** Negating a column of C, or the whole of an A or a B, changes nothing. Each is made to begin with a positive cell. */
function bekkSigns({ names, firstShared, layouts, process }: Structure, b: readonly number[]): number[] {
  const columns = lowerCells(layouts.length, true).map(([, column]) => column);
  const groups = process.parameters.map(({ equation }, at) => columns[at] ?? equation);
  return names.map((_, at) => {
    const group = groups[at - firstShared];
    return group !== undefined && b[firstShared + groups.indexOf(group)] < 0 ? -1 : 1;
  });
}

function boundNotes({ names }: Structure, onBound: readonly number[]): string[] {
  const bound = onBound.map((at) => names[at].name);
  const zeros = bound.filter((name) => name !== 'df');
  const notes = [];
  if (zeros.length > 0) {
    const subject = `${zeros.join(' and ')} ${zeros.length > 1 ? 'are on their' : 'is on its'}`;
    notes.push(`${subject} boundary of 0, with no standard error; the other errors take that as given.`);
  }
  if (bound.includes('df'))
    notes.push(`df is on its boundary of ${MOST_DEGREES}: the tails are no heavier than normal.`);
  return notes;
}

/** Many series pin lambda2 down so well that the pull of the nearly constant first correlations exceeds its error. */
function startWeighsHeavily({ model, qstart, equations }: MgarchSpec): boolean {
  return (model === 'dcc' || model === 'adcc') && qstart === undefined && equations.length > 10;
}
