import { pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { blank, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import { jarqueBera } from '../../postestimation/statistics/normality.js';
import type { Command } from '../command.js';
import { requireObservations } from './sample.js';

export const jb: Command = {
  syntax: { main: { kind: 'series', label: 'varname', min: 1, max: 1 }, if: true, in: true },
  by: 'repeat',
  help: {
    summary: 'Test a variable for normality, by the Jarque-Bera test',
    equation: ['JB = n/6 (skewness^2 + (kurtosis - 3)^2 / 4)'],
    stores: { 'r(chi2), r(df), r(p)': 'the statistic, its degrees of freedom and its p-value' },
    examples: ['sysuse dem2gbp', 'jb y'],
    seeAlso: ['sktest', 'swilk'],
  },
  run(args, context) {
    const [{ name, values }] = args.series;
    const sample = pickRows(values, args.rows(values));
    requireObservations(sample.length, 3);
    if (sample.every((value) => value === sample[0])) fail(RC.badData, `${name} is constant`);
    const { statistic, df, p } = jarqueBera(sample);
    const result = `chi2(${df}) = ${numberText(statistic)}, Prob > chi2 = ${numberText(p, '%6.4f')}`;
    context.print(blank, text(`Jarque-Bera test of H0: ${name} is normal\n${result}`));
    return { chi2: statistic, df, p };
  },
};
