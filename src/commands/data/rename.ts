import type { Dataset } from '../../data/dataset.js';
import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { expandVariables } from '../../language/varlist.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { namesOf } from './columns.js';

type Pair = readonly [old: string, renamed: string];

/** Renames all at once, so that names can be swapped. The sort order, `tsset` and notes follow. */
function renamed(data: Dataset, pairs: readonly Pair[]): Dataset {
  const names = new Map(pairs);
  const twice = pairs.find(([old, name]) => names.get(old) !== name);
  if (twice) fail(RC.syntax, `${twice[0]} is given two new names`);
  const follow = (name: string): string => names.get(name) ?? name;
  const { sortedBy, timeSettings: set, characteristics, tidied } = data.details;
  const variables = data.variables.map((old) =>
    names.has(old.name) ? { ...old, name: checkName(follow(old.name)) } : old,
  );
  return data.withVariables(variables).withDetails({
    sortedBy: sortedBy.map(follow),
    tidied: tidied && { ...tidied, numbers: tidied.numbers.map(follow) },
    timeSettings: set && { ...set, time: follow(set.time), ...(set.panel ? { panel: follow(set.panel) } : {}) },
    characteristics: new Map([...characteristics].map(([owner, own]) => [follow(owner), own])),
  });
}

const WILDCARDS: Readonly<Record<string, string>> = { '*': '(.*)', '?': '(.)', '#': '(\\d+)' };

/** The variables that a pattern matches, each with the text that its wildcards stood for. */
function matches(pattern: string, data: Dataset): string[][] {
  if (!/[*?#]/.test(pattern) || !/^[\p{L}\p{M}\d_*?#]+$/u.test(pattern)) {
    return namesOf(expandVariables(pattern, data)).map((name) => [name]);
  }
  // Each further star multiplies the ways to try a name.
  if (pattern.replace(/[^*#]/g, '').length > 5) fail(RC.syntax, `${pattern} has more than 5 of * and #`);
  const expression = new RegExp(`^${pattern.replace(/[*?#]/g, (mark) => WILDCARDS[mark])}$`, 'u');
  const found = data.names.flatMap((name) => {
    const match = expression.exec(name);
    return match ? [[...match]] : [];
  });
  return found.length > 0 ? found : fail(RC.notFound, `variable ${pattern} not found`);
}

/** In a new name, each wildcard takes the next matched text, `.` skips one, and `=` is the whole old name. */
function filled(pattern: string, [old, ...parts]: readonly string[]): Pair {
  const name = pattern.replace(/[*?#.=]/g, (mark) => {
    if (mark === '=') return old;
    const part = parts.shift() ?? fail(RC.syntax, `${pattern} has more wildcards than the old name`);
    return mark === '.' ? '' : part;
  });
  return [old, name];
}

function pairsOf(main: string, data: Dataset): Pair[] {
  const sides = words(main.replace(/\)\(/g, ') ('));
  if (sides.length !== 2) fail(RC.syntax, 'rename takes an old name and a new one', 'For several: rename (a b) (x y).');
  const [olds, news] = sides.map((side) => words(side.replace(/^\((.*)\)$/s, '$1')));
  const found = olds.map((pattern) => matches(pattern, data));
  const all = found.flat();
  if (news.length === all.length) return all.map((match, at) => filled(news[at], match));
  if (news.length !== 1 && news.length !== olds.length) {
    fail(RC.syntax, `the ${all.length} old names do not pair with the ${news.length} new ones`);
  }
  return found.flatMap((each, at) => each.map((match) => filled(news[news.length === 1 ? 0 : at], match)));
}

const CASES: Readonly<Record<string, (name: string) => string>> = {
  lower: (name) => name.toLowerCase(),
  upper: (name) => name.toUpperCase(),
  proper: (name) => name.toLowerCase().replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase()),
};

export const rename: Command = {
  syntax: {
    main: { kind: 'text', label: 'old new | (old ...) (new ...) | varlist', min: 1 },
    options: {
      Lower: { help: 'put the names in lower case' },
      Upper: { help: 'put the names in upper case' },
      Proper: { help: 'start each word of the names with a capital' },
      Dryrun: { help: 'show the new names, and change nothing' },
    },
  },
  help: {
    summary: 'Rename one variable or many',
    details: [
      'In an old name, * matches anything, ? one character and # digits. In the new name each of them takes what was matched, in order, and = is the whole old name.',
    ],
    examples: [
      'sysuse eustocks',
      'rename dax germany',
      'rename (cac ftse) (france uk)',
      'rename r_* *_return',
      'rename *, upper',
    ],
  },
  run(args, context) {
    const { data } = context;
    const letterCase = args.options.oneOf(Object.keys(CASES));
    const pairs = letterCase
      ? expandVariables(args.main.replace(/[()]/g, ' '), data).map(({ name }): Pair => [name, CASES[letterCase](name)])
      : pairsOf(args.main, data);
    const result = renamed(data, pairs);
    if (args.options.has('dryrun')) context.print(...pairs.map(([old, name]) => text(`  ${old} -> ${name}`)));
    else context.data = result;
  },
};
