import { blank, heading, paragraph } from '../../../output/blocks.js';
import { listed, plural } from '../../../output/format.js';
import { fullName } from '../../../postestimation/estimates.js';
import { referenceFor, storedNumber, storedText } from '../../../postestimation/inference.js';
import type { Command } from '../../command.js';
import { LEVEL_OPTION } from '../../estimation/options.js';
import type { SavedMgarch } from '../../mgarch/results.js';
import { someEstimates } from '../../postestimation/stored.js';
import { figure } from '../wording.js';
import { archPassages } from './arch.js';
import { mgarchPassages } from './mgarch.js';
import { arimaPassages, genericPassages, regressionPassages } from './others.js';
import { type Passage, Reading } from './reading.js';

const READERS: Readonly<Record<string, (reading: Reading) => Promise<Passage[]>>> = {
  arch: archPassages,
  mgarch: (reading) => mgarchPassages(reading as Reading<SavedMgarch>),
  regress: regressionPassages,
  newey: regressionPassages,
  arima: arimaPassages,
};

const NOT_CONVERGED: Passage = [
  'This fit did not converge',
  [
    'The search stopped before it reached a maximum, so the coefficients and their tests are not results, and there is nothing to read from them.',
    'Try a simpler model or more data, give starting values with from(), or allow more iterations with iterate().',
  ],
];

export const explain: Command = {
  syntax: { main: { kind: 'text', label: '[namelist]', completes: 'estimates' }, options: LEVEL_OPTION },
  help: {
    summary: 'Read the last fit, or a stored one, in plain words',
    details: [
      'After arch and mgarch it covers the mean, the reaction to shocks, asymmetry, persistence, correlation and the tails. It also reads regress, newey and arima, and lists the parameters of a likelihood of your own.',
      "Every sentence comes from the fit's coefficients and their covariance, with Wald tests at the level in force. It does not look at the data, so it cannot tell you that the model is the right one.",
    ],
    examples: ['sysuse sp500', 'arch ret, arch(1) tarch(1) garch(1) distribution(t) nolog', 'explain'],
    seeAlso: ['estat persistence', 'estat equation', 'estat diagnostics', 'tutorial'],
  },
  async run({ main, options }, context) {
    for (const { estimates } of someEstimates(main.trim(), context)) {
      const reference = await referenceFor(storedNumber(estimates, 'df_r'));
      const reading = new Reading(estimates, reference, options.number('level') ?? context.settings.level);
      const read = Object.hasOwn(READERS, estimates.estimator) ? READERS[estimates.estimator] : genericPassages;
      const passages =
        estimates.results.converged === 0 ? [NOT_CONVERGED] : [cautions(reading), ...(await read(reading))];
      for (const [title, sentences] of [introduction(reading), ...passages]) {
        if (sentences.length > 0) context.print(blank, heading(title), paragraph(sentences.join(' ')));
      }
    }
  },
};

function introduction({ estimates, level }: Reading): Passage {
  const text = (name: string): string | undefined => storedText(estimates, name);
  const title = (estimates.estimator === 'arch' ? text('model') : text('title')) ?? `Estimates from ${text('cmd')}`;
  const [depvar, count] = [text('depvar'), storedNumber(estimates, 'N')];
  const subject = depvar ? ` of ${listed(depvar.split(' '))}` : '';
  const span = text('tmins') && text('tmaxs') ? `, from ${text('tmins')} to ${text('tmaxs')}` : '';
  const sample = count === undefined ? [] : [`The fit uses ${plural(count, 'observation')}${subject}${span}.`];
  const meaning = `"Significant" means that a test at the ${figure(100 - level)}% level rejects zero; it does not mean large.`;
  return [title, [...sample, ...(estimates.results.converged === 0 ? [] : [meaning])]];
}

function cautions({ estimates, all, onBound }: Reading): Passage {
  const unknown = all.filter(({ at }) => Number.isNaN(estimates.V[at][at])).map(fullName);
  const omitted = estimates.coefficients.filter((each) => each.omitted === 'collinear').map(fullName);
  const gaps = storedNumber(estimates, 'N_gaps') ?? 0;
  const restarts = gaps > 0 && ['arch', 'mgarch'].includes(estimates.estimator);
  const sentences = [
    estimates.results.restricted === 1 && `The fit is restricted, because ${estimates.results.restriction}.`,
    onBound.length > 0 &&
      `The fit ended on a bound for ${listed(onBound)}: the likelihood would rise beyond it. A value on its bound has no test, and the other tests take it as given.`,
    unknown.length > 0 &&
      `No standard error could be found for ${listed(unknown)}. The data does not pin down that part of the model, so do not rely on it.`,
    omitted.length > 0 && `Left out as collinear with the other regressors: ${listed(omitted)}.`,
    estimates.results.Cns !== undefined &&
      'The fit is constrained, and all that follows takes the constraints as true.',
    restarts && `The sample has ${plural(gaps, 'gap')} in time, and the variance starts afresh after each.`,
  ];
  return ['Take care', sentences.filter((sentence) => sentence !== false)];
}
