import { pickRows } from '../../data/dataset.js';
import { calendarsOf } from '../../data/time/calendars.js';
import type { Series } from '../../language/series.js';
import {
  checkMgarchSpec,
  type EquationSpec,
  hasMargins,
  type MgarchData,
  type MgarchModelName,
  type MgarchSpec,
  mgarchCoefficientNames,
} from '../../models/multivariate/index.js';
import type { Coefficient } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';
import { screenRegressors } from '../estimation/regressors.js';
import { type TimeSample, timeSample } from '../estimation/time-sample.js';
import { readDistribution, readLags } from '../estimation/variance-options.js';
import { type Equation, feedbackOf, readEquations } from './equations.js';
import { DISTRIBUTIONS } from './syntax.js';

/** A command's model, joined to its sample. */
export interface BoundMgarch {
  readonly spec: MgarchSpec;
  readonly data: MgarchData;
  readonly sample: TimeSample;
  /** Those of `spec`, and the omitted ones among them. */
  readonly coefficients: Coefficient[];
}

export function bindMgarch(model: MgarchModelName, args: Arguments, context: Context): BoundMgarch {
  const equations = readEquations(args.main, model, args.options, context.data);
  const names = (series: readonly Series[]) => series.map(({ name }) => name);
  const describe = ({ depvar, regressors, het, ...rest }: Equation): EquationSpec => ({
    ...rest,
    depvar: depvar.name,
    regressors: names(regressors),
    het: names(het),
    feedback: feedbackOf(
      regressors,
      equations.map((each) => each.depvar),
    ),
  });
  const asked: MgarchSpec = { ...readModel(model, args, context), equations: equations.map(describe) };
  checkMgarchSpec(asked);

  const used = new Set(equations.flatMap(({ depvar, regressors, het }) => [depvar, ...regressors, ...het]));
  const sample = timeSample(
    context.data,
    args.selected(),
    [...used].map(({ values }) => values),
    calendarsOf(context),
  );
  const screened = equations.map((equation) => ({
    mean: screenRegressors(equation.regressors, sample.rows, { constant: !equation.noconstant }, context),
    het: screenRegressors(equation.het, sample.rows, { constant: true }, context),
  }));
  const listed = mgarchCoefficientNames(asked);
  const coefficients: Coefficient[] = [...listed];
  for (const [index, { depvar }] of asked.equations.entries()) {
    const { mean, het } = screened[index];
    const firstMean = listed.findIndex(({ equation }) => equation === depvar);
    // The variables of het() come just before the constant that ends the variance equation.
    const firstHet = listed.findLastIndex(({ equation }) => equation === `ARCH_${depvar}`) - het.all.length;
    for (const [at, each] of mean.all.entries()) coefficients[firstMean + at] = { equation: depvar, ...each };
    for (const [at, each] of het.all.entries()) coefficients[firstHet + at] = { equation: `ARCH_${depvar}`, ...each };
  }
  return {
    spec: {
      ...asked,
      equations: equations.map((equation, index) =>
        describe({ ...equation, regressors: screened[index].mean.kept, het: screened[index].het.kept }),
      ),
    },
    data: {
      equations: equations.map(({ depvar }, index) => ({
        y: pickRows(depvar.values, sample.rows),
        x: screened[index].mean.columns,
        het: screened[index].het.columns,
      })),
      restart: sample.restart,
    },
    sample,
    coefficients,
  };
}

function readModel(model: MgarchModelName, { options }: Arguments, context: Context): Omit<MgarchSpec, 'equations'> {
  const { distribution, shape } = readDistribution(options, DISTRIBUTIONS, context);
  const own = hasMargins(model)
    ? { twostep: options.has('twostep'), qstart: options.choice('qstart') as MgarchSpec['qstart'] }
    : { arch: readLags(options, 'arch'), garch: readLags(options, 'garch'), diagonal: options.has('diagonal') };
  return { model, distribution: distribution === 't' ? 't' : 'gaussian', degrees: shape, ...own };
}
