import type { Dataset } from '../data/dataset.js';
import type { Environment } from '../language/environment.js';
import type { Groups } from '../language/expression/compile.js';
import type { Statement } from '../language/statements.js';
import type { Random } from '../numeric/random.js';
import type { Block, Progress } from '../output/blocks.js';
import type { Estimates, Results } from '../postestimation/estimates.js';
import type { Registry } from './registry.js';

export interface Settings {
  /** `set level`: the default confidence level, in percent. */
  level: number;
  /** `set type`: the storage type of a new real variable. */
  type: 'float' | 'double';
  /** The page width in characters. */
  width: number;
  /** `set processors`: the most worker threads to use. */
  processors: number;
  /** `set maxiter`: the default of `iterate()`, if one was set. */
  maxiter?: number;
}

/**
 * State that one family of commands keeps in a session, such as the constraints or the named graphs. The value
 * is replaced, never changed in place, so that a failed command can be undone.
 */
export interface Slot<Value> {
  readonly initial: Value;
  /** Keeps the value through `clear all`. */
  readonly lasting?: boolean;
}

/** A top-level command that has just succeeded. */
export interface Finished {
  /** What it showed. */
  readonly blocks: readonly Block[];
  /** The session as the command found it. */
  readonly before: Pick<Environment, 'data' | 'estimates' | 'returned' | 'scalars'>;
}

/** While one is set, it is called after each top-level command that succeeds and leaves it set. */
export const AFTER_COMMAND: Slot<((finished: Finished, context: Context) => Promise<void>) | undefined> = {
  initial: undefined,
  lasting: true,
};

/** A session, as a command sees it. */
export interface Context extends Environment {
  data: Dataset;
  estimates: Estimates | undefined;
  returned: Results;
  returnCode: number;
  random: Random;
  readonly frame: Frame;
  readonly settings: Settings;
  readonly registry: Registry;
  /** The working folder. The process's own is never changed. */
  folder: string;
  /** Whether output is being hidden, so that a command can skip costly formatting. */
  readonly quiet: boolean;
  /** Whether a person is at the prompt. */
  readonly interactive: boolean;
  /** Whether this is a `--portable` run. */
  readonly portable: boolean;

  print(...blocks: Block[]): void;
  progress(progress: Progress): void;
  read<Value>(slot: Slot<Value>): Value;
  write<Value>(slot: Slot<Value>, value: Value): void;
  /** Forgets everything but macros, settings and lasting slots: `clear all`. */
  reset(): void;

  /** Runs one command, without echo or macro expansion. Its failure is thrown. */
  execute(command: string, options?: ExecuteOptions): Promise<void>;
  /** Runs the statements of a block in the present frame. */
  runBlock(statements: readonly Statement[], options?: ExecuteOptions): Promise<void>;
  /** Runs do-file text with locals of its own. Its first failure is thrown, unless `keepGoing`. */
  runScript(source: string, options?: ScriptOptions): Promise<void>;
  /**
   * Calls `listener` with every block that is shown from now on, and with `everyCommand` also with the top-level
   * commands that are not echoed. Returns the function that stops it.
   */
  listen(listener: (block: Block) => void, everyCommand?: boolean): () => void;
  /** Runs work, and tells what it showed and what it started from. */
  watch(work: () => Promise<void>): Promise<Finished>;
  /** A new, empty session that shares nothing with this one and shows nothing. */
  spare(): Context;

  /** The full path of a file to read, with `extension` added if it has none. Fails with r(601) if it is absent. */
  inputPath(name: string, extension?: string): string;
  /** The full path of a file to write. Fails with r(602) if it exists and `replace` is false. */
  outputPath(name: string, extension: string, replace: boolean): string;
  /** A path for a new file that is removed when the present frame ends. */
  temporaryPath(): string;
}

export interface ExecuteOptions {
  /** True hides the output, and false shows it even inside `quietly`. */
  readonly quietly?: boolean;
  /** Hides warnings too, as `capture` does. */
  readonly silently?: boolean;
  /** Stops at the first failure even in a run that otherwise keeps going. */
  readonly strict?: boolean;
  /** The statement whose block or lines the command takes over from its prefix. */
  readonly statement?: Statement;
  readonly groups?: Groups;
}

/** The scope of one do-file or program, or of the prompt. */
export interface Frame {
  readonly locals: Map<string, string>;
  /** What to do when it ends, however it ends. The last added runs first. */
  readonly cleanups: (() => void)[];
  /** What `return` has stored, in a program that is `rclass`. */
  readonly returning?: Record<string, Results[string]>;
  /** Set on the frame of the prompt, or of the do-file that archlab was started with. */
  readonly outermost?: boolean;
  /** What `preserve` has set aside. */
  preserved?: Dataset;
}

export interface ScriptOptions {
  /** The name that errors give. */
  readonly file?: string;
  /** The locals `1`, `2` and so on. */
  readonly arguments?: readonly string[];
  /** Runs it in the present frame, with the caller's locals. */
  readonly included?: boolean;
  readonly quietly?: boolean;
  readonly keepGoing?: boolean;
}
