import { figure } from '../../wording.js';
import { sameChart, sameNumber, sameVariable } from '../checks.js';
import { sameFit } from '../fit-checks.js';
import type { Figures, Lab } from '../lab.js';
import { loadStep, span } from './common.js';

const persistenceOf = (series: string, { b }: Figures): string =>
  figure(b(`ARCH_${series}:L.arch`) + b(`ARCH_${series}:L.garch`));

export const multivariate: Lab = {
  name: 'multivariate',
  title: 'Several markets at once',
  introduction:
    'The risk of a portfolio depends on how its parts move together, as well as on how much each one moves. In this lab you will fit multivariate GARCH models to two stock markets, let their correlation change from day to day, and follow the risk of a portfolio that holds both.',
  steps: [
    loadStep('eustocks'),
    {
      id: 'correlation',
      title: 'One number for seven years',
      lesson: ['The lower the correlation between two markets, the more risk you shed by holding both.'],
      task: 'find the correlation of r_dax and r_ftse.',
      hint: 'correlate takes a list of variables.',
      answer: ['correlate r_dax r_ftse'],
      check: sameNumber('r(rho)', 'We want the two returns, r_dax and r_ftse, over the whole sample.'),
      review: ({ value }) => `It is ${figure(value())}. That is an average, and need not hold on any given day.`,
    },
    {
      id: 'ccc',
      title: 'Constant conditional correlation',
      lesson: [
        "Bollerslev's CCC model gives each market a GARCH variance of its own, h1 and h2, and joins them with one correlation. The covariance moves, but only because the variances do.",
        '  covariance[t] = corr*sqrt(h1[t]*h2[t])',
        'The series go in parentheses, and the options after the comma apply to each of them:',
        '  mgarch ccc (first second), options',
      ],
      task: 'fit CCC to r_dax and r_ftse, with GARCH(1,1) variances.',
      hint: 'The options are arch(1) garch(1), as for one series.',
      answer: ['mgarch ccc (r_dax r_ftse), arch(1) garch(1) nolog'],
      check: sameFit,
      review: (yours) =>
        `Each market has a mean and an ARCH equation. The persistence is ${persistenceOf('r_dax', yours)} in Frankfurt and ${persistenceOf('r_ftse', yours)} in London. The last row is the correlation of their standardized shocks, ${figure(yours.b('/corr(r_dax,r_ftse)'))}.`,
    },
    {
      id: 'dcc',
      title: 'Dynamic conditional correlation',
      lesson: [
        "Engle's DCC model lets the correlation move, much as GARCH moves a variance. With z the standardized shocks, it updates a matrix Q each day, and scales Q to get that day's correlations.",
        "  Q[t] = (1 - lambda1 - lambda2)*R + lambda1*z[t-1]*z[t-1]' + lambda2*Q[t-1]",
        'So a day on which both markets move strongly the same way pushes the correlation up. lambda1 is the reaction, lambda2 is the memory, and R is the level that Q is drawn back to.',
      ],
      task: 'fit DCC to the same two series.',
      hint: 'Change ccc to dcc in your last command.',
      answer: ['mgarch dcc (r_dax r_ftse), arch(1) garch(1) nolog'],
      check: sameFit,
      review: ({ b }) =>
        `Under Adjustment, lambda1 is ${figure(b('Adjustment:lambda1'))} and lambda2 is ${figure(b('Adjustment:lambda2'))}. One day changes the correlation very little, but the change lasts for months.`,
    },
    {
      id: 'gain',
      title: 'Is it worth it?',
      lesson: [
        'CCC is DCC with no reaction, so we can compare them by the likelihood-ratio statistic: twice the gap between their log likelihoods.',
      ],
      task: 'display that statistic, from the headers of the two tables.',
      hint: 'Take the log likelihood of CCC from that of DCC, and double the result. Both are negative.',
      answer: [
        'scalar ll_dcc = e(ll)',
        'quietly mgarch ccc (r_dax r_ftse), arch(1) garch(1)',
        'scalar ll_ccc = e(ll)',
        'quietly mgarch dcc (r_dax r_ftse), arch(1) garch(1)',
        'display 2*(ll_dcc - ll_ccc)',
      ],
      needs: ['dcc'],
      check: sameNumber(
        '2*(ll_dcc - ll_ccc)',
        'We want twice the log likelihood of DCC less twice that of CCC.',
        [
          ['ll_dcc - ll_ccc', 'That is the gap itself. Double it.'],
          ['2*(ll_ccc - ll_dcc)', 'Subtract the other way round: the larger model has the higher likelihood.'],
        ],
        0.01,
      ),
      review: ({ value }) =>
        `It is ${figure(value())}, for two extra coefficients. The chi-squared table is only a rough guide here, because lambda2 has no meaning once lambda1 is 0. Still, this is several times its 5% value of about 6, and is good evidence that the correlation moves.`,
    },
    {
      id: 'rho',
      title: 'The correlation, day by day',
      lesson: [
        'After mgarch, predict can make a variable for each pair of series. The option equation(first, second) picks one pair.',
      ],
      task: 'save the conditional correlation of r_dax and r_ftse in a new variable.',
      hint: 'Give predict the options correlation and equation(r_dax, r_ftse).',
      answer: ['predict {rho}, correlation equation(r_dax, r_ftse)'],
      needs: ['dcc'],
      check: sameVariable('That is not the correlation of the two series. Give predict the option correlation.'),
      review: ({ series, value }) =>
        `The correlation runs ${span(series())}, where the plain correlation gave ${figure(value('correlation'))} for every day.`,
    },
    {
      id: 'chart',
      title: 'See it',
      lesson: ['A range does not say whether the correlation flickers or drifts.'],
      task: 'draw {rho} against time.',
      hint: 'tsline draws a variable against time.',
      answer: ['tsline {rho}'],
      needs: ['rho'],
      check: sameChart('That chart does not show {rho} over the whole sample.'),
      review: () =>
        'It drifts, in swings that last a year or more, and it is high towards the end of the sample. Holding both markets then gave less protection than the average suggests.',
    },
    {
      id: 'portfolio',
      title: 'The risk of a portfolio',
      lesson: [
        'With the weights w1 and w2, a portfolio has this variance. predict works it out for each day if you give it weights().',
        '  w1^2*h1 + w2^2*h2 + 2*w1*w2*rho*sqrt(h1*h2)',
      ],
      task: 'save the variance of a portfolio that has half its value in each market.',
      hint: 'Give predict the options variance and weights(.5 .5).',
      answer: ['predict {portfolio}, variance weights(.5 .5)'],
      needs: ['dcc'],
      check: sameVariable('That is not the variance of the half-and-half portfolio.', [
        ['4*portfolio', 'Weights are shares of the whole, so each is .5.'],
      ]),
      review: ({ series }) =>
        `The portfolio's standard deviation, the root of {portfolio}, runs ${span(series().map(Math.sqrt), '%')} a day.`,
    },
  ],
  conclusion:
    'CCC and DCC fit a variance to each series and then join them, which keeps the number of coefficients small. Neither lets a shock in one market raise the variance of another; mgarch bekk does. help mgarch lists the other models, and explain reads any of them.',
};
