import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import { numberText } from '../output/format.js';
import type { Environment } from './environment.js';
import { evaluate } from './expression/evaluate.js';
import { storedResult } from './expression/references.js';
import { macroFunction } from './macro-functions.js';
import { readNumber } from './scan.js';

const GLOBAL_NAME = /[A-Za-z_\u00c0-\uffff][\w\u00c0-\uffff]*/y;

/** How a value reads in a macro. Stata's 16 digits make .1 + .2 read .3, which decides where a loop ends. */
export function macroText(value: number | string): string {
  return typeof value === 'number' ? numberText(value, '%18.0g') : value;
}

/** Replaces `` `name' ``, `$name`, `${name}`, `` `=exp' `` and `` `:function' ``, the innermost first. */
export function expandMacros(text: string, environment: Environment): string {
  return /[`$]/.test(text) ? expand(text, environment, { depth: 0, spent: { characters: 0 } }) : text;
}

interface Budget {
  readonly depth: number;
  /** Shared by every level, so that macros which double each other are stopped early. */
  readonly spent: { characters: number };
}

function expand(text: string, environment: Environment, { depth, spent }: Budget): string {
  checkLimit('nesting', depth);
  // A macro's own text may name further macros.
  const again = (value: string): string => {
    spent.characters += value.length + 1;
    checkLimit('textLength', spent.characters);
    return /[`$]/.test(value) ? expand(value, environment, { depth: depth + 1, spent }) : value;
  };
  const open: { mark: '`' | '`"' | '${'; before: string }[] = [];
  let current = '';
  for (let at = 0; at < text.length; at++) {
    const [mark, next] = [text[at], text[at + 1]];
    const inside = open.at(-1)?.mark;
    // A backslash protects a macro, or the backslash before one, as in C:\data\\`file'.
    if (mark === '\\' && /^\\?[`$]/.test(text.slice(at + 1, at + 3))) current += text[++at];
    else if (mark === '`' || (mark === '$' && next === '{')) {
      const opener = mark === '$' ? '${' : next === '"' ? '`"' : '`';
      open.push({ mark: opener, before: current });
      current = '';
      at += opener.length - 1;
    } else if (mark === '"' && next === "'" && inside === '`"') {
      current = `${open.pop()?.before}\`"${current}"'`;
      at++;
    } else if (mark === "'" && inside === '`') {
      const verbatim = /^macval\((.*)\)$/.exec(current);
      const value = localValue(verbatim?.[1] ?? current, environment);
      current = open.pop()?.before + (verbatim ? value : again(value));
      checkLimit('textLength', current.length);
    } else if (mark === '}' && inside === '${') {
      current = open.pop()?.before + again(globalValue(current, environment));
    } else if (mark === '$') {
      GLOBAL_NAME.lastIndex = at + 1;
      const name = GLOBAL_NAME.exec(text)?.[0];
      // In $a`b' the name is not whole until the local is expanded.
      const suffix = name ? /^`(\w+)'/.exec(text.slice(at + 1 + name.length, at + 80)) : null;
      const joined = name && suffix ? name + localValue(suffix[1], environment) : undefined;
      const useJoined = joined !== undefined && environment.globals.has(joined);
      current += name ? again(globalValue(useJoined ? joined : name, environment)) : mark;
      at += (name?.length ?? 0) + (useJoined ? (suffix?.[0].length ?? 0) : 0);
    } else current += mark;
  }
  return open.map(({ before, mark }) => before + mark).join('') + current;
}

const SYSTEM_GLOBALS = new Map(Object.entries({ S_DATE: 'current_date', S_TIME: 'current_time', S_OS: 'os' }));

function globalValue(name: string, environment: Environment): string {
  const system = SYSTEM_GLOBALS.get(name);
  return environment.globals.get(name) ?? (system ? String(environment.systemValue(system)) : '');
}

function localValue(reference: string, environment: Environment): string {
  const name = reference.trim();
  if (name.startsWith('=')) return macroText(evaluate(name.slice(1), environment));
  if (name.startsWith(':')) return macroFunction(name.slice(1), environment);
  const [, store, result] = /^([rec])\((.*)\)$/.exec(name) ?? [];
  if (store) {
    const value = storedResult(store, result.trim(), environment) ?? '';
    return typeof value === 'object' ? 'matrix' : macroText(value);
  }
  const [, before, counter, after] = /^(\+\+|--)?([^+-]+)(\+\+|--)?$/.exec(name) ?? [];
  if (before) return stepLocal(counter, before, environment);
  const value = environment.locals.get(counter ?? name) ?? '';
  if (after) stepLocal(counter, after, environment);
  return value;
}

/** `++name` or `--name`. Returns the new value. */
export function stepLocal(name: string, step: string, { locals }: Environment): string {
  const value = readNumber(locals.get(name) ?? '0') ?? fail(RC.syntax, `local ${name} does not hold a number`);
  const stepped = macroText(value + (step === '++' ? 1 : -1));
  locals.set(name, stepped);
  return stepped;
}
