import { fail, RC } from '../../errors.js';
import { splitPrefix } from '../../language/clauses.js';
import { parseNumlist } from '../../language/numlist.js';
import { listItems, readNumber, skipQuoted, unquote, words } from '../../language/scan.js';
import { expandVariables } from '../../language/varlist.js';
import { exactText } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

const PARSE = { Parse: { takes: 'text', help: 'the characters that separate tokens; a space by default' } } as const;

/** The first token and the rest. A separator other than a space is a token itself. */
function nextToken(text: string, separators = ' '): [token: string, rest: string] {
  const trimmed = text.trimStart();
  const quoted = skipQuoted(trimmed, 0);
  let stop = 0;
  while (stop < trimmed.length && !separators.includes(trimmed[stop])) stop++;
  const end = quoted > 0 ? quoted : Math.max(1, stop);
  return [unquote(trimmed.slice(0, end)), trimmed.slice(end)];
}

function positional({ locals }: Context): string[] {
  const values: string[] = [];
  while (locals.has(String(values.length + 1))) values.push(locals.get(String(values.length + 1)) ?? '');
  return values;
}

function setPositional(context: Context, values: readonly string[]): void {
  for (const at of positional(context).keys()) context.locals.delete(String(at + 1));
  for (const [at, value] of values.entries()) context.locals.set(String(at + 1), value);
}

export const args: Command = {
  syntax: { main: { kind: 'raw', label: 'names', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Name the arguments of a program or a do-file',
    examples: ['program define area', '  args width height', "  display `width' * `height'", 'end', 'area 3 4'],
    seeAlso: ['program define', 'syntax'],
  },
  run({ main }, context) {
    const values = positional(context);
    for (const [at, name] of words(main).entries()) context.locals.set(name, values[at] ?? '');
  },
};

export const tokenize: Command = {
  syntax: { main: { kind: 'text', label: 'text', completes: 'nothing' }, options: PARSE },
  help: {
    summary: 'Put the words of a text into the locals 1, 2 and so on',
    examples: ['tokenize a b c', 'display "`2\'"'],
  },
  run({ main, options }, context) {
    const separators = options.string('parse');
    const tokens = separators === undefined ? listItems(unquote(main)) : [];
    for (let rest = separators === undefined ? '' : unquote(main); rest.trim() !== ''; ) {
      const [token, after] = nextToken(rest, separators);
      tokens.push(token);
      rest = after;
    }
    setPositional(context, tokens);
  },
};

export const macroShift: Command = {
  syntax: { main: { kind: 'text', label: '[#]', completes: 'nothing' } },
  help: {
    summary: 'Move the locals 2, 3 and so on down by one place',
    examples: ['tokenize a b', 'macro shift', 'display "`1\'"'],
  },
  run({ main }, context) {
    const count = readNumber(main || '1') ?? fail(RC.syntax, `${main} is not a number`);
    const values = positional(context).slice(count);
    setPositional(context, values);
    context.locals.set('*', values.join(' '));
  },
};

export const gettoken: Command = {
  syntax: { main: { kind: 'text', label: 'first [rest] : local', min: 1, completes: 'nothing' }, options: PARSE },
  help: {
    summary: 'Take the first token off a local',
    examples: ['local list y x1 x2', 'gettoken depvar others : list', 'display "`depvar\' on`others\'"'],
  },
  run({ main, options }, { locals }) {
    const [targets, source] = splitPrefix(main, 'gettoken');
    const parts = nextToken(locals.get(source) ?? '', options.string('parse'));
    for (const [at, name] of words(targets).slice(0, 2).entries()) locals.set(name, parts[at]);
  },
};

export const unab: Command = {
  syntax: { main: { kind: 'text', label: 'local : varlist', min: 1 } },
  help: {
    summary: 'Put the full names of a varlist into a local',
    examples: ['sysuse eustocks', 'unab returns : r_*', 'display "`returns\'"'],
  },
  run({ main }, { locals, data }) {
    const [name, list] = splitPrefix(main, 'unab');
    locals.set(
      name,
      expandVariables(list, data)
        .map((variable) => variable.name)
        .join(' '),
    );
  },
};

export const numlist: Command = {
  syntax: {
    main: { kind: 'text', label: '"numlist"', min: 1, completes: 'nothing' },
    options: { sort: { help: 'put the numbers in order' } },
  },
  help: {
    summary: 'Write out a list of numbers',
    stores: { 'r(numlist)': 'the numbers' },
    examples: ['numlist "1/3 10(5)20"', 'display r(numlist)'],
  },
  run({ main, options }) {
    const numbers = parseNumlist(unquote(main));
    return { numlist: (options.has('sort') ? numbers.sort((a, b) => a - b) : numbers).map(exactText).join(' ') };
  },
};
