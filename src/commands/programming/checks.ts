import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkName, storageName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { compileExpression } from '../../language/expression/evaluate.js';
import { needNumber } from '../../language/expression/operations.js';
import { firstWord, readNumber, unquote, words } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';
import { expandVariables, parseNewVariables } from '../../language/varlist.js';
import { plural } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

export const assert: Command = {
  syntax: {
    main: { kind: 'text', label: 'expression', min: 1 },
    if: true,
    in: true,
    options: { Fast: { help: 'accepted; every row is checked anyway' } },
  },
  by: 'groups',
  help: {
    summary: 'Stop with r(9) unless an expression is true in every row',
    examples: ['sysuse dem2gbp', 'assert inlist(monday, 0, 1)'],
    seeAlso: ['confirm', 'capture'],
  },
  run(args, context) {
    const holds = needNumber(compileExpression(args.main, context, { groups: args.groups }), 'assert');
    if (context.data.rows === 0) {
      if (context.data.variables.length === 0 && holds(0) === 0) fail(RC.assertionFalse, 'assertion is false');
      return;
    }
    const rows = args.rows();
    const wrong = rows.filter((row) => holds(row) === 0);
    if (wrong.length === 0) return;
    const counts = `${plural(wrong.length, 'contradiction')} in ${plural(rows.length, 'observation')}`;
    fail(
      RC.assertionFalse,
      wrong.length === rows.length
        ? 'assertion is false'
        : `assertion is false: ${counts}, the first in row ${wrong[0] + 1}`,
    );
  },
};

const WRONG_KIND = 7;

function confirmVariables(kind: string, list: string, exact: boolean, { data }: Context): void {
  if (kind === 'new') return void parseNewVariables(list, data);
  for (const variable of exact ? words(list).map((name) => data.get(name)) : expandVariables(list, data)) {
    const general = variable.type === 'string' ? 'STRing' : 'numeric';
    if (kind !== '' && !abbreviates(kind, general) && kind !== storageName(variable)) {
      fail(WRONG_KIND, `${variable.name} is not a ${kind} variable`);
    }
  }
}

export const confirm: Command = {
  syntax: {
    main: {
      kind: 'text',
      label:
        '[new|numeric|string|TYPE] variable | [new] file | [integer] number | scalar | matrix | names | existence ...',
      min: 1,
    },
    options: { EXact: { help: 'allow no abbreviated variable names' } },
  },
  help: {
    summary: 'Fail unless something exists or is of the stated kind',
    examples: ['sysuse dem2gbp', 'confirm numeric variable y', 'capture confirm file nothing.dta', 'display _rc'],
    seeAlso: ['assert', 'capture'],
  },
  run({ main, options }, context) {
    const [first, afterFirst] = firstWord(main);
    const qualified = /^(new|numeric|str\w*|byte|int|integer|long|float|double)$/.test(first);
    const kind = qualified ? first : '';
    const [thing, rest] = qualified ? firstWord(afterFirst) : [first, afterFirst];
    const is = (pattern: string): boolean => abbreviates(thing, pattern);
    if (rest === '') fail(is('Existence') ? 6 : WRONG_KIND, `nothing follows confirm ${main}`);
    if (is('Variable')) confirmVariables(kind, rest, options.has('exact'), context);
    else if (is('File') && kind !== 'new') context.inputPath(unquote(rest));
    else if (is('File')) {
      if (existsSync(resolve(context.folder, unquote(rest))))
        fail(RC.fileExists, `file ${unquote(rest)} already exists`);
    } else if (is('Number')) {
      const number = readNumber(rest);
      if (number === undefined || (kind !== '' && !Number.isInteger(number)))
        fail(WRONG_KIND, `${rest} is not ${kind ? 'an integer' : 'a number'}`);
    } else if (is('SCAlar') || is('MATrix')) {
      if (!(is('SCAlar') ? context.scalars : context.matrices).has(rest)) fail(RC.notFound, `${rest} not found`);
    } else if (is('NAMEs')) words(rest).forEach(checkName);
    else if (!is('Existence')) fail(RC.syntax, `confirm ${thing} is not supported`);
  },
};
