import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { readNumber, skipUnit } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import type { Context } from '../context.js';
import { readInstruction } from './rats-syntax.js';
import { seriesName } from './series.js';

export const TSP_OPTIONS: OptionTable = {
  nar: { takes: 'integer', min: 0, max: LIMITS.parameters.most, help: 'lags of the squared shock' },
  nma: { takes: 'integer', min: 0, max: LIMITS.parameters.most, help: 'lags of the variance' },
  gt: { takes: 'text', label: '(variables)', help: 'variables that add to the variance' },
  mean: { help: 'a function of the variance in the mean' },
  nomean: { help: 'the default' },
  hexp: { takes: 'number', help: 'that function is h to this power, 0.5 unless given, or ln h for 0' },
  hinit: { takes: 'text', label: 'ssr|ols|steady|estall|#', help: 'the presample variance' },
  e2init: { takes: 'choice', choices: ['hinit', 'indata', 'predata'], help: 'the presample squared shocks' },
  relax: { help: 'no bounds on the in-mean and gt coefficients' },
  norelax: { help: 'the default' },
  zero: { help: 'cut a step to the bound, as by default' },
  nozero: { help: 'shorten the step instead' },
  hiter: { takes: 'choice', choices: ['n', 'b', 'f', 'd'], help: 'Newton, BHHH, BFGS or DFP steps' },
  hcov: { takes: 'choice', choices: ['w', 'n', 'b'], help: 'sandwich, Hessian or OPG standard errors' },
  maxit: { takes: 'integer', min: 0, help: 'the most iterations' },
  tol: { takes: 'number', min: 0, help: 'tolerance on the change in the coefficients' },
  terse: { help: 'no iteration log' },
  print: { help: 'show the coefficients at each iteration' },
  noprint: { help: 'the default' },
};

const TECHNIQUES: Readonly<Record<string, string>> = { n: 'nr', b: 'bhhh', f: 'bfgs', d: 'dfp' };
const COVARIANCES: Readonly<Record<string, string>> = { w: 'robust', n: 'oim', b: 'opg' };
const PRIMINGS = new Map(Object.entries({ ssr: 'xb', ols: 'xb0', steady: 'steady', estall: 'estimate' }));

export interface TspArch {
  /** The dependent variable and the regressors, in Stata's notation. */
  readonly variables: string[];
  readonly varianceRegressors: string[];
  /** The options of the equivalent `arch`. */
  readonly options: string[];
}

/** Translates what follows the word ARCH. `start` holds the values of TSP's `@START`. */
export function translateArch(text: string, start: readonly number[] | undefined, context: Context): TspArch {
  const { options, rest } = readInstruction(withCommas(text), TSP_OPTIONS);
  for (const name of ['mean', 'relax', 'zero', 'print']) {
    if (options.has(name) && options.has(`no${name}`)) {
      fail(RC.conflictingOptions, `${name.toUpperCase()} and NO${name.toUpperCase()} may not be combined`);
    }
  }
  const [dependent, ...regressors] = readVariables(rest, context);
  if (dependent === undefined || dependent === '_cons') fail(RC.required, 'ARCH needs a dependent variable first');
  const varianceRegressors = readVariables((options.text('gt') ?? '').replace(/^\((.*)\)$/s, '$1'), context);
  if (varianceRegressors.includes('_cons')) fail(RC.syntax, 'GT may not hold C: the variance has a constant already');
  const plain = !['nar', 'nma', 'gt'].some((name) => options.has(name));
  const [shocks, variances] = ['nar', 'nma'].map((name) => options.number(name) ?? Number(plain));
  const bounds = ['relax', 'nozero'].filter((name) => options.has(name));

  const written = [
    !regressors.includes('_cons') && 'noconstant',
    shocks > 0 && `arch(${shocks > 1 ? '1/' : ''}${shocks})`,
    variances > 0 && `garch(${variances > 1 ? '1/' : ''}${variances})`,
    varianceRegressors.length > 0 && `vreg(${varianceRegressors.join(' ')})`,
    inMean(options),
    options.has('hinit') && `arch0(${priming(options.text('hinit') ?? '')})`,
    options.has('e2init') && `e2init(${options.choice('e2init')})`,
    bounds.length > 0 ? `bounded(${bounds.join(' ')})` : 'bounded',
    `technique(${TECHNIQUES[options.choice('hiter') ?? 'n']})`,
    `vce(${COVARIANCES[options.choice('hcov') ?? 'w']})`,
    options.has('maxit') && `iterate(${options.number('maxit')})`,
    options.has('tol') && `tolerance(${options.number('tol')})`,
    start &&
      `from(${inStataOrder(start, regressors, Number(options.has('mean')), shocks + variances + varianceRegressors.length).join(' ')}, copy)`,
    options.has('terse') && 'nolog',
    options.has('print') && 'trace',
  ];
  return {
    variables: [dependent, ...regressors.filter((name) => name !== '_cons')],
    varianceRegressors,
    options: written.filter((option) => typeof option === 'string'),
  };
}

/** In TSP spaces part the options as commas do. */
function withCommas(text: string): string {
  const end = text.startsWith('(') ? skipUnit(text, 0) : 0;
  return text.slice(0, end).replace(/(?<=[\p{L}\d_.)])\s+(?=\p{L})/gu, ',') + text.slice(end);
}

/** `C` is the constant, and `X(-1)` is a lag. */
function readVariables(list: string, context: Context): string[] {
  const items = list.match(/[^\s,(]+(?:\s*\([^)]*\))?|[^\s,]+/g) ?? [];
  const names = items.map((item) => {
    if (/^(c|constant)$/i.test(item)) return '_cons';
    const [, typed, shift = '0'] =
      /^([^\s(]+)\s*(?:\(\s*([-+]?\d+)\s*\))?$/.exec(item) ??
      fail(RC.syntax, `${item} is not a variable or a lag such as X(-1)`);
    const periods = Math.abs(Number(shift));
    const operator = periods === 0 ? '' : `${Number(shift) < 0 ? 'L' : 'F'}${periods > 1 ? periods : ''}.`;
    return operator + seriesName(typed, context);
  });
  const repeated = items.find((_, at) => names.indexOf(names[at]) !== at);
  return repeated ? fail(RC.syntax, `${repeated} is listed twice`) : names;
}

function inMean(options: Options): string | false {
  const power = options.number('hexp');
  if (!options.has('mean')) return power === undefined ? false : fail(RC.syntax, 'HEXP has no effect without MEAN');
  if (power === 1) return 'archm';
  return `archm archmexp(${power === 0 ? 'ln(X)' : (power ?? 0.5) === 0.5 ? 'sqrt(X)' : `X^${power}`})`;
}

function priming(written: string): string {
  const named = PRIMINGS.get(written.toLowerCase()) ?? readNumber(written)?.toString();
  return named ?? fail(RC.syntax, `HINIT=${written} is not allowed`, 'Give SSR, OLS, STEADY, ESTALL or a number.');
}

/**
 * TSP lists the regressors as written, theta, alpha0, the alphas, the betas, the phis and any presample variances.
 * `arch` puts each equation's constant last.
 */
function inStataOrder(
  start: readonly number[],
  regressors: string[],
  thetas: number,
  varianceSlopes: number,
): number[] {
  const values = [...start];
  const alpha0 = regressors.length + thetas;
  values.splice(alpha0 + varianceSlopes, 0, ...values.splice(alpha0, 1));
  const constant = regressors.indexOf('_cons');
  if (constant >= 0) values.splice(regressors.length - 1, 0, ...values.splice(constant, 1));
  return values;
}
