import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import type { Options } from '../../language/options.js';
import { abbreviates, type OptionSyntax, type OptionTable } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import { TERMS } from '../../models/univariate/index.js';
import type { ArchSpec, DistributionName } from '../../models/univariate/spec.js';
import { isMissing } from '../../numeric/missing.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

type Terms = NonNullable<ArchSpec['terms']>;

export function lagsOption(help: string): OptionSyntax {
  return { takes: 'numlist', integers: true, min: 1, max: LIMITS.lag.most, label: 'lags', help };
}

/** One option for each term in the registry. */
export const TERM_OPTIONS: OptionTable = Object.fromEntries(
  TERMS.map(({ option, summary }) => [option, lagsOption(summary)]),
);

/** The lags in an option, in order and each once. */
export function readLags(options: Options, name: string): number[] | undefined {
  const lags = options.numlist(name);
  return lags && [...new Set(lags)].sort((a, b) => a - b);
}

export function readTerms(options: Options): Terms {
  return Object.fromEntries(
    TERMS.filter(({ name }) => options.has(name)).map(({ name }) => [name, readLags(options, name)]),
  );
}

/** `e(arch)`, `e(garch)` and so on: each term's lags. */
export function termResults(terms: Terms = {}): Results {
  return Object.fromEntries(Object.entries(terms).map(([name, lags]) => [name, lags.join(' ')]));
}

const DISTRIBUTIONS: Record<DistributionName, readonly string[]> = {
  gaussian: ['GAUssian', 'NORmal'],
  t: ['t'],
  ged: ['ged'],
  skewt: ['SKEWt'],
};

export function distributionOption(allowed: readonly DistributionName[]): OptionTable {
  return {
    DISTribution: {
      takes: 'text',
      choices: allowed,
      label: allowed.map((name) => (name === 'gaussian' ? name : `${name} [#]`)).join('|'),
      help: 'distribution of the errors, gaussian unless given; # fixes the degrees of freedom or the shape',
    },
  };
}

/** With a `context`, the number may be an expression such as a scalar's name. */
export function readDistribution(
  options: Options,
  allowed: readonly DistributionName[],
  context?: Context,
): { distribution: DistributionName; shape?: number } {
  const written = options.text('distribution')?.trim() ?? 'gaussian';
  const [, word, given] = /^([a-z]*)\s*(.*)$/is.exec(written) ?? [];
  const distribution =
    allowed.find((name) => DISTRIBUTIONS[name].some((pattern) => abbreviates(word.toLowerCase(), pattern))) ??
    fail(RC.syntax, `distribution(${written}) is not allowed`, `Choose from ${allowed.join(', ')}.`);
  if (given === '') return { distribution };
  if (distribution === 'gaussian') fail(RC.syntax, `distribution(${word}) takes no number`);
  const shape = context ? evaluateNumber(given, context) : Number(given);
  const [least, what] = distribution === 'ged' ? [0, 'shape'] : [2, 'degrees of freedom'];
  if (isMissing(shape) || shape <= least) {
    fail(RC.outOfRange, `the ${what} in distribution(${written}) must be a number above ${least}`);
  }
  return { distribution, shape };
}
