import { ArchlabError, RC } from '../../errors.js';
import { maximize } from '../../estimation/maximize.js';
import type { MaximizeSettings, Maximum, Problem } from '../../estimation/types.js';

/** One search, from a start that is only a guess. Undefined if the likelihood cannot be computed there. */
export function maximizeFrom(
  problem: Problem,
  start: readonly number[],
  settings: MaximizeSettings,
): Maximum | undefined {
  try {
    return maximize({ ...problem, starts: [start] }, settings);
  } catch (error) {
    if (error instanceof ArchlabError && error.code === RC.infeasibleStart) return undefined;
    throw error;
  }
}
