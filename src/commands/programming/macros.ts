import { fail, RC } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import { macroFunction } from '../../language/macro-functions.js';
import { macroText, stepLocal } from '../../language/macros.js';
import { matchesWildcard, unquote, words } from '../../language/scan.js';
import { checkLimit } from '../../limits.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

const DEFINITION = /^([\w\u00a1-\uffff]{1,32})(?![^\s=:"`])\s*([=:]?)(.*)$/s;

/** Strips the first and last quote even from `"a" "b"`, as Stata does. */
function macroLiteral(written: string): string {
  const trimmed = written.trim();
  return /^".*"$/s.test(trimmed) ? trimmed.slice(1, -1) : unquote(trimmed);
}

function define(macros: Map<string, string>, definition: string, context: Context): void {
  const [, name, mark, rest] =
    DEFINITION.exec(definition) ?? fail(RC.syntax, `${words(definition)[0]} is not a valid macro name`);
  const value =
    mark === '='
      ? macroText(evaluate(rest, context))
      : mark === ':'
        ? macroFunction(rest, context)
        : macroLiteral(rest);
  checkLimit('textLength', value.length);
  if (value === '') macros.delete(name);
  else macros.set(name, value);
}

const syntax = { main: { kind: 'raw', label: 'name [text | = expression | : function]', min: 1 } } as const;

export const local: Command = {
  syntax,
  help: {
    summary: "Define a macro for this do-file or program, read as `name'",
    details: [
      "`=expression' puts a value into a line directly, and local ++name counts up. A number keeps about 16 digits, as in Stata; a scalar keeps them all.",
      'The functions after a colon are word count, word # of, variable label, value label, label, data label, type, format, sortedby, display, length, copy, subinstr, dir, list (sizeof, uniq, dups, sort, posof, |, &, -, in, ==), rownames, colnames, roweq, coleq, rowfullnames, colfullnames, rowsof, colsof and pwd.',
    ],
    examples: ['local series dax smi', "local count : word count `series'", 'display "`count\' series: `series\'"'],
    seeAlso: ['global', 'macro list'],
  },
  run({ main }, context) {
    const [, before, name, after] = /^(\+\+|--)?\s*([^\s+=:-]+)(\+\+|--)?$/.exec(main) ?? [];
    if (before ?? after) stepLocal(name, before ?? after, context);
    else define(context.locals, main, context);
  },
};

export const global: Command = {
  syntax,
  help: {
    summary: 'Define a macro for the whole session, read as $name',
    examples: ['global model arch(1) garch(1)', 'display "$model"'],
    seeAlso: ['local'],
  },
  run: ({ main }, context) => define(context.globals, main, context),
};

/** The macros that the patterns name, where a local has `_` before its name. */
function matching(
  patterns: string,
  { globals, locals }: Context,
): { shown: string; name: string; among: Map<string, string> }[] {
  const wanted = words(patterns.replace(/\b_all\b/, '*') || '*');
  return [
    ...[...globals.keys()].map((name) => ({ shown: name, name, among: globals })),
    ...[...locals.keys()].map((name) => ({ shown: `_${name}`, name, among: locals })),
  ].filter(({ shown }) => wanted.some((pattern) => matchesWildcard(shown, pattern)));
}

export const macroList: Command = {
  syntax: { main: { kind: 'text', label: '[names]', completes: 'nothing' } },
  help: { summary: 'Show the macros; a local has _ before its name', examples: ['global lags 1/2', 'macro list'] },
  run({ main }, context) {
    for (const { shown, name, among } of matching(main, context))
      context.print(text(`${`${shown}:`.padEnd(15)} ${among.get(name)}`));
  },
};

export const macroDrop: Command = {
  syntax: { main: { kind: 'text', label: 'names | _all', min: 1, completes: 'nothing' } },
  help: { summary: 'Remove macros', examples: ['global lags 1/2', 'macro drop lags'] },
  run({ main }, context) {
    for (const { name, among } of matching(main, context)) among.delete(name);
  },
};
