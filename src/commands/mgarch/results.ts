import type { Dataset } from '../../data/dataset.js';
import type { MgarchFit, MgarchModel, MgarchModelName } from '../../models/multivariate/index.js';
import { hasMargins } from '../../models/multivariate/spec.js';
import { tabulate } from '../../numeric/matrix.js';
import { type Estimates, fullName, type NamedMatrix, type Results, sampleOf } from '../../postestimation/estimates.js';
import { vceResults } from '../estimation/options.js';
import { withOmitted } from '../estimation/regressors.js';
import { waldResults } from '../estimation/report.js';
import { termResults } from '../estimation/variance-options.js';
import type { BoundMgarch } from './bind.js';

/** What the estimates keep, for replay and predict. */
export interface SavedMgarch {
  readonly spec: MgarchModel['spec'];
  readonly priming: MgarchModel['priming'];
  /** The time of the first observation, and the first series' value there. */
  readonly start: { readonly time: number; readonly value: number };
  readonly notes: readonly string[];
}

const TITLES: Record<MgarchModelName, string> = {
  ccc: 'Constant conditional correlation',
  dcc: 'Dynamic conditional correlation',
  adcc: 'Asymmetric dynamic conditional correlation',
  vcc: 'Varying conditional correlation',
  dvech: 'Diagonal vech',
  bekk: 'BEKK',
};

export function mgarchEstimates(
  { spec, sample, coefficients, data: columns }: BoundMgarch,
  fit: MgarchFit,
  extra: Results,
  data: Dataset,
): Estimates<SavedMgarch> {
  const { b, V } = withOmitted(coefficients, fit.b, fit.V);
  const depvars = spec.equations.map(({ depvar }) => depvar);
  const slopes = coefficients.flatMap(({ equation, name, omitted }, at) =>
    depvars.includes(equation) && name !== '_cons' && !omitted ? [at] : [],
  );
  const columnNames = coefficients.map(fullName);
  const kept = coefficients.filter(({ omitted }) => !omitted);
  const results: Results = {
    N: fit.N,
    k: b.length,
    k_eq: new Set(coefficients.map(({ equation }) => equation)).size,
    k_dv: depvars.length,
    ll: fit.ll,
    ...waldResults(b, V, slopes),
    rank: fit.freeParameters,
    ic: fit.iterations,
    converged: fit.converged ? 1 : 0,
    rc: fit.converged ? 0 : 430,
    estdf: spec.distribution === 't' && spec.degrees === undefined ? 1 : 0,
    ...(spec.degrees !== undefined && { usr: spec.degrees }),
    ...sample.results,
    cmd: 'mgarch',
    model: spec.model,
    title: `${spec.diagonal ? 'Diagonal ' : ''}${TITLES[spec.model]} MGARCH model`,
    depvar: depvars.join(' '),
    covariates: [...new Set(spec.equations.flatMap(({ regressors = [], het = [] }) => [...regressors, ...het]))].join(
      ' ',
    ),
    dv_eqs: depvars.filter((depvar) => coefficients.some(({ equation }) => equation === depvar)).join(' '),
    indeps: spec.equations.map(({ regressors = [] }) => regressors.join(' ')).join('; '),
    tvar: sample.results.timevar,
    dist: spec.distribution ?? 'gaussian',
    method: spec.twostep ? 'twostep' : 'joint',
    ...(spec.model.endsWith('dcc') && { qstart: spec.qstart ?? 'stata' }),
    ...lagResults(fit),
    ...vceResults(fit.vce),
    ...(fit.vce === 'oim' && { vcetype: '' }),
    ...(spec.twostep && { vcetype: 'Two-step', crittype: 'log likelihood' }),
    ...(fit.onBound.length > 0 && { onbound: fit.onBound.map((at) => fullName(kept[at])).join(' ') }),
    properties: 'b V',
    gradient: { values: [withOmitted(coefficients, fit.gradient, fit.V).b], rowNames: ['r1'], columnNames },
    Sigma: { values: fit.residualCovariance, rowNames: depvars, columnNames: depvars },
    ...matrixResults(fit, depvars),
    ...extra,
  };
  const notes = fit.converged && fit.problem ? [...fit.notes, fit.problem] : fit.notes;
  const start = { time: sample.results.tmin, value: columns.equations[0].y[0] };
  const model = { spec, priming: fit.priming, start, notes };
  return { estimator: 'mgarch', coefficients, b, V, results, sample: sampleOf(data, sample.rows), model };
}

/** `e(arch)`, `e(garch)` and so on. Where the equations differ, each one's lags in turn, between semicolons. */
function lagResults({ spec }: MgarchFit): Results {
  if (!hasMargins(spec.model)) {
    return termResults({ ...(spec.arch && { arch: spec.arch }), ...(spec.garch && { garch: spec.garch }) });
  }
  const each = spec.equations.map(({ terms }) => termResults(terms));
  return Object.fromEntries(
    [...new Set(each.flatMap(Object.keys))].map((term) => {
      const lags = each.map((results) => results[term] ?? '');
      return [term, new Set(lags).size === 1 ? lags[0] : lags.join('; ')];
    }),
  );
}

/** `e(R)`, or `e(S)` or `e(C)` with `e(A)` and `e(B)`, whose lags are stacked. */
function matrixResults({ spec, names, b }: MgarchFit, depvars: string[]): Results {
  const values = new Map(names.map((name, at) => [fullName(name), b[at]]));
  const square = (cell: (i: number, j: number) => number) => tabulate(depvars.length, depvars.length, cell);
  if (hasMargins(spec.model)) {
    const R = square((i, j) => values.get(`/corr(${depvars[Math.min(i, j)]},${depvars[Math.max(i, j)]})`) ?? 1);
    return { R: { values: R, rowNames: depvars, columnNames: depvars } };
  }
  const stacked = (pattern: RegExp): NamedMatrix => {
    const equations = [...new Set(names.map(({ equation }) => equation))].filter((each) => pattern.test(each));
    const cell = (equation: string, i: number, j: number) => values.get(`${equation}:${i + 1}_${j + 1}`);
    return {
      values: equations.flatMap((equation) =>
        square((i, j) => cell(equation, i, j) ?? (spec.model === 'dvech' ? cell(equation, j, i) : undefined) ?? 0),
      ),
      rowNames: equations.flatMap((equation) =>
        depvars.map((name) => (equations.length > 1 ? `${equation}:${name}` : name)),
      ),
      columnNames: depvars,
    };
  };
  return {
    ...(spec.model === 'dvech' ? { S: stacked(/^Sigma0$/) } : { C: stacked(/^C$/) }),
    ...(spec.arch && { A: stacked(/^L\d*\.ARCH$/) }),
    ...(spec.garch && { B: stacked(/^L\d*\.GARCH$/) }),
  };
}
