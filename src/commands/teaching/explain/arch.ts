import { innovationsOf } from '../../../models/univariate/index.js';
import { asArch } from '../../arch/saved.js';
import { figure } from '../wording.js';
import { armaSentences, regressionSentences } from './mean.js';
import type { Passage, Reading } from './reading.js';
import { extremesSentence, normalSentences, shapeSentences, skewSentences, studentSentences } from './tails.js';
import { otherVarianceSentences, persistenceSentences, reactionSentences, Variance } from './variance.js';

const VARIANCE_EQUATIONS = ['ARCH', 'SIGMA2', 'HET', 'POWER', '/'];

export async function archPassages(reading: Reading): Promise<Passage[]> {
  const { fitted, dependent } = asArch(reading.estimates).model;
  const { spec } = fitted;
  const coefficients = reading.all.filter(({ equation }) => VARIANCE_EQUATIONS.includes(equation));
  const variance = new Variance(reading, coefficients, (b) => ({ ...fitted, b: reading.all.map(({ at }) => b[at]) }));
  const hasTerms = reading.estimates.results.archany === 1;
  const others = otherVarianceSentences(reading, variance);
  const next = hasTerms
    ? 'estat diagnostics checks what the model has left unexplained, predict NAME, variance saves the variance, and archforecast looks ahead.'
    : 'estat archlm tests whether the variance depends on past shocks.';
  return [
    [
      'The mean',
      [
        ...regressionSentences(reading, spec.depvar ?? 'y', dependent, spec.archm !== undefined),
        ...riskSentences(reading, spec.archmexp === undefined ? 'variance' : 'archmexp() function of the variance'),
        ...(await armaSentences(reading)),
      ],
    ],
    [
      'The variance',
      [...(hasTerms ? await reactionSentences(reading, variance) : flatSentences(reading, others)), ...others],
    ],
    ['How long a shock lasts', hasTerms ? persistenceSentences(reading, variance) : []],
    ['The tails', tailSentences(reading, variance)],
    ['Next', [next]],
  ];
}

function flatSentences(reading: Reading, regressors: readonly string[]): string[] {
  const constant = reading.find('SIGMA2:_cons');
  const level = constant && regressors.length === 0 ? `: it is ${figure(constant.value)} in every period` : '';
  return [`In this model the variance does not depend on past shocks${level}.`];
}

function riskSentences(reading: Reading, measure: string): string[] {
  const terms = reading.in('ARCHM');
  const sentences = terms.map(
    (each) => `${each.name}, the effect of the ${measure} on the mean, is ${reading.stated(each)}.`,
  );
  if (terms.length !== 1 || Number.isNaN(terms[0].se)) return sentences;
  if (!reading.rejects(reading.p(terms[0])))
    return [...sentences, 'So there is no clear evidence of a reward for risk.'];
  // An archmexp() function may fall as the variance rises, so its sign alone says nothing.
  if (measure !== 'variance') return sentences;
  return [...sentences, `So more risk goes with a ${terms[0].value > 0 ? 'higher' : 'lower'} mean.`];
}

function tailSentences(reading: Reading, { model }: Variance): string[] {
  const { distribution = 'gaussian', shape } = model.spec;
  if (distribution === 'gaussian') return normalSentences(reading);
  const { results } = reading.estimates;
  const extremes = extremesSentence(innovationsOf(model).cdf);
  if (distribution === 'ged') return [...shapeSentences(reading, Number(results.shape)), extremes];
  const estimate = reading.find('/lndfm2');
  const interval = estimate && reading.interval(estimate).map((end) => 2 + Math.exp(end));
  return [
    ...studentSentences(reading, Number(results.tdf), shape !== undefined, interval),
    ...skewSentences(reading),
    extremes,
  ];
}
