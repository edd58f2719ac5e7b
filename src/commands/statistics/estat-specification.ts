import { pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';
import { type Ols, ols } from '../../models/linear/ols.js';
import { fisherTail } from '../../numeric/fisher.js';
import { isMissing } from '../../numeric/missing.js';
import { mean, moments } from '../../numeric/summary.js';
import { blank, number, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { Results } from '../../postestimation/estimates.js';
import { chiSquaredTest } from '../../postestimation/statistics/test-result.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { type FittedRegression, fittedRegression } from './fitted-regression.js';

const ALL_WEIGHTS = ['aweight', 'fweight', 'iweight', 'pweight'] as const;
const CHI_SQUARED_STORES = { 'r(chi2), r(df), r(p)': 'the statistic, its degrees of freedom and its p-value' };

export const estatHettest: Command = {
  syntax: {
    main: { kind: 'series', label: '[varlist]', factors: true },
    options: {
      Rhs: { help: 'test against the regressors' },
      NOrmal: { help: 'assume normal errors, as by default' },
      IId: { help: "use Koenker's n R-squared, which does not assume normal errors" },
      FStat: { help: 'use the F statistic, which does not assume normal errors' },
    },
  },
  help: {
    summary: 'Test a regression for heteroskedasticity, after Breusch and Pagan',
    details: [
      'The squared residual, over its mean, is regressed on the fitted values, or on the variables given. The statistic is half the explained sum of squares. The default of R and statsmodels is estat hettest, rhs iid.',
    ],
    stores: { ...CHI_SQUARED_STORES, 'r(F), r(df_m), r(df_r)': 'the same under fstat' },
    examples: ['sysuse usmacro', 'regress infl unemp tbilrate', 'estat hettest', 'estat hettest, rhs iid'],
    seeAlso: ['estat imtest', 'estat archlm'],
  },
  run(args, context) {
    const { options, series } = args;
    options.oneOf(['normal', 'iid', 'fstat']);
    const regression = fittedRegression(args, context, ['fweight']);
    const named = series.map(({ values }) => pickRows(values, regression.rows));
    if (named.some((column) => column.some(isMissing))) {
      fail(RC.missingValues, 'the variables have missing values in the estimation sample');
    }
    const names = [...(options.has('rhs') ? regression.names : []), ...series.map(({ name }) => name)];
    const columns = [...(options.has('rhs') ? regression.columns : []), ...named];
    const auxiliary = varianceRegression(regression, names.length > 0 ? columns : [fittedValues(regression)]);
    const heading = [
      'Breusch–Pagan/Cook–Weisberg test for heteroskedasticity',
      `Assumption: ${options.has('iid') || options.has('fstat') ? 'i.i.d.' : 'Normal'} error terms`,
      `Variable${names.length > 1 ? 's' : ''}: ${names.join(' ') || `Fitted values of ${regression.depvar}`}`,
      '',
      'H0: Constant variance',
    ];
    const explained = auxiliary.totalSumOfSquares - auxiliary.residualSumOfSquares;
    const df = auxiliary.rank - 1;
    if (options.has('fstat')) {
      const { F, p } = reportF(heading, explained / df / auxiliary.variance, df, auxiliary.residualDf, context);
      return { F, p, df_m: df, df_r: auxiliary.residualDf };
    }
    const statistic = options.has('iid') ? auxiliary.observations * auxiliary.rSquared : explained / 2;
    return reportChiSquared(heading, statistic, df, context);
  },
};

export const estatImtest: Command = {
  syntax: { options: { WHite: { help: "White's test, which is the one given" } } },
  help: {
    summary: "Test a regression for heteroskedasticity, by White's test",
    details: [
      'The statistic is n R-squared from regressing the squared residual on the regressors, their squares and their products. The skewness and kurtosis parts of the information matrix test are not given: use sktest on the residuals.',
    ],
    stores: { ...CHI_SQUARED_STORES, 'r(chi2_h), r(df_h)': 'the same statistic and degrees of freedom' },
    examples: ['sysuse usmacro', 'regress infl unemp tbilrate', 'estat imtest, white'],
    seeAlso: ['estat hettest', 'sktest'],
  },
  run(args, context) {
    const regression = fittedRegression(args, context, ['fweight']);
    const columns = regression.columns.map(standardized);
    const count = (columns.length * (columns.length + 3)) / 2;
    checkLimit('parameters', count);
    checkLimit('cells', count * regression.rows.length);
    const products = columns.flatMap((left, at) =>
      columns.slice(at).map((right) => left.map((value, row) => value * right[row])),
    );
    const { observations, rSquared, rank } = varianceRegression(regression, [...columns, ...products]);
    const heading = ["White's test", 'H0: Homoskedasticity', 'Ha: Unrestricted heteroskedasticity'];
    const results = reportChiSquared(heading, observations * rSquared, rank - 1, context);
    return { ...results, chi2_h: results.chi2, df_h: results.df };
  },
};

export const estatOvtest: Command = {
  syntax: { options: { Rhs: { help: 'add powers of the regressors, not of the fitted values' } } },
  help: {
    summary: "Test a regression's functional form, by Ramsey's RESET",
    details: ['It is the F test of adding the second, third and fourth powers of the fitted values.'],
    stores: { 'r(F), r(df), r(df_r), r(p)': 'the statistic, its degrees of freedom and its p-value' },
    examples: ['sysuse usmacro', 'regress infl unemp tbilrate', 'estat ovtest'],
    seeAlso: ['regress'],
  },
  run(args, context) {
    const regression = fittedRegression(args, context, ALL_WEIGHTS);
    const { y, columns, weights, fit, depvar } = regression;
    if (!regression.constant) fail(RC.noEstimates, 'estat ovtest needs a regression with a constant');
    const rhs = args.options.has('rhs');
    const powers = (rhs ? columns : [fittedValues(regression)])
      .map(standardized)
      .flatMap((column) => [2, 3, 4].map((power) => column.map((value) => value ** power)));
    const wider = ols(y, [...columns, ...powers], { weights });
    const df = wider.rank - fit.rank;
    if (df === 0) fail(RC.badData, 'the powers are collinear with the regressors, so there is nothing to test');
    const heading = [
      'Ramsey RESET test for omitted variables',
      `Omitted: Powers of ${rhs ? 'independent variables' : `fitted values of ${depvar}`}`,
      '',
      'H0: Model has no omitted variables',
    ];
    const statistic = (fit.residualSumOfSquares - wider.residualSumOfSquares) / df / wider.variance;
    return { ...reportF(heading, statistic, df, wider.residualDf, context), df, df_r: wider.residualDf };
  },
};

export const estatVif: Command = {
  syntax: { options: { UNCentered: { help: 'measure around zero, and count the constant as a regressor' } } },
  help: {
    summary: 'Show the variance inflation factors of a regression',
    details: ['Each is 1 / (1 - R-squared) from regressing one regressor on the others.'],
    stores: { 'r(name_#), r(vif_#)': 'the regressors and their factors, largest first' },
    examples: ['sysuse usmacro', 'regress infl unemp tbilrate realgdp', 'estat vif'],
    seeAlso: ['regress', 'correlate'],
  },
  run(args, context) {
    const { names, columns, constant, weights, fit } = fittedRegression(args, context, ALL_WEIGHTS);
    const centred = !args.options.has('uncentered');
    if (centred && !constant) fail(RC.noEstimates, 'with no constant, use estat vif, uncentered');
    const squares = columns.map((column) => ols(column, [], { constant: centred, weights }).totalSumOfSquares);
    if (constant && !centred) squares.push(fit.observations);
    if (squares.length === 0) fail(RC.tooFewVariables, 'the regression has no regressors');
    const factors = squares
      .map((total, at) => ({ name: names[at] ?? 'intercept', vif: total * fit.inverseCrossProduct[at][at] }))
      .sort((a, b) => b.vif - a.vif);
    context.print(blank, {
      kind: 'table',
      columns: [{ width: 12, divider: true }, { width: 10 }, { width: 12 }],
      head: [['Variable', 'VIF', '1/VIF']],
      rows: [
        ...factors.map(({ name, vif }) => [name, number(vif, '%9.2f'), number(1 / vif, '%8.6f')]),
        'rule',
        ['Mean VIF', number(mean(factors.map(({ vif }) => vif)), '%9.2f')],
      ],
    });
    return Object.fromEntries(
      factors.flatMap(({ name, vif }, at) => [
        [`name_${at + 1}`, name],
        [`vif_${at + 1}`, vif],
      ]),
    );
  },
};

function fittedValues({ y, fit, columns }: FittedRegression): Float64Array {
  if (columns.length === 0) fail(RC.tooFewVariables, 'the regression has no regressors');
  return y.map((value, at) => value - fit.residuals[at]);
}

/** Powers and products of a column far from zero would be nearly collinear. */
function standardized(column: Float64Array): Float64Array {
  const { mean: centre, variance } = moments(column);
  return column.map((value) => (value - centre) / (Math.sqrt(variance) || 1));
}

/** The squared residuals, over their mean, on a constant and the columns. */
function varianceRegression({ fit, weights }: FittedRegression, columns: readonly Float64Array[]): Ols {
  const variance = fit.residualSumOfSquares / fit.observations;
  const auxiliary = ols(
    fit.residuals.map((residual) => (residual * residual) / variance),
    columns,
    { weights },
  );
  return auxiliary.rank > 1 ? auxiliary : fail(RC.tooFewVariables, 'there is no varying regressor to test against');
}

function reportChiSquared(heading: string[], statistic: number, df: number, context: Context): Results {
  const { p } = chiSquaredTest(statistic, df);
  printTest(heading, [`chi2(${df})`, statistic], ['Prob > chi2', p], context);
  return { chi2: statistic, df, p };
}

function reportF(
  heading: string[],
  F: number,
  df: number,
  residualDf: number,
  context: Context,
): { F: number; p: number } {
  const p = fisherTail(F, df, residualDf);
  printTest(heading, [`F(${df}, ${residualDf})`, F], ['Prob > F', p], context);
  return { F, p };
}

function printTest(heading: string[], statistic: [string, number], p: [string, number], context: Context): void {
  const width = Math.max(statistic[0].length, p[0].length);
  const line = ([label, value]: [string, number], format: string): string =>
    `${label.padStart(width)} = ${numberText(value, format).padStart(6)}`;
  context.print(blank, text([...heading, '', line(statistic, '%9.2f'), line(p, '%6.4f')].join('\n')));
}
