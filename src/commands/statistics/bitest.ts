import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { expandSeries } from '../../language/series.js';
import { betaDensity } from '../../numeric/beta.js';
import { binomialAtLeast, binomialAtMost } from '../../numeric/binomial.js';
import { blank, number, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { Command } from '../command.js';
import { requireObservations } from './sample.js';

/** The chances of at most k successes, of at least k, and of any count that is no likelier than k. */
function binomialTest(n: number, k: number, p: number): { lower: number; upper: number; both: number } {
  const atMost = (count: number): number => binomialAtMost(n, count, p);
  const atLeast = (count: number): number => binomialAtLeast(n, count, p);
  // This is n + 1 times the chance of the count.
  const height = (count: number): number => betaDensity(p, count + 1, n - count + 1);
  const limit = height(k) * (1 + 1e-7);
  const step = k < n * p ? 1 : -1;
  let opposite = step > 0 ? Math.ceil(n * p) : Math.floor(n * p);
  while (opposite >= 0 && opposite <= n && height(opposite) > limit) opposite += step;
  const both = step > 0 ? atMost(k) + atLeast(opposite) : atLeast(k) + atMost(opposite);
  return { lower: atMost(k), upper: atLeast(k), both: Math.min(1, both) };
}

export const bitest: Command = {
  syntax: { main: { kind: 'text', label: 'varname == probability', min: 1 }, if: true, in: true },
  by: 'repeat',
  help: {
    summary: 'Test the share of ones in a 0/1 variable, by the exact binomial test',
    stores: {
      'r(N), r(k), r(P_p)': 'trials, successes and the assumed probability',
      'r(p_l), r(p_u), r(p)': 'the lower, upper and two-sided p-values',
    },
    examples: ['sysuse dem2gbp', 'generate fall = y < 0', 'bitest fall == .5'],
    seeAlso: ['ttest'],
  },
  run(args, context) {
    const [, left, right] =
      /^([^=]+)==?([^=]+)$/.exec(args.main) ?? fail(RC.syntax, 'write bitest VARIABLE == PROBABILITY');
    const [{ name, values }, extra] = expandSeries(left, context.data);
    if (extra) fail(RC.tooManyVariables, 'too many variables specified: at most 1 allowed');
    const assumed = evaluateNumber(right, context);
    if (!(assumed > 0 && assumed < 1)) fail(RC.syntax, 'the probability must lie between 0 and 1');
    const rows = args.rows(values);
    requireObservations(rows.length, 1);
    if (rows.some((row) => values[row] !== 0 && values[row] !== 1)) fail(450, `${name} is not a 0/1 variable`);
    const [N, k] = [rows.length, rows.filter((row) => values[row] === 1).length];
    const { lower, upper, both } = binomialTest(N, k, assumed);
    const line = (label: string, p: number): string => `  ${label.padEnd(20)} = ${numberText(p, '%8.6f')}`;
    context.print(
      blank,
      {
        kind: 'table',
        title: 'Binomial probability test',
        columns: [{ width: 12, divider: true }, ...Array.from({ length: 5 }, () => ({ width: 13 }))],
        head: [['Variable', 'N', 'Observed k', 'Expected k', 'Assumed p', 'Observed p']],
        rows: [
          [
            name,
            number(N, '%11.0fc'),
            number(k, '%11.0fc'),
            number(N * assumed),
            number(assumed, '%7.5f'),
            number(k / N, '%7.5f'),
          ],
        ],
      },
      blank,
      text([line(`Pr(k >= ${k})`, upper), line(`Pr(k <= ${k})`, lower), line('Two-sided', both)].join('\n')),
    );
    return { N, k, P_p: assumed, p_l: lower, p_u: upper, p: both };
  },
};
