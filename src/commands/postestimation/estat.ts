import { flaggedRows, pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { tabulate } from '../../numeric/matrix.js';
import { isMissing } from '../../numeric/missing.js';
import { moments } from '../../numeric/summary.js';
import { blank, number, type Table } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import { type Estimates, fullName, sampleFlags } from '../../postestimation/estimates.js';
import { storedText } from '../../postestimation/inference.js';
import type { Command } from '../command.js';
import { readFormat } from '../estimation/options.js';
import { activeEstimates } from './active.js';

const FIT = ['sysuse dem2gbp', 'arch y monday, arch(1) garch(1) nolog'];

export const estatVce: Command = {
  syntax: {
    options: {
      COVariance: { help: 'show covariances, as by default' },
      Correlation: { help: 'show correlations' },
      Format: { takes: 'text', label: '%fmt', help: 'format of the figures' },
    },
  },
  help: {
    summary: 'Show the covariance or the correlation matrix of the coefficients',
    stores: { 'r(V)': 'the matrix shown' },
    examples: [...FIT, 'estat vce', 'estat vce, correlation'],
  },
  run({ options }, context) {
    const estimates = activeEstimates(context);
    const { V, coefficients } = estimates;
    const correlation = options.has('correlation');
    if (correlation && options.has('covariance'))
      fail(RC.conflictingOptions, 'choose covariance or correlation, not both');
    const format = readFormat(options, 'format', correlation ? '%8.4f' : '%10.0g');
    const values = correlation ? tabulate(V.length, V.length, (i, j) => V[i][j] / Math.sqrt(V[i][i] * V[j][j])) : V;
    const names = coefficients.map(fullName);
    const stub = Math.max(12, ...names.map((name) => name.length));
    const width = Math.max(12, ...coefficients.map(({ equation, name }) => Math.max(equation.length, name.length) + 1));
    const across = Math.max(1, Math.floor((context.settings.width - stub - 2) / width));
    for (let first = 0; first < names.length; first += across) {
      const shown = coefficients.slice(first, first + across);
      const kind = correlation ? 'Correlation' : 'Covariance';
      const equations = shown.some(({ equation }) => equation) ? [['', ...shown.map(({ equation }) => equation)]] : [];
      context.print(blank, {
        kind: 'table',
        title: first === 0 ? `${kind} matrix of coefficients of ${storedText(estimates, 'cmd')} model` : undefined,
        columns: [{ width: stub, divider: true }, ...shown.map(() => ({ width }))],
        head: [...equations, ['e(V)', ...shown.map(({ name }) => name)]],
        rows: names.slice(first).map((name, below) => {
          const lower = values[first + below].slice(first, first + Math.min(across, below + 1));
          return [name, ...lower.map((value) => number(value, format))];
        }),
      });
    }
    return { V: { values, rowNames: names, columnNames: names } };
  },
};

export const estatSummarize: Command = {
  syntax: { main: { kind: 'series', label: '[varlist]', factors: true } },
  help: {
    summary: "Summarize the model's variables, or others, over the estimation sample",
    stores: { 'r(stats)': 'a row for each variable: mean, sd, min and max' },
    examples: [...FIT, 'estat summarize'],
  },
  run(args, context) {
    const estimates = activeEstimates(context);
    const rows = flaggedRows(sampleFlags(estimates, context.data));
    if (rows.length === 0) fail(RC.noObservations, 'no row of the estimation sample is in the data');
    const series = args.main ? args.series : expandSeries(modelVariables(estimates), context.data, { factors: true });
    const values = series.map((each) => {
      const column = pickRows(each.values, rows).filter((value) => !isMissing(value));
      const { mean, variance } = moments(column);
      const [least, greatest] = [
        column.reduce((a, b) => Math.min(a, b), Infinity),
        column.reduce((a, b) => Math.max(a, b), -Infinity),
      ];
      return [mean, Math.sqrt(variance), least, greatest];
    });
    const table: Table = {
      kind: 'table',
      title: `Estimation sample of ${storedText(estimates, 'cmd')}: ${countText(rows.length)} observations`,
      framed: true,
      columns: [{ width: 12, divider: true }, ...[13, 13, 13, 13].map((width) => ({ width }))],
      head: [['Variable', 'Mean', 'Std. dev.', 'Min', 'Max']],
      rows: series.map(({ name }, at) => [name, ...values[at].map((value) => number(value))]),
    };
    context.print(blank, table);
    return { stats: { values, rowNames: series.map(({ name }) => name), columnNames: ['mean', 'sd', 'min', 'max'] } };
  },
};

/** A model with equations lists its variables in `e()`. In one without, the coefficients name them. */
function modelVariables(estimates: Estimates): string {
  if (!storedText(estimates, 'depvar')) {
    fail(RC.wrongEstimates, 'these estimates list no variables', 'Name the variables to summarize.');
  }
  const listed = ['depvar', 'covariates', 'het', 'vreg'].flatMap((name) => words(storedText(estimates, name) ?? ''));
  const regressors = estimates.coefficients.filter(({ equation, omitted }) => equation === '' && !omitted);
  const names = new Set([...listed, ...regressors.map(({ name }) => name)]);
  return [...names].filter((name) => name !== '_cons' && name !== '_NONE').join(' ');
}
