import { figure, percent } from '../../wording.js';
import { sameChart, sameNumber, sameVariable } from '../checks.js';
import { sameFit } from '../fit-checks.js';
import type { Lab } from '../lab.js';
import { ARCH, CONSTANT, chiSquared, GARCH, loadStep, span } from './common.js';

const PERSISTENCE = `(_b[${ARCH}] + _b[${GARCH}])`;
const LONG_RUN = `_b[${CONSTANT}]/(1 - ${PERSISTENCE})`;
const TRADING_DAYS = 252;

export const garch: Lab = {
  name: 'garch',
  title: 'ARCH and GARCH',
  introduction:
    "The size of a market's next move depends on its recent moves. In this lab you will model that: first with ARCH, then with GARCH, the model that most practical work starts from. You will read its coefficients, draw the volatility that it finds, and check it.",
  steps: [
    loadStep('sp500'),
    {
      id: 'arch',
      title: 'ARCH(1)',
      lesson: [
        "Write each return as a mean plus a shock e. The conditional variance h is the variance of today's shock, given all that was known yesterday. In Engle's ARCH(1) it rises with yesterday's squared shock.",
        '  ret[t] = mean + e[t]\n  h[t]   = _cons + arch*e[t-1]^2',
        'The command arch finds the coefficients that make the observed returns most likely. Its option arch() lists the lags of the squared shock.',
      ],
      task: 'fit ARCH(1) to ret.',
      hint: 'Write the command, the variable, a comma and the option arch(1).',
      answer: ['arch ret, arch(1) nolog'],
      check: sameFit,
      review: ({ b }) =>
        `The top of the table is the mean, and the part headed ARCH is the variance. After a day with no shock the variance is ${figure(b(CONSTANT))}. After a shock of 3%, up or down, it is ${figure(b(CONSTANT))} + ${figure(b(ARCH))} x 9 = ${figure(b(CONSTANT) + 9 * b(ARCH))}.`,
    },
    {
      id: 'left',
      title: 'Is one lag enough?',
      lesson: [
        'Divide each shock by its own standard deviation, z = e/sqrt(h), and you have the standardized residuals. If h is right, they have no ARCH left in them. After arch, estat archlm tests just that.',
      ],
      task: 'test for remaining ARCH, with 5 lags.',
      hint: 'Give estat archlm the option lags(5).',
      answer: ['estat archlm, lags(5)'],
      needs: ['arch'],
      check: sameNumber('r(chi2)', 'We want the test with 5 lags.'),
      review: ({ value }) =>
        `LM is ${chiSquared(value(), 5)}, so plenty is left. ARCH(1) forgets a crash after one quiet day, and markets do not.`,
    },
    {
      id: 'garch',
      title: 'GARCH(1,1)',
      lesson: [
        "We could add lag after lag, at one coefficient each. Bollerslev's GARCH adds yesterday's variance instead.",
        '  h[t] = _cons + arch*e[t-1]^2 + garch*h[t-1]',
        "Yesterday's variance holds the shock before that, and so on back. Every past shock now counts, with a weight that shrinks by the factor garch each day.",
      ],
      task: 'fit GARCH(1,1) to ret.',
      hint: 'Keep arch(1), and add the option garch(1).',
      answer: ['arch ret, arch(1) garch(1) nolog'],
      check: sameFit,
      review: ({ b, e }) =>
        `Each day's variance takes ${percent(b(ARCH))} of the last squared shock and keeps ${percent(b(GARCH))} of the last variance. That one extra coefficient raised the log likelihood by ${figure(e('ll') - e('ll', 'arch'))}, where a gain of 2 would be significant.`,
    },
    {
      id: 'persistence',
      title: 'Persistence',
      lesson: [
        'Before it happens, the expected value of e^2 is h. So when we look ahead the two terms act as one, and their coefficients add. That sum, the persistence, is the share of any excess variance that we expect to be there still a day later.',
      ],
      task: 'display the persistence.',
      hint: `Add the two figures from the table, or use their names: _b[${ARCH}] and _b[${GARCH}].`,
      answer: [`display _b[${ARCH}] + _b[${GARCH}]`],
      needs: ['garch'],
      check: sameNumber(
        PERSISTENCE,
        'Add the arch and garch coefficients, to three decimals or more.',
        [
          [`_b[${GARCH}]`, 'That is garch alone. Add arch to it.'],
          [`${PERSISTENCE} + _b[${CONSTANT}]`, 'Leave the constant out.'],
        ],
        0.002,
      ),
      review: ({ value }) =>
        `It is ${figure(value())}. After k days the share left is ${figure(value())}^k, which falls to a half in about ${figure(Math.log(0.5) / Math.log(value()), 2)} trading days. That is the half-life.`,
    },
    {
      id: 'level',
      title: 'The long-run variance',
      lesson: [
        'With a persistence below 1, the variance keeps returning to one level V. Put V in place of both e^2 and h in the equation:',
        '  V = _cons + (arch + garch)*V',
      ],
      task: 'solve for V, and display it.',
      hint: `V is _cons/(1 - arch - garch). The constant of the variance is _b[${CONSTANT}].`,
      answer: [`display _b[${CONSTANT}]/(1 - _b[${ARCH}] - _b[${GARCH}])`],
      needs: ['garch'],
      check: sameNumber(
        LONG_RUN,
        'Divide the constant by 1 less the persistence, and keep four decimals or more.',
        [
          [`_b[ret:_cons]/(1 - ${PERSISTENCE})`, 'That uses the constant of the mean. Use the one under ARCH.'],
          [`_b[${CONSTANT}]/(1 - _b[${GARCH}])`, 'Take both arch and garch from 1.'],
          [`sqrt(${LONG_RUN})`, 'That is the standard deviation. We want the variance.'],
        ],
        0.02,
      ),
      review: ({ value }) =>
        `V is ${figure(value())}, or a standard deviation of ${figure(Math.sqrt(value()))}% a day. It divides by a number near zero, so it is not precise. From now on, estat persistence will work these out for you.`,
    },
    {
      id: 'h',
      title: 'The variance, day by day',
      lesson: ['The fitted equation gives a variance for every day, from the returns before it.'],
      task: 'save the conditional variance in a new variable.',
      hint: 'predict NAME, variance',
      answer: ['predict {h}, variance'],
      needs: ['garch'],
      check: sameVariable('That is not the conditional variance.', [
        ['_b[ret:_cons]', 'That is the predicted mean, which predict gives unless you ask for variance.'],
      ]),
      review: ({ series }) => `The variance {h} runs ${span(series())}. No one constant could stand for both.`,
    },
    {
      id: 'vol',
      title: 'Volatility, as traders quote it',
      lesson: [
        `Volatility is quoted as a standard deviation for a year. The variances of uncorrelated returns add, and a year has about ${TRADING_DAYS} trading days.`,
      ],
      task: `make a variable of the yearly volatility: the square root of ${TRADING_DAYS} times {h}.`,
      hint: 'Use generate with sqrt(). The multiplication goes inside the root.',
      answer: [`generate {vol} = sqrt(${TRADING_DAYS}*{h})`],
      needs: ['h'],
      check: sameVariable(`That is not the square root of ${TRADING_DAYS}*{h}.`, [
        [
          `${TRADING_DAYS}*sqrt(h)`,
          'Variances add, and standard deviations do not. Multiply before you take the root.',
        ],
        ['sqrt(h)', `That is the volatility for one day. Multiply the variance by ${TRADING_DAYS} first.`],
      ]),
      review: ({ series }) => `It runs ${span(series(), '%')} a year.`,
    },
    {
      id: 'chart',
      title: 'Twenty years of volatility',
      lesson: ['The model was told nothing about crises. See whether it found them.'],
      task: 'draw {vol} against the variable date.',
      hint: 'line takes the variable to draw, and then the one for the horizontal axis.',
      answer: ['line {vol} date'],
      needs: ['vol'],
      check: sameChart('That chart does not show {vol} over the whole sample.'),
      review: () =>
        'The two great peaks are the autumn of 2008 and March 2020. Note their shape: volatility jumps within days, through arch, and fades over months, through garch.',
    },
    {
      id: 'check',
      title: 'Check the model',
      lesson: ['ARCH(1) failed the test on its standardized residuals. GARCH must take it too.'],
      task: 'test for remaining ARCH again, with 5 lags.',
      hint: 'It is the command of step 3: estat archlm, with lags(5).',
      answer: ['estat archlm, lags(5)'],
      needs: ['garch'],
      check: sameNumber('r(chi2)', 'We want the test with 5 lags.'),
      review: ({ value }) =>
        `LM has fallen from ${figure(value('left'))} to ${chiSquared(value(), 5)}. The test finds no clustering that GARCH(1,1) has missed.`,
    },
  ],
  conclusion:
    'In GARCH(1,1), arch is the reaction to news, garch is the memory, and their sum says how slowly a storm passes. Type explain to have the fit read back to you. The model still treats a fall like a rise, and takes z to be normal. Both are open to doubt.',
};
