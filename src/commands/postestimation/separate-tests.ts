import type { Options } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { blank, number } from '../../output/blocks.js';
import type { Estimates, Results } from '../../postestimation/estimates.js';
import { jointResults } from '../../postestimation/inference.js';
import { covarianceOf, waldTest } from '../../postestimation/wald.js';
import type { Context } from '../context.js';

export const MTEST_OPTION: OptionTable = {
  Mtest: {
    takes: 'choice',
    bare: true,
    choices: ['Bonferroni', 'Holm', 'Sidak', 'NOADJust'],
    label: 'bonferroni|holm|sidak|noadjust',
    help: 'test each hypothesis alone too, with p-values adjusted for their number if a method is named',
  },
};

/** A p-value, allowing for all those that were computed with it. */
const ADJUSTMENTS: Partial<Record<string, (p: number, all: readonly number[]) => number>> = {
  bonferroni: (p, all) => Math.min(1, all.length * p),
  sidak: (p, all) => -Math.expm1(all.length * Math.log1p(-p)),
  // Holm (1979): a hypothesis is rejected only if every one with a smaller p-value is.
  holm: (p, all) => {
    const steps = all.toSorted((a, b) => a - b).map((each, rank) => (each <= p ? (all.length - rank) * each : 0));
    return Math.min(1, Math.max(...steps));
  },
};

/** Under `mtest`, prints a test of each restriction by itself. */
export async function reportSeparateTests(
  values: readonly number[],
  gradients: readonly (readonly number[])[],
  { V }: Estimates,
  denominator: number | undefined,
  options: Options,
  context: Context,
): Promise<Results> {
  if (!options.has('mtest')) return {};
  const method = options.choice('mtest') ?? 'noadjust';
  const tests = await Promise.all(
    values.map(async (value, at) => {
      const { chi2, df } = waldTest([value], covarianceOf([gradients[at]], V));
      return [chi2, df, Number((await jointResults(chi2, df, denominator)).p)];
    }),
  );
  const family = tests.map(([, , p]) => p).filter((p) => !Number.isNaN(p));
  const adjust = ADJUSTMENTS[method];
  const rows = adjust ? tests.map((row) => [...row, Number.isNaN(row[2]) ? row[2] : adjust(row[2], family)]) : tests;
  const columnNames = [denominator === undefined ? 'chi2' : 'F', 'df', 'p', ...(adjust ? ['adjusted'] : [])];
  const rowNames = rows.map((_, at) => `(${at + 1})`);
  context.print(blank, {
    kind: 'table',
    framed: true,
    columns: [{ width: 6, divider: true }, ...columnNames.map(() => ({ width: 11 }))],
    head: [['', ...columnNames]],
    rows: rows.map(([statistic, df, ...p], at) => [
      rowNames[at],
      number(statistic, '%9.2f'),
      number(df),
      ...p.map((each) => number(each, '%6.4f')),
    ]),
    footnotes: adjust ? [`Adjusted by the ${method} method.`] : [],
  });
  return { mtest: { values: rows, rowNames, columnNames }, mtmethod: method };
}
