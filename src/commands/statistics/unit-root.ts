import { pickRows } from '../../data/dataset.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { applyOperator, NO_OPERATOR, type Operator, operatedName, parseOperator } from '../../language/operators.js';
import type { Syntax } from '../../language/syntax.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { type Ols, ols } from '../../models/linear/ols.js';
import { scale } from '../../numeric/matrix.js';
import { studentCdf, studentQuantile } from '../../numeric/student.js';
import { blank, type Facts, number, type Row, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import {
  type Deterministic,
  fullerCriticalValues,
  mackinnonP,
  phillipsPerron,
} from '../../postestimation/statistics/unit-root.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { readReplay } from '../estimation/options.js';
import { timeSample } from '../estimation/time-sample.js';
import { requireObservations } from './sample.js';

const SYNTAX: Syntax = {
  main: { kind: 'series', label: 'varname', min: 1, max: 1 },
  if: true,
  in: true,
  options: {
    noCONstant: { help: 'leave out the constant' },
    TRend: { help: 'add a linear trend' },
    REGress: { help: 'show the test regression' },
  },
};

const SOURCES =
  "The p-value is MacKinnon's (1994) asymptotic one. The critical values are interpolated in Fuller's (1976) tables, linearly in the sample size, and are his limiting ones above 500 observations. statsmodels uses MacKinnon's (2010) finite-sample values, which differ in the second decimal.";

const HYPOTHESES: Record<Deterministic, string> = {
  none: 'H0: Random walk without drift, a = 0, d = 0',
  constant: 'H0: Random walk without drift, d = 0',
  trend: 'H0: Random walk with or without drift',
};

export const dfuller: Command = {
  syntax: {
    ...SYNTAX,
    options: {
      ...SYNTAX.options,
      DRift: { help: 'take the null to be a random walk with drift, so that the statistic follows t' },
      Lags: {
        takes: 'integer',
        min: 0,
        max: LIMITS.parameters.most,
        help: 'how many lagged differences; 0 unless given',
      },
    },
  },
  help: {
    summary: 'Test a series for a unit root, by the augmented Dickey-Fuller test',
    details: [
      'The statistic is the t ratio of b below. A value below the critical value rejects the unit root.',
      SOURCES,
    ],
    equation: ['D.y = a + b L.y + d t + c1 LD.y + ... + ck LkD.y + error'],
    stores: {
      'r(Zt), r(p)': 'the statistic and its p-value',
      'r(cv_1), r(cv_5), r(cv_10)': 'critical values',
      'r(N), r(lags)': 'observations and lagged differences',
    },
    examples: ['sysuse usmacro', 'dfuller realgdp, lags(4) trend', 'dfuller D.realgdp, lags(3) regress'],
    seeAlso: ['pperron', 'varsoc'],
  },
  async run(args, context) {
    const lags = args.options.number('lags') ?? 0;
    checkLimit('cells', lags * context.data.rows);
    const differences = Array.from({ length: lags }, (_, at) => ({ lag: at + 1, difference: 1 }));
    const regression = testRegression(args, context, [{ difference: 1 }, { lag: 1 }, ...differences]);
    const { fit, terms } = regression;
    const statistic = fit.coefficients[0] / fit.standardErrors[0];
    const drift = args.options.has('drift');
    const p = drift ? studentCdf(statistic, fit.residualDf) : mackinnonP(statistic, terms);
    const critical = drift
      ? [0.01, 0.05, 0.1].map((size) => studentQuantile(size, fit.residualDf))
      : fullerCriticalValues('t', terms, fit.observations);
    const title = `${lags > 0 ? 'Augmented ' : ''}Dickey–Fuller test for unit root`;
    await report(args, context, regression, { title, lags: ['Number of lags', String(lags)], p }, [
      statisticRow('Z(t)', statistic, critical),
    ]);
    return { Zt: statistic, p, N: fit.observations, lags, cv_1: critical[0], cv_5: critical[1], cv_10: critical[2] };
  },
};

export const pperron: Command = {
  syntax: {
    ...SYNTAX,
    options: {
      ...SYNTAX.options,
      Lags: {
        takes: 'integer',
        min: 0,
        max: LIMITS.lag.most,
        help: 'Newey-West lags; int(4 (n/100)^(2/9)) unless given',
      },
    },
  },
  help: {
    summary: 'Test a series for a unit root, by the Phillips-Perron test',
    details: [
      'It regresses y on its lag, and corrects the two Dickey-Fuller statistics for serial correlation with a Newey-West long-run variance.',
      SOURCES,
    ],
    stores: {
      'r(Zrho), r(Zt), r(p)': 'the two statistics, and the p-value of Z(t), which is also r(pval)',
      'r(N), r(lags)': 'observations and Newey-West lags',
    },
    examples: ['sysuse usmacro', 'pperron unemp', 'pperron realgdp, trend lags(4)'],
    seeAlso: ['dfuller'],
  },
  async run(args, context) {
    const regression = testRegression(args, context, [{}, { lag: 1 }]);
    const { fit, terms, periods } = regression;
    const lags = args.options.number('lags') ?? Math.floor(4 * (fit.observations / 100) ** (2 / 9));
    const { rho, t } = phillipsPerron(fit, periods, lags);
    const p = mackinnonP(t, terms);
    const title = 'Phillips–Perron test for unit root';
    await report(args, context, regression, { title, lags: ['Newey–West lags', String(lags)], p }, [
      statisticRow('Z(rho)', rho, fullerCriticalValues('rho', terms, fit.observations)),
      statisticRow('Z(t)', t, fullerCriticalValues('t', terms, fit.observations)),
    ]);
    return { Zrho: rho, Zt: t, p, pval: p, N: fit.observations, lags };
  },
};

interface TestRegression {
  readonly fit: Ols;
  readonly terms: Deterministic;
  readonly periods: Float64Array;
  /** The dependent variable, then each coefficient. */
  readonly names: string[];
}

/** Regresses the series under the first operator on itself under the others, and on the deterministic terms. */
function testRegression(args: Arguments, { data }: Context, operators: Partial<Operator>[]): TestRegression {
  const given = args.options.oneOf(['noconstant', 'trend', 'drift']);
  const terms = given === 'noconstant' ? 'none' : given === 'trend' ? 'trend' : 'constant';
  const [series] = args.series;
  const own = parseOperator(series.operator);
  const names = operators.map(({ lag = 0, difference = 0 }) =>
    operatedName({ ...own, lag: own.lag + lag, difference: own.difference + difference }, series.variable.name),
  );
  const all = operators.map((operator) => applyOperator(series.values, { ...NO_OPERATOR, ...operator }, data));
  const { rows } = timeSample(data, args.selected(), all);
  const { period } = timeIndex(data);
  const periods = pickRows(period, rows);
  const [y, ...columns] = all.map((values) => pickRows(values, rows));
  if (terms === 'trend') {
    const origin = args.rows(series.values).reduce((first, row) => Math.min(first, period[row]), periods[0]);
    columns.push(periods.map((each) => each - origin));
    names.push('_trend');
  }
  if (terms !== 'none') names.push('_cons');
  requireObservations(rows.length, names.length);
  const fit = ols(y, columns, { constant: terms !== 'none' });
  if (fit.omitted.includes(true) || !(fit.rSquared < 1)) {
    fail(RC.badData, `${series.name} is constant or follows its lags exactly, so it cannot be tested`);
  }
  return { fit, terms, periods, names };
}

function statisticRow(label: string, statistic: number, critical: number[]): Row {
  return [` ${label}`, ...[statistic, ...critical].map((value) => number(value, '%10.3f'))];
}

async function report(
  { options, series }: Arguments,
  context: Context,
  { fit, terms, names }: TestRegression,
  { title, lags, p }: { title: string; lags: Facts['right'][number]; p: number },
  rows: Row[],
): Promise<void> {
  const drift = options.has('drift');
  const source = { content: drift ? 't-distribution' : 'Dickey–Fuller', span: 3, align: 'center' } as const;
  context.print(
    blank,
    {
      kind: 'facts',
      left: [title, `Variable: ${series[0].name}`],
      right: [['Number of obs', number(fit.observations, '%13.0fc')], lags],
    },
    blank,
    text(drift ? 'H0: Random walk with drift, d = 0' : HYPOTHESES[terms]),
    blank,
    {
      kind: 'table',
      columns: [{ width: 10, align: 'left' }, { width: 14 }, { width: 14 }, { width: 12 }, { width: 12 }],
      head: [
        ['', '', source],
        ['', 'Test', { ...source, content: '-------- critical value ---------' }],
        ['', 'statistic', '1%', '5%', '10%'],
      ],
      rows: [...rows, 'rule'],
      footnotes: [`${drift ? '' : 'MacKinnon approximate '}p-value for Z(t) = ${numberText(p, '%6.4f')}.`],
    },
  );
  if (!options.has('regress')) return;
  const [depvar, ...regressors] = names;
  context.print(blank, text('Regression table'));
  const table = {
    coefficients: regressors.map((name) => ({ equation: '', name })),
    b: fit.coefficients,
    V: scale(fit.inverseCrossProduct, fit.variance),
    results: { depvar, df_r: fit.residualDf },
  };
  await printCoefficients(table, readReplay('', context), context);
}
