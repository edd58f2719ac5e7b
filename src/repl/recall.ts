import type { History } from './history.js';
import type { Draft } from './protocol.js';

/** A walk through the history with Up and Down, among the entries that start with what was typed, if any do. */
export class Walk {
  private readonly stops: readonly string[];
  private at = 0;

  constructor(history: History, typed: string) {
    const similar = typed === '' ? [] : history.matching((entry) => entry.startsWith(typed) && entry !== typed);
    this.stops = [typed, ...(similar.length > 0 ? similar : history.entries.toReversed())];
  }

  /** The next text to show: older for -1, as Up is. */
  step(direction: 1 | -1): string {
    this.at = Math.max(0, Math.min(this.stops.length - 1, this.at - direction));
    return this.stops[this.at];
  }
}

/** Ctrl-R: a search back through the history, in any letter case. */
export class Search {
  query = '';
  failed = false;
  /** The last match, with the cursor on it. */
  found: Draft;
  private at = 0;

  constructor(
    private readonly history: History,
    original: Draft,
  ) {
    this.found = original;
  }

  setQuery(query: string): void {
    this.query = query;
    this.show(0);
  }

  step(direction: 1 | -1): void {
    this.show(Math.max(0, this.at - direction));
  }

  private show(at: number): void {
    const pattern = new RegExp(this.query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'iu');
    const text = this.history.matching((entry) => pattern.test(entry)).at(at);
    this.failed = text === undefined;
    if (text !== undefined) [this.at, this.found] = [at, { text, cursor: text.search(pattern) }];
  }
}
