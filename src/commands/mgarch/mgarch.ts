import { fail, RC } from '../../errors.js';
import { parseTechniques } from '../../estimation/techniques.js';
import { words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import { fitMgarch, MGARCH_MODELS, type MgarchModelName } from '../../models/multivariate/index.js';
import { fullName } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { constraintResults, readConstraints } from '../estimation/constraints.js';
import { readMaximize } from '../estimation/maximize-options.js';
import { DISPLAY_OPTIONS, readDisplay, readVce, vceResults } from '../estimation/options.js';
import { keptOnly } from '../estimation/regressors.js';
import { replayIfBare } from '../estimation/replay.js';
import { failToConverge } from '../estimation/report.js';
import { readFrom } from '../estimation/starting-values.js';
import { reportGaps } from '../estimation/time-sample.js';
import { bindMgarch } from './bind.js';
import { MGARCH_HELP, MODEL_HELP } from './help.js';
import { printMgarch } from './report.js';
import { mgarchEstimates } from './results.js';
import { mgarchSyntax } from './syntax.js';

/** `mgarch` with no model replays the last fit. */
export const mgarch: Command = {
  syntax: {
    main: { kind: 'text', label: '[ccc|dcc|vcc|adcc|dvech|bekk equations]' },
    if: true,
    in: true,
    options: DISPLAY_OPTIONS,
    otherOptions: true,
  },
  help: MGARCH_HELP,
  async run(args, context) {
    if (await replayIfBare(args, context, 'mgarch')) return;
    const [word] = words(args.main);
    const choices = `Choose from ${MGARCH_MODELS.join(', ')}, as in mgarch dcc (a b), arch(1) garch(1).`;
    if (word.startsWith('(')) fail(RC.syntax, 'mgarch needs the name of a model', choices);
    fail(RC.syntax, `mgarch has no model ${word}`, didYouMean(word, [...MGARCH_MODELS]) ?? choices);
  },
};

export function modelCommand(model: MgarchModelName): Command {
  return {
    syntax: mgarchSyntax(model),
    help: MODEL_HELP[model],
    async run(args, context) {
      if (!(await replayIfBare(args, context, 'mgarch'))) await estimate(model, args, context);
    },
  };
}

async function estimate(model: MgarchModelName, args: Arguments, context: Context): Promise<void> {
  const { options } = args;
  const display = readDisplay(options, context);
  const bound = bindMgarch(model, args, context);
  const { spec, coefficients } = bound;
  if (spec.twostep && options.has('unconcentrated')) {
    fail(RC.conflictingOptions, 'unconcentrated may not be combined with twostep');
  }
  const vce = readVce(options, spec.twostep ? 'robust' : 'oim') === 'robust' ? 'robust' : 'oim';
  const constraints = readConstraints(options, coefficients, context);
  const from = readFrom(options, coefficients, context);
  const names = keptOnly(coefficients, coefficients.map(fullName));
  const criterion = vceResults(spec.twostep ? 'oim' : vce).crittype;
  const preliminaryTechnique = options.text('svtechnique');
  reportGaps(bound.sample, context, options.has('detail'));
  const fit = fitMgarch(spec, bound.data, {
    vce,
    constraints: constraints.map((each) => ({ ...each, weights: keptOnly(coefficients, each.weights) })),
    from: from && keptOnly(coefficients, from),
    maximize: readMaximize(options, context, { names, criterion }),
    preliminary: {
      techniques: preliminaryTechnique === undefined ? undefined : parseTechniques(preliminaryTechnique),
      iterate: options.number('sviterate'),
    },
  });
  const extra = { cmdline: args.line, ...constraintResults(constraints, coefficients) };
  const estimates = mgarchEstimates(bound, fit, extra, context.data);
  context.estimates = estimates;
  await printMgarch(estimates, display, context);
  if (!fit.converged) failToConverge(context, fit.problem);
}
