import { fail, RC } from '../../errors.js';
import type { CovarianceKind, MaximizeSettings, Technique } from '../../estimation/types.js';
import { type Options, parseOptions } from '../../language/options.js';
import { indexOfTop, words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import type { OptionTable } from '../../language/syntax.js';
import { availableRange, Evaluator } from '../../models/formula/evaluator.js';
import { fitFormula } from '../../models/formula/fit.js';
import { type FormulaModel, type Range, subterms, type Term } from '../../models/formula/model.js';
import { isMissing } from '../../numeric/missing.js';
import { note } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import { type Estimates, sampleOf } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { iterationLog } from '../estimation/iteration-log.js';
import { DISPLAY_OPTIONS, readDisplay, vceResults } from '../estimation/options.js';
import { ARCH_BY_HAND } from './examples.js';
import type { SavedFormulas } from './maximize-estimator.js';
import { describeOptions, readInstruction } from './rats-syntax.js';
import { Resolver } from './resolve.js';
import { likelihoodEstimates, reportFit } from './results.js';
import { checkRowsAreTime, closeRange, readRange } from './rows.js';
import { valuesBefore, writeSeries } from './series.js';
import {
  FORMULAS,
  findNamed,
  matchName,
  PARAMETERS,
  type Parameter,
  storeCoefficients,
  storeStatistics,
} from './workspace.js';

const OPTIONS: OptionTable = {
  METhod: { takes: 'choice', choices: ['bfgs', 'bhhh', 'dfp', 'nr'], help: 'how to climb; a mix of them unless given' },
  ITErations: { aliases: ['iters'], takes: 'integer', min: 0, help: 'the most iterations' },
  CVCrit: { takes: 'number', min: 0, help: 'tolerance on the change in the parameters' },
  TRAce: { help: 'show the parameters at each iteration' },
  ROBusterrors: { help: 'sandwich standard errors' },
  vce: { takes: 'choice', choices: ['oim', 'opg', 'robust'], help: 'opg after bhhh and otherwise oim, unless given' },
  noPRInt: { help: 'print nothing' },
  PRInt: { help: 'print the results, as by default' },
  noTRAce: { help: 'show no iterations, as by default' },
  RECursive: { help: 'accepted; recursion needs no declaring' },
  PMEthod: { takes: 'text', label: 'name', help: 'accepted; no preliminary search is made' },
  PITers: { takes: 'integer', min: 0, help: 'accepted likewise' },
};

export const maximize: Command = {
  syntax: { main: { kind: 'raw', label: '[(options)] formula [start end]', completes: 'nothing' } },
  help: {
    summary: 'Maximise a log likelihood that you wrote with frml (RATS)',
    details: [
      'The formula is summed over rows start to end. Where an end is * or left out, the sample runs as far as the data that the formula reads. The scores are exact, and so is the Hessian for up to 20 parameters. With no formula, maximize shows its last fit again.',
      describeOptions(OPTIONS),
      'The usual tests and comparisons can follow, such as test, nlcom, lrtest and estat ic, and predict NAME, formula(expression) evaluates any formula at the estimates. e(ll) is the sum as you wrote it, so it lacks any constant that you left out.',
    ],
    stores: {
      'e(ll), e(N), e(converged)': 'the maximum, the observations, and 1 if it converged',
      'e(b), e(V)': 'the estimates and their covariance',
      '%beta(#), %stderrs(#), %tstats(#), %funcval, %logl, %nobs, %nreg, %converged': 'the same, for compute',
    },
    examples: [...ARCH_BY_HAND, 'test a1', 'nlcom _b[a0]/(1 - _b[a1])', 'predict z, formula(e/sqrt(h))'],
    seeAlso: ['nonlin', 'frml', 'compute', 'mlexp'],
  },
  async run(args, context) {
    if (/^(,|$)/.test(args.main)) {
      const { estimates } = context;
      if (estimates?.estimator !== 'maximize')
        fail(RC.noEstimates, 'last estimates not found', 'Name a formula: maximize L');
      return (await context.registry.estimator('maximize')).replay(estimates, args.main.slice(1), context);
    }
    const { options, rest } = readInstruction(args.main, OPTIONS);
    if (indexOfTop(rest, ',') >= 0)
      fail(RC.syntax, 'the options of maximize come first, as in maximize(method=bfgs) L');
    const [typed = '', ...ends] = words(rest);
    const name = likelihoodName(typed, context);
    const parameters = usedParameters(name, context);
    const names = parameters.map((parameter) => parameter.name);
    const resolver = new Resolver(context, { parameters: names });
    const likelihood = resolver.resolve({ name });
    checkRowsAreTime(context);
    const carried = carriedSeries(resolver, context);
    const range = closeRange(readRange(ends, context), widestRange(resolver.model, likelihood, carried, context));
    const evaluator = new Evaluator(withCarriedPresamples(resolver.model, carried, range[0]), range);

    const vce = readVce(options);
    const observations = range[1] - range[0];
    const constraints = parameters.flatMap(({ name: label, fixed }) =>
      fixed === undefined ? [] : [{ weights: names.map((each) => Number(each === label)), value: fixed, label }],
    );
    const bounds = {
      lower: parameters.map(({ lower }) => lower ?? -Infinity),
      upper: parameters.map(({ upper }) => upper ?? Infinity),
    };
    const request = { likelihood, title: `formula ${name}`, vce, observations, constraints, bounds };
    const fit = fitFormula(
      evaluator,
      { ...request, starts: [startingValues(parameters, context)], rowNumber: (row) => row + 1 },
      readSettings(options, names, vce, context),
    );

    const b = fit.maximum.parameters;
    const coefficients = names.map((each) => ({ equation: '', name: each }));
    const { notes, results, ...table } = likelihoodEstimates(fit, { ...request, coefficients });
    const presample = describePresample(evaluator, likelihood, b);
    const estimates: Estimates<SavedFormulas> = {
      ...table,
      estimator: 'maximize',
      results: {
        ...results,
        cmd: 'maximize',
        cmdline: args.line,
        title: `Maximum likelihood of formula ${name}`,
        formula: name,
        first: range[0] + 1,
        last: range[1],
      },
      sample: sampleOf(
        context.data,
        Int32Array.from({ length: observations }, (_, at) => range[0] + at),
      ),
      model: {
        likelihood: name,
        definitions: context.read(FORMULAS),
        constants: { ...resolver.constants },
        presample: presample.values,
        notes: [...presample.notes, ...notes],
      },
    };
    // A search that stopped short leaves its values too, so that the next maximize carries on from them.
    for (const formula of carried.keys()) {
      const values = evaluator.values(evaluator.translator.expr({ formula, lag: 0 }), b);
      writeSeries(context, evaluator.model.formulas[formula].name, values, range);
    }
    for (const [at, each] of names.entries())
      context.scalars.set(matchName(each, context.scalars.keys()) ?? each, b[at]);
    storeCoefficients(context, estimates, [...names.keys()]);
    storeStatistics(context, { '%funcval': fit.maximum.value, '%converged': Number(fit.maximum.converged) });
    const shown = parseOptions(options.has('noprint') ? 'noheader notable' : '', DISPLAY_OPTIONS);
    await reportFit(estimates, fit, readDisplay(shown, context), context);
  },
};

function likelihoodName(typed: string, context: Context): string {
  const formulas = context.read(FORMULAS);
  if (typed === '') fail(RC.required, 'maximize needs the name of a formula');
  const hint =
    didYouMean(
      typed,
      formulas.map(({ name }) => name),
    ) ?? `Define it first: frml ${typed} = ...`;
  return findNamed(typed, formulas)?.name ?? fail(RC.notFound, `formula ${typed} is not defined`, hint);
}

/** The parameters that the likelihood depends on. */
function usedParameters(name: string, context: Context): Parameter[] {
  const declared = context.read(PARAMETERS);
  if (declared.length === 0) fail(RC.required, 'there are no parameters', 'Name them first, as in: nonlin mu a0 a1');
  const resolver = new Resolver(context, { parameters: declared.map((parameter) => parameter.name) });
  resolver.resolve({ name });
  const parts = resolver.model.formulas.flatMap(({ body, presample = [] }) => [body, ...presample].flatMap(subterms));
  const used = new Set(parts.flatMap((part) => ('parameter' in part ? declared[part.parameter] : [])));
  if (used.size === 0) fail(RC.syntax, `formula ${name} has none of the parameters that nonlin named`);
  for (const parameter of declared) {
    if (!used.has(parameter)) context.print(note(`${parameter.name} is not in formula ${name}, so it is left out.`));
  }
  return declared.filter((parameter) => used.has(parameter));
}

function startingValues(parameters: readonly Parameter[], context: Context): number[] {
  return parameters.map(({ name, fixed }) => {
    const value = fixed ?? context.scalars.get(matchName(name, context.scalars.keys()) ?? name);
    if (value === undefined) context.print(note(`${name} has no starting value, so it starts at 0.`));
    else if (typeof value === 'string' || isMissing(value))
      fail(RC.missingValues, `the starting value of ${name} is not a number`);
    return value ?? 0;
  });
}

/** The variables that the formulas assign to, by the formula that stands for each. */
function carriedSeries({ assigned, model }: Resolver, { data }: Context): Map<number, Float64Array> {
  const carried = new Map<number, Float64Array>();
  for (const formula of assigned) {
    const variable = findNamed(model.formulas[formula].name, data.variables);
    if (variable) carried.set(formula, data.numeric(variable.name).values);
  }
  return carried;
}

function withCarriedPresamples(model: FormulaModel, carried: Map<number, Float64Array>, first: number): FormulaModel {
  const formulas = model.formulas.map((formula, index) => {
    const values = carried.get(index);
    return values ? { ...formula, presample: valuesBefore(values, first) } : formula;
  });
  return { ...model, formulas };
}

/** Leaves room for the earlier rows that a carried variable supplies. */
function widestRange(
  model: FormulaModel,
  likelihood: Term,
  carried: Map<number, Float64Array>,
  { data }: Context,
): Range {
  const [first, end] = availableRange(withCarriedPresamples(model, carried, 0), likelihood, data.rows);
  const parts = model.formulas.flatMap(({ body }) => subterms(body));
  const needs = parts.map((part) => {
    const values = 'formula' in part && part.lag > 0 ? carried.get(part.formula) : undefined;
    return values && 'lag' in part ? values.findIndex((value) => !isMissing(value)) + part.lag : 0;
  });
  return [needs.reduce((most, need) => Math.max(most, need), first), end];
}

function readVce(options: Options): CovarianceKind {
  const chosen = options.choice('vce') as CovarianceKind | undefined;
  if (!options.has('robusterrors')) return chosen ?? (options.choice('method') === 'bhhh' ? 'opg' : 'oim');
  return !chosen || chosen === 'robust'
    ? 'robust'
    : fail(RC.conflictingOptions, `robusterrors and vce=${chosen} may not be combined`);
}

function readSettings(options: Options, names: string[], vce: CovarianceKind, context: Context): MaximizeSettings {
  const technique = options.choice('method') as Technique | undefined;
  const log = { names, criterion: vceResults(vce).crittype, trace: true };
  return {
    techniques: technique && [{ technique, iterations: 1 }],
    iterate: options.number('iterations') ?? context.settings.maxiter,
    tolerance: options.number('cvcrit'),
    onIteration: options.has('trace') && !context.quiet ? iterationLog(context, log) : undefined,
  };
}

/** The presample values at the estimates, to keep and to tell the user. */
function describePresample(
  evaluator: Evaluator,
  likelihood: Term,
  b: number[],
): { values: SavedFormulas['presample']; notes: string[] } {
  const found = [...evaluator.presampleValues([likelihood], b)].map(([formula, values]) => {
    const { name } = evaluator.model.formulas[formula];
    const own = evaluator.startsFromMean(formula);
    const why = own ? ', its own mean; frml(presample=) changes that' : '';
    return { name, values, note: `before the sample ${name} is ${numberText(values[0])}${why}.` };
  });
  return { values: found.map(({ name, values }) => ({ name, values })), notes: found.map((each) => each.note) };
}
