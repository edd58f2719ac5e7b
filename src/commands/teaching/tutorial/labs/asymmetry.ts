import { moments } from '../../../../numeric/summary.js';
import { figure } from '../../wording.js';
import { sameChart, sameNumber, sameVariable } from '../checks.js';
import { sameFit, sameStoredFit } from '../fit-checks.js';
import type { Lab } from '../lab.js';
import { ARCH, chiSquared, garchStep, loadStep, present } from './common.js';

const TARCH = 'ARCH:L.tarch';

export const asymmetry: Lab = {
  name: 'asymmetry',
  title: 'Asymmetry and fat tails',
  introduction:
    'GARCH squares each shock, so it cannot tell a crash from a rally. It also takes the shocks to be normal, once they are scaled by their volatility. In this lab you will test both assumptions on stock returns, and fit models that do without them.',
  steps: [
    loadStep('sp500'),
    garchStep('We need a symmetric model to compare the others with.'),
    {
      id: 'symmetric',
      title: 'Keep it',
      lesson: ['Each fit replaces the last one, unless you store it under a name.'],
      task: 'store this fit, under any name.',
      hint: 'estimates store NAME',
      answer: ['estimates store {symmetric}'],
      needs: ['garch'],
      check: sameStoredFit,
      review: () => 'It is stored as {symmetric}.',
    },
    {
      id: 'gjr',
      title: 'Good news and bad news',
      lesson: [
        'In stock markets a fall tends to raise volatility more than a rise does. This is called the leverage effect. The GJR model, after Glosten, Jagannathan and Runkle, allows for it with a threshold term.',
        '  h[t] = _cons + arch*e[t-1]^2 + tarch*e[t-1]^2*(e[t-1] > 0) + garch*h[t-1]',
        'Here, as in Stata, the term is switched on by a rise. So a fall has the weight arch, a rise has arch + tarch, and leverage makes tarch negative. Most textbooks switch it on for a fall, and get the opposite sign.',
      ],
      task: 'fit the GJR model to ret.',
      hint: 'Add tarch(1) to the options of GARCH(1,1).',
      answer: ['arch ret, arch(1) tarch(1) garch(1) nolog'],
      check: sameFit,
      review: ({ b }) =>
        `A fall has the weight ${figure(b(ARCH))}. A rise has ${figure(b(ARCH))} - ${figure(-b(TARCH))} = ${figure(b(ARCH) + b(TARCH), 2)}, which is next to nothing. In this market it is the falls that drive volatility.`,
    },
    {
      id: 'test',
      title: 'Could that be chance?',
      lesson: [
        'GARCH is GJR with tarch held at 0. When one model is a special case of another, twice the gap between their log likelihoods is the likelihood-ratio (LR) statistic. If the smaller model is true, it is chi-squared, with a degree of freedom for each restriction.',
      ],
      task: 'test GJR against {symmetric} with lrtest.',
      hint: 'lrtest NAME compares the last fit with a stored one.',
      answer: ['lrtest {symmetric}'],
      needs: ['symmetric', 'gjr'],
      check: sameNumber('r(chi2)', 'We want twice the gap between the log likelihoods of GJR and GARCH.', [
        ['r(chi2)/2', 'That is the gap itself. Double it.'],
      ]),
      review: ({ value }) => `LR is ${chiSquared(value(), 1)}. Symmetry is firmly rejected.`,
    },
    {
      id: 'impact',
      title: 'The news impact curve',
      lesson: [
        "The news impact curve shows tomorrow's variance against today's shock, with all that came earlier held at a typical level. For GARCH it is a parabola, the same on both sides.",
      ],
      task: 'draw the curve of the GJR fit, with estat newsimpact.',
      hint: 'It needs no options.',
      answer: ['estat newsimpact'],
      needs: ['gjr'],
      check: sameChart('That is not the news impact curve of the GJR fit. Leave out any options.'),
      review: ({ series }) =>
        `The fall at the left end takes the variance to ${figure(series()[0])}. The equal rise at the right end leaves it at ${figure(series().at(-1) ?? Number.NaN)}.`,
    },
    {
      id: 'z',
      title: 'What is left',
      lesson: [
        'A changing variance makes fat tails by itself, since it mixes calm days with wild ones. To see whether it explains them all, look at z = e/sqrt(h). So far we have assumed that z is normal. Then its skewness would be 0, and its kurtosis, which measures the weight of the tails, would be 3.',
      ],
      task: 'save the standardized residuals in a new variable.',
      hint: 'predict NAME, standardized',
      answer: ['predict {z}, standardized'],
      needs: ['gjr'],
      check: sameVariable('That is not z. Divide the residuals by the square root of the variance.', [
        ['ret - _b[ret:_cons]', 'Those are the plain residuals. They must still be divided by sqrt(h).'],
      ]),
      review: ({ series }) => {
        const values = present(series());
        const { skewness, kurtosis } = moments(Float64Array.from(values));
        return `The variable {z} has a skewness of ${figure(skewness, 2)} and a kurtosis of ${figure(kurtosis)}. Its worst day is ${figure(-Math.min(...values), 2)} standard deviations down, which a normal distribution all but rules out. To see the tails, you can type qnorm {z}.`;
      },
    },
    {
      id: 'student',
      title: 'Fat tails',
      lesson: [
        "Student's t distribution has fatter tails than the normal. The fewer its degrees of freedom, the fatter they are; above 30 or so it is hard to tell the two apart. arch estimates the degrees of freedom with the rest.",
      ],
      task: 'fit the GJR model again, with t errors.',
      hint: 'Add the option distribution(t).',
      answer: ['arch ret, arch(1) tarch(1) garch(1) distribution(t) nolog'],
      check: sameFit,
      review: ({ b, e }) =>
        `The row df shows ${figure(e('tdf'), 2)} degrees of freedom, and the log likelihood has gained another ${figure(e('ll') - e('ll', 'gjr'), 2)}. The variance equation has hardly moved: tarch was ${figure(b(TARCH, 'gjr'))} and is now ${figure(b(TARCH))}. The distribution matters most when you ask about extreme days.`,
    },
    {
      id: 'egarch',
      title: 'EGARCH',
      lesson: [
        "Nelson's exponential GARCH models the log of the variance, so the variance is positive whatever the coefficients are. The sign of a shock and its size each get a coefficient.",
        '  ln h[t] = _cons + earch*z[t-1] + earch_a*(|z[t-1]| - sqrt(2/pi))\n            + egarch*ln h[t-1]',
      ],
      task: 'fit EGARCH(1,1) to ret, with t errors.',
      hint: 'Use earch(1) and egarch(1) in place of the three GJR options, and keep distribution(t).',
      answer: ['arch ret, earch(1) egarch(1) distribution(t) nolog'],
      check: sameFit,
      review: ({ b }) =>
        `earch is ${figure(b('ARCH:L.earch'))}. It is negative, so a fall raises the variance more than a rise does: the leverage effect again. The persistence is now egarch alone, ${figure(b('ARCH:L.egarch'))}.`,
    },
    {
      id: 'choice',
      title: 'Choosing between them',
      lesson: [
        "Neither GJR nor EGARCH is a special case of the other, so the LR test does not apply. Akaike's information criterion can still rank them. It charges for each of the k coefficients, and lower is better.",
        '  AIC = -2*(log likelihood) + 2*k',
      ],
      task: 'find the AIC of the EGARCH fit.',
      hint: 'estat ic shows the information criteria of the last fit.',
      answer: ['estat ic'],
      needs: ['egarch'],
      check: sameNumber('-2*e(ll) + 2*e(rank)', 'Use the formula above, and count every coefficient in k.', [], 5e-5),
      review: ({ e }) => {
        const aic = (id: string): number => -2 * e('ll', id) + 2 * e('rank', id);
        const best = aic('egarch') < aic('student') ? 'EGARCH' : 'GJR';
        return `With t errors, AIC is ${figure(aic('egarch'))} for EGARCH and ${figure(aic('student'))} for GJR, so it prefers ${best}. Both are far ahead of the ${figure(aic('garch'))} of the GARCH that we began with.`;
      },
    },
  ],
  conclusion:
    'For stock returns, expect both a leverage effect and fat tails. Exchange rates often show the tails without the leverage, as you can check on dem2gbp. The command archselect fits a whole grid of such models and ranks them.',
};
