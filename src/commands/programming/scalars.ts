import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import { words } from '../../language/scan.js';
import { text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { Command } from '../command.js';

/** Splits `name = expression`. */
export function splitAssignment(assignment: string, command: string): [name: string, expression: string] {
  const [, name, expression] =
    /^([^=]+)=(.*)$/s.exec(assignment) ?? fail(RC.syntax, `write ${command} NAME = EXPRESSION`);
  return [name.trim(), expression];
}

/** The names that a list or a drop asks for, each checked to exist. */
export function chosenNames(list: string, among: ReadonlyMap<string, unknown>, kind: string): string[] {
  if (list === '' || list === '_all') return [...among.keys()];
  return words(list).map((name) => (among.has(name) ? name : fail(RC.notFound, `${kind} ${name} not found`)));
}

export const scalarDefine: Command = {
  syntax: { main: { kind: 'raw', label: 'name = expression', min: 1 } },
  help: {
    summary: 'Store one number or string under a name',
    details: [
      'A variable hides a scalar of the same name, even one that only abbreviates it. scalar(name) always means the scalar.',
    ],
    examples: ['scalar days = 252', 'display sqrt(days)'],
    seeAlso: ['scalar list', 'local'],
  },
  run({ main }, context) {
    const [name, expression] = splitAssignment(main, 'scalar');
    const value = evaluate(expression, context);
    context.scalars.set(checkName(name), value);
    context.matrices.delete(name);
  },
};

export const scalarList: Command = {
  syntax: { main: { kind: 'text', label: '[names]', completes: 'nothing' } },
  help: { summary: 'Show scalars', examples: ['scalar days = 252', 'scalar list'] },
  run({ main }, context) {
    for (const name of chosenNames(main, context.scalars, 'scalar')) {
      const value = context.scalars.get(name) ?? '';
      context.print(
        text(`${name.padStart(10)} = ${typeof value === 'string' ? value : numberText(value, '%10.0g').padStart(10)}`),
      );
    }
  },
};

export const scalarDrop: Command = {
  syntax: { main: { kind: 'text', label: 'names | _all', min: 1, completes: 'nothing' } },
  help: { summary: 'Remove scalars', examples: ['scalar days = 252', 'scalar drop days'] },
  run({ main }, { scalars }) {
    for (const name of chosenNames(main, scalars, 'scalar')) scalars.delete(name);
  },
};
