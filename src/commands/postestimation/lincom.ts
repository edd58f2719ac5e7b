import { fail, RC } from '../../errors.js';
import { dot } from '../../numeric/matrix.js';
import { blank, text } from '../../output/blocks.js';
import { infer, referenceFor, storedText } from '../../postestimation/inference.js';
import { covarianceOf } from '../../postestimation/wald.js';
import type { Command } from '../command.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { LEVEL_OPTION, NUMBER_FORMAT_OPTIONS, readDisplay } from '../estimation/options.js';
import { restrictionLine } from '../estimation/restriction-text.js';
import { equalSides, readLinearForm } from '../estimation/restrictions.js';
import { activeEstimates } from './active.js';
import { DF_OPTION, residualDf } from './joint-test.js';

export const lincom: Command = {
  syntax: {
    main: { kind: 'text', label: 'exp', min: 1, completes: 'coefficients' },
    options: { ...LEVEL_OPTION, ...NUMBER_FORMAT_OPTIONS, ...DF_OPTION },
  },
  help: {
    summary: 'Estimate a linear combination of coefficients, with its standard error and interval',
    stores: {
      'r(estimate), r(se)': 'the combination and its standard error',
      'r(z), r(t), r(p)': 'the test that it is 0',
      'r(lb), r(ub)': 'the ends of its interval',
    },
    examples: ['sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog', 'lincom [ARCH]L.arch + [ARCH]L.garch'],
    seeAlso: ['nlcom', 'test'],
  },
  async run({ main, options }, context) {
    const estimates = activeEstimates(context);
    if (equalSides(main).length > 1) fail(RC.syntax, 'lincom takes an expression with no =', 'test takes an equation.');
    const { weights, constant } = readLinearForm(main, estimates.coefficients, context);
    if (weights.every((weight) => weight === 0)) fail(RC.syntax, `${main} has no coefficient in it`);
    const display = readDisplay(options, context);
    const df = residualDf(options, estimates);
    const estimate = dot(weights, estimates.b) + constant;
    const V = covarianceOf([weights], estimates.V);
    context.print(blank, text(restrictionLine(0, weights, -constant, estimates.coefficients)), blank);
    await printCoefficients(
      { coefficients: [{ equation: '', name: '(1)' }], b: [estimate], V, results: df ? { df_r: df } : {} },
      display,
      context,
      { corner: storedText(estimates, 'depvar') },
    );
    const reference = await referenceFor(df);
    const { se, statistic, p, lower, upper } = infer(estimate, V[0][0], reference, display.level);
    return {
      estimate,
      se: V[0][0] === 0 ? 0 : se,
      [reference.symbol]: statistic,
      ...(df ? { df } : {}),
      p,
      lb: lower,
      ub: upper,
      level: display.level,
    };
  },
};
