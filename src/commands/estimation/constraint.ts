import { fail, RC } from '../../errors.js';
import { note, text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { constraintNumbers, DEFINED_CONSTRAINTS } from './constraints.js';

const HIGHEST = 1999;
const SELECTION = { kind: 'raw', label: '[numlist | _all]', completes: 'nothing' } as const;
const EXAMPLE = ['constraint 1 [ARCH]L.arch + [ARCH]L.garch = 1'];

export const constraintDefine: Command = {
  syntax: { main: { kind: 'raw', label: '# exp = exp | # coefficients', min: 1, completes: 'coefficients' } },
  help: {
    summary: 'Define a linear constraint, for an estimation to impose with constraints()',
    details: [
      'The word define may be left out. Coefficients are named as in test. A list of coefficients with no = holds each at 0.',
      'A model that lacks a coefficient named in the constraint refuses it.',
    ],
    examples: ['sysuse dem2gbp', ...EXAMPLE, 'arch y, arch(1) garch(1) constraints(1) nolog'],
    seeAlso: ['constraint dir', 'constraint drop', 'test'],
  },
  run(args, context) {
    const [, digits, written] =
      /^\s*(\d+)\s+(\S.*)$/s.exec(args.main) ??
      fail(RC.syntax, 'a number and a constraint are required', `For example: ${EXAMPLE[0]}`);
    const number = Number(digits);
    if (number < 1 || number > HIGHEST) fail(RC.outOfRange, `a constraint's number must be from 1 to ${HIGHEST}`);
    context.write(DEFINED_CONSTRAINTS, new Map(context.read(DEFINED_CONSTRAINTS)).set(number, written.trim()));
  },
};

export const constraintDir: Command = {
  syntax: { main: SELECTION },
  help: { summary: 'List the defined constraints', examples: [...EXAMPLE, 'constraint dir'], seeAlso: ['constraint'] },
  run(args, context) {
    const defined = context.read(DEFINED_CONSTRAINTS);
    for (const number of chosen(args.main.trim() || '_all', context)) {
      context.print(text(`${String(number).padStart(6)}: ${defined.get(number)}`));
    }
  },
};

export const constraintDrop: Command = {
  syntax: { main: { ...SELECTION, label: 'numlist | _all', min: 1 } },
  help: { summary: 'Forget constraints', examples: [...EXAMPLE, 'constraint drop _all'], seeAlso: ['constraint'] },
  run(args, context) {
    const kept = new Map(context.read(DEFINED_CONSTRAINTS));
    for (const number of chosen(args.main.trim(), context)) kept.delete(number);
    context.write(DEFINED_CONSTRAINTS, kept);
  },
};

export const constraintFree: Command = {
  syntax: {},
  help: {
    summary: 'Find a number that no constraint has',
    stores: { 'r(free)': 'the number' },
    examples: ['constraint free', 'display r(free)'],
  },
  run(_, context) {
    let free = HIGHEST;
    while (context.read(DEFINED_CONSTRAINTS).has(free)) free--;
    return { free: free > 0 ? free : fail(RC.limit, `all ${HIGHEST} constraints are in use`) };
  },
};

function chosen(written: string, context: Context): number[] {
  const defined = [...context.read(DEFINED_CONSTRAINTS).keys()].sort((a, b) => a - b);
  if (written === '_all') return defined;
  const wanted = new Set(constraintNumbers(written));
  const found = defined.filter((number) => wanted.has(number));
  if (found.length === 0) context.print(note(`no constraint is numbered ${written}.`));
  return found;
}
