import { fail, RC } from '../../errors.js';
import type { OptionTable } from '../../language/syntax.js';
import { blank, note, number, warning } from '../../output/blocks.js';
import { freeParameters, informationCriteria } from '../../postestimation/criteria.js';
import type { Results } from '../../postestimation/estimates.js';
import { storedNumber } from '../../postestimation/inference.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { TWO_MODELS } from './estimates.js';
import { NAMES, type Stored, someEstimates } from './stored.js';

const OPTIONS: OptionTable = { n: { takes: 'integer', min: 1, help: 'the number of observations to use in the BIC' } };
const EQUATION = ['AIC = -2*ll + 2*df        BIC = -2*ll + df*ln(N)'];
const STORES = { 'r(S)': 'a row for each model: N, ll0, ll, df, AIC and BIC' };

export const estatIc: Command = {
  syntax: { options: OPTIONS },
  help: {
    summary: "Akaike's and the Bayesian information criteria of the last model; lower is better",
    equation: EQUATION,
    stores: STORES,
    examples: ['sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog', 'estat ic'],
    seeAlso: ['estimates stats', 'lrtest'],
  },
  run: ({ options }, context) => reportCriteria(someEstimates('.', context), context, options.number('n')),
};

export const estimatesStats: Command = {
  syntax: { main: NAMES, options: OPTIONS },
  help: {
    summary: 'Compare stored models by their information criteria; lower is better',
    equation: EQUATION,
    stores: STORES,
    examples: [...TWO_MODELS, 'estimates stats garch gjr'],
    seeAlso: ['estat ic', 'lrtest'],
  },
  run: ({ main, options }, context) => reportCriteria(someEstimates(main, context), context, options.number('n')),
};

export function reportCriteria(models: readonly Stored[], context: Context, observations?: number): Results {
  if (models.every(({ estimates }) => storedNumber(estimates, 'll') === undefined)) {
    fail(RC.wrongEstimates, 'these estimates have no log likelihood');
  }
  const values = models.map(({ estimates }) => {
    const [N, ll0, ll] = ['N', 'll_0', 'll'].map((name) => storedNumber(estimates, name) ?? Number.NaN);
    const { aic, bic } = informationCriteria(estimates, observations);
    return [observations ?? N, ll0, ll, freeParameters(estimates), aic, bic];
  });
  context.print(blank, {
    kind: 'table',
    title: "Akaike's information criterion and Bayesian information criterion",
    framed: true,
    columns: [{ width: 12, divider: true }, ...[11, 11, 11, 8, 11, 11].map((width) => ({ width }))],
    head: [['Model', 'N', 'll(null)', 'll(model)', 'df', 'AIC', 'BIC']],
    rows: values.map(([N, ...figures], at) => [
      models[at].name,
      number(N, '%13.0fc'),
      ...figures.map((each) => number(each)),
    ]),
  });
  if (new Set(values.map(([N]) => N)).size > 1) {
    context.print(note('the models have different numbers of observations, so their criteria are not comparable.'));
  }
  warnOfFailedFits(models, context);
  return {
    S: { values, rowNames: models.map(({ name }) => name), columnNames: ['N', 'll0', 'll', 'df', 'AIC', 'BIC'] },
  };
}

/** A comparison hides the fits' own warnings, so it repeats them. */
export function warnOfFailedFits(models: readonly Stored[], context: Context): void {
  for (const { name, estimates } of models) {
    if (estimates.results.converged === 0)
      context.print(warning(`${name === '.' ? 'the last model' : name} did not converge.`));
  }
}
