import { chiSquaredTailQuantile } from '../../../../numeric/chi-squared.js';
import { mean } from '../../../../numeric/summary.js';
import { figure, percent } from '../../wording.js';
import { sameChart, sameNumber, sameVariable } from '../checks.js';
import { sameFit } from '../fit-checks.js';
import type { Lab } from '../lab.js';
import { chiSquared, loadStep, span } from './common.js';

export const testing: Lab = {
  name: 'testing',
  title: 'Testing for ARCH',
  introduction:
    "You cannot tell from today's return whether the market will rise or fall tomorrow, but you can tell a good deal about how far. ARCH, or autoregressive conditional heteroskedasticity, is the name for a variance that depends on the recent past. In this lab you will see it, measure it and test for it.",
  steps: [
    loadStep('dem2gbp'),
    {
      id: 'chart',
      title: 'Look first',
      lesson: [
        'If the variance were constant, a chart of the returns would be a band of even width, with the large moves scattered at random along it.',
      ],
      task: 'draw y against time.',
      hint: 'tsline draws a variable against time. Give it the name of the variable.',
      answer: ['tsline y'],
      check: sameChart('That chart does not show y itself over the whole sample.'),
      review: ({ series }) =>
        `The returns run ${span(series(), '%')}, and the band is far from even. Large moves of either sign come close together, with calm stretches between them. This is volatility clustering.`,
    },
    {
      id: 'direction',
      title: 'Can the direction be predicted?',
      lesson: [
        'An autocorrelation is the correlation of a series with its own past. The Ljung-Box Q statistic adds up the first few of them, squared. If they are all truly zero, Q is chi-squared with one degree of freedom for each lag.',
      ],
      task: 'find Q for y with 10 lags. The command is wntestq.',
      hint: 'Options follow a comma. This one is lags(10).',
      answer: ['wntestq y, lags(10)'],
      check: sameNumber('r(stat)', 'We want Q for y itself, with 10 lags.'),
      review: ({ value }) =>
        `Q is ${chiSquared(value(), 10)}, so there is no evidence that past returns predict the next one. But uncorrelated is not the same as independent, as you are about to see.`,
    },
    {
      id: 'mean',
      title: 'A model for the mean',
      lesson: [
        'ARCH is about the shock e: the part of the return that the mean does not explain. With no autocorrelation to model, a constant will do for the mean.',
        '  y[t] = _cons + e[t]',
      ],
      task: 'regress y on a constant alone.',
      hint: 'regress adds the constant by itself, so name y and nothing else.',
      answer: ['regress y'],
      check: sameFit,
      review: ({ b, e }) =>
        `The mean is ${figure(b('_cons'))}% a day, which is tiny beside the standard deviation of ${figure(e('rmse'))}%.`,
    },
    {
      id: 'e',
      title: 'The shocks',
      lesson: ['The residuals of that regression are our estimates of the shocks.'],
      task: 'save the residuals in a new variable, with any name you like.',
      hint: 'predict NAME, residuals makes a variable from the last fit.',
      answer: ['predict {e}, residuals'],
      needs: ['mean'],
      check: sameVariable('That is not y less its mean.', [
        ['_b[_cons]', 'Those are the fitted values, which predict gives unless you ask for residuals.'],
      ]),
      review: () => 'The variable {e} holds them.',
    },
    {
      id: 'e2',
      title: 'Their size',
      lesson: [
        "A shock has mean zero, so its variance is the expected value of its square. That makes each day's squared residual a measure of that day's variance: a very noisy one, but right on average.",
      ],
      task: 'make a variable that holds the square of {e}.',
      hint: 'generate NAME = expression makes a variable, and ^ raises to a power.',
      answer: ['generate {e2} = {e}^2'],
      needs: ['e'],
      check: sameVariable('That is not the square of {e}.', [
        ['y^2', 'That is the square of y. Square the residual, from which the mean has been taken.'],
        ['abs(e)', 'That is the absolute value. The test needs the square.'],
      ]),
      review: ({ series }) => `The mean of {e2}, ${figure(mean(series()))}, is the variance over the whole sample.`,
    },
    {
      id: 'size',
      title: 'Can the size be predicted?',
      lesson: ['If shocks were independent, their squares would be uncorrelated too.'],
      task: 'draw the autocorrelations of {e2}.',
      hint: 'ac draws the autocorrelations of a variable.',
      answer: ['ac {e2}'],
      needs: ['e2'],
      check: sameChart('That chart does not show the autocorrelations of {e2}. Draw at least five lags.', 5),
      review: ({ series }) =>
        `The first is ${figure(series()[0], 2)} and the fifth is still ${figure(series()[4], 2)}. Both are well outside the band that chance would explain. A large shock today makes large shocks more likely for days to come.`,
    },
    {
      id: 'auxiliary',
      title: "Engle's test, by hand",
      lesson: [
        "Engle's test asks whether past squared shocks help to predict the present one. With one lag it uses this regression, in which no ARCH means a1 = 0.",
        '  e[t]^2 = a0 + a1*e[t-1]^2 + error',
      ],
      task: 'regress {e2} on its own first lag.',
      hint: 'L.{e2} is the value of {e2} one period earlier.',
      answer: ['regress {e2} L.{e2}'],
      needs: ['e2'],
      check: sameFit,
      review: ({ b, e }) =>
        `The slope is ${figure(b('L.e2'))}. R-squared is only ${percent(e('r2'), 2)}, but a squared shock is so noisy that even a perfect variance forecast would explain little of it.`,
    },
    {
      id: 'statistic',
      title: 'The LM statistic',
      lesson: [
        'The Lagrange multiplier (LM) statistic is the number of observations times R-squared. Without ARCH it is chi-squared, with one degree of freedom for each lag.',
      ],
      task: 'work it out with display.',
      hint: 'The last regression left its figures in e(N) and e(r2). display shows any expression.',
      answer: ['display e(N)*e(r2)'],
      needs: ['auxiliary'],
      check: sameNumber('e(N)*e(r2)', 'Multiply the number of observations by R-squared.', [
        ['e(r2)', 'That is R-squared alone. Multiply it by the number of observations.'],
        ['e(N)*e(r2_a)', 'That uses the adjusted R-squared. Use the plain one.'],
      ]),
      review: ({ value }) =>
        `LM is ${chiSquared(value(), 1)}, and the 5% critical value is ${figure(chiSquaredTailQuantile(0.05, 1))}. We reject a constant variance.`,
    },
    {
      id: 'archlm',
      title: 'The same in one command',
      lesson: [
        'estat archlm does all of that with the residuals of the last fit. More lags let it find ARCH that is spread over several days.',
      ],
      task: 'regress y on a constant again, and then run the test with 5 lags.',
      hint: 'The last fit must be regress y, and not the regression of the squares. Then use the option lags(5).',
      answer: ['quietly regress y', 'estat archlm, lags(5)'],
      check: sameNumber('r(chi2)', 'We want 5 lags, with regress y as the last fit.'),
      review: ({ value }) => `With five lags LM is ${chiSquared(value(), 5)}, and the verdict is the same.`,
    },
  ],
  conclusion:
    'These returns are uncorrelated, but their squares are not: the direction cannot be predicted, and the size can. With other data, model the mean first, because autocorrelation that is left in the residuals also makes this test reject.',
};
