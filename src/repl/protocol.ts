import type { Progress } from '../output/blocks.js';
import type { Span } from './style.js';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** A key by name, such as `left`, `ctrl-a` or `alt-b`. `text`, `paste` and `lines` carry text. */
export interface Key {
  readonly name: string;
  readonly text?: string;
}

/** An entry that is still being typed. */
export interface Draft {
  readonly text: string;
  readonly cursor: number;
}

export interface Status {
  readonly dataset: string;
  readonly observations: number;
  readonly variables: number;
  readonly unsaved: boolean;
  readonly time?: string;
  readonly model?: string;
}

export interface Candidate {
  /** What replaces the word. */
  readonly text: string;
  /** What the menu shows, if that is different. */
  readonly label?: string;
  /** What follows it when it is the only one. */
  readonly suffix?: string;
}

export interface Completion {
  /** How many characters before the cursor a candidate replaces. */
  readonly length: number;
  readonly candidates: readonly Candidate[];
}

export interface Advice {
  readonly spans: readonly Span[];
  readonly hint: string;
}

/** The part of a sheet that is on the screen. Every cell is padded to its column's width. */
export interface GridView {
  readonly head: readonly string[];
  readonly rows: readonly { readonly number: string; readonly cells: readonly string[] }[];
  /** The selected cell, among those shown. */
  readonly selected: { readonly row: number; readonly column: number };
  readonly detail: string;
  readonly position: string;
}

/** From the UI thread to the session's. */
export type Request =
  | { readonly kind: 'run'; readonly source: string }
  | { readonly kind: 'advise' | 'complete'; readonly draft: Draft }
  | { readonly kind: 'grid key'; readonly key: Key }
  | { readonly kind: 'resize'; readonly size: Size }
  | { readonly kind: 'close' };

export type Outcome = 'carry on' | 'leave' | 'ask to leave';

/** Back again. Output travels apart from these, through the pipe. */
export type Reply =
  | { readonly kind: 'done'; readonly status: Status; readonly outcome: Outcome }
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'advice'; readonly advice: Advice }
  | { readonly kind: 'completion'; readonly draft: Draft; readonly completion: Completion }
  | { readonly kind: 'grid'; readonly grid: GridView | undefined };

/** The session's thread, as the UI sees it. */
export interface Link {
  send(request: Request): void;
  interrupt(): void;
  /** Abandons the session for an empty one. */
  restart(): void;
}

export interface WorkerSetup {
  readonly interrupt: Int32Array;
  readonly pipe: SharedArrayBuffer;
  readonly size: Size;
  readonly color: boolean;
  readonly plain?: boolean;
}
