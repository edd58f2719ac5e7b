import type { Dataset } from '../data/dataset.js';
import { checkName, isNumericType, type Variable } from '../data/variable.js';
import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import { matchesWildcard, words } from './scan.js';
import { didYouMean } from './suggest.js';

/** The variable with this name, or all those that it could abbreviate. */
export function candidateVariables(name: string, data: Dataset): Variable[] {
  const exact = data.find(name);
  if (exact) return [exact];
  if (name.includes('~')) return data.variables.filter((each) => matchesWildcard(each.name, name.replace(/~/g, '*')));
  return name === '' ? [] : data.variables.filter((variable) => variable.name.startsWith(name));
}

export function findVariable(name: string, data: Dataset): Variable {
  const found = candidateVariables(name, data);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const names = found.slice(0, 6).map((variable) => variable.name);
    fail(
      RC.notFound,
      `${name} ambiguous abbreviation`,
      `It could be ${names.join(', ')}${found.length > 6 ? ', ...' : '.'}`,
    );
  }
  const hint = data.variables.length === 0 ? 'There is no data in memory.' : didYouMean(name, data.names);
  return fail(RC.notFound, `variable ${name} not found`, hint);
}

/** The words of a varlist, with `a - b` joined into one. */
export function varlistWords(text: string): string[] {
  return words(text.replace(/\s+/g, ' ').replace(/ ?- ?/g, '-'));
}

/** Expands names, abbreviations, wildcards, `first-last` ranges and `_all`. */
export function expandVariables(text: string, data: Dataset): Variable[] {
  return varlistWords(text).flatMap((word) => {
    if (word === '_all') return data.variables;
    if (word.includes('.')) fail(RC.notAllowed, `${word}: time-series and factor operators not allowed here`);
    if (word.includes('-')) return range(word, data);
    if (!/[*?]/.test(word)) return findVariable(word, data);
    const found = data.variables.filter((variable) => matchesWildcard(variable.name, word));
    return found.length > 0 ? found : fail(RC.notFound, `variable ${word} not found`);
  });
}

function range(word: string, data: Dataset): Variable[] {
  const ends = word.split('-');
  if (ends.length !== 2 || ends.includes('')) fail(RC.syntax, `${word} is not a range of variables`);
  const [first, last] = ends.map((name) => data.variables.indexOf(findVariable(name, data)));
  if (first > last) fail(RC.notFound, `${word}: variables out of order`);
  return data.variables.slice(first, last + 1);
}

export interface NewVariable {
  readonly name: string;
  /** `float`, `str12` and so on, if one was written. */
  readonly type?: string;
}

/** Reads `a double b`, `double (a b)` and `x1-x3` as names that do not exist yet. A `stub*` is returned as it is. */
export function parseNewVariables(text: string, data: Dataset): NewVariable[] {
  const found: NewVariable[] = [];
  const taken = new Set(data.names);
  let type: string | undefined;
  for (const word of varlistWords(text.replace(/\(/g, ' ('))) {
    if (type === undefined && (isNumericType(word) || /^str(\d*|L)$/.test(word))) {
      type = word;
      continue;
    }
    for (const name of varlistWords(word.replace(/^\((.*)\)$/, '$1')).flatMap(numberedNames)) {
      checkName(name.replace(/\*$/, ''));
      if (taken.has(name)) fail(RC.alreadyDefined, `variable ${name} already defined`);
      checkLimit('variables', taken.add(name).size);
      found.push(type ? { name, type } : { name });
    }
    type = undefined;
  }
  if (type) fail(RC.syntax, `a new variable's name must follow ${type}`);
  return found;
}

function numberedNames(word: string): string[] {
  const parts = /^(.{1,32}?)(\d+)-\1(\d+)$/.exec(word);
  if (!parts) return [word];
  const count = Number(parts[3]) - Number(parts[2]) + 1;
  checkLimit('variables', count);
  return count < 1 ? [word] : Array.from({ length: count }, (_, at) => parts[1] + (Number(parts[2]) + at));
}
