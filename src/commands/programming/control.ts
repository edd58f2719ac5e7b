import type { Statement } from '../../language/statements.js';
import type { Slot } from '../context.js';

/** Thrown by `continue` and `exit`, and caught by the loop, do-file or program that they leave. Not a failure. */
export class Jump {
  constructor(readonly to: 'next' | 'after loop' | 'after script' | 'after session') {}
}

export interface Program {
  readonly statements: readonly Statement[];
  /** Whether it stores `r()` results with `return`. */
  readonly rclass: boolean;
}

/** The programs that `program define` has made, by name. */
export const programs: Slot<ReadonlyMap<string, Program>> = { initial: new Map() };
