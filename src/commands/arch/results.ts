import type { Dataset } from '../../data/dataset.js';
import { timeText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import type { CovarianceKind, LinearConstraint } from '../../estimation/types.js';
import { type ArchFit, distributionRows, hasOnlyMemory, modelName } from '../../models/univariate/index.js';
import type { ArchSpec } from '../../models/univariate/spec.js';
import { type Estimates, fullName, type Results, sampleOf } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { constraintResults } from '../estimation/constraints.js';
import { vceResults } from '../estimation/options.js';
import { withOmitted } from '../estimation/regressors.js';
import { waldResults } from '../estimation/report.js';
import { termResults } from '../estimation/variance-options.js';
import type { BoundArch } from './bind.js';
import type { SavedArch } from './saved.js';

/** How a fit was asked for. */
export interface FitRecord {
  /** The command, for `e(cmdline)`. */
  readonly line: string;
  readonly vce: CovarianceKind;
  /** With one weight for each of the bound model's coefficients. */
  readonly constraints?: readonly LinearConstraint[];
  /** More for `e()`. */
  readonly extra?: Results;
}

/** A fit as the session keeps it, with all of `e()`. */
export function archEstimates(
  bound: BoundArch,
  fit: ArchFit,
  record: FitRecord,
  context: Context,
): Estimates<SavedArch> {
  const { spec, sample, coefficients, dependent } = bound;
  const unknown = fit.missing.map((why) => why === 'unidentified');
  const covariance = fit.V.map((row, i) => row.map((value, j) => (unknown[i] || unknown[j] ? Number.NaN : value)));
  const { b, V } = withOmitted(coefficients, fit.b, covariance);
  const rows = sample.rows.subarray(fit.conditioning);
  const equations = [...new Set(coefficients.map(({ equation }) => equation))];
  const tested = coefficients.flatMap(({ equation, name }, at) =>
    name !== '_cons' && [spec.depvar, 'ARCHM', 'ARMA'].includes(equation) ? [at] : [],
  );
  const results: Results = {
    N: fit.N,
    ...sample.results,
    tmin: timeAt(context.data, sample.results.timevar, rows[0]),
    tmins: fit.conditioning > 0 ? timeText(context.data, rows[0], calendarsOf(context)) : sample.results.tmins,
    condobs: fit.conditioning,
    k: coefficients.length,
    k_eq: equations.length,
    k_dv: 1,
    k_aux: coefficients.filter(({ equation }) => equation === '/').length,
    rank: fit.freeParameters,
    ll: fit.ll,
    ...waldResults(b, V, tested),
    archi: fit.priming,
    archany: Number(hasVarianceTerms(spec)),
    ic: fit.iterations,
    converged: Number(fit.converged),
    restricted: Number(fit.restricted !== undefined),
    ...(fit.restricted ? { restriction: fit.restricted } : {}),
    rc: fit.converged ? 0 : 430,
    cmd: 'arch',
    cmdline: record.line,
    title: title(spec),
    model: modelName(spec),
    depvar: dependent,
    covariates: spec.regressors?.join(' ') || '_NONE',
    eqnames: equations.filter((equation) => equation !== '/').join(' '),
    ...vceResults(record.vce, 'Semirobust'),
    ...specResults(fit),
    ...(fit.onBound.length > 0 ? { onbound: fit.onBound.map((at) => fullName(fit.names[at])).join(' ') } : {}),
    ...constraintResults(record.constraints ?? [], coefficients),
    gradient: {
      values: [withOmitted(coefficients, fit.gradient, fit.V).b],
      rowNames: ['r1'],
      columnNames: coefficients.map(fullName),
    },
    properties: 'b V',
    ...record.extra,
  };
  const model: SavedArch = {
    fitted: { spec, b: [...fit.b], priming: fit.priming },
    dependent,
    start: { time: sample.results.tmin, value: bound.data.y[0] },
    notes: notesOn(fit),
  };
  return { estimator: 'arch', coefficients, b, V, results, sample: sampleOf(context.data, rows), model };
}

function notesOn({ spec, notes, converged, problem }: ArchFit): string[] {
  const all = converged && problem ? [...notes, problem] : [...notes];
  if (hasOnlyMemory(spec)) {
    all.push(
      'no shock enters this variance, so its lags only trace a path from the presample value, and their tests mean nothing. Add a term such as arch(1).',
    );
  }
  return all;
}

function timeAt(data: Dataset, name: string, row: number): number {
  return data.numeric(name).values[row];
}

function hasVarianceTerms({ terms = {}, figarch, component }: ArchSpec): boolean {
  return Object.keys(terms).length > 0 || figarch !== undefined || component === true;
}

function title(spec: ArchSpec): string {
  const arma = `${spec.ar ? 'AR' : ''}${spec.ma ? 'MA' : ''}`;
  const het = spec.het?.length ? [`${arma ? 'mult.' : 'multiplicative'} heteroskedasticity`] : [];
  const features = [...(arma ? [`${arma} disturbances`] : []), ...het].join(' and ');
  const family = hasVarianceTerms(spec) ? 'ARCH family regression' : 'Time-series regression';
  return features ? `${family} -- ${features}` : family;
}

const SHAPE_RESULTS: Readonly<Record<string, string>> = { df: 'tdf', shape: 'shape', skew: 'skew' };

/** The lags of each part of the model, its distribution, and the shape and power whether fixed or estimated. */
function specResults({ spec, names, b }: ArchFit): Results {
  const estimate = (equation: string, name: string): number | undefined =>
    b[names.findIndex((each) => each.equation === equation && each.name === name)];
  const distribution = spec.distribution ?? 'gaussian';
  const estimatedShapes = distributionRows(spec).map(({ label, coefficient, transform }) => [
    SHAPE_RESULTS[label] ?? label,
    transform(estimate('/', coefficient) ?? Number.NaN),
  ]);
  const optional = {
    ar: spec.ar?.join(' '),
    ma: spec.ma?.join(' '),
    archm: spec.archm?.join(' '),
    vreg: spec.vreg?.join(' ') || undefined,
    het: spec.het?.join(' ') || undefined,
    mhet: spec.het?.length ? '1' : undefined,
    power: spec.power ?? estimate('POWER', 'power'),
    [distribution === 'ged' ? 'shape' : 'tdf']: spec.shape,
    dfopt: distribution === 'gaussian' ? undefined : spec.shape === undefined ? 'yes' : 'no',
  };
  return {
    ...termResults(spec.terms),
    dist: distribution,
    ...Object.fromEntries([...Object.entries(optional), ...estimatedShapes].filter(([, value]) => value !== undefined)),
  };
}
