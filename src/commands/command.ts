import type { Syntax } from '../language/syntax.js';
import type { Estimates, Results } from '../postestimation/estimates.js';
import type { Arguments } from './arguments.js';
import type { Context } from './context.js';

export interface Help {
  /** One line, with no full stop. */
  readonly summary: string;
  /** Paragraphs. */
  readonly details?: readonly string[];
  /** Preformatted lines. */
  readonly equation?: readonly string[];
  /** What it stores, such as `{ 'r(N)': 'observations' }`. */
  readonly stores?: Readonly<Record<string, string>>;
  /** Lines that run, in this order, in a new session and an empty folder. */
  readonly examples: readonly string[];
  readonly seeAlso?: readonly string[];
}

/** Returning results replaces `r()`. Returning nothing leaves it alone. */
// biome-ignore lint/suspicious/noConfusingVoidType: a command without results just ends
export type Outcome = Results | void;

export interface Command {
  readonly syntax: Syntax;
  readonly help: Help;
  /**
   * How it takes the `by` prefix. With `repeat` it runs once for each group, and `selected()` holds only that
   * group's rows. With `groups` it runs once and reads `groups` itself.
   */
  readonly by?: 'repeat' | 'groups';
  /** Set on a command that only runs others, such as a loop. What they did before one failed stays done. */
  readonly runsOthers?: boolean;
  /** Set if it takes a `{ }` block, itself or through the command that it prefixes. */
  readonly takesBlock?: boolean;
  /** If it throws, the data and the estimates go back to what they were, except that r(430) keeps its estimates. */
  run(args: Arguments, context: Context): Outcome | Promise<Outcome>;
}

/** What the generic postestimation commands need from each kind of estimation. */
export interface Estimator {
  /** `predict` after it, with its own syntax. */
  readonly predict: Command;
  /** Prints the header and the table again. `options` is the text after the comma. */
  replay(estimates: Estimates, options: string, context: Context): void | Promise<void>;
  /** Whether the `model` of a saved file has the shape that this estimator wrote. */
  isModel(model: unknown): boolean;
}

/** One folder of commands. Each is loaded on first use, which keeps start-up short. */
export interface CommandGroup {
  /** The heading in `help` and in the reference. */
  readonly title: string;
  /** By pattern, such as `SUmmarize`. A subcommand has a pattern for each word: `ESTimates STOre`. */
  readonly commands: Readonly<Record<string, () => Promise<Command>>>;
  /** Other patterns for a command, with its full name in lower case: `{ archlm: 'estat archlm' }`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** By `Estimates.estimator`. */
  readonly estimators?: Readonly<Record<string, () => Promise<Estimator>>>;
  /** Claims a line in another language's syntax before Stata's commands see it, for one of the group's commands. */
  readonly dialect?: (line: string) => { command: string; rest: string } | undefined;
}
