import { labelledText } from '../../data/display.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import { abbreviates } from '../../language/syntax.js';
import { findVariable } from '../../language/varlist.js';
import { transpose } from '../../numeric/matrix.js';
import { isMissing } from '../../numeric/missing.js';
import { blank, number, type Row, type Table } from '../../output/blocks.js';
import { isNumberFormat } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import { Sample } from '../data/statistics.js';
import { readFormat } from '../estimation/options.js';
import { flagsOf, requireObservations, weightedRows, withValues } from './sample.js';

type Statistic = readonly [heading: string, of: (sample: Sample) => number];

const percentile = (percent: number): Statistic => [`p${percent}`, (sample) => sample.percentile(percent)];
const COUNT: Statistic = ['N', (sample) => sample.count];

const STATISTICS: Readonly<Record<string, readonly Statistic[]>> = {
  MEan: [['Mean', (sample) => sample.mean]],
  COunt: [COUNT],
  n: [COUNT],
  SUm: [['Sum', (sample) => sample.sum]],
  MAx: [['Max', (sample) => sample.max]],
  MIn: [['Min', (sample) => sample.min]],
  Range: [['Range', (sample) => sample.max - sample.min]],
  sd: [['SD', (sample) => sample.sd]],
  Variance: [['Variance', (sample) => sample.variance]],
  cv: [['CV', (sample) => sample.sd / sample.mean]],
  SEMean: [['se(mean)', (sample) => sample.sd / Math.sqrt(sample.count)]],
  SKewness: [['Skewness', (sample) => sample.skewness]],
  Kurtosis: [['Kurtosis', (sample) => sample.kurtosis]],
  MEDian: [percentile(50)],
  ...Object.fromEntries([1, 5, 10, 25, 50, 75, 90, 95, 99].map((percent) => [`p${percent}`, [percentile(percent)]])),
  iqr: [['IQR', (sample) => sample.percentile(75) - sample.percentile(25)]],
  q: [25, 50, 75].map(percentile),
};

export const tabstat: Command = {
  syntax: {
    main: { kind: 'series', label: 'varlist', min: 1 },
    if: true,
    in: true,
    weights: ['aweight', 'fweight'],
    options: {
      Statistics: {
        takes: 'text',
        aliases: ['STATS'],
        choices: Object.keys(STATISTICS),
        label: 'names',
        help: 'what to show; the mean unless given',
      },
      by: { takes: 'varlist', label: 'varname', help: 'show each group of this variable' },
      Columns: {
        takes: 'choice',
        choices: ['Variables', 'Statistics', 'stats'],
        label: 'variables|statistics',
        help: 'what goes across',
      },
      Format: { takes: 'text', bare: true, label: '%fmt', help: "the numbers' format; alone, each variable's own" },
      CASEwise: { help: 'use only the rows that have every variable' },
      noTotal: { help: 'leave out the total over the groups' },
      Missing: { help: 'count missing values of by() as groups' },
      noSEParator: { help: 'draw no line between the groups' },
      LOngstub: { help: "name each row's statistic or variable beside its group" },
      LAbelwidth: { takes: 'integer', help: 'accepted; labels are never cut' },
      VArwidth: { takes: 'integer', help: 'accepted; names are never cut' },
      save: { help: 'store the figures in r()' },
    },
  },
  by: 'repeat',
  help: {
    summary: 'Tabulate summary statistics, by group if wanted',
    details: [
      'The statistics are mean, count or n, sum, max, min, range, sd, variance, cv, semean, skewness, kurtosis, median, p1, p5, p10, p25, p50, p75, p90, p95, p99, iqr, and q for the three quartiles. They are defined as in summarize, so a normal distribution has kurtosis 3.',
    ],
    stores: {
      'r(StatTotal)': 'under save, statistics by variables',
      'r(Stat#), r(name#)': 'the same for each group, and its name',
    },
    examples: ['sysuse eustocks', 'tabstat r_*, statistics(n mean sd skewness kurtosis) columns(statistics)'],
    seeAlso: ['summarize', 'tabulate', 'collapse'],
  },
  run(args, context) {
    const { options, series } = args;
    const { data } = context;
    const statistics = words(options.text('statistics') ?? 'mean').flatMap(findStatistic);
    if (statistics.length === 0) fail(RC.syntax, 'statistics() names no statistic');
    const byName = options.text('by')?.trim();
    const by = byName === undefined ? undefined : findVariable(byName, data);
    const selected = withValues(args.selected(), by && !options.has('missing') ? [by] : []);
    const { rows } = weightedRows(args, options.has('casewise') ? series.map(({ values }) => values) : [], selected);
    requireObservations(rows.length, 1);
    const given = args.weights();
    const weights = given && args.weight && { kind: args.weight.kind, values: given };
    const summarise = (group: Int32Array): NamedMatrix => {
      const samples = series.map(({ values }) =>
        Sample.at(
          values,
          group.filter((row) => !isMissing(values[row])),
          weights,
        ),
      );
      return {
        values: statistics.map(([, of]) => samples.map(of)),
        rowNames: statistics.map(([heading]) => heading),
        columnNames: series.map(({ name }) => name),
      };
    };

    const used = flagsOf(rows, data.rows);
    const calendars = calendarsOf(context);
    const groups: Group[] = by
      ? Array.from(eachGroup(groupRows([by], data.rows, used)), (group) => [
          labelledText(data, by, group[0], calendars),
          summarise(group),
        ])
      : [];
    const total: Group[] = by && options.has('nototal') ? [] : [['Total', summarise(rows)]];
    context.print(blank, layOut(groups, total, by?.name, args));
    if (!options.has('save')) return {};
    return Object.fromEntries([
      ...groups.flatMap(([name, matrix], at) => [
        [`name${at + 1}`, name],
        [`Stat${at + 1}`, matrix],
      ]),
      ...total.map(([, matrix]) => ['StatTotal', matrix]),
    ]);
  },
};

type Group = readonly [label: string, statisticsByVariables: NamedMatrix];

function findStatistic(word: string): readonly Statistic[] {
  const patterns = Object.keys(STATISTICS);
  const pattern = patterns.find((each) => abbreviates(word.toLowerCase(), each));
  if (pattern) return STATISTICS[pattern];
  fail(
    RC.syntax,
    `unknown statistic: ${word}`,
    didYouMean(
      word,
      patterns.map((each) => each.toLowerCase()),
    ),
  );
}

function layOut(groups: Group[], total: Group[], by: string | undefined, { options, series }: Arguments): Table {
  const all = [...groups, ...total];
  const { rowNames: statistics, columnNames: variables } = all[0][1];
  const variablesAcross =
    (options.choice('columns') ?? (variables.length > 1 ? 'variables' : 'statistics')) === 'variables';
  const [down, across] = variablesAcross ? [statistics, variables] : [variables, statistics];
  const corner = variablesAcross ? 'Stats' : 'Variable';
  const formats = series.map(({ variable }) => {
    if (options.string('format')) return readFormat(options, 'format', '%9.0g');
    return options.has('format') && isNumberFormat(variable.format) ? variable.format : '%9.0g';
  });
  const named = by === undefined || options.has('longstub');
  const stub = (group: string, name: string): string[] => [
    ...(by === undefined ? [] : [group]),
    ...(named ? [name] : []),
  ];
  const rows = all.flatMap(([label, { values }], at): Row[] => {
    const ruled = at > 0 && (at === groups.length || (down.length > 1 && !options.has('noseparator')));
    const lines = (variablesAcross ? values : transpose(values.map((row) => [...row]))).map((row, line) => [
      ...stub(line === 0 ? label : '', down[line]),
      ...row.map((value, column) => number(value, formats[variablesAcross ? column : line])),
    ]);
    return ruled ? ['rule', ...lines] : lines;
  });
  const stubs = stub(by ?? '', corner);
  return {
    kind: 'table',
    title: named
      ? undefined
      : `${variablesAcross ? 'Summary statistics' : 'Summary for variables'}: ${down.join(', ')}\nGroup variable: ${by}\n`,
    columns: [
      ...stubs.map((_, at) => ({ width: variablesAcross ? 8 : 12, divider: at === stubs.length - 1 })),
      ...across.map(() => ({ width: 10 })),
    ],
    head: [[...stubs, ...across]],
    rows: [...rows, 'rule'],
  };
}
