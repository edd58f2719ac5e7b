import { AFTER_COMMAND, type Context } from '../commands/context.js';
import { Jump } from '../commands/programming/control.js';
import { ArchlabError, RC } from '../errors.js';
import { evaluate } from '../language/expression/evaluate.js';
import { parseScript, type Script, type Statement } from '../language/statements.js';
import { isMissing } from '../numeric/missing.js';
import type { Block, Failure } from '../output/blocks.js';
import { renderText } from '../output/text.js';
import type { Estimates, Results } from '../postestimation/estimates.js';
import { type Columns, columnValues, datasetOf } from './columns.js';
import { asArchlabError, locate } from './failure.js';
import { argumentLocals, checkCommentsClosed, Interpreter, type InterpreterOptions } from './interpreter.js';

export interface SessionOptions extends InterpreterOptions {
  /** Gets each block of output as it is made. With it, `run` does not collect the output. */
  readonly onOutput?: (block: Block) => void;
}

export interface RunOptions {
  /** The name that errors give, with the line. */
  readonly file?: string;
  /** The locals `1`, `2` and so on. */
  readonly arguments?: readonly string[];
  /** Prints each command and comment before it runs. */
  readonly echo?: boolean;
  /** Reports each failure and carries on. */
  readonly keepGoing?: boolean;
  /** Called after each top-level command. */
  readonly onCommand?: (record: CommandRecord) => void;
}

/** What one top-level command did. */
export interface CommandRecord {
  readonly statement: Statement;
  readonly failure?: Failure;
  /** `r()`, if the command set it. */
  readonly returned?: Results;
  /** The active estimates, if the command changed them. */
  readonly estimates?: Estimates;
}

export interface RunResult {
  readonly ok: boolean;
  readonly failures: readonly Failure[];
  /** Whether `exit` ended the run. */
  readonly exited: boolean;
  readonly blocks: readonly Block[];
  /** The output as plain text. */
  readonly text: string;
}

/** An interpreter with its own data, macros and results. */
export class Session {
  private readonly interpreter: Interpreter;
  private semicolons = false;
  private running: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: SessionOptions = {}) {
    this.interpreter = new Interpreter(options);
    if (options.onOutput) this.interpreter.listen(options.onOutput);
  }

  /** The session's state, as commands see it. */
  get context(): Context {
    return this.interpreter;
  }

  /** Whether `#delimit ;` is in force, for a prompt that must know when an entry is complete. */
  get usesSemicolons(): boolean {
    return this.semicolons;
  }

  /** Runs commands as if they were typed. A failure ends the run and is in the result; it is never thrown. */
  run(source: string, options: RunOptions = {}): Promise<RunResult> {
    const parse = (): Script => parseScript(source, { file: options.file, semicolons: this.semicolons });
    return this.queue(() => this.runNow(parse(), options));
  }

  /** @internal Runs one statement that is parsed already, as a replay does. */
  runStatement(statement: Statement, options: RunOptions = {}): Promise<RunResult> {
    return this.queue(() => this.runNow({ statements: [statement], complete: true, semicolons: false }, options));
  }

  /** @internal Starts the scope of a do-file with these arguments. Returns the function that ends it. */
  enter(given: readonly string[]): () => void {
    const { interpreter } = this;
    const outer = interpreter.frame;
    interpreter.frame = { locals: argumentLocals(given), cleanups: [] };
    return () => {
      interpreter.endFrame();
      interpreter.frame = outer;
    };
  }

  /** The value of an expression, such as `_b[ARCH:L.arch]` or `e(ll)`. A missing number is NaN. */
  value(expression: string): number | string {
    const value = evaluate(expression, this.interpreter);
    return typeof value === 'number' && isMissing(value) ? Number.NaN : value;
  }

  /** A copy of one variable. A missing number is NaN. */
  column(name: string): number[] | string[] {
    return columnValues(this.interpreter.data.get(name));
  }

  /** Replaces the data with these columns. Numbers are stored as doubles; null, undefined and NaN are missing. */
  setData(columns: Columns): void {
    this.interpreter.data = datasetOf(columns);
  }

  /** Removes the session's temporary files. */
  close(): void {
    this.interpreter.endFrame();
  }

  private queue(work: () => Promise<RunResult>): Promise<RunResult> {
    const result = this.running.then(work);
    this.running = result.catch(() => undefined);
    return result;
  }

  private async runNow(script: Script, options: RunOptions): Promise<RunResult> {
    const { interpreter } = this;
    const blocks: Block[] = [];
    const stopCollecting = this.options.onOutput ? undefined : interpreter.listen((block) => blocks.push(block));
    this.semicolons = script.semicolons;
    if (options.arguments)
      for (const [name, value] of argumentLocals(options.arguments)) interpreter.locals.set(name, value);
    interpreter.failures = [];
    interpreter.keepGoing = options.keepGoing ?? false;
    let outcome: 'ran' | 'failed' | 'exited' = 'ran';
    for (const statement of script.statements) {
      outcome = await this.step(statement, options);
      if (outcome !== 'ran') break;
    }
    try {
      if (outcome === 'ran') checkCommentsClosed(script);
    } catch (thrown) {
      interpreter.report(asArchlabError(thrown));
    }
    interpreter.output.finishLine();
    stopCollecting?.();
    const { failures } = interpreter;
    return {
      ok: failures.length === 0,
      failures,
      exited: outcome === 'exited',
      blocks,
      get text() {
        return blocks.flatMap((block) => renderText(block)).join('\n');
      },
    };
  }

  private async runWatched(statement: Statement): Promise<void> {
    const { interpreter } = this;
    const listener = interpreter.read(AFTER_COMMAND);
    if (!listener || statement.line.text === '') return interpreter.runStatement(statement);
    const earlierFailures = interpreter.failures.length;
    const finished = await interpreter.watch(() => interpreter.runStatement(statement));
    const succeeded = interpreter.failures.length === earlierFailures;
    if (succeeded && interpreter.read(AFTER_COMMAND) === listener) await listener(finished, interpreter);
  }

  private async step(statement: Statement, { echo, onCommand }: RunOptions): Promise<'ran' | 'failed' | 'exited'> {
    const { interpreter } = this;
    const { returned, estimates } = interpreter;
    const earlierFailures = interpreter.failures.length;
    let outcome: 'ran' | 'failed' | 'exited' = 'ran';
    try {
      interpreter.echo(statement, echo ?? false);
      await this.runWatched(statement);
    } catch (thrown) {
      const jump = thrown instanceof Jump ? thrown.to : undefined;
      outcome = jump === 'after script' || jump === 'after session' ? 'exited' : 'failed';
      const error = jump ? new ArchlabError(RC.syntax, 'continue is outside any loop') : asArchlabError(thrown);
      if (outcome === 'failed') interpreter.report(locate(error, statement));
    }
    if (onCommand && statement.line.text !== '') {
      interpreter.output.finishLine();
      onCommand({
        statement,
        failure: interpreter.failures[earlierFailures],
        returned: interpreter.returned === returned ? undefined : interpreter.returned,
        estimates: interpreter.estimates === estimates ? undefined : interpreter.estimates,
      });
    }
    return outcome;
  }
}
