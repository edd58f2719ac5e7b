import { placeRows } from '../../data/dataset.js';
import { numericVariable, smallestIntegerType } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { findVariable } from '../../language/varlist.js';
import { isMissing } from '../../numeric/missing.js';
import { countBelow } from '../../numeric/summary.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import { presentRows, weightedRows } from './columns.js';
import { assignedVariable } from './generate.js';
import { ASSIGNMENT_SYNTAX, numericAssignment } from './numeric-assignment.js';
import { Sample } from './statistics.js';

const WEIGHTS = ['aweight', 'fweight', 'pweight'] as const;
const QUANTILES = {
  NQuantiles: { aliases: ['N'], takes: 'integer', min: 2, max: 5000, help: 'how many equal groups; 2 unless given' },
} as const;
const RULE = "Percentiles follow the rule of summarize, detail, which is R's quantile of type 2.";

function evenPercents({ options }: Arguments): number[] {
  const groups = options.number('nquantiles') ?? 2;
  return Array.from({ length: groups - 1 }, (_, at) => (100 * (at + 1)) / groups);
}

function percentilesOf(values: Float64Array, percents: readonly number[], args: Arguments): number[] {
  const { rows, weights } = weightedRows(args);
  const sample = Sample.at(values, presentRows(values, rows), weights);
  if (sample.values.length === 0) fail(RC.noObservations, 'no observations');
  return percents.map((percent) => {
    checkInterrupt();
    return sample.percentile(percent);
  });
}

const stored = (cuts: readonly number[]): Record<string, number> =>
  Object.fromEntries(cuts.map((cut, at) => [`r${at + 1}`, cut]));

function refuseBoth({ options }: Arguments, other: string): void {
  if (options.has('nquantiles') && options.has(other)) {
    fail(RC.conflictingOptions, `nquantiles() and ${other}() may not be combined`);
  }
}

export const storePercentiles: Command = {
  syntax: {
    main: { kind: 'series', label: 'varname', min: 1, max: 1 },
    if: true,
    in: true,
    weights: WEIGHTS,
    options: { ...QUANTILES, Percentiles: { takes: 'numlist', min: 0, max: 100, help: 'the percentiles wanted' } },
  },
  help: {
    summary: 'Store percentiles in r(), and print nothing',
    details: [RULE],
    stores: { 'r(r#)': 'the #th percentile asked for' },
    examples: ['sysuse sp500', '_pctile ret, percentiles(1 5)', 'display "historical 1% value at risk: " r(r1)'],
    seeAlso: ['pctile', 'xtile', 'centile'],
  },
  run(args) {
    refuseBoth(args, 'percentiles');
    const percents = args.options.numlist('percentiles') ?? evenPercents(args);
    return stored(percentilesOf(args.series[0].values, percents, args));
  },
};

export const pctile: Command = {
  syntax: {
    ...ASSIGNMENT_SYNTAX,
    weights: WEIGHTS,
    options: { ...QUANTILES, Genp: { takes: 'text', label: 'newvar', help: 'make a variable of the percentages too' } },
  },
  help: {
    summary: 'Make a variable whose first rows hold percentiles',
    details: [RULE],
    stores: { 'r(r#)': 'the #th percentile' },
    examples: ['sysuse sp500', 'pctile decile = ret, nquantiles(10) genp(percent)', 'list percent decile in 1/9'],
    seeAlso: ['_pctile', 'xtile'],
  },
  run(args, context) {
    const [target, values] = numericAssignment(args, context);
    const { data, settings } = context;
    const percents = evenPercents(args);
    if (percents.length > data.rows) fail(RC.syntax, `nquantiles() may be at most ${data.rows + 1}, to fit the data`);
    const cuts = percentilesOf(values, percents, args);
    const column = (firstRows: number[]): Float64Array => placeRows(firstRows, [...firstRows.keys()], data.rows);
    const label = `percentiles of ${target.expression}`;
    context.data = data.add({ ...assignedVariable(target, column(cuts), settings.type), label });
    const genp = args.options.text('genp');
    if (genp !== undefined) context.data = context.data.add(numericVariable(genp, settings.type, column(percents)));
    return stored(cuts);
  },
};

export const xtile: Command = {
  syntax: {
    ...ASSIGNMENT_SYNTAX,
    weights: WEIGHTS,
    options: {
      ...QUANTILES,
      Cutpoints: { takes: 'varlist', label: 'varname', help: 'cut at the values of this variable' },
    },
  },
  help: {
    summary: 'Number each row by the quantile group that its value falls in',
    details: [`A value equal to a cut point goes in the lower group. ${RULE}`],
    examples: ['sysuse sp500', 'xtile activity = volume, nquantiles(5)', 'tabstat ret, by(activity) statistics(sd)'],
    seeAlso: ['pctile', 'egen'],
  },
  run(args, context) {
    refuseBoth(args, 'cutpoints');
    const [target, values] = numericAssignment(args, context);
    const { data } = context;
    const given = args.options.text('cutpoints');
    const cuts =
      given === undefined
        ? percentilesOf(values, evenPercents(args), args)
        : data
            .numeric(findVariable(given, data).name)
            .values.filter((cut) => !isMissing(cut))
            .sort();
    if (cuts.length === 0) fail(RC.noObservations, `${given} holds no cut points`);
    const rows = presentRows(values, weightedRows(args).rows);
    const groups = rows.map((row) => countBelow(cuts, values[row]) + 1);
    const column = placeRows(groups, rows, data.rows);
    const label = `${cuts.length + 1} quantiles of ${target.expression}`;
    context.data = data.add({ ...assignedVariable(target, column, smallestIntegerType(column) ?? 'long'), label });
  },
};
