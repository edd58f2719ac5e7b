import { bindArguments } from '../commands/arguments.js';
import type { Command } from '../commands/command.js';
import type { Context, ExecuteOptions, Finished, Frame, ScriptOptions } from '../commands/context.js';
import { Jump, type Program, programs } from '../commands/programming/control.js';
import { type Found, leadingWords, registry } from '../commands/registry.js';
import { unknownCommand } from '../commands/unknown.js';
import { labelledText } from '../data/display.js';
import { calendarsOf } from '../data/time/calendars.js';
import { ArchlabError, fail, RC } from '../errors.js';
import { checkInterrupt } from '../interrupt.js';
import { expandMacros } from '../language/macros.js';
import { listItems } from '../language/scan.js';
import { parseScript, type Script, type Statement } from '../language/statements.js';
import { checkLimit, LIMITS } from '../limits.js';
import { type Block, blank, type Failure, heading, note, type Progress } from '../output/blocks.js';
import { asArchlabError, failureOf, locate, withCommaHint, withImportHint } from './failure.js';
import { Files, type Portable } from './files.js';
import { Output } from './output.js';
import { State } from './state.js';
import { systemValue } from './system-values.js';

export interface InterpreterOptions {
  /** The working folder. The process's own, unless given. */
  readonly folder?: string;
  /** Whether a person is at the prompt. */
  readonly interactive?: boolean;
  readonly portable?: Portable;
  /** The path of the log being replayed, which no command may overwrite. */
  readonly keep?: string;
  readonly onProgress?: (progress: Progress) => void;
}

/** Runs statements against a session's state. It is the `Context` that commands see. */
export class Interpreter extends State implements Context {
  readonly registry = registry;
  readonly output = new Output();
  readonly interactive: boolean;
  /** The failures that have been reported and passed over. */
  failures: Failure[] = [];
  keepGoing = false;
  private readonly files: Files;
  private depth = 0;

  constructor(private readonly options: InterpreterOptions) {
    super();
    this.interactive = options.interactive ?? false;
    this.files = new Files(
      options.folder ?? process.cwd(),
      options.portable,
      (text) => this.print(note(text)),
      options.keep,
    );
  }

  get folder(): string {
    return this.files.folder;
  }

  set folder(folder: string) {
    this.files.folder = folder;
  }

  get quiet(): boolean {
    return this.output.visibility !== 'shown';
  }

  get portable(): boolean {
    return this.files.portable !== undefined;
  }

  print(...blocks: Block[]): void {
    for (const block of blocks) this.output.print(block);
  }

  progress(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  listen(listener: (block: Block) => void, everyCommand?: boolean): () => void {
    return this.output.listen(listener, everyCommand);
  }

  async watch(work: () => Promise<void>): Promise<Finished> {
    const before = { ...this.snapshot(), scalars: new Map(this.scalars) };
    const blocks: Block[] = [];
    const stop = this.listen((block) => blocks.push(block));
    await work().finally(stop);
    return { blocks, before };
  }

  spare(): Context {
    return new Interpreter({ folder: this.folder });
  }

  systemValue(name: string): number | string | undefined {
    return systemValue(name, this);
  }

  inputPath(name: string, extension?: string): string {
    return this.files.inputPath(name, extension);
  }

  outputPath(name: string, extension: string, replace: boolean): string {
    return this.files.outputPath(name, extension, replace);
  }

  temporaryPath(): string {
    return this.files.temporaryPath(this.frame);
  }

  execute(command: string, options: ExecuteOptions = {}): Promise<void> {
    return this.scoped(options, () => this.dispatch(command.trim(), options));
  }

  runBlock(statements: readonly Statement[], options: ExecuteOptions = {}): Promise<void> {
    return this.scoped(options, async () => {
      for (const statement of statements) await this.runStatement(statement);
    });
  }

  runScript(source: string, options: ScriptOptions = {}): Promise<void> {
    const { file, arguments: given = [], quietly, keepGoing, included } = options;
    const script = parseScript(source, { file });
    const work = async (): Promise<void> => {
      this.keepGoing ||= keepGoing ?? false;
      for (const statement of script.statements) {
        this.echo(statement);
        await this.runStatement(statement);
      }
      checkCommentsClosed(script);
    };
    return this.scoped({ quietly: quietly || undefined }, () =>
      included ? untilExit(work) : this.framed({ locals: argumentLocals(given), cleanups: [] }, work),
    );
  }

  echo({ line, following }: Statement, shown = true): void {
    const block: Block =
      line.text === ''
        ? { kind: 'comment', text: line.source }
        : { kind: 'command', text: line.source, ...(following.length > 0 && { following }) };
    if (shown) this.print(block);
    else this.output.record(block);
  }

  /** Expands a statement's macros and runs it. In a run that keeps going, its failure is reported and not thrown. */
  async runStatement(statement: Statement): Promise<void> {
    if (statement.line.text === '') return;
    try {
      checkInterrupt();
      if (statement.fault === 'nested') checkLimit('nesting', LIMITS.nesting.most + 1);
      if (statement.fault)
        fail(RC.unexpectedEndOfFile, `unexpected end of file: ${statement.text || 'a block'} is never closed`);
      await this.dispatch(expandMacros(statement.text, this).trim(), { statement });
    } catch (thrown) {
      if (thrown instanceof Jump) throw thrown;
      const error = locate(asArchlabError(thrown), statement);
      if (!this.keepGoing || error.code === RC.break) throw error;
      this.report(error);
    }
  }

  report(error: ArchlabError): void {
    const failure = failureOf(error);
    this.failures.push(failure);
    this.print(failure);
  }

  private async dispatch(line: string, options: ExecuteOptions): Promise<void> {
    const block = options.statement?.block;
    if (line === '') return block && this.runBlock(block);
    const [first] = leadingWords(line, 1);
    const program = first && this.read(programs).get(first.word);
    if (program && !block) return this.runProgram(program, line.slice(first.end).trim(), options);
    const found = registry.find(line);
    if (!found) throw unknownCommand(line, registry, this.read(programs).keys());
    const command = await found.entry.load();
    if (block && !command.takesBlock) fail(RC.syntax, `${found.entry.name} does not take a { } block`);
    if (options.groups && !command.by) fail(RC.notByable, `${found.entry.name} may not be combined with by`);
    const before = this.snapshot();
    try {
      await this.runCommand(command, found, line, options);
    } catch (thrown) {
      if (!command.runsOthers) {
        // A fit that did not converge stays, so that e(converged) and its coefficients can be looked at.
        const unconverged = thrown instanceof ArchlabError && thrown.code === RC.noConvergence;
        this.restore(unconverged ? { ...this.snapshot(), data: before.data, returned: before.returned } : before);
        throw withCommaHint(withImportHint(thrown, line, this.data), command.syntax);
      }
      throw thrown;
    }
  }

  private async runCommand(
    command: Command,
    { entry, rest }: Found,
    line: string,
    { statement, groups }: ExecuteOptions,
  ): Promise<void> {
    const run = async (group?: number): Promise<void> => {
      const args = bindArguments(rest, command.syntax, this, { command: entry.name, line, statement, groups, group });
      this.returned = (await command.run(args, this)) ?? this.returned;
    };
    if (!groups || command.by === 'groups') return run();
    const calendars = calendarsOf(this);
    for (let group = 0; group < groups.starts.length - 1; group++) {
      checkInterrupt();
      const values = groups.names.map(
        (name) => `${name} = ${labelledText(this.data, this.data.get(name), groups.starts[group], calendars)}`,
      );
      this.print(blank, heading(`-> ${values.join(', ')}`), blank);
      await run(group);
    }
  }

  private async runProgram({ statements, rclass }: Program, text: string, { groups }: ExecuteOptions): Promise<void> {
    if (groups) fail(RC.notByable, 'a program may not be combined with by');
    const frame: Frame = { locals: argumentLocals(text), cleanups: [], ...(rclass && { returning: {} }) };
    await this.framed(frame, () => this.runBlock(statements, { strict: true }));
    this.returned = frame.returning ?? this.returned;
  }

  /** Runs work under other rules for output and failure, and puts the old ones back. */
  private async scoped({ quietly, silently, strict }: ExecuteOptions, work: () => Promise<void>): Promise<void> {
    const { visibility } = this.output;
    const { keepGoing } = this;
    // A level that the user sees, such as a quiet loop, can take a few of these.
    checkLimit('nesting', Math.floor(this.depth / 2));
    this.depth++;
    if (silently) this.output.visibility = 'silent';
    else if (quietly === false) this.output.visibility = 'shown';
    else if (quietly && visibility === 'shown') this.output.visibility = 'quiet';
    if (strict) this.keepGoing = false;
    try {
      await work();
    } finally {
      this.depth--;
      this.output.visibility = visibility;
      this.keepGoing = keepGoing;
    }
  }

  private async framed(frame: Frame, work: () => Promise<void>): Promise<void> {
    const outer = this.frame;
    this.frame = frame;
    try {
      await untilExit(work);
    } finally {
      this.endFrame();
      this.frame = outer;
    }
  }

  endFrame(): void {
    this.data = this.frame.preserved ?? this.data;
    for (const cleanup of this.frame.cleanups.splice(0).reverse()) cleanup();
  }
}

async function untilExit(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    if (!(thrown instanceof Jump) || thrown.to === 'after session') throw thrown;
    if (thrown.to !== 'after script') fail(RC.syntax, 'continue is outside any loop');
  }
}

/** The local `0` holds all the arguments, and `1`, `2` and so on hold one each. */
export function argumentLocals(given: string | readonly string[]): Map<string, string> {
  const text =
    typeof given === 'string' ? given : given.map((each) => (/\s/.test(each) ? `"${each}"` : each)).join(' ');
  return new Map([text, ...listItems(text)].map((value, at) => [String(at), value])).set('*', text);
}

export function checkCommentsClosed({ unclosedComment }: Script): void {
  if (unclosedComment === undefined) return;
  fail(
    RC.unexpectedEndOfFile,
    `the /* comment in line ${unclosedComment} is never closed, so nothing after it was run`,
  );
}
