import { eachGroup, groupRows } from '../../data/sort.js';
import type { Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { parseOptions } from '../../language/options.js';
import { words } from '../../language/scan.js';
import { abbreviates, type OptionTable } from '../../language/syntax.js';
import { findVariable } from '../../language/varlist.js';
import { normalLogLikelihood } from '../../models/linear/ols.js';
import { type RobustMethod, robustCovariance } from '../../models/linear/robust.js';
import { scale } from '../../numeric/matrix.js';
import { blank, type Facts, number, type Row, text } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import { renderTable } from '../../output/table-text.js';
import type { Estimates, Results } from '../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../postestimation/inference.js';
import type { Arguments } from '../arguments.js';
import type { Command, Estimator } from '../command.js';
import type { Context } from '../context.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { DISPLAY_OPTIONS, readDisplay } from '../estimation/options.js';
import { replayIfBare } from '../estimation/replay.js';
import {
  fitLinear,
  isLinearModel,
  type LinearFit,
  type LinearModel,
  linearEstimates,
  modelFacts,
} from './linear-estimates.js';
import { linearPredict } from './linear-predict.js';
import { flagsOf, weightedRows, withValues } from './sample.js';

const VCE_PATTERNS = ['ols', 'Robust', 'hc2', 'hc3', 'CLuster'];
const VCE_LABELS: Readonly<Record<string, string>> = {
  robust: 'Robust',
  cluster: 'Robust',
  hc2: 'Robust HC2',
  hc3: 'Robust HC3',
};
type Vce = 'ols' | 'robust' | 'hc2' | 'hc3' | 'cluster';

const REPORT_OPTIONS: OptionTable = {
  Beta: { help: 'show standardized coefficients in place of the intervals' },
  ...DISPLAY_OPTIONS,
};

export const regress: Command = {
  syntax: {
    main: { kind: 'series', label: 'depvar [indepvars]', factors: true },
    if: true,
    in: true,
    weights: ['aweight', 'fweight', 'iweight', 'pweight'],
    options: {
      noConstant: { help: 'leave out the constant' },
      vce: {
        takes: 'text',
        choices: VCE_PATTERNS,
        label: 'ols|robust|hc2|hc3|cluster varname',
        help: 'how the standard errors are estimated',
      },
      Robust: { help: 'the same as vce(robust)' },
      hc2: { help: 'the same as vce(hc2)' },
      hc3: { help: 'the same as vce(hc3)' },
      CLuster: { takes: 'varlist', label: 'varname', help: 'the same as vce(cluster varname)' },
      ...REPORT_OPTIONS,
    },
  },
  by: 'repeat',
  help: {
    summary: 'Fit a linear regression by least squares',
    details: [
      'A regressor that the earlier ones explain exactly is omitted, with a note. With no variables, regress shows the last regression again.',
      'Robust errors carry the factor n/(n-k), which other tools call HC1. Clustered errors carry G/(G-1) (n-1)/(n-k) for G clusters, and their tests have G-1 degrees of freedom. pweights imply robust errors.',
      'Afterwards predict gives xb, residuals and stdp, the standard error of xb. With no weights and classical errors it also gives stdf and stdr, the standard errors of a forecast and of a residual, and rstandard, rstudent, leverage and cooksd.',
    ],
    stores: {
      'e(N), e(df_m), e(df_r)': 'observations, and model and residual degrees of freedom',
      'e(mss), e(rss), e(rmse)': 'model and residual sums of squares, and root mean squared error',
      'e(r2), e(r2_a), e(F)': 'R-squared, adjusted R-squared and the F statistic',
      'e(ll), e(ll_0)': 'normal log likelihood, and that of the constant alone',
      'e(b), e(V)': 'coefficients and their covariance',
    },
    examples: [
      'sysuse usmacro',
      'regress D.infl LD.infl L.unemp',
      'predict shock, residuals',
      'estat archlm, lags(1/4)',
      'regress D.infl LD.infl L.unemp, vce(robust)',
    ],
    seeAlso: ['newey', 'estat archlm', 'estat bgodfrey', 'estat hettest', 'test'],
  },
  async run(args, context) {
    if (await replayIfBare(args, context, 'regress')) return;
    const { vce, cluster } = readVce(args, context);
    const selected = withValues(args.selected(), cluster ? [cluster] : []);
    const sample = weightedRows(
      args,
      args.series.map(({ values }) => values),
      selected,
    );
    const linear = fitLinear(args, sample, context);
    const { fit, columns } = linear;
    const method = cluster
      ? clustersOf(cluster, sample.rows)
      : vce === 'ols' || vce === 'cluster'
        ? undefined
        : { kind: vce };
    const results: Results = {
      ...fitResults(linear, vce === 'ols'),
      vce,
      ...(method ? { vcetype: VCE_LABELS[vce] } : {}),
      ...(cluster && method?.kind === 'cluster'
        ? { df_r: method.count - 1, N_clust: method.count, clustvar: cluster.name }
        : {}),
    };
    const covariance =
      method && fit.residualDf > 0
        ? robustCovariance(fit, columns, method, sample.weights)
        : scale(fit.inverseCrossProduct, fit.variance);
    const estimates = linearEstimates(linear, covariance, results, args, context.data);
    context.estimates = estimates;
    await report(estimates, args.options, context);
  },
};

export const regressEstimator: Estimator = {
  predict: linearPredict,
  replay: (estimates, options, context) => report(estimates, parseOptions(options, REPORT_OPTIONS), context),
  isModel: isLinearModel,
};

function readVce({ options, weight }: Arguments, context: Context): { vce: Vce; cluster?: Variable } {
  const [word, ...rest] = words(options.text('vce') ?? '');
  const named = word && VCE_PATTERNS.find((pattern) => abbreviates(word, pattern))?.toLowerCase();
  if (options.has('vce') && (!named || rest.length !== (named === 'cluster' ? 1 : 0))) {
    fail(
      RC.syntax,
      `vce(${options.text('vce')}) not allowed`,
      'Use ols, robust, hc2, hc3, or cluster with a variable.',
    );
  }
  const asked = new Set([...(named ? [named] : []), ...['hc2', 'hc3', 'cluster'].filter((name) => options.has(name))]);
  if (options.has('robust') && (asked.size === 0 || asked.has('ols'))) asked.add('robust');
  if (options.has('cluster')) asked.delete('robust');
  if (asked.size > 1 || (named === 'cluster' && options.has('cluster'))) {
    fail(RC.conflictingOptions, 'only one kind of standard error may be asked for');
  }
  const vce = ([...asked][0] ?? (weight?.kind === 'pweight' ? 'robust' : 'ols')) as Vce;
  if (weight?.kind === (vce === 'ols' ? 'pweight' : 'iweight')) {
    fail(RC.notAllowed, `${weight.kind}s are not allowed with vce(${vce})`);
  }
  const name = rest[0] ?? options.text('cluster')?.trim();
  return { vce, cluster: name === undefined ? undefined : findVariable(name, context.data) };
}

function clustersOf(variable: Variable, rows: Int32Array): RobustMethod {
  const used = flagsOf(rows, variable.values.length);
  const byRow = new Int32Array(used.length);
  let count = 0;
  for (const group of eachGroup(groupRows([variable], used.length, used))) {
    for (const row of group) byRow[row] = count;
    count++;
  }
  if (count < 2) fail(RC.tooFewObservations, `${variable.name} has only one cluster in the sample`);
  return { kind: 'cluster', clusters: rows.map((row) => byRow[row]), count };
}

function fitResults({ fit, columns, constant }: LinearFit, classical: boolean): Results {
  const { observations, totalSumOfSquares, residualSumOfSquares, rSquared, residualDf } = fit;
  const explained = Math.max(0, totalSumOfSquares - residualSumOfSquares);
  return {
    ...(classical && columns.length > 0 ? { F: explained / columns.length / fit.variance } : {}),
    r2: rSquared,
    r2_a: 1 - ((1 - rSquared) * (observations - Number(constant))) / residualDf,
    rmse: Math.sqrt(fit.variance),
    mss: explained,
    rss: residualSumOfSquares,
    ll: fit.logLikelihood,
    ll_0: constant ? normalLogLikelihood(totalSumOfSquares, observations) : Number.NaN,
    title: 'Linear regression',
    model: 'ols',
  };
}

async function report(estimates: Estimates, options: Arguments['options'], context: Context): Promise<void> {
  const display = readDisplay(options, context);
  const clusters = storedNumber(estimates, 'N_clust');
  if (display.header && !context.quiet) context.print(blank, header(estimates), blank);
  if (clusters && display.table) {
    const adjusted = `(Std. err. adjusted for ${countText(clusters)} clusters in ${storedText(estimates, 'clustvar')})`;
    context.print(text(adjusted.padStart(78)));
  }
  const values = (estimates.model as LinearModel).standardized.map((value, at) =>
    estimates.coefficients[at].name === '_cons' ? Number.NaN : value,
  );
  await printCoefficients(
    estimates,
    display,
    context,
    options.has('beta') ? { insteadOfInterval: { heading: 'Beta', values } } : {},
  );
}

function header(estimates: Estimates): Facts {
  const stored = (name: string): number => storedNumber(estimates, name) ?? Number.NaN;
  const fit = [...modelFacts(estimates), ['R-squared', number(stored('r2'), '%6.4f')] as const];
  const error = ['Root MSE', number(stored('rmse'), '%7.0g')] as const;
  if (storedText(estimates, 'vce') !== 'ols')
    return { kind: 'facts', left: ['Linear regression'], right: [...fit, error] };
  const source = (label: string, squares: number, df: number): Row => [
    label,
    number(squares, '%11.0g'),
    number(df, '%9.0fc'),
    number(squares / df, '%11.0g'),
  ];
  const left = renderTable({
    kind: 'table',
    columns: [{ width: 12, divider: true }, { width: 12 }, { width: 10 }, { width: 12 }],
    head: [['Source', 'SS   ', 'df', 'MS   ']],
    rows: [
      source('Model', stored('mss'), stored('df_m')),
      source('Residual', stored('rss'), stored('df_r')),
      'rule',
      source('Total', stored('mss') + stored('rss'), stored('df_m') + stored('df_r')),
    ],
  });
  return { kind: 'facts', left, right: [...fit, ['Adj R-squared', number(stored('r2_a'), '%6.4f')], error] };
}
