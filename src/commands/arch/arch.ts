import { fail, RC } from '../../errors.js';
import type { Iteration } from '../../estimation/types.js';
import { fitArch } from '../../models/univariate/index.js';
import { type Estimates, fullName, type NamedMatrix, type Results } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { readConstraints } from '../estimation/constraints.js';
import { readMaximize } from '../estimation/maximize-options.js';
import { readDisplay, readVce, vceResults } from '../estimation/options.js';
import { keptOnly } from '../estimation/regressors.js';
import { replayIfBare } from '../estimation/replay.js';
import { failToConverge } from '../estimation/report.js';
import { readFrom } from '../estimation/starting-values.js';
import { reportGaps } from '../estimation/time-sample.js';
import { type BoundArch, bindArch } from './bind.js';
import { ARCH_HELP } from './help.js';
import { archEstimates } from './results.js';
import type { SavedArch } from './saved.js';
import { showArch } from './show.js';
import { readSpecification } from './specification.js';
import { ARCH_SYNTAX } from './syntax.js';

/** `e(ilog)` holds the first log likelihoods. */
const LOG_COLUMNS = Array.from({ length: 20 }, (_, at) => `c${at + 1}`);

export const arch: Command = {
  syntax: ARCH_SYNTAX,
  help: ARCH_HELP,
  by: 'repeat',
  async run(args, context) {
    if (await replayIfBare(args, context, 'arch')) return;
    const display = readDisplay(args.options, context);
    const bound = bindArch(readSpecification(args, context), args.selected(), context, args.weights());
    const collinear = bound.coefficients.find(({ omitted }) => omitted === 'collinear');
    if (collinear && args.options.has('collinear')) {
      fail(RC.badData, `${collinear.name} is collinear, and cannot be estimated`, 'Without collinear it is omitted.');
    }
    reportGaps(bound.sample, context, args.options.has('detail'));
    const { estimates, problem } = estimateArch(bound, args, context);
    context.estimates = estimates;
    await showArch(estimates, display, context);
    if (!estimates.results.converged) failToConverge(context, problem);
  },
};

/** Fits a bound model under the command's `vce()`, `constraints()`, `from()` and maximisation options. */
function estimateArch(
  bound: BoundArch,
  args: Pick<Arguments, 'options' | 'line' | 'weight'>,
  context: Context,
): { estimates: Estimates<SavedArch>; problem?: string } {
  const { options } = args;
  const { coefficients } = bound;
  const vce = readVce(options, 'opg');
  const constraints = readConstraints(options, coefficients, context);
  const from = readFrom(options, coefficients, context);
  const names = keptOnly(coefficients, coefficients).map(fullName);
  const settings = readMaximize(options, context, { names, criterion: vceResults(vce).crittype });
  const values: number[] = [];
  const onIteration = (step: Iteration): void => {
    values.push(step.value);
    settings.onIteration?.(step);
  };
  const fit = fitArch(bound.spec, bound.data, {
    vce,
    constraints: constraints.map((each) => ({ ...each, weights: keptOnly(coefficients, each.weights) })),
    from: from && keptOnly(coefficients, from),
    maximize: Object.assign({}, settings, { onIteration }),
  });
  const extra = { ilog: iterationMatrix(values), ...typedResults(args) };
  return {
    estimates: archEstimates(bound, fit, { line: args.line, vce, constraints, extra }, context),
    problem: fit.problem,
  };
}

function typedResults({ options, weight }: Pick<Arguments, 'options' | 'weight'>): Results {
  const formula = options.text('archmexp');
  return {
    technique: options.text('technique') ?? 'bhhh bfgs nr',
    ...(formula === undefined ? {} : { archmexp: formula }),
    ...(weight ? { wtype: weight.kind, wexp: `= ${weight.expression}` } : {}),
  };
}

function iterationMatrix(values: number[]): NamedMatrix {
  const logged = LOG_COLUMNS.map((_, at) => values[at] ?? 0);
  return { values: [logged], rowNames: ['r1'], columnNames: LOG_COLUMNS };
}
