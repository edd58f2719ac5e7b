import { valueLabelsOf } from '../../../data/display.js';
import { canonicalName } from '../../../language/operators.js';
import type { Options } from '../../../language/options.js';
import { listItems } from '../../../language/scan.js';
import { exactText } from '../../../output/format.js';
import { modelStatistic } from '../../../postestimation/comparison.js';
import { fullName } from '../../../postestimation/estimates.js';
import { type Inference, storedNumber, storedText } from '../../../postestimation/inference.js';
import type { Context } from '../../context.js';
import { type ComparedRow, compareModels, starsFor } from '../side-by-side.js';
import type { Stored } from '../stored.js';
import { pairs, readFoot, readFormatter, readStars } from './options.js';
import type { Sheet, SheetCell } from './sheet.js';

/** The figure that goes with each coefficient, and the note that says what it is. */
interface Companion {
  readonly note: string;
  cell(inference: Inference): SheetCell;
}

/** What depends on the format. */
export interface Style {
  /** A blank row parts the coefficients. */
  readonly gaps: boolean;
  /** Brackets stand for parentheses. */
  readonly brackets: boolean;
}

/** Lays out the models under esttab's options. */
export async function buildSheet(
  models: readonly Stored[],
  options: Options,
  { gaps, brackets }: Style,
  context: Context,
): Promise<Sheet> {
  const compared = (await compareModels(models, options, context)).filter(
    ({ name }) => name !== '_cons' || !options.has('noconstant'),
  );
  const stars = readStars(options);
  const format = readFormatter(options.string('b') || 'a3');
  const companion = readCompanion(models, options, brackets, context);
  const wide = companion !== undefined && options.has('wide');
  const row = (stub: string, cells: readonly SheetCell[], beside: readonly SheetCell[] = []): SheetCell[] => [
    stub,
    ...models.flatMap((_, at) => (wide ? [cells[at] ?? '', beside[at] ?? ''] : [cells[at] ?? ''])),
  ];
  const labelOf = labeller(options, context);
  const coefficientRows = (compared: ComparedRow, at: number): SheetCell[][] => {
    const { inferences } = compared;
    const estimates = inferences.map((each) =>
      each ? { figure: format(each.b), marks: starsFor(each.p, stars) } : '',
    );
    const companions = inferences.map((each) => (each && companion ? companion.cell(each) : ''));
    if (wide || !companion) return [row(labelOf(compared), estimates, companions)];
    return [...(gaps && at > 0 ? [row('', [])] : []), row(labelOf(compared), estimates), row('', companions)];
  };
  const equations = [...new Set(compared.map(({ equation }) => equation))].map((equation) => [
    ...(equation === '' || equation === '/' ? [] : [row(equation, [])]),
    ...compared.filter((each) => each.equation === equation).flatMap(coefficientRows),
  ]);
  const foot = readFoot(options).map(({ name, label, format: write }) => {
    const values = models.map(({ estimates }) => modelStatistic(estimates, name) ?? '');
    return row(
      label,
      values.map((value) => (typeof value === 'number' ? { figure: write(value) } : value)),
    );
  });
  const legend = stars.map(([mark, level]) => `${mark} p<${level}`).join(', ');
  const standardNotes = options.has('nonotes') ? [] : [companion?.note ?? '', legend].filter((note) => note !== '');
  const failed = models.flatMap(({ estimates }, at) =>
    estimates.results.converged === 0 ? [`Model ${at + 1} did not converge.`] : [],
  );
  return {
    title: options.string('title'),
    head: [
      ...(options.has('nonumbers')
        ? []
        : [
            row(
              '',
              models.map((_, at) => (brackets ? `[${at + 1}]` : `(${at + 1})`)),
            ),
          ]),
      ...(options.has('nomtitles') ? [] : [row('', modelTitles(models, options, context))]),
    ],
    sections: foot.length > 0 ? [...equations, foot] : equations,
    notes: [...standardNotes, ...failed, ...listItems(options.text('addnotes') ?? '')],
  };
}

function readCompanion(
  models: readonly Stored[],
  options: Options,
  brackets: boolean,
  context: Context,
): Companion | undefined {
  const normal = models.every(({ estimates }) => storedNumber(estimates, 'df_r') === undefined);
  const kind = options.oneOf(['t', 'z', 'se', 'p', 'ci', 'not']) ?? (normal ? 'z' : 't');
  if (kind === 'not') return undefined;
  const fallback = kind === 'se' || kind === 'ci' ? options.string('b') || 'a3' : kind === 'p' ? '3' : '2';
  const format = readFormatter(options.string(kind) || fallback);
  const level = exactText(options.number('level') ?? context.settings.level);
  const called = { t: 't statistics', z: 'z statistics', se: 'Standard errors', p: 'p-values' };
  const what = kind === 'ci' ? `${level}% confidence intervals` : called[kind];
  const inner = ({ se, p, statistic, lower, upper }: Inference): string =>
    kind === 'ci' ? `${format(lower)}, ${format(upper)}` : format(kind === 'se' ? se : kind === 'p' ? p : statistic);
  if (options.has('noparentheses'))
    return { note: `${what} follow the coefficients`, cell: (each) => ({ figure: inner(each) }) };
  const [open, close, name] = brackets || kind === 'ci' ? ['[', ']', 'brackets'] : ['(', ')', 'parentheses'];
  return { note: `${what} in ${name}`, cell: (each) => ({ figure: open + inner(each) + close }) };
}

/** A series' name with its variable's label in place of the variable, or a factor level's own label. */
function labelledName(name: string, { data }: Context): string {
  if (name.includes('#')) return name;
  const dot = name.lastIndexOf('.') + 1;
  const variable = data.find(name.slice(dot));
  const level = /^\d+\./.test(name)
    ? variable && valueLabelsOf(data, variable)?.get(Number.parseInt(name, 10))
    : undefined;
  return level ?? name.slice(0, dot) + (variable?.label || name.slice(dot));
}

function labeller(options: Options, context: Context): (row: ComparedRow) => string {
  const given = pairs(listItems(options.text('coeflabels') ?? ''), 'coeflabels() takes pairs of a name and a label');
  const labels = new Map(given.map(([name, label]) => [canonicalName(name), label]));
  return (row) => {
    const labelled = row.name === '_cons' ? 'Constant' : labelledName(row.name, context);
    return labels.get(fullName(row)) ?? labels.get(row.name) ?? (options.has('label') ? labelled : row.name);
  };
}

function modelTitles(models: readonly Stored[], options: Options, context: Context): string[] {
  const given = listItems(options.text('mtitles') ?? '');
  return models.map(({ name, title, estimates }, at) => {
    if (options.has('mtitles') || options.has('nodepvars')) return given[at] ?? title ?? name;
    const dependent = storedText(estimates, 'depvar') || name;
    return options.has('label') ? labelledName(dependent, context) : dependent;
  });
}
