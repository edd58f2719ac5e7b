import { type Cell, type Column, number, type Row, type Table, text } from '../../output/blocks.js';
import { exactText, numberText } from '../../output/format.js';
import { type Estimates, fullName, type NamedMatrix } from '../../postestimation/estimates.js';
import {
  type Inference,
  infer,
  type Reference,
  referenceFor,
  storedNumber,
  storedText,
} from '../../postestimation/inference.js';
import type { Context } from '../context.js';
import { coefficientStubs } from './coefficient-stubs.js';
import type { Display } from './options.js';
import { restrictionLine } from './restriction-text.js';

/** A row under the coefficients that shows a monotonic function of one of them, such as df = 2 + exp(lndfm2). */
interface DerivedRow {
  readonly label: string;
  readonly index: number;
  transform(value: number): number;
  slope(value: number): number;
}

export interface Layout {
  /** The heading of the left column. The default is `e(depvar)`. */
  readonly corner?: string;
  readonly derived?: readonly DerivedRow[];
  readonly footnotes?: readonly string[];
  /** A column, with a value for each coefficient, that takes the place of the interval. */
  readonly insteadOfInterval?: { readonly heading: string; readonly values: readonly number[] };
  /** The position of a coefficient that cannot be negative: its test has one side, and its interval stops at 0. */
  readonly oneSided?: number;
}

/** What a table needs. `lincom` and `nlcom` make these up from combinations of coefficients. */
export type Tabled = Pick<Estimates, 'coefficients' | 'b' | 'V' | 'results'>;

/** Prints the constraints and the table of coefficients, and leaves `r(table)` and `r(level)`. */
export async function printCoefficients(
  estimates: Tabled,
  display: Display,
  context: Context,
  layout: Layout = {},
): Promise<void> {
  const reference = await referenceFor(storedNumber(estimates, 'df_r'));
  const inferences = estimates.b.map((b, at) => {
    const inference = infer(b, estimates.V[at][at], reference, display.level);
    return at === layout.oneSided
      ? { ...inference, p: inference.p / 2, lower: Math.max(0, inference.lower) }
      : inference;
  });
  context.returned = { level: display.level, table: resultMatrix(estimates, inferences, reference, display.level) };
  if (context.quiet || !display.table) return;
  const { Cns } = estimates.results;
  if (display.constraints && typeof Cns === 'object') {
    const lines = Cns.values.map((row, at) => restrictionLine(at, row, row[row.length - 1], estimates.coefficients));
    context.print(text(lines.join('\n')));
  }
  const rows = coefficientRows(estimates, inferences, display, layout, context);
  const derived = display.legend ? [] : (layout.derived ?? []).map((row) => derivedRow(row, inferences, display));
  context.print({
    kind: 'table',
    framed: true,
    ...headings(estimates, reference, display, layout),
    rows: derived.length > 0 ? [...rows, 'rule', ...derived] : rows,
    footnotes: layout.footnotes,
  });
}

function headings(
  estimates: Tabled,
  { symbol }: Reference,
  display: Display,
  layout: Layout,
): Pick<Table, 'columns' | 'head'> {
  const corner = layout.corner ?? storedText(estimates, 'depvar') ?? '';
  const columns: Column[] = [{ width: 12, divider: true }, { width: 12 }];
  if (display.legend) {
    return { columns: [...columns, { width: 52, align: 'left' }], head: [[corner, 'Coefficient', ' Legend']] };
  }
  const kind = storedText(estimates, 'vcetype');
  const titles: Cell[] = [corner, 'Coefficient', kind ? 'std. err.' : 'Std. err.'];
  columns.push({ width: 11 });
  if (display.tests) {
    columns.push({ width: 8 }, { width: 8 });
    titles.push(`${symbol} `, `P>|${symbol}|`);
  }
  if (layout.insteadOfInterval) {
    columns.push({ width: 25 });
    titles.push(layout.insteadOfInterval.heading);
  } else if (display.intervals) {
    columns.push({ width: 13 }, { width: 12 });
    titles.push({ content: `[${exactText(display.level)}% conf. interval]`, span: 2 });
  }
  return {
    columns,
    head: kind ? [['', '', { content: kind.length % 2 ? ` ${kind}` : kind, align: 'center' }], titles] : [titles],
  };
}

function coefficientRows(
  estimates: Tabled,
  inferences: Inference[],
  display: Display,
  layout: Layout,
  context: Context,
): Row[] {
  const { coefficients } = estimates;
  const shown = coefficients.flatMap(({ omitted }, at) =>
    (omitted === 'base' && !display.baseLevels) || (omitted === 'collinear' && !display.omitted) ? [] : [at],
  );
  const onBound = storedText(estimates, 'onbound')?.split(' ') ?? [];
  const cells = (index: number): Cell[] => {
    const { omitted } = coefficients[index];
    const name = fullName(coefficients[index]);
    const value = setIn(estimates.b[index], display);
    if (display.legend) return [value, `_b[${name}]`];
    if (!omitted && !onBound.includes(name) && estimates.V[index][index] !== 0) {
      const instead = layout.insteadOfInterval?.values[index];
      if (instead === undefined) return inferenceCells(inferences[index], display);
      const last = number(instead, display.coefficientFormat);
      return [...inferenceCells(inferences[index], { ...display, intervals: false }), last];
    }
    const fixed = onBound.includes(name) ? 'on bound' : 'constrained';
    const why = omitted === 'base' ? 'base' : omitted ? 'omitted' : fixed;
    return [value, { content: `(${why})`, align: 'left', span: display.tests || display.intervals ? 2 : 1 }];
  };
  return coefficientStubs(coefficients, shown, display.levelLabels ? context.data : undefined).flatMap(
    (stub): Row[] => {
      switch (stub.kind) {
        case 'rule':
          return ['rule'];
        case 'gap':
          return display.squish ? [] : [[]];
        case 'equation':
          return [[{ content: stub.label, align: 'left' }]];
        case 'variable':
          return [[stub.label]];
        default:
          return [[stub.label, ...cells(stub.index)]];
      }
    },
  );
}

/** As in Stata, coefficients and their errors end one place before their headings do. */
function setIn(value: number, { coefficientFormat }: Display): Cell {
  return `${numberText(value, coefficientFormat)} `;
}

function inferenceCells({ b, se, statistic, p, lower, upper }: Inference, display: Display, tested = true): Cell[] {
  const figure = (value: number): Cell => number(value, display.coefficientFormat);
  const tests = tested ? [number(statistic, display.statisticFormat), number(p, display.probabilityFormat)] : ['', ''];
  return [
    setIn(b, display),
    setIn(se, display),
    ...(display.tests ? tests : []),
    ...(display.intervals ? [figure(lower), figure(upper)] : []),
  ];
}

/** The error comes from the delta method, and the interval is the coefficient's own, transformed. */
function derivedRow({ label, index, transform, slope }: DerivedRow, inferences: Inference[], display: Display): Row {
  const { b, se, lower, upper } = inferences[index];
  const ends = [transform(lower), transform(upper)];
  const derived = { b: transform(b), se: Math.abs(slope(b)) * se, lower: Math.min(...ends), upper: Math.max(...ends) };
  return [label, ...inferenceCells({ ...inferences[index], ...derived }, display, false)];
}

function resultMatrix(estimates: Tabled, inferences: Inference[], reference: Reference, level: number): NamedMatrix {
  const fields = ['b', 'se', 'statistic', 'p', 'lower', 'upper'] as const;
  const constants = [reference.df ?? Number.NaN, reference.critical(level), 0];
  return {
    rowNames: ['b', 'se', reference.symbol, 'pvalue', 'll', 'ul', 'df', 'crit', 'eform'],
    columnNames: estimates.coefficients.map(fullName),
    values: [
      ...fields.map((field) => inferences.map((inference) => inference[field])),
      ...constants.map((constant) => inferences.map(() => constant)),
    ],
  };
}
