import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import type { Options } from '../../language/options.js';
import { words } from '../../language/scan.js';
import { expandSeries, type Series } from '../../language/series.js';
import { checkSpec, PRIMINGS } from '../../models/univariate/index.js';
import type { ArchSpec } from '../../models/univariate/spec.js';
import { isMissing } from '../../numeric/missing.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';
import { readDistribution, readLags, readTerms } from '../estimation/variance-options.js';
import { ARCH_DISTRIBUTIONS, ARMA_PRIMINGS } from './syntax.js';
import { readVarianceFormula } from './variance-formula.js';

/** A model as it was asked for, before a sample is chosen. */
export interface ArchRequest {
  /** All of the model but its variables. */
  readonly spec: ArchSpec;
  /** Already differenced for `arima()`, as the regressors are. */
  readonly dependent: Series;
  readonly regressors: readonly Series[];
  readonly het: readonly Series[];
  readonly vreg: readonly Series[];
}

/** Reads the variables and `MODEL_OPTIONS`. */
export function readSpecification(args: Pick<Arguments, 'series' | 'options'>, context: Context): ArchRequest {
  const { options } = args;
  const { data } = context;
  const { ar, ma, differences } = readArma(options);
  const [dependent, ...regressors] = args.series.map((series) => differenced(series, differences, data));
  if (!dependent) fail(RC.required, 'a dependent variable is required');
  if (isLevel(dependent)) fail(RC.syntax, 'the dependent variable may not be a factor variable');
  if (regressors.some(({ name }) => name === dependent.name)) {
    fail(RC.syntax, `${dependent.name} may not be both the dependent variable and a regressor`);
  }
  const [het, vreg] = ['het', 'vreg'].map((name) => readSeries(options, name, data));
  const { archm, archmexp } = readInMean(options, context);
  const { distribution, shape } = readDistribution(options, ARCH_DISTRIBUTIONS, context);
  const spec = withoutAbsent({
    depvar: dependent.variable.name,
    noconstant: options.has('noconstant'),
    archm,
    archmexp,
    ar,
    ma,
    terms: readTerms(options),
    power: options.number('power'),
    figarch: options.has('figarch') ? withoutAbsent({ truncation: options.number('figarch') }) : undefined,
    component: options.has('component'),
    integrated: options.has('integrated'),
    target: options.has('target'),
    distribution,
    shape,
    arch0: readPriming(options, 'arch0', PRIMINGS, context),
    arma0: readPriming(options, 'arma0', ARMA_PRIMINGS, context),
    condobs: options.number('condobs'),
    e2init: options.choice('e2init') as ArchSpec['e2init'],
    bounded: readBounds(options),
  });
  checkSpec({ het: het.map(({ name }) => name), vreg: vreg.map(({ name }) => name), ...spec });
  return { spec, dependent, regressors, het, vreg };
}

/** Leaves out what was not asked for, so that a saved model holds only what it uses. */
function withoutAbsent<Fields extends object>(fields: Fields): Fields {
  const present = {} as Fields;
  for (const name in fields) if (fields[name] !== undefined && fields[name] !== false) present[name] = fields[name];
  return present;
}

function isLevel({ name }: Series): boolean {
  return /^\d|#/.test(name);
}

function readSeries(options: Options, name: string, data: Dataset): Series[] {
  const written = options.text(name);
  if (written?.trim() === '') fail(RC.required, `${name}() needs at least one variable`);
  return written === undefined ? [] : expandSeries(written, data, { factors: true });
}

function readArma(options: Options): { ar?: number[]; ma?: number[]; differences: number } {
  const orders = options.numlist('arima');
  if (!orders) return { ar: readLags(options, 'ar'), ma: readLags(options, 'ma'), differences: 0 };
  if (orders.length !== 3) fail(RC.syntax, 'arima() takes three numbers, as in arima(1,0,1)');
  for (const other of ['ar', 'ma']) {
    if (options.has(other)) fail(RC.conflictingOptions, `arima() and ${other}() may not be combined`);
  }
  const upTo = (order: number) => (order > 0 ? Array.from({ length: order }, (_, at) => at + 1) : undefined);
  return { ar: upTo(orders[0]), ma: upTo(orders[2]), differences: orders[1] };
}

function differenced(series: Series, differences: number, data: Dataset): Series {
  if (differences === 0) return series;
  if (isLevel(series)) {
    const hint = 'Write D. before each variable that should be differenced, and use ar() and ma().';
    fail(RC.syntax, `arima() cannot difference the factor variable ${series.variable.name}`, hint);
  }
  return expandSeries(`D${differences}.${series.name}`, data)[0];
}

function readInMean(options: Options, context: Context): Pick<ArchSpec, 'archm' | 'archmexp'> {
  const formula = options.text('archmexp');
  const lags = readLags(options, 'archmlags') ?? [];
  const current = options.has('archm') || (formula !== undefined && lags.length === 0);
  const archm = current ? [...new Set([0, ...lags])] : lags;
  if (archm.length === 0) return {};
  return { archm, archmexp: formula === undefined ? undefined : readVarianceFormula(formula, context) };
}

function readPriming<Word extends string>(
  options: Options,
  name: string,
  known: readonly Word[],
  context: Context,
): Word | number | undefined {
  const written = options.text(name)?.trim();
  if (written === undefined) return undefined;
  if (written === 'zero') return 0;
  const word = known.find((each) => each === written);
  if (word) return word;
  const unknownWord = /^[a-z]\w*$/i.test(written) && !context.scalars.has(written);
  const value = unknownWord ? Number.NaN : evaluateNumber(written, context);
  if (isMissing(value))
    fail(RC.syntax, `${name}(${written}) is not allowed`, `Give ${known.join(', ')}, zero or a number.`);
  return value;
}

function readBounds(options: Options): ArchSpec['bounded'] {
  if (!options.has('bounded')) return undefined;
  const given = words((options.text('bounded') ?? '').replaceAll(',', ' '));
  const unknown = given.find((word) => !['relax', 'zero', 'nozero'].includes(word));
  if (unknown) fail(RC.syntax, `bounded(${unknown}) is not allowed`, 'Choose from relax, zero and nozero.');
  if (given.includes('zero') && given.includes('nozero')) {
    fail(RC.conflictingOptions, 'bounded() takes zero or nozero, not both');
  }
  return { relax: given.includes('relax'), nozero: given.includes('nozero') };
}
