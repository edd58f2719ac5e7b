import { fail, RC } from '../../errors.js';
import { splitOptions } from '../../language/options.js';
import { unquote } from '../../language/scan.js';
import type { MainSyntax, OptionSyntax, Syntax } from '../../language/syntax.js';
import { parseNewVariables } from '../../language/varlist.js';
import { exactText } from '../../output/format.js';
import { type Arguments, bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

const ELEMENT =
  /\s*(?:([[\]])|(varlist|varname|newvarlist|newvarname|namelist|name|anything|if|in|using)\b(\/?)(?:\(([^)]*)\))?)/y;

interface Declared {
  readonly syntax: Syntax;
  /** The word that declared the main part, and the local that receives it. */
  readonly main?: { readonly word: string; readonly local: string };
  /** The elements written with a slash, whose locals get no keyword. */
  readonly bare: ReadonlySet<string>;
  readonly required: ReadonlySet<string>;
  readonly defaults: ReadonlyMap<string, string>;
}

function mainSyntax(word: string, details: string, optional: boolean): MainSyntax {
  const bound = (name: string): number | undefined =>
    Number(new RegExp(`\\b${name}\\s*=\\s*(\\d+)`).exec(details)?.[1]) || undefined;
  const min = optional ? 0 : (bound('min') ?? 1);
  if (word !== 'varlist' && word !== 'varname') return { kind: 'text', label: word, min };
  const kind = /\b(ts|fv|numeric)\b/.test(details) ? 'series' : 'variables';
  const allByDefault = optional && word === 'varlist' && !/default\s*=\s*none/.test(details);
  return {
    kind,
    label: word,
    min,
    max: word === 'varname' ? 1 : bound('max'),
    allByDefault,
    factors: /\bfv\b/.test(details),
  };
}

function declare(text: string): Declared {
  const bare = new Set<string>();
  const required = new Set<string>();
  const present = new Set<string>();
  let main: (Declared['main'] & { syntax: MainSyntax }) | undefined;
  let optional = false;
  let at = 0;
  for (ELEMENT.lastIndex = 0; ; at = ELEMENT.lastIndex) {
    const [found, bracket, word, slash, details = ''] = ELEMENT.exec(text) ?? [];
    if (!found) break;
    if (bracket) optional = bracket === '[';
    else if (word === 'if' || word === 'in' || word === 'using') {
      present.add(word);
      if (slash) bare.add(word);
      if (!optional) required.add(word);
    } else {
      const usual = word.includes('var') ? 'varlist' : word === 'name' ? 'namelist' : word;
      main = {
        word,
        local: /\bname\s*=\s*(\w+)/.exec(details)?.[1] ?? usual,
        syntax: mainSyntax(word, details, optional),
      };
    }
  }
  const rest = text.slice(at).trim();
  if (rest !== '' && !rest.startsWith(',')) fail(197, `syntax: ${rest} is not supported`);
  const options: Record<string, OptionSyntax> = {};
  const defaults = new Map<string, string>();
  let otherOptions = false;
  for (const part of rest.slice(1).split(/([[\]])/)) {
    if (part === '[' || part === ']') optional = part === '[';
    else {
      for (const { name, value } of splitOptions(part)) {
        if (name === '*') otherOptions = true;
        else {
          const [kind, fallback] = value?.split(/\s+/) ?? [];
          const takes =
            kind === 'real' || kind === 'cilevel'
              ? 'number'
              : kind?.startsWith('int')
                ? 'integer'
                : kind === 'numlist'
                  ? kind
                  : 'text';
          if (takes === 'number' || takes === 'integer')
            defaults.set(name.toLowerCase(), kind === 'cilevel' ? '95' : (fallback ?? ''));
          options[name] = { help: '', required: !optional, ...(value !== undefined && { takes }) };
        }
      }
    }
  }
  const using = required.has('using') ? 'required' : present.has('using') ? 'optional' : undefined;
  const syntax = {
    main: main?.syntax,
    if: present.has('if'),
    in: present.has('in'),
    using,
    options,
    otherOptions,
  } as const;
  return { syntax, main, bare, required, defaults };
}

function mainText(word: string, given: Arguments, { data }: Context): string {
  if (!word.includes('var')) return given.main;
  const named = word.startsWith('new') ? parseNewVariables(given.main, data) : [...given.variables, ...given.series];
  return named.map(({ name }) => name).join(' ');
}

export const syntax: Command = {
  syntax: { main: { kind: 'raw', label: 'description', completes: 'nothing' } },
  help: {
    summary: "Read a program's arguments in the usual form, into locals",
    details: [
      'The description may hold varlist, varname, newvarlist, newvarname, namelist, name or anything; if, in and using; and options, plain or with (integer #), (real #), (numlist), (varlist) or (string). Brackets mark what is optional, and * collects other options.',
    ],
    examples: [
      'sysuse dem2gbp',
      'program define spread',
      '  syntax varname [if] [, Days(integer 1)]',
      "  quietly summarize `varlist' `if'",
      "  display r(sd) * sqrt(`days')",
      'end',
      'spread y if monday, days(5)',
    ],
    seeAlso: ['args', 'program define'],
  },
  run({ main }, context) {
    const { locals } = context;
    const declared = declare(main);
    const given = bindArguments(locals.get('0') ?? '', declared.syntax, context);
    if (declared.main) locals.set(declared.main.local, mainText(declared.main.word, given, context));
    for (const [word, value] of [
      ['if', given.ifText],
      ['in', given.inText],
      ['using', given.using],
    ] as const) {
      if (value === undefined && declared.required.has(word)) fail(RC.required, `${word} required`);
      const keyed = `${word} ${word === 'using' ? `"${value}"` : value}`;
      if (declared.syntax[word]) locals.set(word, value === undefined ? '' : declared.bare.has(word) ? value : keyed);
    }
    for (const [pattern, { takes }] of Object.entries(declared.syntax.options ?? {})) {
      const name = pattern.toLowerCase();
      const written =
        takes === 'numlist' ? given.options.numlist(name)?.map(exactText).join(' ') : given.options.text(name);
      const value = written === undefined ? (declared.defaults.get(name) ?? '') : takes ? unquote(written) : name;
      locals.set(/^no[A-Z]/.test(pattern) ? name.slice(2) : name, value);
    }
    const others = given.options.unknown.map(({ name, value }) => (value === undefined ? name : `${name}(${value})`));
    if (declared.syntax.otherOptions) locals.set('options', others.join(' '));
  },
};
