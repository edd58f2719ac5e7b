import fc from 'fast-check';
import { registry } from '../../src/commands/registry.js';
import type { OptionSyntax, Syntax } from '../../src/language/syntax.js';

/** Small data with the awkward cases in it: a gap, missing values, a constant, a string, a variable with no values. */
export const FUZZ_DATA = `sysuse dem2gbp, clear
  keep in 1/60
  drop in 30
  generate x = cond(t == 9, .a, sin(t))
  generate one = 1
  generate none = .
  generate s = cond(monday, "a", "b")
  scalar k = 2
  matrix A = (1, 2 \\ 2, 5)`;

// No word starts with a slash or names a host, so files stay in the session's folder and nothing is downloaded.
const NAMES = [
  'y',
  'x',
  't',
  'monday',
  'one',
  'none',
  's',
  'new',
  'L.y',
  'D.x',
  'i.monday',
  'A',
  'k',
  '_all',
  '_cons',
  'y*',
  'é',
];
const NUMBERS = ['0', '1', '2', '3', '-1', '.5', '99', '1e300', '.', '1/2', '0(1)2'];
const MARKS = [
  '=',
  '==',
  '+',
  '-',
  '*',
  '^',
  '(',
  ')',
  '[',
  ']',
  ',',
  ':',
  '"',
  '""',
  '`',
  "'",
  '$',
  '{',
  '}',
  '#',
  '%9.2f',
  '%td',
  'constructor',
  '__proto__',
];
const PHRASES = [
  'if x > 0',
  'if 0',
  'in 1',
  'in 1/3',
  '[fw=t]',
  '[iw=x]',
  '_b[_cons]',
  '[ARCH]L.arch',
  'ln(x)',
  '(y x)',
  '(y = x)',
  'x[_n-1]',
  'e(b)',
];

const word = fc.oneof(
  { arbitrary: fc.constantFrom(...NAMES), weight: 8 },
  { arbitrary: fc.constantFrom(...PHRASES), weight: 3 },
  { arbitrary: fc.constantFrom(...NUMBERS), weight: 2 },
  { arbitrary: fc.constantFrom(...MARKS), weight: 2 },
);

const phrase = (maxLength: number) => fc.array(word, { maxLength }).map((words) => words.join(' '));

function option([pattern, { takes, choices = [] }]: [string, OptionSyntax]) {
  const name = pattern.toLowerCase();
  if (!takes) return fc.constant(name);
  const likely =
    choices.length > 0 ? choices.map((choice) => choice.toLowerCase()) : takes === 'varlist' ? NAMES : NUMBERS;
  return fc.oneof({ arbitrary: fc.constantFrom(...likely), weight: 4 }, phrase(2)).map((value) => `${name}(${value})`);
}

/** Lines for one command: mostly its own options, with values that are right, wrong and absurd. */
export function commandLines(name: string, { options = {} }: Syntax) {
  const declared = Object.entries(options).map(option);
  const chosen = declared.length > 0 ? fc.array(fc.oneof(...declared), { maxLength: 3 }) : fc.constant([]);
  return fc
    .tuple(phrase(3), chosen)
    .map(([main, list]) => `${name} ${main}${list.length > 0 ? `, ${list.join(' ')}` : ''}`);
}

/** Every command but those that download or leave the folder. */
export const fuzzedCommands = registry.entries.filter(({ name }) => !/^(webuse|cd)\b/.test(name));
