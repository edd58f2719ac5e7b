import { normalCdf } from '../../../numeric/normal.js';
import { studentCdf } from '../../../numeric/student.js';
import { figure, pValue } from '../wording.js';
import type { Reading } from './reading.js';

/** In standard deviations. */
const EXTREME = 4;
/** Beyond this many degrees of freedom, a t is hard to tell from the normal. */
const NEARLY_NORMAL = 30;

export function normalSentences({ estimates }: Reading): string[] {
  const defence =
    estimates.results.vce === 'robust'
      ? 'The standard errors are robust, so they do not depend on it.'
      : 'If the tails are fatter, these standard errors tend to be too small; try vce(robust) or distribution(t).';
  return ['The standardized shocks are assumed to be normal, and the fit does not test that.', defence];
}

/** `interval` is absent where the degrees of freedom have no standard error. */
export function studentSentences(reading: Reading, df: number, fixed: boolean, interval?: readonly number[]): string[] {
  const range = interval?.every(Number.isFinite)
    ? ` (${reading.level}% interval ${figure(interval[0])} to ${figure(interval[1])})`
    : '';
  const opening = fixed
    ? `The degrees of freedom of the t distribution were fixed at ${figure(df)}, not estimated.`
    : `The t distribution has ${figure(df)} degrees of freedom${range}.`;
  if (df > NEARLY_NORMAL) return [opening, 'With so many, it is close to the normal distribution.'];
  const isSure = range !== '' && interval !== undefined && interval[1] <= NEARLY_NORMAL;
  return [
    opening,
    ...(isSure ? ['So the tails are fat, even after allowing for the variance.'] : []),
    ...(range !== '' && !isSure ? ['The interval reaches values at which the tails are nearly normal.'] : []),
    ...(df <= 4 ? ['With 4 or fewer, the kurtosis is infinite.'] : []),
  ];
}

/** P(|z| > 4) for a t that is scaled to unit variance. */
export function studentExtremes(df: number): string {
  return extremesSentence((z) => studentCdf(z * Math.sqrt(df / (df - 2)), df));
}

export function extremesSentence(cdf: (z: number) => number): string {
  const once = (of: (z: number) => number): string =>
    figure(Number((1 / (of(-EXTREME) + 1 - of(EXTREME))).toPrecision(2)));
  const chance = cdf(-EXTREME) + 1 - cdf(EXTREME);
  const fitted = chance > 1e-12 ? `about once in ${once(cdf)} periods` : 'almost never';
  return `In this model a shock beyond ${EXTREME} standard deviations comes ${fitted}; with normal errors it would be once in ${once(normalCdf)}.`;
}

export function shapeSentences(reading: Reading, shape: number): string[] {
  const estimate = reading.find('/lnshape');
  const p = estimate ? reading.p(estimate, Math.log(2)) : Number.NaN;
  const opening = `The shape of the GED is ${estimate ? '' : 'fixed at '}${figure(shape)}, where 2 is the normal.`;
  if (Number.isNaN(p)) return [opening];
  const finding = reading.rejects(p)
    ? `The tails are ${shape < 2 ? 'fatter' : 'thinner'} than normal`
    : 'The difference is not significant';
  return [opening, `${finding} (${pValue(p)}).`];
}

export function skewSentences(reading: Reading): string[] {
  const estimate = reading.find('/atanhskew');
  if (!estimate) return [];
  const side = `, so the ${estimate.value < 0 ? 'left' : 'right'} tail is the longer`;
  const finding = reading.rejects(reading.p(estimate)) ? side : '';
  return [`The skew is ${figure(Math.tanh(estimate.value))} (${reading.status(estimate)})${finding}.`];
}
