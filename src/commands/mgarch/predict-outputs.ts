import { checkName, isValidName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import type { Options } from '../../language/options.js';
import { splitTop, words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import { parseNewVariables } from '../../language/varlist.js';
import { type MgarchModel, type MgarchPrediction, predictPortfolio } from '../../models/multivariate/index.js';
import { lowerCells } from '../../models/multivariate/packed.js';
import { isMissing } from '../../numeric/missing.js';
import { exactText, plural } from '../../output/format.js';
import type { Context } from '../context.js';
import type { NewVariable } from '../estimation/new-variable.js';

export const STATISTICS = ['xb', 'residuals', 'variance', 'correlation', 'valueatrisk', 'shortfall'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** One variable that `predict` will make. */
export interface Output {
  /** What follows a stub in its name. */
  readonly suffix: string;
  readonly label: string;
  values(prediction: MgarchPrediction): Float64Array;
}

export function outputsOf(statistic: Statistic, model: MgarchModel, options: Options, context: Context): Output[] {
  const depvars = model.spec.equations.map(({ depvar }) => depvar);
  const chosen = readEquationOption(options.text('equation'), depvars);
  const weights = options.text('weights');
  if (weights !== undefined) {
    if (chosen) fail(RC.conflictingOptions, 'weights() and equation() may not be combined');
    if (statistic === 'correlation') fail(RC.conflictingOptions, 'weights() and correlation may not be combined');
    return [portfolioOutput(statistic, model, options, 'portfolio', readWeights(weights, depvars, context))];
  }
  if (statistic === 'variance' || statistic === 'correlation') {
    if (statistic === 'correlation' && chosen?.length === 1) {
      fail(RC.syntax, 'a correlation needs two equations', `For example, equation(${depvars.slice(0, 2).join(', ')}).`);
    }
    const cells = chosen ? [[Math.max(...chosen), Math.min(...chosen)]] : lowerCells(depvars.length, true);
    return cells.map(([i, j]) => ({
      suffix: `${depvars[i]}_${depvars[j]}`,
      label:
        statistic === 'variance' && i === j
          ? `Conditional variance of ${depvars[i]}`
          : `Conditional ${statistic === 'variance' ? 'covariance' : statistic} of ${depvars[i]} and ${depvars[j]}`,
      values: (prediction) => (statistic === 'variance' ? prediction.covariance(i, j) : prediction.correlation(i, j)),
    }));
  }
  if (chosen?.length === 2) fail(RC.syntax, `equation() takes one equation with ${statistic}`);
  return (chosen ?? [...depvars.keys()]).map((index) =>
    portfolioOutput(
      statistic,
      model,
      options,
      depvars[index],
      depvars.map((_, at) => (at === index ? 1 : 0)),
    ),
  );
}

/** A single series is the portfolio that holds nothing else. */
function portfolioOutput(
  statistic: Exclude<Statistic, 'correlation'>,
  model: MgarchModel,
  options: Options,
  name: string,
  weights: number[],
): Output {
  const output = (label: string, pick: (portfolio: ReturnType<typeof predictPortfolio>) => Float64Array): Output => ({
    suffix: name,
    label: `${label} of ${name}`,
    values: (prediction) => pick(predictPortfolio(model, prediction, weights)),
  });
  if (statistic === 'xb') return output('Fitted mean', ({ mean }) => mean);
  if (statistic === 'residuals') return output('Residual', ({ residuals }) => residuals);
  if (statistic === 'variance') return output('Conditional variance', ({ variance }) => variance);
  const percent = options.number(statistic) ?? Number.NaN;
  if (!(percent > 0 && percent < 100)) fail(RC.outOfRange, `${statistic}() takes a percentage between 0 and 100`);
  return statistic === 'valueatrisk'
    ? output(`${exactText(percent)}% value at risk`, (portfolio) => portfolio.valueAtRisk(percent / 100))
    : output(`${exactText(percent)}% expected shortfall`, (portfolio) => portfolio.shortfall(percent / 100));
}

function items(list: string): string[] {
  return splitTop(list, ',').flatMap((part) => words(part));
}

function readEquationOption(written: string | undefined, depvars: string[]): number[] | undefined {
  if (written === undefined) return undefined;
  const names = items(written);
  if (names.length < 1 || names.length > 2) fail(RC.syntax, 'equation() takes one equation or two');
  return names.map((name) => {
    const index = /^#\d+$/.test(name) ? Number(name.slice(1)) - 1 : depvars.indexOf(name);
    const hint = didYouMean(name, depvars) ?? `The equations are ${depvars.join(', ')}.`;
    return depvars[index] === undefined ? fail(303, `equation ${name} not found`, hint) : index;
  });
}

/** Numbers or expressions such as 1/3, or the name of a matrix that holds them. */
function readWeights(written: string, depvars: string[], context: Context): number[] {
  const weights =
    context.matrices.get(written.trim())?.values.flat() ?? items(written).map((item) => evaluateNumber(item, context));
  if (weights.length !== depvars.length) {
    const problem = `weights() has ${plural(weights.length, 'value')} for ${depvars.length} series`;
    fail(RC.conformability, problem, `Give one for each of ${depvars.join(', ')}, in that order.`);
  }
  if (weights.some(isMissing)) fail(RC.missingValues, 'weights() may not hold a missing value');
  if (weights.every((weight) => weight === 0)) fail(RC.outOfRange, 'weights() are all zero');
  return weights;
}

/** Reads `[type] stub*` or a list with one name for each output. */
export function nameOutputs(written: string, outputs: readonly Output[], context: Context): NewVariable[] {
  const named = parseNewVariables(written, context.data);
  const stub = named.length === 1 && named[0].name.endsWith('*') ? named[0] : undefined;
  const wanted = stub
    ? outputs.map(({ suffix }) => ({ ...stub, name: `${stub.name.slice(0, -1)}_${suffix.replaceAll('.', '_')}` }))
    : named;
  if (wanted.length !== outputs.length) {
    fail(
      wanted.length < outputs.length ? RC.tooFewVariables : RC.tooManyVariables,
      `this prediction makes ${plural(outputs.length, 'variable')}, not ${wanted.length}`,
      'Give a stub such as H*, a name for each, or one name with equation().',
    );
  }
  return wanted.map(({ name, type = context.settings.type }) => {
    if (stub && !isValidName(name))
      fail(RC.syntax, `${name} is not a valid name`, 'List the new names in place of a stub.');
    if (context.data.find(name)) fail(RC.alreadyDefined, `variable ${name} already defined`);
    if (type !== 'float' && type !== 'double') fail(RC.syntax, `a prediction is float or double, not ${type}`);
    return { name: checkName(name), type };
  });
}
