/** Tests of what a fitted arch model leaves in its residuals and scores. */
import { fail, RC } from '../../errors.js';
import { logLikelihoodArch, scoresArch } from '../../models/univariate/index.js';
import { blank, number, type Row } from '../../output/blocks.js';
import { numberText, plural } from '../../output/format.js';
import { fullName } from '../../postestimation/estimates.js';
import { type NyblomTest, nyblom } from '../../postestimation/risk/nyblom.js';
import { signBias } from '../../postestimation/risk/sign-bias.js';
import { archLm } from '../../postestimation/statistics/arch-lm.js';
import { autocorrelations, ljungBox } from '../../postestimation/statistics/autocorrelation.js';
import { jarqueBera } from '../../postestimation/statistics/normality.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { keptOnly } from '../estimation/regressors.js';
import { readLags } from '../estimation/variance-options.js';
import { LAG_ORDERS } from '../statistics/lag-tests.js';
import { activeModel, type Fitted, fittedSeries, pickData, refuseWeights, residualsAt, wholeSample } from './fitted.js';
import { chiSquaredCells } from './report.js';

const EXAMPLE = ['sysuse sp500', 'arch ret, arch(1) garch(1) nolog'];

function sampleResiduals(context: Context): Fitted & ReturnType<typeof residualsAt> {
  const fitted = fittedSeries(activeModel(context), context);
  return { ...fitted, ...residualsAt(fitted, wholeSample(fitted)) };
}

export const estatDiagnostics: Command = {
  syntax: {
    options: {
      Lags: { ...LAG_ORDERS, help: 'test up to each of these lags; 5, 10 and 20 unless given' },
    },
  },
  help: {
    summary: 'Test the standardized residuals of an arch model for autocorrelation, ARCH and normality',
    details: [
      'If the model is right, z = e/sqrt(h) is independent from one period to the next. Autocorrelation in z points to the mean equation, and autocorrelation in z^2 to the variance equation. Jarque-Bera rejects when z is skewed or has heavy tails, which matters only if the errors were taken as normal.',
      'The test on z loses a degree of freedom for each ARMA term. The tests on z^2 are not adjusted for the fitted variance equation, so they reject somewhat too seldom. Gaps in the sample are closed up.',
    ],
    stores: {
      'r(table)': 'chi2, df and p, in rows q_z_#, q_z2_#, archlm_# and jb',
      'r(N), r(skewness), r(kurtosis)': 'of the standardized residuals',
    },
    examples: [...EXAMPLE, 'estat diagnostics', 'estat diagnostics, lags(1 12)'],
    seeAlso: ['estat signbias', 'estat nyblom', 'wntestq', 'estat archlm'],
  },
  run({ options }, context) {
    const { standardized, model, estimates } = sampleResiduals(context);
    const N = standardized.length;
    const most = Math.floor(N / 2) - 2;
    const lags = readLags(options, 'lags') ?? [5, 10, 20].filter((lag, at) => at === 0 || lag <= most);
    const longest = Math.max(...lags);
    if (longest > most) fail(RC.tooFewObservations, `${plural(N, 'residual')} are too few to test ${longest} lags`);
    const { ar = [], ma = [], distribution = 'gaussian' } = model.spec;
    const levels = ljungBox(autocorrelations(standardized, longest), N, ar.length + ma.length);
    const squares = ljungBox(
      autocorrelations(
        standardized.map((z) => z * z),
        longest,
      ),
      N,
    );
    const normality = jarqueBera(standardized);
    const groups = [
      { key: 'q_z', label: 'Ljung-Box on z', claim: 'no autocorrelation', at: (lag: number) => levels[lag - 1] },
      { key: 'q_z2', label: 'Ljung-Box on z^2', claim: 'no ARCH left', at: (lag: number) => squares[lag - 1] },
      { key: 'archlm', label: 'ARCH-LM', claim: 'no ARCH left', at: (lag: number) => archLm(standardized, lag) },
    ];
    const tests = groups.flatMap(({ key, label, claim, at }) =>
      lags.map((lag, index) => {
        const test = at(lag);
        const cells = [index === 0 ? label : '', index === 0 ? claim : '', String(lag)];
        return { name: `${key}_${lag}`, cells, ...test, df: Math.max(0, test.df) };
      }),
    );
    tests.push({ name: 'jb', cells: ['Jarque-Bera', 'z is normal', ''], ...normality });
    const { skewness, kurtosis } = normality;
    const shape = `Skewness ${numberText(skewness, '%9.2f')} and kurtosis ${numberText(kurtosis, '%9.2f')}`;
    context.print(blank, {
      kind: 'table',
      title: `Standardized residuals z of ${estimates.results.model}`,
      framed: true,
      columns: [
        { width: 17, divider: true },
        { width: 20, align: 'left' },
        { width: 6 },
        { width: 11 },
        { width: 6 },
        { width: 13 },
      ],
      head: [['Test', 'H0', 'Lags', 'chi2', 'df', 'Prob > chi2']],
      rows: tests.map((test) => [...test.cells, ...chiSquaredCells(test)]),
      footnotes: [
        `${shape} (normal: 0 and 3), over ${plural(N, 'observation')}.`,
        ...(distribution === 'gaussian'
          ? []
          : ['This model does not take z to be normal, so Jarque-Bera is no test of it.']),
      ],
    });
    const table = {
      values: tests.map(({ statistic, df, p }) => [statistic, df, p]),
      rowNames: tests.map(({ name }) => name),
      columnNames: ['chi2', 'df', 'p'],
    };
    return { N, skewness, kurtosis, table };
  },
};

export const estatSignbias: Command = {
  syntax: {},
  help: {
    summary: 'Test whether the sign of a shock affects the variance in a way that the arch model misses',
    details: [
      "This is Engle and Ng's test. It asks whether the last shock's sign, the size of a fall or the size of a rise still predicts the squared standardized residual. If one does, try an asymmetric model such as GJR or EGARCH.",
    ],
    equation: ['z[t]^2 = c + b1*S + b2*S*e[t-1] + b3*(1 - S)*e[t-1],   S = 1 if e[t-1] < 0'],
    stores: {
      'r(sign), r(negative), r(positive)': 't statistics of b1, b2 and b3',
      'r(chi2), r(df), r(p)': 'the Wald test of all three',
      'r(table)': 'each coefficient, with its t and p',
    },
    examples: [...EXAMPLE, 'estat signbias'],
    seeAlso: ['estat newsimpact', 'estat diagnostics'],
  },
  run(_, context) {
    const { shocks, standardized, estimates } = sampleResiduals(context);
    const { effects, joint, observations } = signBias(shocks, standardized);
    const labels = ['Sign bias', 'Negative size bias', 'Positive size bias'];
    const rows = effects.map(({ coefficient, t, p }, at): Row => {
      return [labels[at], number(coefficient), number(t, '%9.2f'), number(p, '%6.4f')];
    });
    context.print(blank, {
      kind: 'table',
      title: `Sign bias tests of ${estimates.results.model}`,
      framed: true,
      columns: [{ width: 19, divider: true }, { width: 13 }, { width: 11 }, { width: 11 }],
      head: [['', 'Coefficient', 't', 'p-value']],
      rows: [...rows, 'rule', ['Joint, chi2(3)', '', number(joint.statistic, '%9.2f'), number(joint.p, '%6.4f')]],
      footnotes: ['H0: the sign and size of the last shock do not predict z^2.'],
    });
    const [sign, negative, positive] = effects.map(({ t }) => t);
    const table = {
      values: effects.map(({ coefficient, t, p }) => [coefficient, t, p]),
      rowNames: ['sign', 'negative', 'positive'],
      columnNames: ['b', 't', 'p'],
    };
    return { N: observations, sign, negative, positive, chi2: joint.statistic, df: joint.df, p: joint.p, table };
  },
};

export const estatNyblom: Command = {
  syntax: {},
  help: {
    summary: "Test whether an arch model's coefficients are constant over the sample",
    details: [
      "Nyblom's test watches the running sum of each coefficient's scores, which strays far from zero if the coefficient drifts or breaks. The p-values come from the large-sample distribution. Coefficients without a standard error are left out. After a rejection, rolling shows where the change is.",
    ],
    stores: {
      'r(joint), r(df), r(p)': 'the joint statistic, the coefficients that it covers, and its p-value',
      'r(table)': "each coefficient's statistic and p",
    },
    examples: [...EXAMPLE, 'estat nyblom'],
    seeAlso: ['rolling', 'estat diagnostics'],
  },
  run(_, context) {
    const fitted = fittedSeries(activeModel(context), context);
    const { coefficients, V, results } = fitted.estimates;
    refuseWeights(fitted.estimates, 'estat nyblom');
    const scores = sampleScores(fitted);
    const tested = keptOnly(
      coefficients,
      coefficients.map((coefficient, at) => ({ name: fullName(coefficient), estimated: V[at][at] > 0 })),
    );
    const names = tested.filter(({ estimated }) => estimated).map(({ name }) => name);
    if (names.length === 0) fail(RC.wrongEstimates, 'no coefficient has a standard error, so none can be tested');
    const { joint, individual } = nyblom(scores.filter((_, at) => tested[at].estimated));
    const row = (label: string, { statistic, p }: NyblomTest): Row => [
      label,
      number(statistic, '%9.3f'),
      number(p, '%6.4f'),
    ];
    context.print(blank, {
      kind: 'table',
      title: `Nyblom stability test of ${results.model}`,
      framed: true,
      columns: [{ width: 19, divider: true }, { width: 12 }, { width: 11 }],
      head: [['Coefficient', 'Statistic', 'p-value']],
      rows: [...individual.map((test, at) => row(names[at], test)), 'rule', row(`Joint (${joint.df})`, joint)],
      footnotes: ['H0: the coefficients are constant over the sample.'],
    });
    const values = individual.map(({ statistic, p }) => [statistic, p]);
    return {
      joint: joint.statistic,
      df: joint.df,
      p: joint.p,
      table: { values, rowNames: names, columnNames: ['statistic', 'p'] },
    };
  },
};

/** The scores of the fit itself. The likelihood shows whether the data are still what it saw. */
function sampleScores(fitted: Fitted): Float64Array[] {
  const { model, complete, estimates, times } = fitted;
  const sample = wholeSample(fitted);
  const conditioning = complete.filter((at) => times[at] >= estimates.model.start.time && at < sample[0]);
  const positions = new Int32Array(conditioning.length + sample.length);
  positions.set(conditioning);
  positions.set(sample, conditioning.length);
  const data = pickData(fitted.data, positions);
  if (!(Math.abs(logLikelihoodArch(model, data) - Number(estimates.results.ll)) < 1e-6 * sample.length)) {
    fail(RC.badData, 'the data have changed since the model was fitted', 'Fit it again.');
  }
  return scoresArch(model, data).map((column) => column.subarray(conditioning.length));
}
