import { Dataset } from '../../data/dataset.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { type NumericType, numericVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { didYouMean } from '../../language/suggest.js';
import { varlistWords } from '../../language/varlist.js';
import { isBlank } from '../../numeric/missing.js';
import type { Command } from '../command.js';
import { expandColumns, namesOf, optionVariables, presentRows, weightedRows } from './columns.js';
import { Sample, type Weights } from './statistics.js';

type Statistic = (sample: Sample) => number;

const STATISTICS: Readonly<Record<string, Statistic>> = {
  mean: (sample) => sample.mean,
  median: (sample) => sample.percentile(50),
  sd: (sample) => sample.sd,
  semean: (sample) => sample.sd / Math.sqrt(sample.weights?.kind === 'iweight' ? sample.sumOfWeights : sample.count),
  // Analytic weights are scaled to sum to the observations of the group.
  sum: (sample) => (sample.weights?.kind === 'aweight' && sample.count > 0 ? sample.mean * sample.count : sample.sum),
  rawsum: (sample) => new Sample(sample.values).sum,
  count: (sample) => (sample.weights?.kind === 'aweight' ? sample.count : sample.sumOfWeights),
  min: (sample) => sample.min,
  max: (sample) => sample.max,
  iqr: (sample) => sample.percentile(75) - sample.percentile(25),
};

/** The statistics that pick one row of a group, or -1. They work on strings too. */
const PICKS: Readonly<Record<string, (rows: Int32Array, values: Variable['values']) => number>> = {
  first: (rows) => rows[0],
  last: (rows) => rows[rows.length - 1],
  firstnm: (rows, values) => rows.find((row) => !isBlank(values[row])) ?? -1,
  lastnm: (rows, values) => rows.findLast((row) => !isBlank(values[row])) ?? -1,
};

interface Request {
  readonly statistic: string;
  readonly name: string;
  readonly source: Variable;
}

function parseRequests(main: string, data: Dataset): Request[] {
  let statistic = 'mean';
  return varlistWords(main.replace(/\s*=\s*/g, '=').replace(/(?<![\w.])\(\s*(\w+)\s*\)/g, ' ($1) ')).flatMap((word) => {
    if (word.startsWith('(')) {
      statistic = word.slice(1, -1);
      return [];
    }
    const equals = word.indexOf('=');
    const sources = expandColumns(word.slice(equals + 1), data);
    if (equals >= 0 && sources.length !== 1) fail(RC.syntax, `${word}: a new name takes one variable`);
    const named = (source: Variable): string => (equals < 0 ? source.name.replace('.', '') : word.slice(0, equals));
    return sources.map((source) => ({ statistic, source, name: named(source) }));
  });
}

function findStatistic(name: string): Statistic {
  if (/^p[1-9]\d?$/.test(name)) return (sample) => sample.percentile(Number(name.slice(1)));
  if (Object.hasOwn(STATISTICS, name)) return STATISTICS[name];
  return fail(RC.syntax, `(${name}) is not a statistic`, didYouMean(name, Object.keys({ ...STATISTICS, ...PICKS })));
}

function resultType(statistic: string, source: NumericType): NumericType {
  if (statistic === 'min' || statistic === 'max') return source;
  if (statistic === 'count' || statistic.endsWith('sum')) return 'double';
  return source === 'long' || source === 'double' ? 'double' : 'float';
}

function collapsed({ statistic, name, source }: Request, groups: readonly Int32Array[], weights?: Weights): Variable {
  const label = `(${statistic}) ${source.name}`;
  if (Object.hasOwn(PICKS, statistic)) {
    const [picked] = Dataset.of([source]).takeRows(
      groups.map((rows) => PICKS[statistic](rows, source.values)),
    ).variables;
    return { ...picked, name, label };
  }
  const compute = findStatistic(statistic);
  if (source.type === 'string')
    fail(RC.typeMismatch, `type mismatch: (${statistic}) of the string variable ${source.name}`);
  if (weights?.kind === 'pweight' && (statistic === 'sd' || statistic === 'semean'))
    fail(135, `${statistic} not allowed with pweights`);
  const values = Float64Array.from(groups, (rows) =>
    compute(Sample.at(source.values, presentRows(source.values, rows), weights)),
  );
  const format = ['count', 'sd', 'semean', 'iqr'].includes(statistic) ? undefined : source.format;
  return numericVariable(name, resultType(statistic, source.type), values, { label, format });
}

export const collapse: Command = {
  syntax: {
    main: { kind: 'text', label: '[(stat)] varlist | [(stat)] newvar=varname ...', min: 1 },
    if: true,
    in: true,
    weights: ['aweight', 'fweight', 'iweight', 'pweight'],
    options: {
      by: { takes: 'varlist', help: 'make one observation for each group' },
      cw: { help: 'use only observations that have every variable' },
      fast: { help: 'changes nothing here' },
    },
  },
  help: {
    summary: 'Replace the data by statistics of its groups',
    details: [
      'The statistics are mean (the default), median, p1 to p99, sd, semean, sum, rawsum, count, min, max, iqr, first, last, firstnm and lastnm.',
    ],
    examples: [
      'sysuse sp500',
      'generate month = mofd(date)',
      'collapse (sum) ret (sd) volatility=ret (last) close, by(month)',
      'tsset month, monthly',
    ],
    seeAlso: ['egen'],
  },
  run(args, context) {
    const { data } = context;
    const requests = parseRequests(args.main, data);
    if (requests.length === 0) fail(RC.required, 'varlist required');
    const by = optionVariables(args, 'by', data);
    const names = [...namesOf(by), ...requests.map(({ name }) => name)];
    const twice = names.find((name, at) => names.indexOf(name) < at);
    if (twice)
      fail(RC.syntax, `the name ${twice} is used twice`, `Give each result its own, as in (sd) sd_${twice}=${twice}.`);
    const { rows, weights } = weightedRows(args);
    const used = new Uint8Array(data.rows);
    const casewise = args.options.has('cw');
    for (const row of rows) if (!casewise || !requests.some(({ source }) => isBlank(source.values[row]))) used[row] = 1;
    const groups = [...eachGroup(groupRows(by, data.rows, used))];
    if (groups.length === 0) fail(RC.noObservations, 'no observations');
    const keys = data.withVariables(by).takeRows(groups.map(([first]) => first));
    const made = requests.map((request) => collapsed(request, groups, weights));
    const { label, valueLabels, timeSettings } = keys.details;
    context.data = Dataset.of(
      keys.variables,
      { label, valueLabels, timeSettings, sortedBy: namesOf(by) },
      groups.length,
    ).add(...made);
  },
};
