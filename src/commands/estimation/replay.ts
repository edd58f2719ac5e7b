import { fail, RC } from '../../errors.js';
import type { Arguments } from '../arguments.js';
import type { Context } from '../context.js';

/** Prints the last results again if the command was typed with no variables. Says whether it did. */
export async function replayIfBare(args: Arguments, context: Context, estimator: string): Promise<boolean> {
  if (args.main.trim() !== '') return false;
  if (args.ifText || args.inText || args.weight) fail(RC.required, 'a dependent variable is required');
  const { estimates } = context;
  if (estimates?.estimator !== estimator) {
    fail(RC.noEstimates, 'last estimates not found', `With no variables, ${args.command} shows its last fit again.`);
  }
  await (await context.registry.estimator(estimator)).replay(estimates, args.optionText, context);
  return true;
}
