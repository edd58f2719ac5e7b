import { pickRows } from '../../data/dataset.js';
import { binomialAtMost } from '../../numeric/binomial.js';
import { sortedCopy } from '../../numeric/summary.js';
import { blank, number } from '../../output/blocks.js';
import { exactText, numberText } from '../../output/format.js';
import type { Command } from '../command.js';
import { LEVEL_OPTION } from '../estimation/options.js';

export const centile: Command = {
  syntax: {
    main: { kind: 'series', label: '[varlist]', allByDefault: true, min: 1 },
    if: true,
    in: true,
    options: {
      Centile: { takes: 'numlist', min: 0, max: 100, help: 'the percentiles; 50 unless given' },
      CCi: { help: 'give conservative intervals, which end on observed values' },
      ...LEVEL_OPTION,
    },
  },
  by: 'repeat',
  help: {
    summary: 'Estimate percentiles, with confidence intervals that assume no distribution',
    details: [
      "The percentile p lies at rank (n + 1) p / 100, interpolated: R's quantile of type 6. summarize, detail uses another rule. The interval interpolates the binomial distribution of the number of values below the percentile.",
    ],
    stores: {
      'r(c_#), r(lb_#), r(ub_#)': "each percentile of the last variable, and its interval's ends",
      'r(N), r(n_cent)': 'observations and percentiles',
    },
    examples: ['sysuse sp500', 'centile ret, centile(1 5 50)'],
    seeAlso: ['summarize', 'tabstat'],
  },
  run(args, context) {
    const percents = args.options.numlist('centile') ?? [50];
    const level = args.options.number('level') ?? context.settings.level;
    const conservative = args.options.has('cci');
    const found = args.series.map(({ name, values }) => {
      const sorted = sortedCopy(pickRows(values, args.rows(values)));
      const count = sorted.length;
      const centiles = percents.map((percent) => {
        const [low, high] = [-1, 1].map((side) => binomialRank(count, percent / 100, 0.5 + (side * level) / 200));
        const ranks = [
          ((count + 1) * percent) / 100,
          ...(conservative ? [Math.floor(low), Math.ceil(high)] : [low, high]),
        ];
        return { percent, held: low < 1 || high > count, figures: ranks.map((rank) => atRank(sorted, rank)) };
      });
      return { name, count, centiles };
    });
    context.print(blank, {
      kind: 'table',
      columns: [{ width: 12, divider: true }, ...[10, 12, 12, 17, 12].map((width) => ({ width }))],
      head: [
        ['', '', '', '', { content: conservative ? 'Binomial exact   ' : 'Binom. interp.   ', span: 2 }],
        ['Variable', 'Obs', 'Percentile', 'Centile', { content: `[${exactText(level)}% conf. interval] `, span: 2 }],
      ],
      rows: found.flatMap(({ name, count, centiles }) =>
        centiles.map(({ percent, held, figures: [value, low, high] }, at) => [
          ...(at === 0 ? [name, number(count, '%11.0fc')] : ['', '']),
          number(percent),
          number(value),
          number(low),
          numberText(high) + (held ? '*' : ' '),
        ]),
      ),
      footnotes: found.some(({ centiles }) => centiles.some(({ held }) => held))
        ? ['* An end of the interval is held at the least or greatest value in the sample.']
        : [],
    });
    const { count, centiles } = found[found.length - 1];
    const stored = centiles.flatMap(({ figures }, at) =>
      ['c', 'lb', 'ub'].map((name, which) => [`${name}_${at + 1}`, figures[which]]),
    );
    return { N: count, n_cent: percents.length, centiles: percents.join(' '), ...Object.fromEntries(stored) };
  },
};

/** The value at a fractional rank, counted from 1 and held within the sample. */
function atRank(sorted: Float64Array, rank: number): number {
  const position = Math.min(Math.max(rank, 1), sorted.length) - 1;
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

/** The rank r at which the chance of fewer than r values below the quantile is `probability`, interpolated. */
function binomialRank(count: number, share: number, probability: number): number {
  const fewerThan = (rank: number): number => binomialAtMost(count, rank - 1, share);
  let low = 0;
  for (let high = count + 1; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (fewerThan(middle) <= probability) low = middle;
    else high = middle;
  }
  return low + (probability - fewerThan(low)) / (fewerThan(low + 1) - fewerThan(low));
}
