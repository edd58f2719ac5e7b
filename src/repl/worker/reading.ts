import type { Context } from '../../commands/context.js';
import type { Entry } from '../../commands/registry.js';
import { indexOfTop, skipQuoted } from '../../language/scan.js';
import type { Syntax } from '../../language/syntax.js';

/** A command's name in a line, and what follows it. */
export interface Head {
  readonly start: number;
  readonly end: number;
  /** Absent if no command has the name. */
  readonly command?: { readonly entry: Entry; readonly syntax: Syntax };
}

/** `predict` takes the options of the model that is active. */
async function syntaxOf(entry: Entry, { estimates, registry }: Context): Promise<Syntax> {
  if (entry.name === 'predict' && estimates) return (await registry.estimator(estimates.estimator)).predict.syntax;
  return (await entry.load()).syntax;
}

/** Where the command that a prefix runs begins in the prefix's arguments, or -1. */
function prefixedAt({ main }: Syntax, rest: string): number {
  if (main?.kind !== 'raw') return -1;
  if (main.label === 'command') return /^\s*:|^\s/.exec(rest)?.[0].length ?? -1;
  const colon = /:\s*command/.test(main.label) ? indexOfTop(rest, ':') : -1;
  return colon < 0 ? -1 : colon + 1;
}

/** Each prefix of a line, such as `quietly` or `by x:`, and last the command itself. */
export async function readHeads(line: string, context: Context, from = 0): Promise<Head[]> {
  const start = from + (/^[\s}]*(else\s+)?/.exec(line.slice(from))?.[0].length ?? 0);
  const found = context.registry.find(line.slice(start));
  if (!found) return [{ start, end: start + (/^[^\s,:(]*/.exec(line.slice(start))?.[0].length ?? 0) }];
  const end = line.length - found.rest.length;
  const syntax = await syntaxOf(found.entry, context);
  const next = prefixedAt(syntax, found.rest);
  const head = { start, end, command: { entry: found.entry, syntax } };
  return next < 0 ? [head] : [head, ...(await readHeads(line, context, end + next))];
}

/** Where the end of a command's arguments stands in its syntax. */
export interface Place {
  /** `option` is an option's name, and `argument` is inside its parentheses. */
  readonly part: 'main' | 'using' | 'if' | 'in' | 'option' | 'argument';
  readonly option?: string;
  /** The function whose parentheses are open, if one is. */
  readonly call?: string;
  /** The text of a string that is still open, with its quote. */
  readonly openString?: string;
}

export function placeAtEnd(text: string): Place {
  // An equation of mgarch or a plot of twoway, in bare parentheses, has a comma and options of its own.
  const outer: Place[] = [];
  let place: Place = { part: 'main' };
  for (let at = 0; at < text.length; at++) {
    const past = skipQuoted(text, at);
    const mark = text[at];
    if (past > at) {
      if (past === text.length && !/^(".*"|`".*"')$/.test(text.slice(at)))
        return { ...place, openString: text.slice(at) };
      at = past - 1;
    } else if (mark === '(' || mark === '[') {
      outer.push(place);
      const name = mark === '[' ? '[' : /[\w.]*$/.exec(text.slice(Math.max(0, at - 32), at))?.[0];
      if (place.part === 'option') place = { part: 'argument', option: /(\w*)\s*$/.exec(text.slice(0, at))?.[1] };
      else if (name) place = { ...place, call: name };
    } else if (mark === ')' || mark === ']') place = outer.pop() ?? place;
    else if (place.call || place.part === 'argument') continue;
    else if (mark === ',') place = { part: 'option' };
    else if (text.startsWith('||', at)) place = { part: 'main' };
    else if (place.part !== 'option') {
      const part = /^\s(using|if|in)[\s(]/.exec(text.slice(at, at + 7))?.[1] as Place['part'] | undefined;
      if (part) place = { part };
    }
  }
  return place;
}
