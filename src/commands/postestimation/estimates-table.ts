import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { words } from '../../language/scan.js';
import type { OptionSyntax } from '../../language/syntax.js';
import { blank, type Cell, number, type Row } from '../../output/blocks.js';
import { exactText, numberText } from '../../output/format.js';
import { modelStatistic } from '../../postestimation/comparison.js';
import { fullName } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import { coefficientStubs } from '../estimation/coefficient-stubs.js';
import { readFormat } from '../estimation/options.js';
import { warnOfFailedFits } from './criteria.js';
import { TWO_MODELS } from './estimates.js';
import { compareModels, SELECTION_OPTIONS, type Stars, starsFor, USUAL_STARS } from './side-by-side.js';
import { NAMES, someEstimates } from './stored.js';

const figure = (help: string): OptionSyntax => ({ takes: 'text', bare: true, label: '%fmt', help });

/** The figures that may stand under a coefficient: the option, the field and the default format. */
const FIGURES = [
  ['se', 'se', '%10.0g'],
  ['t', 'statistic', '%10.2f'],
  ['p', 'p', '%10.4f'],
] as const;

export const estimatesTable: Command = {
  syntax: {
    main: NAMES,
    options: {
      b: figure('format of the coefficients'),
      se: figure('show standard errors'),
      t: figure('show t or z statistics'),
      p: figure('show p-values'),
      star: {
        takes: 'numlist',
        bare: true,
        min: 0,
        max: 1,
        label: '#1 #2 #3',
        help: 'mark significance; .05 .01 .001 unless given',
      },
      STats: { takes: 'text', label: 'names', help: 'add these results from e(), and aic or bic' },
      STFmt: { takes: 'text', label: '%fmt', help: 'format of those results' },
      ...SELECTION_OPTIONS,
      VARWidth: { takes: 'integer', min: 1, max: 80, help: 'least width of the left column' },
      MODELwidth: { takes: 'integer', min: 1, max: 80, help: "least width of a model's column" },
      TItle: { takes: 'text', help: 'a title above the table' },
      vsquish: { help: 'leave out the blank lines around lagged and factor variables' },
    },
  },
  help: {
    summary: 'Set the coefficients of stored models side by side',
    stores: { 'r(coef)': "each model's coefficients and their variances", 'r(stats)': 'the results in stats()' },
    examples: [
      ...TWO_MODELS,
      'estimates table garch gjr, se stats(N ll aic bic)',
      'estimates table _all, star b(%7.4f)',
    ],
    seeAlso: ['esttab', 'estimates stats'],
  },
  async run({ main, options }, context) {
    const models = someEstimates(main, context);
    const compared = await compareModels(models, options, context);
    const format = (name: string, fallback: string) =>
      options.text(name) ? readFormat(options, name, fallback) : fallback;
    const figures = FIGURES.filter(([name]) => options.has(name));
    const stars = readStars(options);
    const starred = (value: number, shown: string, marks = ''): Cell =>
      stars ? numberText(value, shown) + marks.padEnd(stars.length) : number(value, shown);
    const rows = coefficientStubs(compared, [...compared.keys()], context.data).flatMap((stub): Row[] => {
      if (stub.kind === 'rule') return ['rule'];
      if (stub.kind === 'equation') return [[{ content: stub.label, align: 'left' }]];
      if (stub.kind === 'variable') return [[stub.label]];
      if (stub.kind !== 'coefficient') return options.has('vsquish') ? [] : [[]];
      const { inferences } = compared[stub.index];
      return [
        [
          stub.label,
          ...inferences.map((each) =>
            each ? starred(each.b, format('b', '%10.0g'), starsFor(each.p, stars ?? [])) : '',
          ),
        ],
        ...figures.map(([name, field, fallback]) => [
          '',
          ...inferences.map((each) => (each ? starred(each[field], format(name, fallback)) : '')),
        ]),
      ];
    });
    const names = words(options.text('stats') ?? '');
    const statistics = names.map((name) => models.map(({ estimates }) => modelStatistic(estimates, name)));
    const statisticFormat = format('stfmt', format('b', '%10.0g'));
    const statisticRows = statistics.map((values, at): Row => {
      const shown = names[at] === 'N' ? '%12.0g' : statisticFormat;
      return [names[at], ...values.map((value) => (typeof value === 'number' ? starred(value, shown) : (value ?? '')))];
    });
    const legend = [
      ...(figures.length > 0 ? [['b', ...figures.map(([name]) => name)].join('/')] : []),
      ...(stars ?? []).map(([mark, level]) => `${mark} p<${exactText(level)}`),
    ];
    const modelNames = models.map(({ name }) => (name === '.' ? 'Active' : name));
    context.print(blank, {
      kind: 'table',
      title: options.string('title'),
      framed: true,
      columns: [
        { width: options.number('varwidth') ?? 12, divider: true },
        ...models.map(() => ({ width: (options.number('modelwidth') ?? 10) + 3 })),
      ],
      head: [['Variable', ...modelNames.map((name) => name + ' '.repeat(stars?.length ?? 0))]],
      rows: names.length > 0 ? [...rows, 'rule', ...statisticRows] : rows,
      footnotes: legend.length > 0 ? [`Legend: ${legend.join('; ')}`] : [],
    });
    warnOfFailedFits(models, context);
    const coef = {
      values: compared.map(({ inferences }) =>
        inferences.flatMap((each) => [each?.b ?? Number.NaN, (each?.se ?? Number.NaN) ** 2]),
      ),
      rowNames: compared.map(fullName),
      columnNames: modelNames.flatMap((name) => [`${name}:b`, `${name}:var`]),
    };
    const values = statistics.map((row) => row.map((value) => (typeof value === 'number' ? value : Number.NaN)));
    return {
      coef,
      ...(names.length > 0 ? { stats: { values, rowNames: names, columnNames: modelNames } } : {}),
      names: modelNames.join(' '),
    };
  },
};

function readStars(options: Options): Stars | undefined {
  if (!options.has('star')) return undefined;
  if (!options.text('star')) return USUAL_STARS;
  const levels = options.numlist('star') ?? [];
  if (levels.length > 5) fail(RC.syntax, 'star() takes at most 5 levels');
  return levels.sort((a, b) => b - a).map((level, at) => ['*'.repeat(at + 1), level]);
}
