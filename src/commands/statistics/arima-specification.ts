import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { parseNumlist } from '../../language/numlist.js';
import { operatedName, parseOperator } from '../../language/operators.js';
import type { Options } from '../../language/options.js';
import { expandSeries, type Series } from '../../language/series.js';
import type { OptionTable } from '../../language/syntax.js';
import type { ArimaSpec, ArmaFactor } from '../../models/arima/model.js';
import type { Coefficient } from '../../postestimation/estimates.js';
import { isFiniteNumber, isFlag, isText, listOf, type Shape, shapeOf } from '../../shapes.js';

/** The filter's work grows with the square of the longest lag. This allows a yearly term in daily data. */
const LONGEST_LAG = 750;
const LAGS = { takes: 'numlist', integers: true, min: 1, max: LONGEST_LAG } as const;

export const ARIMA_MODEL_OPTIONS: OptionTable = {
  noCONStant: { help: 'leave out the constant' },
  arima: { takes: 'text', label: 'p,d,q', help: 'AR lags 1 to p and MA lags 1 to q, after differencing d times' },
  ar: { ...LAGS, help: 'autoregressive lags' },
  ma: { ...LAGS, help: 'moving-average lags' },
  sarima: { takes: 'text', label: 'P,D,Q,s', repeats: true, help: 'a multiplicative seasonal part with period s' },
  mar: { takes: 'text', label: 'numlist, s', repeats: true, help: 'multiplicative autoregressive lags, in units of s' },
  mma: { takes: 'text', label: 'numlist, s', repeats: true, help: 'multiplicative moving-average lags, in units of s' },
  CONDition: { help: 'take presample disturbances as zero, instead of using the exact likelihood' },
};

/** What `arima` keeps. The series are named with their differences. */
export interface SavedArima {
  readonly spec: ArimaSpec;
  readonly depvar: string;
  readonly regressors: readonly string[];
}

const isLag: Shape = (lag) => Number.isInteger(lag) && (lag as number) > 0;
const hasSavedShape = shapeOf({
  spec: shapeOf({
    regressors: isFiniteNumber,
    constant: isFlag,
    factors: listOf(shapeOf({ period: isLag, ar: listOf(isLag), ma: listOf(isLag) })),
    conditional: isFlag,
  }),
  depvar: isText,
  regressors: listOf(isText),
});

export function isSavedArima(model: unknown): boolean {
  if (!hasSavedShape(model)) return false;
  const { spec, regressors } = model as SavedArima;
  return spec.regressors === regressors.length && longestLag(spec.factors) <= LONGEST_LAG;
}

export interface ArimaOrders {
  readonly factors: ArmaFactor[];
  readonly difference: number;
  /** The period of each seasonal difference. */
  readonly seasonal: number[];
}

export function readOrders(options: Options): ArimaOrders {
  const byPeriod = new Map<number, ArmaFactor>();
  const add = (period: number, part: 'ar' | 'ma', lags: readonly number[]): void => {
    if (lags.length === 0) return;
    const factor = byPeriod.get(period) ?? { period, ar: [], ma: [] };
    if (factor[part].length > 0)
      fail(RC.syntax, `the ${part.toUpperCase()} lags are given twice`, 'Use either the orders or the lists of lags.');
    byPeriod.set(period, { ...factor, [part]: [...new Set(lags)].sort((a, b) => a - b) });
  };
  const upTo = (order: number): number[] => Array.from({ length: order }, (_, at) => at + 1);
  const seasonalPeriod = (period: number): number =>
    period > 1 ? period : fail(RC.syntax, 'a seasonal period must be 2 or more');

  const [p, difference, q] = wholeNumbers('arima', options.text('arima') ?? '0,0,0', 3);
  add(1, 'ar', upTo(p));
  add(1, 'ma', upTo(q));
  const seasonal = options.all('sarima').flatMap((written) => {
    const [ar, differences, ma, period] = wholeNumbers('sarima', written, 4);
    add(seasonalPeriod(period), 'ar', upTo(ar));
    add(period, 'ma', upTo(ma));
    return upTo(differences).map(() => period);
  });
  for (const part of ['ar', 'ma'] as const) {
    add(1, part, options.numlist(part) ?? []);
    for (const written of options.all(`m${part}`)) {
      const comma = written.lastIndexOf(',');
      const lags = comma < 0 ? [] : parseNumlist(written.slice(0, comma));
      if (lags.length === 0 || lags.some((lag) => !Number.isInteger(lag) || lag < 1)) {
        fail(RC.syntax, `m${part}(${written}) needs lags of 1 or more, a comma and a period`);
      }
      add(seasonalPeriod(wholeNumbers(`m${part}`, written.slice(comma + 1), 1)[0]), part, lags);
    }
  }
  const factors = [...byPeriod.values()].sort((a, b) => a.period - b.period);
  if (longestLag(factors) > LONGEST_LAG)
    fail(RC.limit, `the lags reach back ${longestLag(factors)} periods, and the limit is ${LONGEST_LAG}`);
  return { factors, difference, seasonal };
}

/** The longest lag of one part, with the factors multiplied out. */
export function reach(factors: readonly ArmaFactor[], part: 'ar' | 'ma'): number {
  return factors.reduce((total, factor) => total + factor.period * Math.max(0, ...factor[part]), 0);
}

function longestLag(factors: readonly ArmaFactor[]): number {
  return Math.max(reach(factors, 'ar'), reach(factors, 'ma'));
}

function wholeNumbers(option: string, written: string, count: number): number[] {
  const parts = written.trim().split(/\s*,\s*|\s+/);
  if (parts.length !== count || parts.some((part) => !/^\d+$/.test(part) || Number(part) > LONGEST_LAG)) {
    fail(
      RC.syntax,
      `${option}(${written}) needs ${count === 1 ? 'a whole number' : `${count} whole numbers`} from 0 to ${LONGEST_LAG}`,
    );
  }
  return parts.map(Number);
}

export function differenced(series: Series, { difference, seasonal }: ArimaOrders, data: Dataset): Series {
  const own = parseOperator(series.operator);
  const operator = { lag: own.lag, difference: own.difference + difference, seasonal: [...own.seasonal, ...seasonal] };
  return expandSeries(operatedName(operator, series.variable.name), data)[0];
}

export function armaCoefficients(factors: readonly ArmaFactor[]): Coefficient[] {
  return factors.flatMap((factor) =>
    (['ar', 'ma'] as const).flatMap((part) =>
      factor[part].map((lag) => ({
        equation: factor.period === 1 ? 'ARMA' : `ARMA${factor.period}`,
        name: `L${lag === 1 ? '' : lag}.${part}`,
      })),
    ),
  );
}
