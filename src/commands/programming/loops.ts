import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { expandMacros } from '../../language/macros.js';
import { parseNumlist, stepCount, stepValue } from '../../language/numlist.js';
import { firstWord, listItems, readNumber } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { abbreviates } from '../../language/syntax.js';
import { expandVariables, parseNewVariables, varlistWords } from '../../language/varlist.js';
import { exactText } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context, ExecuteOptions } from '../context.js';
import { Jump } from './control.js';

/** Runs the block once for each step of `turns`, until `continue, break`. */
async function repeat(
  args: Arguments,
  context: Context,
  turns: Iterable<unknown>,
  options?: ExecuteOptions,
): Promise<void> {
  const block = args.invocation.statement?.block;
  if (!block) fail(RC.required, `${args.command} needs a { at the end of its line, and a } on a line of its own`);
  for (const _turn of turns) {
    checkInterrupt();
    try {
      await context.runBlock(block, options);
    } catch (thrown) {
      if (!(thrown instanceof Jump) || (thrown.to !== 'next' && thrown.to !== 'after loop')) throw thrown;
      if (thrown.to === 'after loop') break;
    }
  }
}

/** Sets a local to each value in turn, and clears it at the end. */
function* assigning(name: string, values: Iterable<string>, { locals }: Context): Generator<void> {
  for (const value of values) yield void locals.set(name, value);
  locals.delete(name);
}

function listOf(kind: string, text: string, { locals, globals, data }: Context): string[] {
  if (abbreviates(kind, 'LOCal')) return listItems(locals.get(text) ?? '');
  if (abbreviates(kind, 'GLObal')) return listItems(globals.get(text) ?? '');
  if (abbreviates(kind, 'NUMlist')) return parseNumlist(text).map(exactText);
  if (abbreviates(kind, 'NEWlist')) return parseNewVariables(text, data).map(({ name }) => name);
  if (!abbreviates(kind, 'VARlist'))
    fail(RC.syntax, `foreach ... of ${kind}: use local, global, varlist, newlist or numlist`);
  return varlistWords(text).flatMap((word) =>
    (word.includes('.') ? expandSeries(word, data) : expandVariables(word, data)).map(({ name }) => name),
  );
}

export const foreach: Command = {
  syntax: {
    main: { kind: 'raw', label: 'name in LIST | name of local|global|varlist|newlist|numlist LIST {', min: 1 },
  },
  runsOthers: true,
  takesBlock: true,
  help: {
    summary: 'Repeat a block for each item of a list',
    examples: [
      'sysuse eustocks',
      'foreach v of varlist r_* {',
      "  quietly summarize `v'",
      '  display "`v\' " r(sd)',
      '}',
    ],
    seeAlso: ['forvalues', 'continue'],
  },
  run(args, context) {
    const [, name, word, rest = ''] =
      /^(\S+)\s+(in|of)(?:\s+(.*))?$/s.exec(args.main) ??
      fail(RC.syntax, 'write foreach NAME in LIST, or foreach NAME of KIND LIST');
    const items = word === 'in' ? listItems(rest) : listOf(...firstWord(rest), context);
    return repeat(args, context, assigning(name, items, context));
  },
};

function* countThrough(range: string): Generator<string> {
  const numbers = (pattern: RegExp): number[] | undefined =>
    pattern
      .exec(range.trim())
      ?.slice(1)
      .map((part) => readNumber(part) ?? fail(RC.syntax, `forvalues: ${part.trim() || 'nothing'} is not a number`));
  const plain = numbers(/^([^/]*)\/([^/]*)$/);
  const stepped = numbers(/^([^([]*)[([](.*)[)\]](.*)$/);
  const listed = numbers(/^(\S+)\s+(\S+?)\s*(?:to|:)(.*)$/);
  const [first, step, last] =
    (plain && [plain[0], 1, plain[1]]) ??
    stepped ??
    (listed && [listed[0], listed[1] - listed[0], listed[2]]) ??
    fail(RC.syntax, `forvalues: ${range.trim()} is not a range such as 1/10 or 0(5)20`);
  if (step === 0) fail(RC.syntax, 'forvalues: the step may not be 0');
  for (let index = 0; index < stepCount(first, step, last); index++) yield exactText(stepValue(first, step, index));
}

export const forvalues: Command = {
  syntax: { main: { kind: 'raw', label: 'name = range {', min: 1 } },
  runsOthers: true,
  takesBlock: true,
  help: {
    summary: 'Repeat a block for each number of a range, such as 1/10 or 0(5)20',
    examples: ['forvalues i = 1/3 {', "  display `i'^2", '}'],
    seeAlso: ['foreach', 'while'],
  },
  run(args, context) {
    const [, name, range] = /^([^\s=]+)\s*=(.*)$/s.exec(args.main) ?? fail(RC.syntax, 'write forvalues NAME = RANGE');
    return repeat(args, context, assigning(name, countThrough(range), context));
  },
};

export const whileLoop: Command = {
  syntax: { main: { kind: 'raw', label: 'expression {', min: 1 } },
  runsOthers: true,
  takesBlock: true,
  help: {
    summary: 'Repeat a block as long as an expression is true',
    examples: ['local n = 1', "while `n' < 100 {", "  local n = 2 * `n'", '}', "display `n'"],
    seeAlso: ['forvalues'],
  },
  run(args, context) {
    // The macros in the condition are read anew for each turn.
    const written = /\bwhile\b(.*)$/s.exec(args.invocation.statement?.text ?? '')?.[1] ?? args.main;
    function* turns(): Generator<void> {
      for (let test = args.main; evaluateNumber(test, context) !== 0; test = expandMacros(written, context)) yield;
    }
    // Passing over a failure could skip the very step that ends the loop.
    return repeat(args, context, turns(), { strict: true });
  },
};

export const continueLoop: Command = {
  syntax: { options: { break: { help: 'leave the loop altogether' } } },
  runsOthers: true,
  help: {
    summary: 'Go on with the next turn of a loop',
    examples: ['forvalues i = 1/4 {', "  if mod(`i', 2) continue", "  display `i'", '}'],
  },
  run({ options }) {
    throw new Jump(options.has('break') ? 'after loop' : 'next');
  },
};
