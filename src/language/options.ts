import { fail, RC } from '../errors.js';
import { parseNumlist } from './numlist.js';
import { checkBalanced, readNumber, skipUnit, unquote } from './scan.js';
import { didYouMean } from './suggest.js';
import { abbreviates, type OptionSyntax, type OptionTable } from './syntax.js';

export interface WrittenOption {
  readonly name: string;
  readonly value?: string;
}

/** The options of one command, checked against their declaration and read by full lower-case name. */
export class Options {
  constructor(
    private readonly given: ReadonlyMap<string, { syntax: OptionSyntax; values: string[] }>,
    /** Options that are not declared, where the syntax lets them through. */
    readonly unknown: readonly WrittenOption[],
  ) {}

  /** The full names of the options given, in the order written. */
  get names(): string[] {
    return [...this.given.keys()];
  }

  has(name: string): boolean {
    return this.given.has(name);
  }

  /** Which of these rival options was given, if any. Two together are refused. */
  oneOf<Name extends string>(names: readonly Name[]): Name | undefined {
    const given = names.filter((name) => this.has(name));
    if (given.length > 1) fail(RC.conflictingOptions, `${given.join(' and ')} may not be combined`);
    return given[0];
  }

  /** The argument of each use of a repeatable option. */
  all(name: string): string[] {
    return this.given.get(name)?.values ?? [];
  }

  /** The argument as written; empty if the option had none. */
  text(name: string): string | undefined {
    return this.all(name).at(-1);
  }

  string(name: string): string | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : unquote(text);
  }

  number(name: string): number | undefined {
    return readNumber(this.text(name) ?? '');
  }

  numlist(name: string): number[] | undefined {
    return this.has(name) ? parseNumlist(this.all(name).join(' ')) : undefined;
  }

  /** The full lower-case name of the choice made. */
  choice(name: string): string | undefined {
    return findPattern(this.string(name) ?? '', this.given.get(name)?.syntax.choices ?? [])?.toLowerCase();
  }
}

/** The pattern that a word names in full, or else the first that it abbreviates. */
export function findPattern(word: string, patterns: readonly string[]): string | undefined {
  return patterns.find((pattern) => pattern.toLowerCase() === word) ?? patterns.find((each) => abbreviates(word, each));
}

/** Splits `a b(1) c (2)` into names and arguments, without judging them. */
export function splitOptions(text: string): WrittenOption[] {
  checkBalanced(text);
  const found: WrittenOption[] = [];
  const head = /[\s,]*([^\s,()"]*)\s*/y;
  for (let at = 0; at < text.length; ) {
    head.lastIndex = at;
    const name = head.exec(text)?.[1] ?? '';
    at = head.lastIndex;
    if (name === '') {
      if (at < text.length) fail(RC.syntax, `${text.slice(at, skipUnit(text, at))} stands where an option should`);
    } else if (text[at] === '(') {
      const end = skipUnit(text, at);
      found.push({ name, value: text.slice(at + 1, end - 1).trim() });
      at = end;
    } else found.push({ name });
  }
  return found;
}

type Declared = [pattern: string, syntax: OptionSyntax];

interface OptionIndex {
  readonly byInitial: Map<string, Declared[]>;
  /** What each word met so far may stand for, a full name first. */
  readonly byWord: Map<string, Declared[]>;
  readonly required: Declared[];
}

const indexes = new WeakMap<OptionTable, OptionIndex>();

/** A loop parses the same options at every turn, and some tables hold a hundred. */
function indexOf(table: OptionTable): OptionIndex {
  let index = indexes.get(table);
  if (!index) {
    const entries = Object.entries(table);
    index = { byInitial: new Map(), byWord: new Map(), required: entries.filter(([, { required }]) => required) };
    for (const entry of entries) {
      const initials = [entry[0], ...(entry[1].aliases ?? [])].map((pattern) => pattern.charAt(0).toLowerCase());
      for (const initial of new Set(initials))
        index.byInitial.set(initial, [...(index.byInitial.get(initial) ?? []), entry]);
    }
    indexes.set(table, index);
  }
  return index;
}

function candidatesFor(word: string, table: OptionTable): Declared[] {
  const { byInitial, byWord } = indexOf(table);
  const known = byWord.get(word);
  if (known) return known;
  const entries = byInitial.get(word.charAt(0)) ?? [];
  const named = entries.filter(([pattern]) => pattern.toLowerCase() === word);
  const shortened = entries.filter(([pattern, { aliases = [] }]) =>
    [pattern, ...aliases].some((each) => abbreviates(word, each)),
  );
  const candidates = [...named, ...shortened];
  if (candidates.length > 0) byWord.set(word, candidates);
  return candidates;
}

/** The full name and the declaration of the option that a word stands for. */
export function findOption(word: string, table: OptionTable, hasValue?: boolean): [string, OptionSyntax] | undefined {
  const candidates = candidatesFor(word, table);
  // As in Stata, `r` and `r()` may stand for different options.
  const found = candidates.find(([, { takes, bare }]) => bare || (takes !== undefined) === hasValue) ?? candidates[0];
  return found && [found[0].toLowerCase(), found[1]];
}

export function refuseOption({ name, value }: WrittenOption, table: OptionTable): never {
  const names = Object.keys(table).map((pattern) => pattern.toLowerCase());
  const hint = name === 'if' || name === 'in' ? `Put ${name} before the comma.` : didYouMean(name, names);
  return fail(RC.syntax, `option ${name}${value === undefined ? '' : '()'} not allowed`, hint);
}

export function parseOptions(text: string, table: OptionTable, keepUnknown = false): Options {
  const given = new Map<string, { syntax: OptionSyntax; values: string[] }>();
  const unknown: WrittenOption[] = [];
  for (const written of splitOptions(text)) {
    const found = findOption(written.name, table, written.value !== undefined);
    if (!found) {
      if (!keepUnknown) refuseOption(written, table);
      unknown.push(written);
      continue;
    }
    const [name, syntax] = found;
    checkArgument(name, syntax, written.value);
    const value = written.value ?? '';
    const earlier = given.get(name)?.values ?? [];
    if (!syntax.repeats && earlier.some((each) => each !== value)) {
      fail(RC.syntax, `option ${name}() is given twice, as ${name}(${earlier[0]}) and ${name}(${value})`);
    }
    given.set(name, { syntax, values: syntax.repeats ? [...earlier, value] : [value] });
  }
  for (const [pattern, { takes }] of indexOf(table).required) {
    const name = pattern.toLowerCase();
    if (!given.has(name)) fail(RC.syntax, `option ${name}${takes ? '()' : ''} required`);
  }
  return new Options(given, unknown);
}

function checkArgument(name: string, syntax: OptionSyntax, value: string | undefined): void {
  const { takes, choices = [], min = -Infinity, max = Infinity } = syntax;
  if (takes === undefined) {
    if (value !== undefined) fail(RC.syntax, `option ${name} takes no argument`);
    return;
  }
  if (value === undefined || (value === '' && takes !== 'text' && (takes !== 'varlist' || syntax.required))) {
    if (!syntax.bare) fail(RC.syntax, `option ${name}() needs an argument: ${name}(${syntax.label ?? takes})`);
    return;
  }
  if (takes === 'text' || takes === 'varlist') return;
  if (takes === 'choice') {
    if (findPattern(unquote(value), choices)) return;
    const names = choices.map((choice) => choice.toLowerCase());
    fail(RC.syntax, `${name}(${value}) is not one of ${names.join(', ')}`, didYouMean(value, names));
  }
  const list = takes === 'numlist';
  const numbers = list
    ? parseNumlist(value)
    : [readNumber(value) ?? fail(RC.syntax, `option ${name}() needs a number, not ${value}`)];
  for (const number of numbers) {
    if ((takes === 'integer' || syntax.integers) && !Number.isInteger(number)) {
      fail(list ? 126 : RC.syntax, `option ${name}() takes whole numbers, not ${number}`);
    }
    if (number < min || number > max) {
      const range =
        max === Infinity ? `at least ${min}` : min === -Infinity ? `at most ${max}` : `between ${min} and ${max}`;
      fail(list ? RC.outOfRange : RC.syntax, `option ${name}() must be ${range}, not ${number}`);
    }
  }
}
