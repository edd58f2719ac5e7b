import { fail, RC } from '../../errors.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

export function activeEstimates(context: Context): Estimates {
  return context.estimates ?? fail(RC.noEstimates, 'last estimates not found', 'Fit a model first.');
}
