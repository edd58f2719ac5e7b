import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { matchesWildcard, words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Context, Slot } from '../context.js';
import { activeEstimates } from './active.js';

export interface Stored {
  /** `.` for active estimates that were not stored. */
  readonly name: string;
  readonly estimates: Estimates;
  readonly title?: string;
  /** Stored by `eststo`, so that `esttab` takes it by default. */
  readonly tabled?: boolean;
}

/** In the order in which they were first stored. */
export const STORED_ESTIMATES: Slot<ReadonlyMap<string, Stored>> = { initial: new Map() };

export const NAMES = { kind: 'text', label: '[namelist]', completes: 'estimates' } as const;

export function storeEstimates(stored: Stored, context: Context): void {
  context.write(STORED_ESTIMATES, new Map(context.read(STORED_ESTIMATES)).set(checkName(stored.name), stored));
}

export function dropEstimates(dropped: readonly Stored[], context: Context): void {
  const kept = new Map(context.read(STORED_ESTIMATES));
  for (const { name } of dropped) kept.delete(name);
  context.write(STORED_ESTIMATES, kept);
}

/** The estimates that a list names. It may hold wildcards and `_all`; `.` or nothing means the active ones. */
export function namedEstimates(written: string, context: Context): Stored[] {
  const stored = [...context.read(STORED_ESTIMATES).values()];
  return words(written || '.').flatMap((word) => {
    if (word === '.') {
      const estimates = activeEstimates(context);
      return stored.findLast((each) => each.estimates === estimates) ?? { name: '.', estimates };
    }
    const found = stored.filter(({ name }) => word === '_all' || matchesWildcard(name, word));
    if (found.length > 0 || word === '_all' || word === '*') return found;
    const hint = didYouMean(word, context.read(STORED_ESTIMATES).keys()) ?? 'estimates dir lists the stored ones.';
    return fail(RC.notFound, `estimation result ${word} not found`, hint);
  });
}

/** The same, where there must be at least one. */
export function someEstimates(written: string, context: Context): Stored[] {
  const found = namedEstimates(written, context);
  return found.length > 0 ? found : fail(RC.noEstimates, 'no estimates are stored', 'Use estimates store NAME.');
}
