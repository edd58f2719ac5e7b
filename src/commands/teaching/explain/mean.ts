/** The parts of a mean equation, which several estimators share. */
import { inverseRoots, lagPolynomial, ON_CIRCLE } from '../../../models/arima/polynomials.js';
import { figure } from '../wording.js';
import { type Estimate, type Reading, termOf } from './reading.js';

/** With more, the table says it better. */
const MOST_SLOPES = 8;

/** The constant and the slopes. `fixedToo` says that other terms, such as ARCH in mean, add to the constant. */
export function regressionSentences(reading: Reading, equation: string, depvar: string, fixedToo = false): string[] {
  const estimates = reading.in(equation);
  const slopes = estimates.filter(({ name }) => name !== '_cons');
  const constant = estimates.find(({ name }) => name === '_cons');
  const hasOthers = slopes.length > 0 || fixedToo;
  const opening = constant
    ? `${hasOthers ? 'The constant' : `The mean of ${depvar}`} is ${reading.stated(constant)}.`
    : hasOthers
      ? 'There is no constant.'
      : `The mean of ${depvar} is taken to be 0.`;
  const shown = slopes.length > MOST_SLOPES ? slopes.filter((each) => reading.rejects(reading.p(each))) : slopes;
  const sentences = shown.slice(0, MOST_SLOPES).map((slope) => slopeSentence(reading, slope, depvar));
  const left = slopes.length - sentences.length;
  return [
    opening,
    ...sentences,
    ...(left > 0 ? [`The table has ${left} slopes that are not read out here.`] : []),
    ...(slopes.length > 1 ? ['Each slope holds the other variables fixed.'] : []),
  ];
}

function slopeSentence(reading: Reading, slope: Estimate, depvar: string): string {
  const [, level, factor] = /^(\d+)\.([^#]+)$/.exec(slope.name) ?? [];
  const when = factor ? `${factor} is ${level} rather than its base level` : `${slope.name} is one unit higher`;
  const change = `${figure(Math.abs(slope.value))} ${slope.value < 0 ? 'lower' : 'higher'}`;
  return `Where ${when}, ${depvar} is estimated to be ${change} (${reading.status(slope)}).`;
}

/** The AR and MA terms. Seasonal factors are equations of their own, such as ARMA4, and multiply the others. */
export async function armaSentences(reading: Reading): Promise<string[]> {
  const terms = reading.all.filter(({ equation }) => /^ARMA\d*$/.test(equation));
  if (terms.length === 0) return [];
  const p = await reading.jointP(terms);
  const subject =
    terms.length === 1 ? `The ARMA term, ${terms[0].name}, is` : `The ${terms.length} ARMA terms together are`;
  const finding = reading.rejects(p)
    ? 'So the past of the series helps to predict its next value.'
    : 'So there is no clear evidence that the model needs an ARMA part.';
  const sentences = [
    `${subject} ${terms.length === 1 ? reading.stated(terms[0]) : reading.verdict(p).replace(/, (.*)/, ' ($1)')}.`,
    ...(Number.isNaN(p) ? [] : [finding]),
  ];
  const [ar, ma] = [largestRoot(terms, 'ar'), largestRoot(terms, 'ma')];
  if (ar >= 1 - ON_CIRCLE) {
    sentences.push(
      `The AR part is not stationary (its largest root has modulus ${figure(ar)}), so shocks do not fade.`,
    );
  } else if (ar > 0) {
    sentences.push(`In the end, the effect of a shock on the mean shrinks by a factor of ${figure(ar)} a period.`);
    if (ar > 0.97) sentences.push('That is near a unit root; dfuller tests for one.');
  }
  if (ma >= 1 - ON_CIRCLE) {
    sentences.push('The MA part has a root on or outside the unit circle, which often means one difference too many.');
  }
  return sentences;
}

/** The modulus of the largest inverse root, or 0 if there is none. */
function largestRoot(terms: readonly Estimate[], part: 'ar' | 'ma'): number {
  const moduli = [...new Set(terms.map(({ equation }) => equation))].map((equation) => {
    const factor = terms.filter((each) => each.equation === equation && termOf(each).term === part);
    const values = factor.map(({ value }) => (part === 'ar' ? -value : value));
    const [largest] = inverseRoots(
      lagPolynomial(
        factor.map((each) => termOf(each).lag),
        values,
      ),
    );
    return (largest?.modulus ?? 0) ** (1 / Number(equation.slice('ARMA'.length) || 1));
  });
  return Math.max(...moduli);
}
