import { flaggedRows } from '../../data/dataset.js';
import { labelledText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import type { NumericType, Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { evaluateColumn } from '../../language/expression/evaluate.js';
import { didYouMean } from '../../language/suggest.js';
import { expandVariables } from '../../language/varlist.js';
import { isBlank, isMissing, MISSING } from '../../numeric/missing.js';
import { exactText } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { checkNewName, missingReport, optionVariables, presentRows } from './columns.js';
import { equalCuts, intervals, movingAverage, STATISTICS, type Statistic, TRANSFORMS } from './egen-functions.js';
import { assignedVariable, parseAssignment } from './generate.js';
import { withValueLabel } from './label.js';
import { Sample } from './statistics.js';

/** One use of an egen function. */
interface Call {
  readonly name: string;
  /** What stands in its parentheses. */
  readonly inside: string;
  readonly target: string;
  readonly selected: Uint8Array;
  /** The selected rows of each by-group. */
  readonly groups: () => Iterable<Int32Array>;
  readonly args: Arguments;
  readonly context: Context;
}

interface EgenFunction {
  /** The options that it takes, with `by` if it works within groups. */
  readonly options: string;
  readonly type?: NumericType;
  compute(call: Call): Float64Array | string[];
}

const emptyColumn = ({ selected }: Call): Float64Array => new Float64Array(selected.length).fill(MISSING);

function numbers({ name, inside, selected, args, context }: Call): Float64Array {
  const values = evaluateColumn(inside, context, { selected, groups: args.groups });
  if (values instanceof Float64Array) return values;
  if (name === 'count') return Float64Array.from(values, (value) => (value === '' ? MISSING : 1));
  return fail(RC.typeMismatch, `type mismatch: ${name}() needs numbers`);
}

function variables({ name, inside, context }: Call): Variable[] {
  const found = expandVariables(inside, context.data);
  return found.length > 0 ? found : fail(RC.required, `${name}() needs a varlist`);
}

function byGroup(statistic: Statistic, options = ''): EgenFunction {
  const compute = (call: Call): Float64Array => {
    const [values, result] = [numbers(call), emptyColumn(call)];
    for (const rows of call.groups()) {
      const value = statistic(Sample.at(values, presentRows(values, rows)), call.args.options);
      for (let at = 0; at < rows.length; at++) result[rows[at]] = value;
    }
    return result;
  };
  return { options: `by ${options}`, compute };
}

function transform(name: string, options: string): EgenFunction {
  const compute = (call: Call): Float64Array => {
    const [values, result] = [numbers(call), emptyColumn(call)];
    for (const group of call.groups()) {
      const rows = presentRows(values, group);
      const made = TRANSFORMS[name](Sample.at(values, rows), call.args.options);
      for (let at = 0; at < rows.length; at++) result[rows[at]] = made[at];
    }
    return result;
  };
  return { options: `by ${options}`, compute };
}

function eachRow(call: Call, value: (row: number) => number): Float64Array {
  return emptyColumn(call).map((missing, row) => {
    if (row % 65_536 === 0) checkInterrupt();
    return call.selected[row] ? value(row) : missing;
  });
}

function byRow(statistic: Statistic, options = ''): EgenFunction {
  const compute = (call: Call): Float64Array => {
    const columns = variables(call).map(({ name }) => call.context.data.numeric(name).values);
    const buffer = new Float64Array(columns.length);
    return eachRow(call, (row) => {
      let count = 0;
      for (const column of columns) if (!isMissing(column[row])) buffer[count++] = column[row];
      return statistic(new Sample(buffer.subarray(0, count)), call.args.options);
    });
  };
  return { options, compute };
}

function countInRow(blank: boolean): EgenFunction {
  const compute = (call: Call): Float64Array => {
    const list = variables(call);
    return eachRow(call, (row) => list.filter(({ values }) => isBlank(values[row]) === blank).length);
  };
  return { options: 'strok', compute };
}

/** The rows of each combination of values, without those that have a missing value unless the option says so. */
function combinations(call: Call): Int32Array[] {
  const list = variables(call);
  const groups = [...eachGroup(groupRows(list, call.selected.length, call.selected))];
  return groups.filter(([row]) => call.args.options.has('missing') || !list.some(({ values }) => isBlank(values[row])));
}

function group(call: Call): Float64Array {
  const { context } = call;
  const [groups, result] = [combinations(call), emptyColumn(call)];
  for (const [at, rows] of groups.entries()) for (const row of rows) result[row] = at + 1;
  if (call.args.options.has('label')) {
    const [list, calendars] = [variables(call), calendarsOf(context)];
    const label = (row: number): string =>
      list.map((each) => labelledText(context.data, each, row, calendars)).join(' ');
    context.data = withValueLabel(context.data, call.target, new Map(groups.map(([row], at) => [at + 1, label(row)])));
  }
  return result;
}

function tag(call: Call): Float64Array {
  const result = new Float64Array(call.selected.length);
  for (const [first] of combinations(call)) result[first] = 1;
  return result;
}

function seq(call: Call): Float64Array {
  const { options } = call.args;
  if (call.inside) fail(RC.syntax, 'seq() takes nothing in its parentheses');
  const [from, to, block] = [
    options.number('from') ?? 1,
    options.number('to') ?? MISSING,
    options.number('block') ?? 1,
  ];
  const result = emptyColumn(call);
  for (const rows of call.groups()) {
    for (const [at, row] of rows.entries()) {
      result[row] = from + (to < from ? -1 : 1) * (Math.floor(at / block) % (Math.abs(to - from) + 1));
    }
  }
  return result;
}

function cut(call: Call): Float64Array {
  const { options } = call.args;
  const [values, at, count] = [numbers(call), options.numlist('at'), options.number('group')];
  if (count !== undefined && !at)
    return intervals(values, equalCuts(values, presentRows(values, flaggedRows(call.selected)), count), true);
  if (!at || count !== undefined) fail(RC.syntax, 'cut() needs either at() or group()');
  if (at.some((value, place) => value <= at[place - 1])) fail(124, 'the numbers in at() must rise');
  return intervals(values, at, options.has('icodes'));
}

function concat(call: Call): string[] {
  const list = variables(call);
  const written = (variable: Variable, row: number): string => {
    const value = variable.values[row];
    if (typeof value === 'string') return value;
    return exactText(variable.type === 'float' && !isMissing(value) ? Number(value.toPrecision(7)) : value);
  };
  const punctuation = call.args.options.string('punct') ?? '';
  return Array.from(call.selected, (flag, row) =>
    flag ? list.map((each) => written(each, row)).join(punctuation) : '',
  );
}

function ma(call: Call): Float64Array {
  const span = call.args.options.number('t') ?? 3;
  if (span % 2 === 0) fail(RC.syntax, 't() must be odd');
  const averages = movingAverage(numbers(call), span, call.args.options.has('nomiss'));
  return eachRow(call, (row) => averages[row]);
}

const OWN_OPTIONS: Readonly<Record<string, string>> = { total: 'missing', pctile: 'p', mode: 'minmode maxmode' };

const FUNCTIONS: Readonly<Record<string, EgenFunction>> = {
  ...Object.fromEntries(Object.entries(STATISTICS).map(([name, each]) => [name, byGroup(each, OWN_OPTIONS[name])])),
  ...Object.fromEntries(
    ['total', 'mean', 'sd', 'min', 'max', 'median', 'pctile'].map((name) => [
      `row${name}`,
      byRow(STATISTICS[name], OWN_OPTIONS[name]),
    ]),
  ),
  rowfirst: byRow(({ values }) => values[0] ?? MISSING),
  rowlast: byRow(({ values }) => values.at(-1) ?? MISSING),
  rowmiss: countInRow(true),
  rownonmiss: countInRow(false),
  rank: transform('rank', 'field track unique'),
  std: transform('std', 'mean sd'),
  pc: transform('pc', 'prop'),
  group: { options: 'missing label', compute: group },
  tag: { options: 'missing', type: 'byte', compute: tag },
  seq: { options: 'by from to block', type: 'long', compute: seq },
  cut: { options: 'at group icodes', compute: cut },
  concat: { options: 'punct', compute: concat },
  ma: { options: 't nomiss', compute: ma },
};

const OLD_NAMES = new Map(
  Object.entries({
    sum: 'total',
    rsum: 'rowtotal',
    rmean: 'rowmean',
    rsd: 'rowsd',
    rmin: 'rowmin',
    rmax: 'rowmax',
    rmiss: 'rowmiss',
    robs: 'rownonmiss',
  }),
);

export function egenFunctionName(written: string): string {
  const name = OLD_NAMES.get(written) ?? written;
  if (Object.hasOwn(FUNCTIONS, name)) return name;
  return fail(RC.unknownFunction, `unknown egen function ${name}()`, didYouMean(name, Object.keys(FUNCTIONS)));
}

export const egen: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar = function(arguments)', min: 1 },
    if: true,
    in: true,
    options: {
      by: { takes: 'varlist', help: 'work within groups, as the by prefix does, without sorting' },
      Missing: { help: 'group, tag: missing values form groups; total: missing if every value is' },
      p: { takes: 'number', min: 0, max: 100, help: 'pctile: the percentile; 50 by default' },
      Label: { help: 'group: label each group with its values' },
      Field: { help: 'rank: the highest value ranks 1' },
      Track: { help: 'rank: ties share the lowest rank' },
      Unique: { help: 'rank: ties are ranked in their order' },
      Mean: { takes: 'number', help: 'std: the mean to give' },
      sd: { takes: 'number', aliases: ['Std'], help: 'std: the standard deviation to give' },
      prop: { help: 'pc: a proportion, not a percentage' },
      MINmode: { help: 'mode: the lowest of several' },
      MAXmode: { help: 'mode: the highest of several' },
      From: { takes: 'integer', help: 'seq: the first number' },
      To: { takes: 'integer', help: 'seq: the number after which to start again' },
      Block: { takes: 'integer', min: 1, help: 'seq: how often each number repeats' },
      at: { takes: 'numlist', help: 'cut: the ends of the intervals' },
      Group: { takes: 'integer', min: 1, max: 10_000, help: 'cut: this many groups of equal size' },
      ICodes: { help: 'cut: number the intervals from 0' },
      Punct: { takes: 'text', help: 'concat: what goes between the parts' },
      t: { takes: 'integer', min: 1, help: 'ma: the odd number of rows to average; 3 by default' },
      noMiss: { help: 'ma: average what there is at the ends' },
      Strok: { help: 'rownonmiss: allow strings, as is always done' },
    },
  },
  by: 'groups',
  help: {
    summary: 'Make a variable from a statistic of groups or of rows',
    details: [
      'Of an expression, within groups: count, total, mean, sd, min, max, median, pctile, iqr, skew, kurt, mad, mdev, mode, rank, std and pc. Missing values are left out.',
      'Across a varlist: rowtotal, rowmean, rowsd, rowmin, rowmax, rowmedian, rowpctile, rowfirst, rowlast, rowmiss, rownonmiss, group, tag and concat. Also seq(), cut(exp) and ma(exp).',
    ],
    examples: [
      'sysuse sp500',
      'generate month = mofd(date)',
      'egen realized = total(ret^2), by(month)',
      'egen z = std(ret)',
      'egen mid = rowmean(high low)',
    ],
    seeAlso: ['generate', 'collapse'],
  },
  run(args, context) {
    const { data } = context;
    const target = parseAssignment(args.main);
    checkNewName(target.name, data);
    const [, written, inside] =
      /^(\w+)\s*\((.*)\)$/s.exec(target.expression) ?? fail(RC.syntax, 'egen takes one function, as in mean(x)');
    const name = egenFunctionName(written);
    const { options, type, compute } = FUNCTIONS[name];
    const allowed = options.split(' ');
    const by = [...(args.groups?.names ?? []).map((each) => data.get(each)), ...optionVariables(args, 'by', data)];
    if (by.length > 0 && !allowed.includes('by')) fail(RC.notByable, `egen ${name}() may not be combined with by`);
    const stray = args.options.names.find((option) => !allowed.includes(option));
    if (stray) fail(RC.syntax, `option ${stray} not allowed with ${name}()`);
    const selected = args.selected();
    const groups = (): Iterable<Int32Array> => eachGroup(groupRows(by, data.rows, selected));
    const values = compute({ name, inside: inside.trim(), target: target.name, selected, groups, args, context });
    const valueLabel = args.options.has('label') ? target.name : target.valueLabel;
    const variable = assignedVariable({ ...target, valueLabel }, values, type ?? context.settings.type);
    context.data = context.data.add(variable);
    context.print(...missingReport(variable));
  },
};
