import { numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import type { OptionTable } from '../../language/syntax.js';
import { checkLimit } from '../../limits.js';
import { residuals } from '../../numeric/least-squares.js';
import { text } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import { type Estimates, sampleFlags } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { describeOptions, readInstruction } from './rats-syntax.js';
import { checkRowsAreTime, closeRange, readRange } from './rows.js';
import { seriesName, writeSeries } from './series.js';
import { storeCoefficients, storeStatistics } from './workspace.js';

const OPTIONS: OptionTable = {
  ROBusterrors: { help: 'the errors of regress, vce(robust)' },
  noPRInt: { help: 'print nothing' },
  PRInt: { help: 'print the results, as by default' },
};

export const linreg: Command = {
  syntax: { main: { kind: 'raw', label: '[(options)] depvar [start end | /] [residuals]', min: 1 } },
  help: {
    summary: 'Fit a regression whose regressors follow on a # line (RATS)',
    details: [
      'On the # line, constant is the intercept, x{1} is a lag, and x{1 to 4} or x{0 2} are several. The fit is that of regress, so its postestimation commands work afterwards. The residuals go to the variable named last, which is created or overwritten.',
      describeOptions(OPTIONS),
    ],
    stores: {
      '%beta(#), %stderrs(#), %tstats(#)': 'in the order of the # line',
      '%nobs, %nreg, %ndf': 'observations, regressors and degrees of freedom',
      '%seesq, %sigmasq, %rss': 'the residual sum of squares over %ndf, over %nobs, and itself',
      '%rsquared, %rbarsq, %durbin, %logl':
        'R-squared, its adjusted form, the Durbin-Watson statistic and the log likelihood',
    },
    examples: [
      'sysuse dem2gbp',
      'linreg y / res\n# constant monday',
      'set ressq = res*res',
      'linreg ressq\n# constant ressq{1}',
      'compute trsq = %nobs*%rsquared',
      'cdf chisqr trsq 1',
    ],
    seeAlso: ['regress', 'compute', 'cdf'],
  },
  async run(args, context) {
    const { options, rest } = readInstruction(args.main, OPTIONS);
    const [typed = '', ...after] = words(rest.replace(/^([^\s/]+)\s*\//, '$1 / '));
    const dependent = seriesName(typed, context);
    const written = readRange(after, context, 1);
    const range = closeRange(written, [0, context.data.rows]);
    const regressors = readRegressors(args.body[0], context);
    const lagged = regressors.some((name) => name.includes('.'));
    if (lagged) checkRowsAreTime(context);

    const original = context.data;
    if (lagged) context.data = withRowsAsTime(context);
    const flags = [
      ...(regressors.includes('_cons') ? [] : ['noconstant']),
      ...(options.has('robusterrors') ? ['robust'] : []),
    ];
    const varlist = [dependent, ...regressors.filter((name) => name !== '_cons')].join(' ');
    await context.execute(`regress ${varlist} in ${range[0] + 1}/${range[1]}, ${flags.join(' ')}`, {
      quietly: options.has('noprint') || undefined,
    });
    const fitted = context.estimates as Estimates;
    const errors = residualsOf(fitted, dependent, context);
    context.data = original;
    context.estimates = { ...fitted, results: { ...fitted.results, cmdline: `${args.line} ${args.body[0]}` } };

    const [N, rss, df, r2, adjusted] = ['N', 'rss', 'df_r', 'r2', 'r2_a'].map((name) => Number(fitted.results[name]));
    const durbin = errors.reduce((total, value, row) => total + ((value - errors[row - 1]) ** 2 || 0), 0) / rss;
    if (!options.has('noprint'))
      context.print(text(`Durbin-Watson statistic = ${formatNumber(durbin, '%9.0g').trim()}`));
    storeCoefficients(
      context,
      fitted,
      regressors.map((name) => fitted.coefficients.findIndex((each) => each.name === name)),
    );
    storeStatistics(context, {
      '%ndf': df,
      '%rss': rss,
      '%seesq': rss / df,
      '%sigmasq': rss / N,
      '%rsquared': r2,
      '%rbarsq': adjusted,
      '%durbin': durbin,
    });
    if (written.rest.length > 0) writeSeries(context, written.rest[0], errors, [0, original.rows]);
  },
};

/** The `#` line as coefficient names: `_cons`, `x`, `L.x`, `L2.x`. */
function readRegressors(line: string | undefined, context: Context): string[] {
  const list = line?.slice(1).replace(/\s*;$/, '').trim();
  if (!list) fail(RC.required, 'linreg needs its regressors on the next line', 'For example: # constant x y{1}');
  const names = (list.match(/[^\s{]+(?:\s*\{[^}]*\})?|\S+/g) ?? []).flatMap((item) => {
    if (item.toLowerCase() === 'constant') return ['_cons'];
    const [, typed, lags = '0'] =
      /^([^\s{]+)\s*(?:\{(.*)\})?$/.exec(item) ?? fail(RC.syntax, `${item} is not a regressor`);
    const name = seriesName(typed, context);
    return readLags(lags).map((lag) => {
      const size = Math.abs(lag);
      return lag === 0 ? name : `${lag > 0 ? 'L' : 'F'}${size > 1 ? size : ''}.${name}`;
    });
  });
  checkLimit('parameters', names.length);
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  return repeated ? fail(RC.syntax, `${repeated} is on the # line twice`) : names;
}

/** `1`, `0 2` or `1 to 4`. */
function readLags(written: string): number[] {
  const items = written
    .trim()
    .replace(/\s+to\s+/gi, ':')
    .split(/[\s,]+/);
  return items.flatMap((item) => {
    const [, from, to = from] = /^(-?\d+)(?::(-?\d+))?$/.exec(item) ?? [];
    const count = Number(to) - Number(from) + 1;
    if (!(count > 0)) fail(RC.syntax, `{${written}} is not a list of lags`, 'Write {1}, {0 2} or {1 to 4}.');
    checkLimit('parameters', count);
    return Array.from({ length: count }, (_, at) => Number(from) + at);
  });
}

/** The data with its rows as the time variable, so that `regress` takes a lag as RATS does. */
function withRowsAsTime({ data }: Context): Context['data'] {
  let time = '__row';
  while (data.find(time)) time += '_';
  const rows = Float64Array.from({ length: data.rows }, (_, row) => row + 1);
  return data.add(numericVariable(time, 'long', rows)).withDetails({ timeSettings: { time, delta: 1 } });
}

/** NaN outside the estimation sample. */
function residualsOf(estimates: Estimates, dependent: string, { data }: Context): Float64Array {
  const slopes = estimates.coefficients.filter(({ name }) => name !== '_cons');
  const columns = slopes.map(({ name }) => expandSeries(name, data)[0].values);
  const used = sampleFlags(estimates, data);
  return residuals(data.numeric(dependent).values, columns, estimates.b).map((value, row) =>
    used[row] ? value : Number.NaN,
  );
}
