/** The models that `archselect` tries, each as the options of an `arch` command. */
import { fail, RC } from '../../errors.js';
import { findPattern, type Options } from '../../language/options.js';
import { words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import type { OptionSyntax, OptionTable } from '../../language/syntax.js';
import { ARCH_DISTRIBUTIONS } from '../arch/syntax.js';

interface Family {
  /** The terms that take the order p. */
  readonly shocks: readonly string[];
  /** The term that takes the order q. */
  readonly memory?: string;
  readonly flag?: string;
}

const FAMILIES: Readonly<Record<string, Family>> = {
  arch: { shocks: ['arch'] },
  garch: { shocks: ['arch'], memory: 'garch' },
  gjr: { shocks: ['arch', 'tarch'], memory: 'garch' },
  egarch: { shocks: ['earch'], memory: 'egarch' },
  tarch: { shocks: ['abarch', 'atarch'], memory: 'sdgarch' },
  aparch: { shocks: ['aparch'], memory: 'pgarch' },
  igarch: { shocks: ['arch'], memory: 'garch', flag: 'integrated' },
  figarch: { shocks: ['arch'], memory: 'garch', flag: 'figarch' },
  component: { shocks: ['arch'], memory: 'garch', flag: 'component' },
};

const MOST_MODELS = 2_000;

const orders = (min: number, help: string): OptionSyntax => ({ takes: 'numlist', integers: true, min, max: 50, help });

export const GRID_OPTIONS: OptionTable = {
  FAMilies: {
    takes: 'text',
    aliases: ['family'],
    choices: [...Object.keys(FAMILIES), 'all'],
    label: 'names',
    help: `any of ${Object.keys(FAMILIES).join(', ')}, or all; garch gjr egarch unless given`,
  },
  p: orders(1, 'orders of the shock terms; 1 and 2 unless given'),
  q: orders(0, 'orders of the lagged variance; 1 unless given'),
  DISTributions: {
    takes: 'text',
    choices: [...ARCH_DISTRIBUTIONS, 'all'],
    label: 'names',
    help: `any of ${ARCH_DISTRIBUTIONS.join(', ')}, or all; gaussian t unless given`,
  },
  ar: orders(0, 'autoregressive orders; 0 unless given'),
  ma: orders(0, 'moving-average orders; 0 unless given'),
};

function readNames(options: Options, option: string, known: readonly string[], fallback: string): string[] {
  const given = words((options.text(option) ?? fallback).replaceAll(',', ' ').toLowerCase());
  if (given.length === 0) fail(RC.required, `${option}() needs at least one name`);
  return given.flatMap((word) => {
    if (word === 'all') return known;
    const hint = didYouMean(word, known) ?? `Choose from ${known.join(', ')}.`;
    return (
      findPattern(word === 'normal' ? 'gaussian' : word, known) ??
      fail(RC.syntax, `${word} is not allowed in ${option}()`, hint)
    );
  });
}

const upTo = (term: string | undefined, order: number): string =>
  term && order > 0 ? `${term}(${order > 1 ? '1/' : ''}${order})` : '';

export function readGrid(options: Options): string[] {
  const list = (name: string, fallback: number[]) => [...new Set(options.numlist(name) ?? fallback)];
  const variances = readNames(options, 'families', Object.keys(FAMILIES), 'garch gjr egarch').flatMap((name) => {
    const { shocks, memory, flag = '' } = FAMILIES[name];
    return list('p', [1, 2]).flatMap((p) =>
      list('q', [1]).map((q) => joined([...shocks.map((term) => upTo(term, p)), upTo(memory, q), flag])),
    );
  });
  const distributions = readNames(options, 'distributions', ARCH_DISTRIBUTIONS, 'gaussian t');
  const axes = [
    list('ar', [0]).map((order) => upTo('ar', order)),
    list('ma', [0]).map((order) => upTo('ma', order)),
    variances,
    distributions.map((name) => (name === 'gaussian' ? '' : `distribution(${name})`)),
  ].map((choices) => [...new Set(choices)]);
  const size = axes.reduce((count, choices) => count * choices.length, 1);
  if (size > MOST_MODELS) fail(RC.limit, `too many models: ${size}, and the limit is ${MOST_MODELS}`);
  return axes.reduce((models, choices) => models.flatMap((model) => choices.map((choice) => joined([model, choice]))));
}

export function joined(parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
