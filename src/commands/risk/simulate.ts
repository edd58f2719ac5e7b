import { Dataset, pickRows, placeRows } from '../../data/dataset.js';
import { type NumericVariable, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { type Options, parseOptions } from '../../language/options.js';
import { words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import {
  type ArchModel,
  coefficientNames,
  type Future,
  innovationsOf,
  modelEquations,
  modelName,
  persistenceOf,
  predictArch,
  simulateArch,
} from '../../models/univariate/index.js';
import { Random } from '../../numeric/random.js';
import { note, paragraph, text } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import { fullName } from '../../postestimation/estimates.js';
import { readSpecification } from '../arch/specification.js';
import { MODEL_OPTIONS } from '../arch/syntax.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { addPrediction, readNewVariable } from '../estimation/new-variable.js';
import { readFrom } from '../estimation/starting-values.js';
import { inTimeOrder, storedSeries } from '../estimation/stored-series.js';
import { timeLine } from '../estimation/time-sample.js';
import { activeModel } from './fitted.js';
import { readSeed, SEED_OPTION } from './shared-options.js';

/** The rest of `MODEL_OPTIONS` say how to fit, and mean nothing once the coefficients are given. */
const FITTING_ONLY = ['arima', 'arch0', 'arma0', 'condobs', 'e2init', 'bounded', 'integrated', 'target'];
const PROCESS_OPTIONS: OptionTable = Object.fromEntries(
  Object.entries(MODEL_OPTIONS).filter(([pattern]) => !FITTING_ONLY.includes(pattern.toLowerCase())),
);
const FROM_OPTION: OptionTable = {
  from: {
    takes: 'text',
    label: 'values',
    help: "the coefficients: numbers in the order of arch's table, eq:name=# pairs, or a matrix",
  },
};

export const archsim: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar', min: 1 },
    options: {
      n: {
        takes: 'integer',
        min: 1,
        max: LIMITS.observations.most,
        help: 'make a new data set of # periods, with the time variable t',
      },
      clear: { help: 'with n(), replace the data in memory even if it is not saved' },
      ...SEED_OPTION,
      burn: {
        takes: 'integer',
        min: 0,
        max: LIMITS.observations.most,
        help: 'periods to run and discard first; 500 unless given',
      },
      VARiance: { takes: 'text', label: 'newvar', help: 'save the true conditional variance too' },
      ...FROM_OPTION,
      ...PROCESS_OPTIONS,
    },
  },
  help: {
    summary: 'Simulate a series from the active arch model, or from given coefficients',
    details: [
      "With no model options it simulates the last model that arch fitted. Otherwise give arch's options for the model and from() for its coefficients. The equations are printed, so that you can check the order.",
      'Without n() the series fills the rows in memory, in time order, and takes any regressors from them.',
    ],
    stores: { 'r(N), r(seed)': 'periods simulated, and the seed', 'r(model)': "the model's name" },
    examples: [
      'archsim y, n(2000) seed(1) arch(1) tarch(1) garch(1) distribution(t 6) from(0 .15 -.12 .88 .03)',
      'arch y, arch(1) tarch(1) garch(1) distribution(t) nolog',
      'archsim again, variance(h)',
    ],
    seeAlso: ['arch', 'archforecast', 'set'],
  },
  run({ main, options }, context) {
    const described = Object.keys(PROCESS_OPTIONS).some((pattern) => options.has(pattern.toLowerCase()));
    const active = described || options.has('from') ? undefined : activeModel(context).model;
    const length = options.number('n');
    const given = active?.fitted ?? givenModel(words(main).at(-1) ?? main, options, context);
    if (length !== undefined) context.data = newData(length, given, options, context);
    else if (options.has('clear')) fail(RC.syntax, 'clear needs n()');
    const target = readNewVariable(main, context);
    const { rows, future } = regressorsOf(given, context.data);
    const model = active ? given : { ...given, priming: startingVariance(given, future) };

    const seed = readSeed(options, context);
    const random = new Random(seed);
    const [innovations, uniform] = [innovationsOf(model), () => random.uniform()];
    const draw = () => innovations.draw(uniform);
    const { y, variance } = simulateArch(model, { length: rows.length, future, draw, burn: options.number('burn') });
    const broken = y.findIndex((value) => !Number.isFinite(value));
    if (broken >= 0) {
      const hint = 'These coefficients let it fall below zero, or explode.';
      fail(RC.badData, `the variance stopped being positive and finite by period ${countText(broken + 1)}`, hint);
    }

    const name = modelName(model.spec);
    const equations = modelEquations({ ...model, spec: { ...model.spec, depvar: active?.dependent ?? target.name } });
    context.print(
      paragraph(`${plural(rows.length, 'period')} of ${name}, with seed(${seed}):`),
      text(equations.map((line) => `  ${line}`).join('\n')),
    );
    if (active && active.dependent !== model.spec.depvar) {
      context.print(note(`${target.name} stands for ${active.dependent}, not for ${model.spec.depvar}.`));
    }
    addPrediction(context, target, placeRows(y, rows, context.data.rows), `Simulated ${name}`);
    const second = options.text('variance');
    if (second !== undefined) {
      const values = placeRows(variance, rows, context.data.rows);
      addPrediction(context, readNewVariable(second, context), values, `Conditional variance of ${target.name}`);
    }
    return { N: rows.length, seed, model: name };
  },
};

function givenModel(name: string, options: Options, context: Context): ArchModel {
  const variable: NumericVariable = numericVariable(name, 'double', new Float64Array(0));
  const series = [{ name, variable, operator: '', values: variable.values }];
  const request = readSpecification({ series, options }, context);
  const [het, vreg] = [request.het, request.vreg].map((list) =>
    list.filter(({ base }) => !base).map((each) => each.name),
  );
  const spec = { ...request.spec, het, vreg };
  const coefficients = coefficientNames(spec);
  const order = `In order, they are: ${coefficients.map(fullName).join(' ')}`;
  const written = options.text('from') ?? fail(RC.required, "from() must give the model's coefficients", order);
  const items = words(written.replaceAll(',', ' '));
  const inOrder =
    !written.includes('=') && !items.some((item) => /^(e\(b\)|copy|skip)$/.test(item) || context.matrices.has(item));
  if (inOrder && items.length !== coefficients.length) {
    const counts = `${plural(items.length, 'value')} for ${plural(coefficients.length, 'coefficient')}`;
    fail(RC.conformability, `from() gives ${counts}`, order);
  }
  const values = readFrom(
    inOrder ? parseOptions(`from(${items.join(' ')}, copy)`, FROM_OPTION) : options,
    coefficients,
    context,
  );
  const b = coefficients.map(
    (coefficient, at) => values?.[at] ?? fail(RC.required, `from() gives no value for ${fullName(coefficient)}`, order),
  );
  return { spec, b, priming: 1 };
}

/** The steady variance. Failing that, the one that follows a past of zeros, which is at least on the right scale. */
function startingVariance(model: ArchModel, { het, vreg }: Future): number {
  const first = (column: Float64Array) => column.subarray(0, 1);
  const data = { y: new Float64Array(1), het: het?.map(first), vreg: vreg?.map(first) };
  return persistenceOf(model).steadyVariance ?? (predictArch({ ...model, priming: 0 }, data).variance[0] || 1);
}

function outsideRegressors({ spec: { regressors = [], ownLags = {}, het = [], vreg = [] } }: ArchModel): string[] {
  return [...regressors.filter((name) => !Object.hasOwn(ownLags, name)), ...het, ...vreg];
}

function newData(length: number, model: ArchModel, options: Options, { data }: Context): Dataset {
  const [needed] = outsideRegressors(model);
  if (needed)
    fail(
      RC.syntax,
      `the model needs ${needed}, which new data would lack`,
      'Leave out n(), to use the rows in memory.',
    );
  if (data.details.changed && data.variables.length > 0 && !options.has('clear')) {
    fail(RC.dataWouldBeLost, 'no; the data in memory has changed since it was last saved', 'Add clear.');
  }
  const time = numericVariable(
    't',
    'long',
    new Float64Array(length).map((_, row) => row + 1),
  );
  return Dataset.of([time], { timeSettings: { time: 't', delta: 1 }, sortedBy: ['t'], changed: true });
}

/** The rows to fill, in order, and the regressors in them. A lag of the series itself is left to the simulation. */
function regressorsOf(model: ArchModel, data: Dataset): { rows: Int32Array; future: Future } {
  const ordered = data.details.timeSettings ? timeLine(data).rows : new Int32Array(data.rows).map((_, row) => row);
  const columns = new Map(
    outsideRegressors(model).map((name) => [name, inTimeOrder(storedSeries(name, data).values, ordered)]),
  );
  const known = [...columns.values()];
  const positions = ordered.map((_, at) => at).filter((at) => known.every((column) => !Number.isNaN(column[at])));
  if (positions.length === 0) fail(RC.noObservations, 'no observations', 'n(#) makes a new data set of # periods.');
  const { regressors = [], het = [], vreg = [], ownLags = {} } = model.spec;
  const blank = new Float64Array(positions.length).fill(Number.NaN);
  const values = (name: string) => pickRows(columns.get(name) ?? blank, positions);
  const x = regressors.map((name) => (Object.hasOwn(ownLags, name) ? blank : values(name)));
  return { rows: positions.map((at) => ordered[at]), future: { x, het: het.map(values), vreg: vreg.map(values) } };
}
