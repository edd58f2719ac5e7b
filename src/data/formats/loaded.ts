import type { Dataset } from '../dataset.js';

/** What every reader returns. */
export interface Loaded {
  readonly data: Dataset;
  /** What the reader detected or decided, for the user to see. */
  readonly notes: readonly string[];
}
