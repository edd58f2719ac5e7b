import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { firstWord } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import { Random } from '../../numeric/random.js';
import { note } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

/** Stata's settings that cannot change a number here. */
const IDLE_SETTINGS =
  'more mo mor scheme matsize mat maxvar memory mem memo pagesize rmsg trace tracedepth graphics logtype scrollbufsize autotabgraphs varabbrev niceness max_memory min_memory segmentsize sortseed virtual httpproxy checksum timeout1 timeout2 linesize line lines linegap showbaselevels fvlabel lstretch reventries emptycells'.split(
    ' ',
  );

function numberIn(name: string, text: string, context: Context, least: number, most: number, whole = true): number {
  const value = evaluateNumber(text, context);
  if (!(value >= least && value <= most) || (whole && !Number.isInteger(value))) {
    fail(RC.syntax, `set ${name} needs a ${whole ? 'whole ' : ''}number from ${least} to ${most}`);
  }
  return value;
}

const SETTINGS: Readonly<Record<string, (value: string, context: Context) => void>> = {
  seed(value, context) {
    context.random = new Random(numberIn('seed', value, context, 0, 2 ** 31 - 1));
  },
  level(value, context) {
    context.settings.level = numberIn('level', value, context, 10, 99.99, false);
  },
  type(value, { settings }) {
    settings.type = value === 'float' || value === 'double' ? value : fail(RC.syntax, 'set type takes float or double');
  },
  maxiter(value, context) {
    context.settings.maxiter = numberIn('maxiter', value, context, 0, 16_000);
  },
  processors(value, context) {
    context.settings.processors = numberIn('processors', value, context, 1, 64);
  },
  rng(value) {
    if (value !== 'default' && value !== 'mt64')
      fail(RC.syntax, `set rng ${value} is not supported: the generator is mt64`);
  },
};

const LOOKS = /^(dp|[cps]format)$/;

export function checkSettingName(name: string): void {
  const names = [...Object.keys(SETTINGS), ...IDLE_SETTINGS];
  if (names.includes(name) || LOOKS.test(name)) return;
  fail(RC.unknownCommand, `set ${name} is not a setting`, didYouMean(name, [...names, 'obs']));
}

export const set: Command = {
  syntax: {
    main: { kind: 'text', label: 'name value', min: 1, completes: 'nothing' },
    options: { PERManently: { help: 'accepted; a setting lasts for the session' } },
  },
  help: {
    summary: 'Change a setting',
    details: [
      'seed # seeds the random functions. level # is the default confidence level. type float|double is the type of new variables. maxiter # is the default of iterate(). processors # is the most threads that rolling fits and searches use.',
      'Settings that cannot change a number, such as more, scheme, linesize and matsize, are accepted and do nothing.',
    ],
    examples: ['set more off', 'set seed 2024', 'display runiform()'],
    seeAlso: ['set obs'],
  },
  run({ main }, context) {
    const [name, value] = firstWord(main);
    checkSettingName(name);
    if (Object.hasOwn(SETTINGS, name)) SETTINGS[name](value, context);
    else if (LOOKS.test(name)) context.print(note(`set ${name} is ignored: it would change only how numbers look`));
  },
};
