import { fail, RC } from '../../errors.js';
import { evaluateColumn } from '../../language/expression/evaluate.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';
import { type Assignment, parseAssignment } from './generate.js';

export const ASSIGNMENT_SYNTAX = {
  main: { kind: 'text', label: '[type] newvar = exp', min: 1 },
  if: true,
  in: true,
} as const;

/** Reads `[type] newvar = exp`, and gives the expression's value in the selected rows. */
export function numericAssignment(args: Arguments, context: Context): [Assignment, Float64Array] {
  const target = parseAssignment(args.main);
  const values = evaluateColumn(target.expression, context, { selected: args.selected() });
  if (values instanceof Float64Array) return [target, values];
  return fail(RC.typeMismatch, `type mismatch: ${target.expression} is a string`);
}
