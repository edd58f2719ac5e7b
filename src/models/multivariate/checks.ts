import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';
import { leastSquares, residuals } from '../../numeric/least-squares.js';
import { dot } from '../../numeric/matrix.js';
import { checkSpec } from '../univariate/index.js';
import { marginLayouts } from './margins.js';
import { packedSize } from './packed.js';
import {
  hasMargins,
  MGARCH_MODELS,
  type MgarchData,
  type MgarchModel,
  type MgarchOptions,
  type MgarchSpec,
} from './spec.js';
import { mgarchCoefficientNames, structureOf } from './structure.js';

/** The Hessian takes two gradients a coefficient, so a joint fit's time grows as the fifth power of the series. */
const MOST_JOINT_COEFFICIENTS = 300;
const MOST_SERIES = 90;

export function checkMgarchSpec(spec: MgarchSpec): void {
  const { model, equations } = spec;
  if (!MGARCH_MODELS.includes(model)) {
    fail(RC.syntax, `${model} is not a multivariate model`, `Choose ${MGARCH_MODELS.join(', ')}.`);
  }
  if (equations.length < (hasMargins(model) ? 2 : 1)) {
    fail(RC.tooFewVariables, `mgarch ${model} needs at least two dependent variables`, 'For one series, use arch.');
  }
  if (equations.length > MOST_SERIES) {
    fail(RC.limit, `too many series: ${equations.length}, and the limit is ${MOST_SERIES}, with twostep`);
  }
  const names = equations.map(({ depvar }) => depvar);
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated) fail(RC.syntax, `${repeated} is the dependent variable of more than one equation`);
  const refuse = (given: unknown, what: string) => given && fail(RC.syntax, `${what} not allowed with mgarch ${model}`);
  refuse(spec.diagonal && model !== 'bekk', 'diagonal');
  refuse(spec.qstart && model !== 'dcc' && model !== 'adcc', 'qstart()');
  if (spec.twostep && model === 'vcc') {
    // The correlation in a short window is biased towards 0, so the model's average correlation lies inside R.
    fail(
      RC.syntax,
      'twostep not allowed with mgarch vcc, where the sample correlation does not estimate R',
      'Fit vcc jointly, or use mgarch dcc with twostep.',
    );
  }
  if (hasMargins(model)) {
    refuse(spec.arch ?? spec.garch, "arch and garch outside an equation's terms are");
  } else {
    refuse(spec.twostep, 'twostep');
    const own = equations.some(({ terms = {}, het = [], power }) => Object.keys(terms).length || het.length || power);
    refuse(own, "an equation's own variance terms are");
    checkSpec({
      terms: { ...(spec.arch?.length && { arch: spec.arch }), ...(spec.garch?.length && { garch: spec.garch }) },
    });
  }
  for (const layout of marginLayouts(spec)) checkSpec(layout.spec);
  if (![undefined, 'gaussian', 't'].includes(spec.distribution))
    fail(RC.syntax, 'the distribution must be gaussian or t');
  if (spec.degrees !== undefined && !(spec.distribution === 't' && spec.degrees > 2)) {
    fail(RC.syntax, 'degrees of freedom go with the t distribution, and must be greater than 2');
  }
}

/** Refuses a model whose coefficients or priming do not go with its specification. */
export function checkMgarchModel({ spec, b, priming }: MgarchModel): void {
  checkMgarchSpec(spec);
  const { names, process, layouts } = structureOf(spec);
  const expected = [
    ['coefficients', b, names.length],
    ['presample variances', priming.variances, layouts.length],
    ['presample moments', priming.matrices, process.prime(new Float64Array(layouts.length)).length],
  ] as const;
  for (const [what, values, count] of expected) {
    if (values.length !== count || !values.every(Number.isFinite)) {
      fail(RC.conformability, `the model needs ${count} finite ${what}`);
    }
  }
  const depvars = spec.equations.map(({ depvar }) => depvar);
  for (const { depvar, lag } of spec.equations.flatMap(({ feedback = {} }) => Object.values(feedback))) {
    if (!depvars.includes(depvar) || !Number.isInteger(lag) || lag < 1) {
      fail(RC.syntax, `feedback from lag ${lag} of ${depvar} is not a lag of a dependent variable`);
    }
  }
}

/** Refuses, before any search, a model that is too large or a sample that is too small. */
export function checkSize(spec: MgarchSpec, data: MgarchData, options: MgarchOptions): void {
  const series = spec.equations.length;
  const count = mgarchCoefficientNames(spec).length;
  if (spec.twostep) {
    checkLimit('matrixCells', count * count);
    if (options.constraints?.length) fail(RC.conflictingOptions, 'constraints() may not be combined with twostep');
    if (options.vce === 'oim') {
      fail(RC.conflictingOptions, 'vce(oim) may not be combined with twostep', 'Two-step errors are always robust.');
    }
  } else if (count > MOST_JOINT_COEFFICIENTS) {
    fail(
      RC.limit,
      `the model is too large for joint estimation: ${count} coefficients, and the limit is ${MOST_JOINT_COEFFICIENTS}`,
      hasMargins(spec.model) && spec.model !== 'vcc'
        ? 'Add the option twostep.'
        : 'Use fewer series, or mgarch dcc with the option twostep.',
    );
  }
  for (const list of [options.from, ...(options.constraints ?? []).map(({ weights }) => weights)]) {
    if (list && list.length !== count) fail(RC.conformability, `${list.length} values for ${count} coefficients`);
  }
  const rows = checkColumns(spec, data, false);
  const largest = Math.max(...marginLayouts(spec).map(({ names }) => names.length));
  const needed = 1 + (spec.twostep ? series + largest + 2 : Math.max(count, series + 1));
  if (rows < needed) {
    fail(
      rows === 0 ? RC.noObservations : RC.tooFewObservations,
      `insufficient observations: ${rows}, and this model of ${count} coefficients needs at least ${needed}`,
    );
  }
  checkLimit('cells', rows * (2 * packedSize(series) + count));
}

/** Returns the number of rows. */
export function checkColumns(spec: MgarchSpec, data: MgarchData, allowMissing: boolean): number {
  if (data.equations.length !== spec.equations.length) {
    fail(RC.conformability, `${data.equations.length} series of data for ${spec.equations.length} equations`);
  }
  const rows = data.equations[0].y.length;
  for (const [index, { depvar, regressors = [], het = [] }] of spec.equations.entries()) {
    const { y, x = [], het: hetColumns = [] } = data.equations[index];
    if (x.length !== regressors.length || hetColumns.length !== het.length) {
      fail(RC.conformability, `the equation of ${depvar} does not have one column for each of its regressors`);
    }
    const names = [depvar, ...regressors, ...het];
    for (const [at, column] of [y, ...x, ...hetColumns].entries()) {
      if (column.length !== rows) fail(RC.conformability, `${names[at]} has ${column.length} values for ${rows} rows`);
      if (!allowMissing && !column.every(Number.isFinite)) fail(RC.missingValues, `${names[at]} has missing values`);
    }
  }
  return rows;
}

/** Residuals that agree to the precision of float storage, squared, are the same residuals. */
const NEGLIGIBLE = 1e-11;

/**
 * Least-squares residuals' root mean squares, having refused a series that is constant, or that the others
 * determine: either leaves no positive definite covariance to estimate.
 */
export function checkVariation(spec: MgarchSpec, data: MgarchData): number[] {
  const units: Float64Array[] = [];
  const bases: Float64Array[] = [];
  return spec.equations.map(({ depvar, noconstant }, index) => {
    const { y, x = [] } = data.equations[index];
    if (y.every((value) => value === y[0])) fail(RC.badData, `${depvar} is constant in the sample`);
    const plain = noconstant && x.length === 0;
    const left = plain ? y : residuals(y, x, leastSquares(y, x, { constant: !noconstant }).coefficients);
    const squares = dot(left, left);
    if (!(squares > NEGLIGIBLE ** 2 * dot(y, y))) fail(RC.badData, `the regressors of ${depvar} fit it exactly`);
    const unit = left.map((value) => value / Math.sqrt(squares));
    const rest = unit.slice();
    for (const basis of bases) {
      const share = dot(rest, basis);
      for (let t = 0; t < rest.length; t++) rest[t] -= share * basis[t];
    }
    const unexplained = dot(rest, rest);
    if (unexplained < NEGLIGIBLE) refuseDependent(spec, index, unit, units);
    units.push(unit);
    bases.push(rest.map((value) => value / Math.sqrt(unexplained)));
    return Math.sqrt(squares / y.length);
  });
}

function refuseDependent({ equations }: MgarchSpec, index: number, unit: Float64Array, earlier: Float64Array[]): never {
  const { coefficients } = leastSquares(unit, earlier);
  const others = earlier.flatMap((_, at) => (Math.abs(coefficients[at]) > 1e-4 ? [equations[at].depvar] : []));
  const { depvar } = equations[index];
  const cause =
    others.length === 1
      ? `${others[0]} and ${depvar} are perfectly correlated`
      : `${depvar} is perfectly correlated with a linear combination of ${others.join(', ')}`;
  fail(RC.notPositiveDefinite, `${cause}, so their covariance matrix is singular`, `Leave out ${depvar}.`);
}
