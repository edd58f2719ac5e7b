import { sum } from '../../../../numeric/summary.js';
import { figure } from '../../wording.js';
import { sameVariable } from '../checks.js';
import { sameFit, sameMaximum } from '../fit-checks.js';
import type { Lab } from '../lab.js';
import { ARCH, GARCH, loadStep } from './common.js';

const SHOCK = 'frml e = y - mu';
const LIKELIHOOD = 'frml L = -0.5*(log(2*%pi) + log(h) + e**2/h)';

/** Each answer declares everything again, so that it works whatever the student has defined. */
function byHand(parameters: string, variance: string, starts: string, rows = ' 2 1974'): string[] {
  return [`nonlin ${parameters}`, SHOCK, `frml h = ${variance}`, LIKELIHOOD, `compute ${starts}`, `maximize L${rows}`];
}

const CONSTANT_VARIANCE = byHand('mu a0', 'a0', 'mu = 0, a0 = 0.25', '');

export const likelihood: Lab = {
  name: 'likelihood',
  title: 'Building ARCH by hand',
  introduction:
    'What does arch do while its iterations go by? It searches for the coefficients that make the data most likely. In this lab you will write that likelihood yourself, in the notation of the RATS program, and build it up from a constant variance to a model of your own.',
  steps: [
    loadStep('dem2gbp'),
    {
      id: 'll',
      title: 'The likelihood of one day',
      lesson: [
        'If a shock e is normal with variance h, the log of its density is',
        '  -0.5*(ln(2*_pi) + ln(h) + e^2/h)',
        'The last term punishes a variance that is too small for the shock, and ln(h) punishes one that is needlessly large. Let us guess that the mean is 0, so that e is y, and that h is 0.25 on every day.',
      ],
      task: 'make a variable that holds this log density for each day.',
      hint: 'Use generate with the formula above. Write y for e, and 0.25 for h.',
      answer: ['generate {ll} = -0.5*(ln(2*_pi) + ln(0.25) + y^2/0.25)'],
      check: sameVariable('That is not the log density. Check the brackets: -0.5 multiplies all three terms.', [
        ['ll + 0.5*ln(2*_pi)', 'Nearly. Keep the term ln(2*_pi), so that we can compare with arch later.'],
        ['lnnormalden(y, 0.25)', 'That takes 0.25 as the standard deviation. It is the variance.'],
      ]),
      review: ({ series }) =>
        `The sum of {ll} over all the days, ${sum(series()).toFixed(1)}, is the log likelihood of our guess. A better guess would have a higher one.`,
    },
    {
      id: 'constant',
      title: 'Let the computer guess',
      lesson: [
        'nonlin names the parameters, and frml defines a formula, in which ** is a power. compute gives the starting values. maximize then moves the parameters until the sum of L is as high as it can be.',
        CONSTANT_VARIANCE.map((line) => `  ${line}`).join('\n'),
      ],
      task: 'type those six lines.',
      hint: 'Type them one at a time. Nothing is fitted until the last.',
      answer: CONSTANT_VARIANCE,
      check: sameMaximum('The maximum is not at the mean and the variance of y. Compare your L with the one above.'),
      review: ({ b }) =>
        `mu is ${figure(b('mu'))} and a0 is ${figure(b('a0'))}. These are just the mean and the variance of y, as summarize y will confirm. The point is that we can now change h to anything we like.`,
    },
    {
      id: 'arch',
      title: 'ARCH(1)',
      lesson: [
        "In ARCH(1) the variance is a0 plus a1 times yesterday's squared shock. In a formula, yesterday's e is e(t-1).",
        'The formulas e and L stay as they are. Name all three parameters with nonlin, define h again, and give a1 a starting value such as 0.1. The first day has no yesterday, so sum from the second: maximize L 2 1974.',
      ],
      task: 'fit ARCH(1) by hand.',
      hint: 'The new variance is frml h = a0 + a1*e(t-1)**2. Before it comes nonlin mu a0 a1, and after it compute a1 = 0.1.',
      answer: byHand('mu a0 a1', 'a0 + a1*e(t-1)**2', 'mu = 0, a0 = 0.2, a1 = 0.1'),
      check: sameMaximum("Those are not the estimates of ARCH(1). Check that h has yesterday's shock, squared."),
      review: ({ b }) =>
        `a1 is ${figure(b('a1'))}, and a0 has fallen from ${figure(b('a0', 'constant'))} to ${figure(b('a0'))}, since the past shock now explains part of the variance. It took a change to just one formula.`,
    },
    {
      id: 'garch',
      title: 'GARCH(1,1)',
      lesson: [
        "GARCH adds b1 times yesterday's variance. A formula may use its own past, as h(t-1). Before the first row, h is taken to be its own mean.",
        'Starting values matter now: h must be positive on every day, and should not explode. Try a0 = 0.02, a1 = 0.1 and b1 = 0.8.',
      ],
      task: 'fit GARCH(1,1) by hand.',
      hint: 'Add b1 to nonlin, add + b1*h(t-1) to the formula h, set the starting values, and maximize L 2 1974.',
      answer: byHand('mu a0 a1 b1', 'a0 + a1*e(t-1)**2 + b1*h(t-1)', 'mu = 0, a0 = 0.02, a1 = 0.1, b1 = 0.8'),
      check: sameMaximum('Those are not the estimates of GARCH(1,1). Check that both e and h are lagged by one day.'),
      review: ({ b }) =>
        `a1 is ${figure(b('a1'))} and b1 is ${figure(b('b1'))}, so the persistence is ${figure(b('a1') + b('b1'))}.`,
    },
    {
      id: 'builtin',
      title: 'Compare with arch',
      lesson: ['If your likelihood is right, the built-in command should agree with it.'],
      task: 'fit GARCH(1,1) to y with arch.',
      hint: 'The options are arch(1) and garch(1).',
      answer: ['arch y, arch(1) garch(1) nolog'],
      check: sameFit,
      review: ({ b }) =>
        `arch finds ${figure(b(ARCH))} and ${figure(b(GARCH))}, where you found ${figure(b('a1', 'garch'))} and ${figure(b('b1', 'garch'))}. Any small gap comes from the start: arch keeps the first day, and uses the mean squared residual for all that came before it. The standard errors differ more, because the two commands estimate them in different ways.`,
    },
    {
      id: 'own',
      title: 'A model of your own',
      lesson: [
        'News goes on while markets are shut, so the variance may be higher when they open again. The variable monday is 1 on the first day after such a break. A formula can use any variable.',
      ],
      task: 'add a term d*monday to your GARCH variance, and fit it by hand.',
      hint: 'Add d to nonlin and d*monday to the formula h. Start d at 0, and maximize L 2 1974.',
      answer: byHand(
        'mu a0 a1 b1 d',
        'a0 + a1*e(t-1)**2 + b1*h(t-1) + d*monday',
        'mu = 0, a0 = 0.02, a1 = 0.1, b1 = 0.8, d = 0',
      ),
      check: sameMaximum('Those are not the estimates of that model. Check that d*monday is added to h.'),
      review: ({ b }) =>
        `A break adds ${figure(b('d'))} to the variance, which is a good part of its usual level of ${figure(b('a0', 'constant'))}. The table gives its z statistic, and test and nlcom work here as after any fit.`,
    },
  ],
  conclusion:
    'Every model in the ARCH family is these three formulas: a shock, a variance and a log density. To fatten the tails, change L; help frml lists the densities. It also shows how to start the recursion exactly as arch does.',
};
