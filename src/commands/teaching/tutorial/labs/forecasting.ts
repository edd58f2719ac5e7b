import { figure } from '../../wording.js';
import { sameChart, sameNumber, sameResults, sameVariable } from '../checks.js';
import type { Lab } from '../lab.js';
import { ARCH, CONSTANT, GARCH, garchStep, loadStep, persistence } from './common.js';

/** The last row of sp500. */
const LAST = 5105;
const AHEAD = 250;

const oneStep = (news: string): string => `_b[${CONSTANT}] + _b[${ARCH}]*${news} + _b[${GARCH}]*h[${LAST}]`;
const SHOCK = `(ret[${LAST}] - _b[ret:_cons])`;

export const forecasting: Lab = {
  name: 'forecasting',
  title: 'Forecasting volatility',
  introduction:
    'It is the evening of 17 April 2020, a month after one of the wildest weeks that stock markets have known. How rough will the next day be, and the next year? In this lab you will work out a forecast by hand, and then have archlab carry it forward.',
  steps: [
    loadStep('sp500'),
    garchStep('Everything on the right of the GARCH equation is known a day ahead, so it is a forecast already.'),
    {
      id: 'h',
      title: 'Where we stand',
      lesson: ['A forecast starts from the variance of the last day in the sample.'],
      task: 'save the conditional variance in a new variable.',
      hint: 'predict NAME, variance',
      answer: ['predict {h}, variance'],
      needs: ['garch'],
      check: sameVariable('That is not the conditional variance. Give predict the option variance.'),
      review: (yours) =>
        `On the last day {h} is ${figure(yours.series()[LAST - 1])}, while the long-run variance is ${figure(yours.b(CONSTANT, 'garch') / (1 - persistence(yours, 'garch')))}. The storm is not over.`,
    },
    {
      id: 'first',
      title: 'One day ahead, by hand',
      lesson: [
        `The last day is row ${LAST}. Its variance is {h}[${LAST}], and its shock e is ret[${LAST}] less the mean return. Put them into the fitted equation.`,
        '  next h = _cons + arch*e^2 + garch*h',
      ],
      task: "display the next day's variance.",
      hint: `list ret {h} in ${LAST} shows the two figures, and arch on its own shows the coefficients again.`,
      answer: [`display ${oneStep(`${SHOCK}^2`).replace('*h[', '*{h}[')}`],
      needs: ['h', 'garch'],
      check: sameNumber(
        oneStep(`${SHOCK}^2`),
        'Check each of the three terms, and keep three digits or more.',
        [
          [oneStep(SHOCK), 'Square the shock.'],
          [oneStep(`ret[${LAST}]^2`), 'Nearly. Take the mean from the return before you square it.'],
        ],
        0.002,
      ),
      review: ({ value }) =>
        `The variance is ${figure(value(), 4)}, so the next return has a standard deviation of ${figure(Math.sqrt(value()))}%.`,
    },
    {
      id: 'second',
      title: 'Two days ahead',
      lesson: [
        "For the day after, we need tomorrow's squared shock, which nobody knows. But we know its expected value: that is the variance that you have just found. So it takes the place of both e^2 and h.",
        '  h in two days = _cons + (arch + garch)*(next h)',
      ],
      task: 'display the variance for two days ahead.',
      hint: 'Multiply your last answer by the persistence, and add the constant of the variance.',
      answer: [
        `scalar next_variance = ${oneStep(`${SHOCK}^2`).replace('*h[', '*{h}[')}`,
        `display _b[${CONSTANT}] + (_b[${ARCH}] + _b[${GARCH}])*next_variance`,
      ],
      needs: ['h', 'garch'],
      check: sameNumber(
        `_b[${CONSTANT}] + (_b[${ARCH}] + _b[${GARCH}])*next_variance`,
        'Check the persistence and the constant, and keep four digits or more.',
        [
          [
            `_b[${CONSTANT}] + _b[${GARCH}]*next_variance`,
            'That takes the shock to be 0. Its mean is, but its square is not.',
          ],
          ['next_variance', 'That is the first day. Now take it one day further.'],
        ],
        0.001,
      ),
      review: ({ value }) =>
        `It has eased from ${figure(value('first'), 4)} to ${figure(value(), 4)}. Each further day repeats this step, and closes the same share of the gap to the long-run variance.`,
    },
    {
      id: 'rows',
      title: 'Room for the future',
      lesson: ['predict can repeat that step for you, if it has rows to put the results in.'],
      task: `add ${AHEAD} empty days, about a year, with tsappend.`,
      hint: 'The option add() says how many.',
      answer: [`tsappend, add(${AHEAD})`],
      check: sameVariable(`We need the days up to t = ${LAST + AHEAD}.`, [], 't'),
      review: () => `The new rows start at t = ${LAST + 1}, and ret is missing in them.`,
    },
    {
      id: 'forecast',
      title: 'A year ahead',
      lesson: [
        'The option dynamic() names the first period to forecast. From then on, predict uses its own forecasts in place of data.',
      ],
      task: `predict the variance into a new variable, dynamically from ${LAST + 1}.`,
      hint: `Give predict two options: variance and dynamic(${LAST + 1}).`,
      answer: [`predict {forecast}, variance dynamic(${LAST + 1})`],
      needs: ['rows', 'garch'],
      check: sameVariable(`We want the variance, with ${LAST + 1} as the first day that is forecast.`),
      review: ({ series }) => {
        const after = (days: number, digits?: number): string => figure(series()[LAST - 1 + days], digits);
        return `The first two forecasts, ${after(1, 4)} and ${after(2, 4)}, are those that you made by hand. After 60 days the forecast is ${after(60)}, and after ${AHEAD} it is ${after(AHEAD)}.`;
      },
    },
    {
      id: 'chart',
      title: 'See it',
      lesson: ['Day 5000 was in November 2019, before the crash.'],
      task: 'draw {forecast} against time, from t = 5000 on.',
      hint: 'Add the qualifier if t >= 5000 to tsline.',
      answer: ['tsline {forecast} if t >= 5000'],
      needs: ['forecast'],
      check: sameChart('We want {forecast}, from t = 5000 itself to the end.'),
      review: () =>
        'The past is jagged and the future is smooth. The real variance will be just as jagged; the forecast is the average over all the paths that it might take.',
    },
    {
      id: 'total',
      title: 'The risk of holding on',
      lesson: [
        `The return over several days is the sum of the daily returns, and its variance is the sum of their variances. A common shortcut is to multiply the first day's variance by the number of days.`,
      ],
      task: `find the sum of {forecast} over the ${AHEAD} days ahead.`,
      hint: `summarize stores the sum in r(sum). Use it with if inrange(t, ${LAST + 1}, ${LAST + AHEAD}).`,
      answer: [`summarize {forecast} if inrange(t, ${LAST + 1}, ${LAST + AHEAD})`, 'display r(sum)'],
      needs: ['forecast'],
      check: sameNumber('r(sum)', `Use only the days from ${LAST + 1} to ${LAST + AHEAD}.`),
      review: ({ value }) =>
        `The sum is ${figure(value())}, so the year's return has a standard deviation of ${figure(Math.sqrt(value()))}%. The shortcut gives ${figure(Math.sqrt(AHEAD * value('first')))}%, because it assumes that the storm never passes. In calm times it errs the other way.`,
    },
    {
      id: 'intervals',
      title: 'The same in one command',
      lesson: [
        'archforecast needs no extra rows. It forecasts the mean and the variance, and gives an interval for each future return.',
      ],
      task: 'forecast 20 days ahead with archforecast.',
      hint: 'The option is horizon(20).',
      answer: ['archforecast, horizon(20)'],
      needs: ['garch'],
      check: sameResults(['horizon', 'origin', 'longrun'], 'We want 20 days, from the last day of the data.'),
      review: ({ column, r }) => {
        const [low, high] = [column('table', 'll'), column('table', 'ul')];
        const deviation = column('table', 'sd');
        return `The ${r('level')}% interval for the first day is ${figure(low[0], 2)}% to ${figure(high[0], 2)}%. The standard deviation falls from ${figure(deviation[0])} to ${figure(deviation[19])} by the twentieth. Unusually for a forecast, the far future is the more certain, since the market is expected to calm down.`;
      },
    },
  ],
  conclusion:
    "A GARCH forecast starts from today's variance and moves towards the long-run level, at a speed set by the persistence. For models such as EGARCH, where no exact formula exists, archforecast simulates the paths and says so.",
};
