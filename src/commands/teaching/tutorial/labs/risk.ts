import { mean } from '../../../../numeric/summary.js';
import { figure, percent, pValue } from '../../wording.js';
import { sameNumber, sameResults, sameVariable } from '../checks.js';
import { sameFit } from '../fit-checks.js';
import type { Figures, Lab } from '../lab.js';
import { garchStep, loadStep, present, span } from './common.js';

const BACKTEST = ['N', 'exceedances', 'expected', 'kupiec'];

function coverage({ r }: Figures): string {
  const verdict = r('p_kupiec') < 0.05 ? 'rejects' : 'does not reject';
  return `There are ${r('exceedances')} exceedances where ${figure(r('expected'), 2)} were expected, and Kupiec's test ${verdict} the model at the 5% level (${pValue(r('p_kupiec'))}).`;
}

export const risk: Lab = {
  name: 'risk',
  title: 'Value at risk',
  introduction:
    'The 1% value at risk (VaR) is the return that tomorrow should fall below only one time in a hundred. Banks set their capital by such figures, so it matters whether they are right. In this lab you will compute VaR from a volatility model, put it to the test, and improve it. VaR is a return here, so it is negative; many reports quote it as a positive loss.',
  steps: [
    loadStep('sp500'),
    {
      id: 'history',
      title: 'VaR from history alone',
      lesson: ['The simplest VaR needs no model. It is the first percentile of all past returns.'],
      task: 'find the first percentile of ret.',
      hint: 'summarize shows percentiles if you give it the option detail.',
      answer: ['summarize ret, detail'],
      // centile interpolates where summarize does not, and either will do.
      check: sameNumber('r(p1)', 'We want the first percentile of ret, over the whole sample.', [], 0.01, 0.01),
      review: ({ value }) =>
        `One day in a hundred was worse than ${figure(value())}%. But one figure for every day is too cautious in calm years, and far too bold in a crisis.`,
    },
    garchStep('A volatility model lets the VaR follow the state of the market.'),
    {
      id: 'var',
      title: 'VaR from the model',
      lesson: [
        "Tomorrow's return is its mean plus sqrt(h) times z. So its 1% point comes from the 1% point of z, which for the normal distribution is invnormal(.01), or about -2.33.",
        '  VaR[t] = mean + sqrt(h[t])*invnormal(.01)',
      ],
      task: 'save the 1% VaR in a new variable. Use the formula, or the option valueatrisk() of predict.',
      hint: 'valueatrisk() takes a percentage, so 1% is valueatrisk(1).',
      answer: ['predict {var}, valueatrisk(1)'],
      needs: ['garch'],
      check: sameVariable('That is not the 1% VaR yet. If you use valueatrisk(), note that it takes a percentage.', [
        ['-var', 'That is the loss. Keep the sign of the return, so that it can be compared with ret.'],
        ['var - _b[ret:_cons]', 'Add the mean return.'],
        ['_b[ret:_cons] - 2.33*(var - _b[ret:_cons])/invnormal(.01)', '-2.33 is rounded. Write invnormal(.01) itself.'],
        ['((var - _b[ret:_cons])/invnormal(.01))^2', 'That is the variance h. Now put it in the formula.'],
      ]),
      review: ({ series }) => `The VaR runs ${span(series(), '%')}, as the market goes from panic to calm.`,
    },
    {
      id: 'count',
      title: 'Count the failures',
      lesson: ['A day on which the return is below its VaR is an exceedance. They should be 1% of all days.'],
      task: 'count the days on which ret is below {var}.',
      hint: 'count if CONDITION counts the rows where the condition is true.',
      answer: ['count if ret < {var}'],
      needs: ['var'],
      check: sameNumber('r(N)', 'Count the days where ret is less than {var}.'),
      review: ({ value, e }) =>
        `That is ${value()} days in ${figure(e('N', 'garch'))}, or ${percent(value() / e('N', 'garch'), 2)}. The model promised 1%.`,
    },
    {
      id: 'backtest',
      title: 'Could that be bad luck?',
      lesson: [
        "A backtest asks two things. Kupiec's test asks whether the number of exceedances is right. The test of independence asks whether one makes another more likely the next day. Christoffersen's test joins the two.",
      ],
      task: 'backtest the 1% VaR with archbacktest.',
      hint: 'It takes the option valueatrisk(1), as predict does.',
      answer: ['archbacktest, valueatrisk(1)'],
      needs: ['garch'],
      check: sameResults(BACKTEST, 'We want the 1% VaR over the whole sample, with no window.'),
      review: (yours) =>
        `${coverage(yours)} Large falls are more common than a normal distribution allows, even with the variance modelled.`,
    },
    {
      id: 'skewed',
      title: 'A better left tail',
      lesson: [
        'VaR depends on the left tail alone, so it pays to get that right. The threshold term tarch lets the variance react more to a fall. The skewed t distribution has fat tails, and lets the left one be the longer.',
      ],
      task: 'fit the GJR model to ret, with distribution(skewt).',
      hint: 'GJR is arch(1) tarch(1) garch(1).',
      answer: ['arch ret, arch(1) tarch(1) garch(1) distribution(skewt) nolog'],
      check: sameFit,
      review: ({ e }) =>
        `There are ${figure(e('tdf'), 2)} degrees of freedom, so the tails are fat. The skew is ${figure(e('skew'), 2)}, so the left tail is the longer.`,
    },
    {
      id: 'again',
      title: 'Test it again',
      lesson: ["The VaR now uses the fitted distribution's own 1% point, in place of the normal one."],
      task: 'backtest the 1% VaR of this model.',
      hint: 'Repeat the command of step 6.',
      answer: ['archbacktest, valueatrisk(1)'],
      needs: ['skewed'],
      check: sameResults(BACKTEST, 'We want the 1% VaR over the whole sample, with no window.'),
      review: (yours) => `${coverage(yours)} GARCH with normal errors had ${yours.r('exceedances', 'backtest')}.`,
    },
    {
      id: 'outside',
      title: 'An honest test',
      lesson: [
        'So far the model has been tested on the very days that it was fitted to, which flatters it. Out of sample, each VaR comes from a fit to earlier days only. window() is the number of days in each fit, and refit() the number between one fit and the next.',
      ],
      task: 'backtest the 1% VaR with a window of 2000 days, refitted every 250.',
      hint: 'Add window(2000) and refit(250) to the last command.',
      answer: ['archbacktest, valueatrisk(1) window(2000) refit(250)'],
      needs: ['skewed'],
      check: sameResults([...BACKTEST, 'fits'], 'We want the 1% VaR, with window(2000) and refit(250).'),
      review: (yours) =>
        `${coverage(yours)} This is the figure to report, since no fit saw the days that it was tested on.`,
    },
    {
      id: 'shortfall',
      title: 'And when it does go wrong?',
      lesson: [
        'VaR says where the worst 1% of days begin, and nothing about how bad they are. Expected shortfall is the mean return on those days.',
      ],
      task: 'save the 1% expected shortfall in a new variable.',
      hint: 'predict takes shortfall(1), just as it takes valueatrisk(1).',
      answer: ['predict {shortfall}, shortfall(1)'],
      needs: ['skewed'],
      check: sameVariable('That is not the 1% expected shortfall. shortfall() takes a percentage.'),
      review: ({ series }) => {
        const values = present(series());
        return `It averages ${figure(mean(Float64Array.from(values)))}%, and on the most dangerous day of all it was ${figure(Math.min(...values))}%.`;
      },
    },
  ],
  conclusion:
    'A good VaR needs both a variance that moves and a tail of the right shape, and only a backtest can show that it has them. For a portfolio, predict gives the same figures after mgarch, with weights().',
};
