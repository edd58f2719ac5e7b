import { pickRows } from '../../data/dataset.js';
import { labelledText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { expandSeries, type Series } from '../../language/series.js';
import { findVariable } from '../../language/varlist.js';
import { isMissing } from '../../numeric/missing.js';
import { studentCdf, studentQuantile, studentTail } from '../../numeric/student.js';
import { moments } from '../../numeric/summary.js';
import { blank, number, type Row, text } from '../../output/blocks.js';
import { exactText, numberText } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { LEVEL_OPTION } from '../estimation/options.js';
import { requireObservations, withValues } from './sample.js';

/** A line of the table. A difference between two samples has no count or standard deviation. */
interface Estimate {
  readonly label: string;
  readonly count: number;
  readonly mean: number;
  readonly sd: number;
  readonly se: number;
  readonly df: number;
}

interface Comparison {
  readonly title: string;
  readonly samples: Estimate[];
  readonly combined?: Estimate;
  readonly tested: Estimate;
  /** What is tested, its definition, and its value under the null. */
  readonly subject: string;
  readonly definition: string;
  readonly hypothesis: number;
}

export const ttest: Command = {
  syntax: {
    main: { kind: 'text', label: 'varname [== # | == varname]', min: 1 },
    if: true,
    in: true,
    options: {
      by: { takes: 'varlist', label: 'varname', help: 'compare the two groups of this variable' },
      UNPaired: { help: 'treat two variables as independent samples' },
      UNEqual: { help: "allow unequal variances, with Satterthwaite's degrees of freedom" },
      Welch: { help: "allow unequal variances, with Welch's (1947) degrees of freedom" },
      ...LEVEL_OPTION,
    },
  },
  by: 'repeat',
  help: {
    summary: 'Test a mean, or the difference between two means',
    details: ["Two variables are paired unless unpaired is given. What R and SciPy call Welch's test is unequal here."],
    stores: {
      'r(t), r(df_t), r(se)': 'the statistic, its degrees of freedom and the standard error',
      'r(p), r(p_l), r(p_u)': 'two-sided, lower and upper p-values',
      'r(N_#), r(mu_#), r(sd_#)': "each sample's size, mean and standard deviation",
    },
    examples: ['sysuse dem2gbp', 'ttest y == 0', 'ttest y, by(monday) unequal'],
    seeAlso: ['summarize', 'tabstat'],
  },
  run(args, context) {
    const comparison = compare(args, context);
    const { tested, hypothesis, samples, combined } = comparison;
    const level = args.options.number('level') ?? context.settings.level;
    const t = (tested.mean - hypothesis) / tested.se;
    const tails = [studentCdf(t, tested.df), 2 * studentTail(Math.abs(t), tested.df), studentTail(t, tested.df)];
    report(comparison, t, tails, level, args, context);
    return {
      ...Object.fromEntries(
        samples.flatMap(({ count, mean, sd }, at) => [
          [`N_${at + 1}`, count],
          [`mu_${at + 1}`, mean],
          [`sd_${at + 1}`, sd],
        ]),
      ),
      ...(combined ? { sd: combined.sd } : {}),
      t,
      df_t: tested.df,
      se: tested.se,
      p_l: tails[0],
      p: tails[1],
      p_u: tails[2],
      level,
    };
  },
};

function describe(label: string, values: Float64Array): Estimate {
  requireObservations(values.length, 2);
  const { count, mean, variance } = moments(values);
  return { label, count, mean, sd: Math.sqrt(variance), se: Math.sqrt(variance / count), df: count - 1 };
}

function compare(args: Arguments, context: Context): Comparison {
  const { options } = args;
  const { data } = context;
  const one = (written: string): Series => {
    const found = expandSeries(written, data);
    return found.length === 1 ? found[0] : fail(RC.syntax, 'ttest takes one variable on each side of ==');
  };
  const [, left, right] = /^([^=]*)(?:==?(.*))?$/s.exec(args.main) ?? [];
  const first = one(left);
  const by = options.text('by');
  if ((by === undefined) === (right === undefined)) fail(RC.required, 'ttest needs either == or by(), and not both');
  if (by !== undefined) {
    const variable = findVariable(by.trim(), data);
    const groups = [...eachGroup(groupRows([variable], data.rows, withValues(args.selected(), [variable, first])))];
    if (groups.length !== 2) fail(420, `${variable.name} has ${groups.length} groups, and 2 are needed`);
    return independent(
      groups.map((rows) => [labelledText(data, variable, rows[0]), pickRows(first.values, rows)]),
      args,
    );
  }
  const second =
    /^\s*[\p{L}_][\p{L}\d_.]*\s*$/u.test(right) && !context.scalars.has(right.trim()) ? one(right) : undefined;
  if (second && options.has('unpaired')) {
    return independent(
      [first, second].map(({ name, values }) => [name, pickRows(values, args.rows(values))]),
      args,
    );
  }
  const stray = ['unpaired', 'unequal', 'welch'].find((name) => options.has(name));
  if (stray) fail(RC.syntax, `${stray} needs two independent samples`, 'Use by(), or two variables with unpaired.');
  if (!second) {
    const hypothesis = evaluateNumber(right, context);
    if (isMissing(hypothesis)) fail(RC.syntax, 'the mean to test is missing');
    const tested = describe(first.name, pickRows(first.values, args.rows(first.values)));
    return {
      title: 'One-sample t test',
      samples: [tested],
      tested,
      subject: 'mean',
      definition: `mean(${first.name})`,
      hypothesis,
    };
  }
  const rows = args.rows(first.values, second.values);
  return {
    title: 'Paired t test',
    samples: [first, second].map(({ name, values }) => describe(name, pickRows(values, rows))),
    tested: describe(
      'diff',
      Float64Array.from(rows, (row) => first.values[row] - second.values[row]),
    ),
    subject: 'mean(diff)',
    definition: `mean(${first.name} - ${second.name})`,
    hypothesis: 0,
  };
}

function independent(groups: [label: string, values: Float64Array][], { options }: Arguments): Comparison {
  const [a, b] = groups.map(([label, values]) => describe(label, values));
  const both = new Float64Array(a.count + b.count);
  both.set(groups[0][1]);
  both.set(groups[1][1], a.count);
  const unequal = options.has('unequal') || options.has('welch');
  const pooled = (a.df * a.sd ** 2 + b.df * b.sd ** 2) / (a.df + b.df);
  const se = unequal ? Math.hypot(a.se, b.se) : Math.sqrt(pooled / a.count + pooled / b.count);
  const shift = options.has('welch') ? 2 : 0;
  const df = unequal ? se ** 4 / (a.se ** 4 / (a.df + shift) + b.se ** 4 / (b.df + shift)) - shift : a.df + b.df;
  return {
    title: `Two-sample t test with ${unequal ? 'unequal' : 'equal'} variances`,
    samples: [a, b],
    combined: describe('Combined', both),
    tested: { label: 'diff', count: Number.NaN, mean: a.mean - b.mean, sd: Number.NaN, se, df },
    subject: 'diff',
    definition: `mean(${a.label}) - mean(${b.label})`,
    hypothesis: 0,
  };
}

function report(
  comparison: Comparison,
  t: number,
  tails: number[],
  level: number,
  args: Arguments,
  context: Context,
): void {
  const { title, samples, combined, tested, subject, definition, hypothesis } = comparison;
  const row = ({ label, count, mean, sd, se, df }: Estimate): Row => {
    const margin = se * studentQuantile(0.5 + level / 200, df);
    const [size, spread] = Number.isNaN(count) ? ['', ''] : [number(count, '%11.0fc'), number(sd)];
    return [label, size, number(mean), number(se), spread, number(mean - margin), number(mean + margin)];
  };
  const below = [...(combined ? [combined] : []), ...(samples.length > 1 ? [tested] : [])];
  const value = numberText(hypothesis);
  const rule = args.options.has('welch')
    ? "Welch's degrees"
    : args.options.has('unequal')
      ? "Satterthwaite's degrees"
      : 'Degrees';
  const across = (cells: string[]): string => ` ${cells[0].padEnd(27)} ${cells[1].padEnd(29)} ${cells[2]}`;
  context.print(
    blank,
    {
      kind: 'table',
      title,
      framed: true,
      columns: [{ width: 8, divider: true }, { width: 8 }, ...Array.from({ length: 5 }, () => ({ width: 12 }))],
      head: [
        [
          args.options.has('by') ? 'Group' : 'Variable',
          'Obs',
          'Mean',
          'Std. err.',
          'Std. dev.',
          { content: `[${exactText(level)}% conf. interval]`, span: 2 },
        ],
      ],
      rows: [...samples.map(row), ...below.flatMap((each): Row[] => ['rule', row(each)])],
    },
    {
      kind: 'facts',
      left: [`    ${subject} = ${definition}`, `H0: ${subject} = ${value}`],
      right: [
        ['t', number(t, '%8.4f')],
        [`${rule} of freedom`, number(tested.df, '%8.0g')],
      ],
    },
    blank,
    text(across(['<', '!=', '>'].map((sign) => `Ha: ${subject} ${sign} ${value}`))),
    text(
      across(['T < t', '|T| > |t|', 'T > t'].map((event, at) => `Pr(${event}) = ${numberText(tails[at], '%6.4f')}`)),
    ),
  );
}
