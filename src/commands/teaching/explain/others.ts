/** Regressions, ARIMA models, and fits whose parameters only their author can interpret. */
import { fullName } from '../../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../../postestimation/inference.js';
import { figure, percent } from '../wording.js';
import { armaSentences, regressionSentences } from './mean.js';
import type { Passage, Reading } from './reading.js';

export async function regressionPassages(reading: Reading): Promise<Passage[]> {
  const { estimates } = reading;
  const depvar = String(estimates.results.depvar);
  const slopes = reading.all.filter(({ name }) => name !== '_cons');
  const [rSquared, error] = [storedNumber(estimates, 'r2'), storedNumber(estimates, 'rmse')];
  const about = reading.find('_cons') ? 'its mean' : '0';
  const fit = [
    slopes.length > 0 &&
      rSquared !== undefined &&
      `The regressors account for ${percent(rSquared)} of the variation of ${depvar} about ${about}.`,
    slopes.length > 1 && `Together the slopes are ${reading.verdict(await reading.jointP(slopes))}.`,
    error !== undefined && `The residuals have a standard deviation of ${figure(error)}.`,
    slopes.length > 0 &&
      'A regression measures association; it does not by itself show cause, and series that trend can fit well by coincidence.',
  ];
  return [
    ['The coefficients', regressionSentences(reading, '', depvar)],
    ['The fit', fit.filter((sentence) => sentence !== false)],
    ['The standard errors', [errorsSentence(reading)]],
  ];
}

function errorsSentence({ estimates }: Reading): string {
  const vce = storedText(estimates, 'vce') ?? 'ols';
  if (estimates.estimator === 'newey') {
    return `They allow for a changing variance, and for autocorrelation up to lag ${estimates.results.lag}.`;
  }
  if (vce === 'cluster') return 'They allow for a changing variance, and for correlation within each cluster.';
  return vce === 'ols'
    ? 'They assume errors with a constant variance and no autocorrelation. In a time series, estat archlm and estat bgodfrey test that.'
    : 'They allow for a changing variance, but not for autocorrelation; newey allows for both.';
}

export async function arimaPassages(reading: Reading): Promise<Passage[]> {
  const { results } = reading.estimates;
  const depvar = String(results.depvar);
  const [operator, variable = operator] = depvar.split('.');
  const isDifference = depvar.includes('.') && /[DS]/.test(operator);
  return [
    [
      'The mean',
      [
        ...(isDifference
          ? [`${depvar} is a difference, so all of this is about changes in ${variable}, not its level.`]
          : []),
        ...regressionSentences(reading, variable, depvar),
      ],
    ],
    ['The dynamics', await armaSentences(reading)],
    [
      'The variance',
      [
        `The error of a forecast one period ahead has a standard deviation of ${figure(Number(results.sigma))}.`,
        'The model takes that to be constant. estat archlm tests whether it is, and arch lets it move.',
      ],
    ],
  ];
}

export function genericPassages(reading: Reading): Passage[] {
  const sentences = reading.all.map((each) => {
    const [low, high] = reading.interval(each);
    const interval = each.se > 0 ? `, with a ${reading.level}% interval of ${figure(low)} to ${figure(high)}` : '';
    return `${fullName(each)} is ${reading.stated(each)}${interval}.`;
  });
  const ll = storedNumber(reading.estimates, 'll');
  const likelihood = [
    `The maximum is ${ll?.toFixed(2)}.`,
    'It can be compared with that of another fit only if both use the same rows and keep the same constants.',
    'The tests are valid if the formula is a log likelihood.',
  ];
  return [
    [
      'The parameters',
      [
        ...sentences,
        'What they mean follows from your formulas. For some, such as a variance, 0 is not a value worth testing.',
      ],
    ],
    ['The likelihood', ll === undefined ? [] : likelihood],
  ];
}
