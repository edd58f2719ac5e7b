/** Steps and figures that several labs share. */
import { chiSquaredTail } from '../../../../numeric/chi-squared.js';
import { figure, pValue } from '../../wording.js';
import { sameData } from '../checks.js';
import { sameFit } from '../fit-checks.js';
import type { Figures, Step } from '../lab.js';

export const ARCH = 'ARCH:L.arch';
export const GARCH = 'ARCH:L.garch';
export const CONSTANT = 'ARCH:_cons';

const DATA_SETS = {
  dem2gbp:
    'The data set dem2gbp has the daily returns on the Deutschmark against the pound, from 1984 to 1991. The return y is 100 times the change in the log of the rate, so 1 is about one percent.',
  sp500:
    'The data set sp500 has the S&P 500 index for each trading day from January 2000 to April 2020. The return ret is 100 times the change in the log of the close, so 1 is about one percent.',
  eustocks:
    'The data set eustocks has four European stock indices by day, from 1991 to 1998. We use the percent returns in Frankfurt, r_dax, and in London, r_ftse.',
};

export function loadStep(name: keyof typeof DATA_SETS): Step {
  return {
    id: 'data',
    title: 'The data',
    lesson: [DATA_SETS[name]],
    task: `load ${name}. It comes with archlab, so the command is sysuse.`,
    hint: `Type sysuse ${name}. If other data is in memory and you can spare it, type sysuse ${name}, clear.`,
    answer: [`sysuse ${name}`],
    check: sameData(name),
    review: () => 'The variable t numbers the trading days, and is already declared as the time.',
  };
}

/** The GARCH(1,1) of the S&P 500 that the later labs start from. */
export function garchStep(reason: string): Step {
  return {
    id: 'garch',
    title: 'Start from GARCH(1,1)',
    lesson: [reason, '  h[t] = _cons + arch*e[t-1]^2 + garch*h[t-1]'],
    task: 'fit GARCH(1,1) to ret.',
    hint: 'The command is arch, with the options arch(1) and garch(1) after a comma.',
    answer: ['arch ret, arch(1) garch(1) nolog'],
    check: sameFit,
    review: (yours) =>
      `The log likelihood is ${yours.e('ll').toFixed(1)}, and the persistence, arch + garch, is ${figure(persistence(yours))}.`,
  };
}

export function persistence({ b }: Figures, id?: string): number {
  return b(ARCH, id) + b(GARCH, id);
}

/** Such as `6.97 (p = 0.728)`. */
export function chiSquared(statistic: number, df: number): string {
  return `${figure(statistic)} (${pValue(chiSquaredTail(statistic, df))})`;
}

export function present(series: Float64Array): number[] {
  return [...series].filter(Number.isFinite);
}

/** Such as `from 0.2 to 3.1`. */
export function span(series: Float64Array, unit = ''): string {
  const values = present(series);
  return `from ${figure(Math.min(...values))}${unit} to ${figure(Math.max(...values))}${unit}`;
}
