import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { parseFormula } from '../../models/formula/parse.js';
import { chiSquaredTail } from '../../numeric/chi-squared.js';
import { fisherTail } from '../../numeric/fisher.js';
import { normalTail } from '../../numeric/normal.js';
import { studentTail } from '../../numeric/student.js';
import { text } from '../../output/blocks.js';
import { exactText, numberText } from '../../output/format.js';
import type { Command } from '../command.js';
import { readInstruction } from './rats-syntax.js';
import { Resolver } from './resolve.js';
import { storeStatistics } from './workspace.js';

const DISTRIBUTIONS: readonly {
  spelling: RegExp;
  label: string;
  degrees: number;
  tail(...values: number[]): number;
}[] = [
  { spelling: /^chi(s|sq|sqr|squared?)?$/i, label: 'Chi-squared', degrees: 1, tail: chiSquaredTail },
  { spelling: /^f(te|tes|test)?$/i, label: 'F', degrees: 2, tail: fisherTail },
  { spelling: /^t(te|tes|test)?$/i, label: 't', degrees: 1, tail: (t, df) => 2 * studentTail(Math.abs(t), df) },
  { spelling: /^nor(m|ma|mal)?$/i, label: 'Normal', degrees: 0, tail: (z) => 2 * normalTail(Math.abs(z)) },
];

export const cdf: Command = {
  syntax: {
    main: { kind: 'raw', label: 'chisqr|ftest|ttest|normal statistic [df [df2]]', min: 1, completes: 'nothing' },
  },
  help: {
    summary: 'Give the p-value of a test statistic (RATS)',
    details: [
      'chisqr and ftest give the upper tail; ttest and normal give both tails. Each number may be an expression without spaces.',
    ],
    stores: { 'r(stat), r(p)': 'the statistic and its p-value', '%cdstat, %signif': 'the same, for compute' },
    examples: ['cdf chisqr 3.84 1', 'cdf ttest 2.1 30'],
    seeAlso: ['compute', 'linreg'],
  },
  run(args, context) {
    const [name = '', ...written] = words(readInstruction(args.main, {}).rest);
    const { label, degrees, tail } =
      DISTRIBUTIONS.find(({ spelling }) => spelling.test(name)) ??
      fail(RC.syntax, `cdf has no distribution ${name}`, 'Choose chisqr, ftest, ttest or normal.');
    if (written.length !== degrees + 1) {
      fail(RC.syntax, `cdf ${name} takes a statistic and ${['no', 'its', 'two'][degrees]} degrees of freedom`);
    }
    const [statistic, ...df] = written.map((word) => new Resolver(context).number(parseFormula(word), word));
    if (!Number.isFinite(statistic)) fail(RC.missingValues, `${written[0]} is missing`);
    if (!df.every((value) => value > 0)) fail(RC.outOfRange, 'degrees of freedom must be positive');
    const p = tail(statistic, ...df);
    const title = degrees > 0 ? `${label}(${df.map(exactText).join(', ')})` : label;
    context.print(text(`${title} = ${numberText(statistic)} with significance level ${numberText(p, '%10.8f')}`));
    storeStatistics(context, { '%cdstat': statistic, '%signif': p });
    return { stat: statistic, p };
  },
};
