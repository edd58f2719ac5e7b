import { fail, RC } from '../../errors.js';
import { chiSquaredTail } from '../../numeric/chi-squared.js';
import { blank, heading, text, warning } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import { freeParameters } from '../../postestimation/criteria.js';
import { storedNumber } from '../../postestimation/inference.js';
import type { Command } from '../command.js';
import { reportCriteria, warnOfFailedFits } from './criteria.js';
import { TWO_MODELS } from './estimates.js';
import { NAMES, namedEstimates, type Stored } from './stored.js';

/** Two converged fits of one likelihood may differ by this much. */
const ROUNDING = 1e-5;

export const lrtest: Command = {
  syntax: {
    main: { ...NAMES, label: 'name [name]', min: 1 },
    options: {
      df: { takes: 'integer', min: 1, help: 'the degrees of freedom, in place of the difference in parameters' },
      STats: { help: 'show the information criteria of both models too' },
      force: { help: 'test even with robust errors, or with different samples or commands' },
    },
  },
  help: {
    summary: 'Likelihood-ratio test of a model against a larger one that nests it',
    details: [
      'With one name, the other model is the last one fitted, which . also names. The model with fewer free parameters is taken as the restricted one. That it is nested in the other is assumed, not checked.',
    ],
    equation: ['LR = 2*(ll of the larger model - ll of the smaller)'],
    stores: { 'r(chi2), r(df), r(p)': 'the statistic, its degrees of freedom and its p-value' },
    examples: [...TWO_MODELS, 'lrtest garch gjr'],
    seeAlso: ['estimates store', 'estimates stats', 'test'],
  },
  run({ main, options }, context) {
    const named = namedEstimates(main.replace(/\(\s*([^\s()]+)\s*\)/g, ' $1 '), context);
    const models = named.length === 1 ? [...named, ...namedEstimates('.', context)] : named;
    if (models.length !== 2) fail(RC.syntax, `lrtest compares two models, not ${models.length}`);
    const ll = ({ name, estimates }: Stored): number =>
      storedNumber(estimates, 'll') ?? fail(RC.wrongEstimates, `${name} has no log likelihood`);
    const free = ({ estimates }: Stored): number => freeParameters(estimates);
    const [small, large] = models.toSorted((a, b) => free(a) - free(b) || ll(a) - ll(b));
    const chi2 = 2 * (ll(large) - ll(small));
    const obstacle = options.has('force') ? undefined : obstacleTo(small, large);
    if (obstacle)
      fail(RC.invalid, `the likelihood-ratio test is not valid: ${obstacle}`, 'The option force tests anyway.');
    const df = options.number('df') ?? free(large) - free(small);
    if (df === 0) {
      fail(
        RC.invalid,
        `both models have ${free(small)} free parameters, so neither nests the other`,
        'Compare them with estimates stats.',
      );
    }
    const p = chiSquaredTail(Math.max(0, chi2), df);
    const figures = [
      `${`LR chi2(${df})`.padStart(11)} = ${formatNumber(chi2, '%6.2f')}`,
      `Prob > chi2 = ${formatNumber(p, '%6.4f')}`,
    ];
    context.print(
      blank,
      heading('Likelihood-ratio test'),
      text(`Assumption: ${small.name} nested within ${large.name}`),
    );
    context.print(blank, text(figures.join('\n')));
    if (chi2 < -ROUNDING)
      context.print(warning(`${large.name} fits worse than ${small.name}, so it does not seem to nest it.`));
    if (options.has('stats')) reportCriteria([small, large], context);
    else warnOfFailedFits(models, context);
    return { chi2, df, p };
  },
};

function obstacleTo(one: Stored, other: Stored): string | undefined {
  const robust = [one, other].find(({ estimates }) => estimates.results.vce === 'robust');
  if (robust) return `${robust.name} has robust standard errors`;
  const compared = {
    N: 'numbers of observations',
    tmin: 'first periods',
    depvar: 'dependent variables',
    cmd: 'commands',
  };
  for (const [name, what] of Object.entries(compared)) {
    const [first, second] = [one.estimates.results[name], other.estimates.results[name]];
    if (first !== undefined && second !== undefined && first !== second)
      return `the ${what} differ, ${first} and ${second}`;
  }
  return undefined;
}
