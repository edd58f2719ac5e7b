import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';
import { DISTRIBUTIONS, distributionOf } from './distributions/index.js';
import { type ArchSpec, PRIMINGS, type TermName } from './spec.js';
import { TERMS } from './terms/index.js';
import type { VarianceTerm } from './terms/term.js';

function refuse(first: string, second: string, reason: string): never {
  return fail(RC.conflictingOptions, `${first} and ${second} may not be combined: ${reason}`);
}

function checkLags(option: string, lags: readonly number[] | undefined, least = 1): void {
  for (const lag of lags ?? []) {
    if (!Number.isInteger(lag) || lag < least) {
      fail(RC.outOfRange, `${option}() takes whole lags of ${least} or more, not ${lag}`);
    }
    checkLimit('lag', lag);
  }
}

function checkTerms(spec: ArchSpec, used: readonly VarianceTerm[]): void {
  for (const [name, lags] of Object.entries(spec.terms ?? {})) {
    if (!TERMS.some((term) => term.name === name)) fail(RC.syntax, `${name} is not a variance term`);
    checkLags(name, lags);
  }
  for (const term of used) {
    const other = used.find(({ name }) => term.conflictsWith?.includes(name));
    if (other) refuse(`${other.name}()`, `${term.name}()`, 'their terms are collinear');
  }
  const [logTerm, powerTerm] = ['log', 'power'].map((sum) => used.find(({ addsTo }) => addsTo === sum));
  if (logTerm && powerTerm) {
    refuse(
      `${logTerm.name}()`,
      `${powerTerm.name}()`,
      'one models the log of the variance and the other a power of it',
    );
  }
  if (spec.power !== undefined) {
    if (!powerTerm) fail(RC.syntax, 'power() needs a power term, such as parch(), aparch() or pgarch()');
    if (!(spec.power > 0 && spec.power < Infinity)) fail(RC.outOfRange, 'power() must be positive');
  }
  if (logTerm && spec.arch0 === 0)
    refuse('arch0(zero)', `${logTerm.name}()`, 'the log of a zero variance is undefined');
}

function checkMean(spec: ArchSpec, used: readonly VarianceTerm[]): void {
  checkLags('ar', spec.ar);
  checkLags('ma', spec.ma);
  checkLags('archmlags', spec.archm, 0);
  for (const [name, lag] of Object.entries(spec.ownLags ?? {})) checkLags(name, [lag]);
  const inMean = !!spec.archm?.length;
  if (spec.archmexp !== undefined && !inMean) fail(RC.syntax, 'archmexp() needs archm or archmlags()');
  const varies = used.length > 0 || spec.het?.length || spec.vreg?.length || spec.figarch || spec.component;
  if (inMean && !varies) fail(RC.syntax, 'archm needs a variance that changes: add a term such as arch(1)');
  const { condobs = 0, arma0 = 0 } = spec;
  if (!Number.isInteger(condobs) || condobs < 0) fail(RC.outOfRange, 'condobs() must be a whole number, 0 or more');
  if (!Number.isFinite(arma0) && !['p', 'q', 'pq'].includes(String(arma0)))
    fail(RC.syntax, `arma0(${arma0}) is not allowed`);
}

function checkDistribution(spec: ArchSpec): void {
  if (!Object.hasOwn(DISTRIBUTIONS, spec.distribution ?? 'gaussian')) {
    fail(
      RC.syntax,
      `unknown distribution ${spec.distribution}`,
      `choose from ${Object.keys(DISTRIBUTIONS).join(', ')}`,
    );
  }
  if (spec.shape === undefined) return;
  const { label, parameters } = distributionOf(spec);
  if (parameters.length === 0) fail(RC.syntax, `the ${label} distribution has no parameter to fix`);
  if (!(spec.shape > parameters[0].above && spec.shape < Infinity)) {
    fail(
      RC.outOfRange,
      `the ${parameters[0].label} of the ${label} distribution must be greater than ${parameters[0].above}`,
    );
  }
}

/** Options that have a meaning only for some models. */
function checkRestrictedOptions(spec: ArchSpec, used: readonly VarianceTerm[]): void {
  const { arch0 = 'xb', e2init = 'hinit' } = spec;
  if (typeof arch0 === 'number' ? !(arch0 >= 0 && arch0 < Infinity) : !PRIMINGS.includes(arch0)) {
    fail(RC.syntax, `arch0(${arch0}) is not allowed`, `use a variance of 0 or more, or one of ${PRIMINGS.join(', ')}`);
  }
  if (!['hinit', 'indata', 'predata'].includes(e2init)) fail(RC.syntax, `e2init(${e2init}) is not allowed`);
  const present: Record<string, unknown> = {
    figarch: spec.figarch,
    component: spec.component,
    integrated: spec.integrated,
    target: spec.target,
    bounded: spec.bounded,
    'arch0(steady)': arch0 === 'steady',
    'arch0(estimate)': arch0 === 'estimate',
    'e2init()': e2init !== 'hinit',
    'het()': spec.het?.length,
    'vreg()': spec.vreg?.length,
    archm: spec.archm?.length,
  };
  const only = (option: string, allowed: TermName[], excluded: string[], reason: string) => {
    if (!present[option]) return;
    const term = used.find(({ name }) => !allowed.includes(name));
    if (term)
      refuse(option, `${term.name}()`, `${option} works only with ${allowed.map((name) => `${name}()`).join(', ')}`);
    const other = excluded.find((name) => present[name]);
    if (other) refuse(option, other, reason);
  };
  const plain: TermName[] = ['arch', 'garch'];
  const ofGarch = ['integrated', 'target', 'bounded', 'arch0(steady)', 'arch0(estimate)', 'e2init()'];
  only('figarch', plain, ['component', ...ofGarch], 'FIGARCH has its own persistence and no long-run variance');
  only('component', plain, ofGarch, 'the permanent component has its own persistence and level');
  only('integrated', [...plain, 'tarch'], ['target', 'arch0(steady)'], 'an integrated model has no long-run variance');
  only('target', [...plain, 'tarch'], ['het()', 'vreg()', 'archm'], 'the target is then not the long-run variance');
  only('arch0(steady)', plain, ['het()'], 'there is no single steady state');
  only('bounded', plain, ['het()'], "the bounds are TSP's, whose variance regressors are vreg()");
  only('arch0(estimate)', plain, [], '');
  only('e2init()', plain, [], '');

  for (const option of ['integrated', 'target', 'arch0(steady)', 'arch0(estimate)']) {
    if (present[option] && used.length === 0) fail(RC.syntax, `${option} needs arch() or garch() terms`);
  }
  for (const option of ['integrated', 'target']) {
    if (present[option] && spec.distribution === 'skewt' && spec.terms?.tarch?.length) {
      refuse(option, 'tarch() under skewt', 'the persistence then depends on the skew');
    }
  }
  if (spec.component && used.length > 0 && !spec.terms?.arch?.length) fail(RC.syntax, 'component needs arch() terms');
  if (arch0 === 'estimate' && e2init !== 'hinit' && !spec.terms?.garch?.length) {
    refuse('arch0(estimate)', `e2init(${e2init})`, 'without garch() terms no presample variance is left to estimate');
  }
  if (spec.figarch?.truncation !== undefined) checkLags('figarch', [spec.figarch.truncation]);
}

/** Refuses a model that has no meaning, naming the options at fault. */
export function checkSpec(spec: ArchSpec): void {
  const used = TERMS.filter(({ name }) => spec.terms?.[name]?.length);
  checkTerms(spec, used);
  checkMean(spec, used);
  checkDistribution(spec);
  checkRestrictedOptions(spec, used);
}
