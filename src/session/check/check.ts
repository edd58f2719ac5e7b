import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { leadingWords, registry } from '../../commands/registry.js';
import { isSmcl } from '../../commands/replay/smcl.js';
import { unknownCommand } from '../../commands/unknown.js';
import { readText } from '../../data/formats/encoding.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { parseLeadingExpression } from '../../language/expression/parse.js';
import { firstWord, indexOfTop, listItems, splitTop } from '../../language/scan.js';
import { parseScript, type Statement } from '../../language/statements.js';
import { LIMITS } from '../../limits.js';
import { Files } from '../files.js';
import { ArgumentCheck } from './arguments.js';
import { KnownMacros, UNKNOWN } from './macros.js';

export interface Finding {
  readonly kind: 'unsupported' | 'unchecked';
  readonly file: string;
  readonly line: number;
  readonly message: string;
  readonly hint?: string;
}

const PREFIXES = new Set(['quietly', 'noisily', 'capture']);
const COLON_PREFIXES = new Set(['by', 'bysort', 'statsby', 'rolling', 'simulate', 'xi', 'version', 'eststo']);
/** The estimator that each estimation command leaves active. `predict` has the options of that one. */
const ESTIMATORS = /^(arch|mgarch|regress|newey|arima|mlexp|maximize)\b/;
const OTHER_ESTIMATES = /^(estimates use|linreg|tsp)$/;
/** Loops are unrolled until this many statements have been seen, and after that read once. */
const MOST_VISITS = 50_000;

class Checker {
  readonly findings = new Map<string, Finding>();
  private readonly programs = new Set<string>();
  private readonly openFiles = new Set<string>();
  private readonly stored = new Map<string, string | undefined>();
  private macros = new KnownMacros();
  private estimator: string | undefined;
  private visits = 0;

  constructor(private readonly files: Files) {}

  async file(name: string, path: string, given: readonly string[]): Promise<void> {
    const real = realpathSync(path);
    if (this.openFiles.has(real) || this.openFiles.size > LIMITS.nesting.most) return;
    this.openFiles.add(real);
    const { statements, unclosedComment } = parseScript(readText(path), { file: name });
    // A program may call one that is defined further down.
    for (const { text } of statements) this.noteProgram(text);
    await this.scoped(given, () => this.block(statements));
    if (unclosedComment)
      this.add({ kind: 'unsupported', file: name, line: unclosedComment, message: '/* is never closed' });
    this.openFiles.delete(real);
  }

  async block(statements: readonly Statement[]): Promise<void> {
    for (const statement of statements) {
      checkInterrupt();
      this.visits++;
      if (statement.fault) {
        const fault = statement.fault === 'nested' ? 'is nested too deeply' : 'is never closed';
        this.report(statement, new ArchlabError(RC.unexpectedEndOfFile, `the block that starts here ${fault}`));
      }
      await this.command(this.macros.expand(statement.text).trim(), statement);
      if (statement.otherwise) await this.block([statement.otherwise]);
    }
  }

  private noteProgram(text: string): void {
    const found = registry.find(text);
    if (found?.entry.name === 'program define') this.programs.add(firstWord(found.rest.replace(',', ' '))[0]);
  }

  private async scoped(given: readonly string[], work: () => Promise<void>): Promise<void> {
    const outer = this.macros;
    this.macros = new KnownMacros(outer.globals);
    for (const [at, value] of given.entries()) this.macros.locals.set(String(at + 1), value);
    await work();
    this.macros = outer;
  }

  private async command(line: string, statement: Statement): Promise<void> {
    const block = (): Promise<void> => this.block(statement.block ?? []);
    if (line === '') return block();
    const [first, second] = leadingWords(line, 2).map(({ word }) => word);
    if (first && this.programs.has(first)) {
      this.estimator = undefined;
      return;
    }
    const found = registry.find(line);
    if (!found) {
      const hidden = firstWord(line)[0].includes(UNKNOWN);
      const hiddenSubcommand =
        registry.family(first ?? '').length > 0 && `${second} ${firstWord(firstWord(line)[1])[0]}`.includes(UNKNOWN);
      if (hidden || hiddenSubcommand) this.leave(statement, 'a macro names the command');
      else this.report(statement, unknownCommand(line, registry, this.programs));
      this.estimator = undefined;
      return block();
    }
    const { name } = found.entry;
    const rest = found.rest.trim();
    const check = new ArgumentCheck();
    const inner = prefixed(name, rest, check);
    if (inner === undefined) {
      const estimator = name === 'predict' && this.estimator ? await registry.estimator(this.estimator) : undefined;
      if (name === 'predict' && !estimator)
        this.leave(statement, "predict's options depend on a model that is not known here");
      check.command(name, rest, (estimator?.predict ?? (await found.entry.load())).syntax);
    }
    for (const error of check.errors) this.report(statement, error);
    if (inner !== undefined) await this.command(inner.trim(), statement);
    this.follow(name, rest);
    if (inner !== undefined) return;
    if (name === 'local' || name === 'global') this.macros.assign(name, rest);
    else if (name === 'do' || name === 'run' || name === 'include') await this.nested(rest, statement);
    else if (name === 'foreach' || name === 'forvalues') await this.loop(name, rest, block);
    else if (name === 'program define') {
      this.noteProgram(line);
      const { estimator } = this;
      this.estimator = undefined;
      await this.scoped([], block);
      this.estimator = estimator;
    } else await block();
  }

  /** Keeps track of which estimator is active. */
  private follow(name: string, rest: string): void {
    const [label] = rest.split(/[\s,:]/);
    if (name === 'estimates store' || name === 'eststo') this.stored.set(label, this.estimator);
    else if (name === 'estimates restore') this.estimator = this.stored.get(label);
    else if (OTHER_ESTIMATES.test(name) || (name === 'nlcom' && /,.*\bpost\b/.test(rest))) this.estimator = undefined;
    else if (name === 'archselect') this.estimator = 'arch';
    else this.estimator = ESTIMATORS.exec(name)?.[1] ?? this.estimator;
  }

  private async loop(name: string, rest: string, block: () => Promise<void>): Promise<void> {
    const [, counter = '', kind, list = ''] = /^([^\s=]+)\s*(in\b|of\s+loc\w*|of\s+glo\w*)?\s*(.*)$/s.exec(rest) ?? [];
    const { locals, globals } = this.macros;
    const text = kind === 'in' ? list : kind && (kind.includes('loc') ? locals : globals).get(list);
    const items = name === 'foreach' && text ? listItems(text) : [UNKNOWN];
    for (const item of items) {
      locals.set(counter, item);
      await block();
      if (this.visits > MOST_VISITS) break;
    }
    locals.delete(counter);
  }

  private async nested(rest: string, statement: Statement): Promise<void> {
    if (this.visits > MOST_VISITS) return this.leave(statement, 'the do-file that it runs');
    const [name = '', ...given] = listItems(splitTop(rest, ',')[0]);
    try {
      await this.file(name, this.files.inputPath(name, 'do'), given);
    } catch (thrown) {
      if (!(thrown instanceof ArchlabError)) throw thrown;
      this.leave(statement, name.includes(UNKNOWN) ? 'a macro names the do-file' : thrown.message);
    }
  }

  private report({ file = '', line }: Statement, { message, hint }: ArchlabError): void {
    this.add({ kind: 'unsupported', file, line: line.number, message, hint });
  }

  private leave({ file = '', line }: Statement, message: string): void {
    this.add({ kind: 'unchecked', file, line: line.number, message });
  }

  private add(finding: Finding): void {
    this.findings.set(`${finding.file}\n${finding.line}\n${finding.message}`, finding);
  }
}

/** The command that a prefix or an `if` runs, if this is one. It is empty where a block follows. */
function prefixed(name: string, rest: string, check: ArgumentCheck): string | undefined {
  if (PREFIXES.has(name)) return rest.replace(/^:/, '');
  if (name === 'if') {
    let end = rest.length;
    // A condition with an unknown macro in it may not parse. The command after it then goes unchecked.
    check.attempt(() => ({ end } = parseLeadingExpression(rest, 0)));
    check.functions(rest.slice(0, end));
    return rest.slice(end);
  }
  const colon = COLON_PREFIXES.has(name) ? indexOfTop(rest, ':') : -1;
  return colon < 0 ? undefined : rest.slice(colon + 1);
}

/** Lists what a do-file needs and archlab lacks. It runs nothing and writes nothing. */
export async function checkDoFile(name: string, path: string): Promise<Finding[]> {
  if (/\.log$/i.test(path) || isSmcl(readText(path))) {
    fail(RC.badFile, `${name} is a log, not a do-file`, `archlab replay ${name} --keep-going lists what fails in it.`);
  }
  // Nested do-files are looked for as a portable run would look for them.
  const checker = new Checker(new Files(process.cwd(), { inputFolder: dirname(path), outputFolder: '' }, () => {}));
  await checker.file(name, path, []);
  return [...checker.findings.values()];
}
