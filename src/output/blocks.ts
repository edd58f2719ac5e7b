import type { Chart } from './chart/chart.js';

/** A number with its Stata display format, such as `%9.0g`. NaN shows as `.`. */
export interface NumberCell {
  readonly value: number;
  readonly format: string;
}

export interface StyledCell {
  readonly content: string | NumberCell;
  readonly align?: Alignment;
  /** How many columns the cell covers. */
  readonly span?: number;
}

export type Alignment = 'left' | 'right' | 'center';
export type Cell = string | NumberCell | StyledCell;
export type Row = readonly Cell[] | 'rule';

export interface Column {
  /** The least width in characters, with the space before the cell. A column grows to fit its cells. */
  readonly width?: number;
  /** Right, unless given. */
  readonly align?: Alignment;
  /** Draws ` |` after the column. */
  readonly divider?: boolean;
}

export interface Table {
  readonly kind: 'table';
  readonly title?: string;
  readonly columns: readonly Column[];
  /** Heading rows. A rule is drawn under the last. */
  readonly head: readonly (readonly Cell[])[];
  /** A row may have fewer cells than there are columns. */
  readonly rows: readonly Row[];
  /** Draws a rule above and below the table. */
  readonly framed?: boolean;
  /** Leaves out the rule under the heading. */
  readonly plain?: boolean;
  readonly footnotes?: readonly string[];
}

/** The header of an estimation: free lines on the left, and `label = value` pairs on the right. */
export interface Facts {
  readonly kind: 'facts';
  readonly left: readonly string[];
  readonly right: readonly (readonly [label: string, value: string | NumberCell])[];
}

/**
 * `text` is preformatted, may hold line breaks, and is a blank line when empty. A `paragraph` and a `note` are
 * wrapped to the page. A `warning` is shown even under `quietly`. A `comment` is a do-file's comment as written.
 */
export interface Text {
  readonly kind: 'text' | 'heading' | 'paragraph' | 'note' | 'warning' | 'comment';
  readonly text: string;
  /** The next `text` goes on the same line, as after `display ... _continue`. */
  readonly unfinished?: boolean;
}

/** A command as it was written, before it runs. */
export interface Echo {
  readonly kind: 'command';
  readonly text: string;
  /** The later lines of a loop, a program or an `input`. */
  readonly following?: readonly string[];
}

export interface Failure {
  readonly kind: 'error';
  readonly code: number;
  readonly message: string;
  readonly hint?: string;
  readonly file?: string;
  readonly line?: number;
}

interface Figure {
  readonly kind: 'chart';
  readonly chart: Chart;
}

/** One piece of output. Blocks are plain data: they cross threads, and each front end renders them its own way. */
export type Block = Text | Echo | Failure | Table | Facts | Figure;

/** How far long work has come. Only the REPL shows it, and it never reaches a log. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total: number;
}

export const text = (lines: string): Text => ({ kind: 'text', text: lines });
export const blank = text('');
export const heading = (title: string): Text => ({ kind: 'heading', text: title });
export const paragraph = (prose: string): Text => ({ kind: 'paragraph', text: prose });
/** Rendered after `note: `. */
export const note = (prose: string): Text => ({ kind: 'note', text: prose });
/** Rendered after `warning: `. */
export const warning = (prose: string): Text => ({ kind: 'warning', text: prose });
export const number = (value: number, format = '%9.0g'): NumberCell => ({ value, format });
