import { LIMITS } from '../limits.js';
import { continuedStatement } from './continued.js';
import { type Line, readLines } from './lines.js';
import { abbreviates } from './syntax.js';

/** A command with everything that belongs to it. Macros in it are expanded only when it runs. */
export interface Statement {
  readonly line: Line;
  /** The command, without the brace that opens its block. Empty for a comment. */
  readonly text: string;
  /** What stands between its braces, or between `program` and `end`. */
  readonly block?: readonly Statement[];
  /** The `else` that follows an `if`, with the word `else` removed. */
  readonly otherwise?: Statement;
  /** Lines that it reads as text. */
  readonly body?: readonly string[];
  /** The source of its later lines, for the echo. */
  readonly following: readonly string[];
  /** Why it cannot run: its block is never closed, or is nested too deeply. */
  readonly fault?: 'unclosed' | 'nested';
  readonly file?: string;
}

export interface Script {
  readonly statements: readonly Statement[];
  /** False if the source ends inside a comment, a continued line or a block, so that a prompt should ask for more. */
  readonly complete: boolean;
  /** The first line of a block comment that is never closed. */
  readonly unclosedComment?: number;
  readonly semicolons: boolean;
}

export function parseScript(source: string, options: { file?: string; semicolons?: boolean } = {}): Script {
  const { lines, unfinished, semicolons } = readLines(source, options.semicolons);
  const statements = groupLines(lines, options.file);
  const complete = !unfinished && statements.at(-1)?.fault !== 'unclosed';
  return {
    statements,
    complete,
    semicolons,
    unclosedComment: unfinished === 'comment' ? lines.at(-1)?.number : undefined,
  };
}

/** Gathers lines into statements, each with its block or the lines that it reads. */
export function groupLines(lines: readonly Line[], file?: string): Statement[] {
  return new StatementReader([...lines], file).readUntil(() => false, 0);
}

/** What must close the lines that belong to a command, if any do. */
export function closerOf(text: string): { closer: '}' | 'end'; holds: 'commands' | 'text' } | undefined {
  const [word = '', second = ''] = withoutPrefixes(text);
  if (text.endsWith('{')) return { closer: '}', holds: 'commands' };
  if (abbreviates(word, 'PRogram') && second !== '' && !/^(drop|dir|l|li|lis|list)$/.test(second)) {
    return { closer: 'end', holds: 'commands' };
  }
  const reads = abbreviates(word, 'INPut') || ((word === 'mata' || word === 'python') && second === '');
  return reads ? { closer: 'end', holds: 'text' } : undefined;
}

/** The words of a command after any `quietly`, `noisily` and `capture`. */
export function withoutPrefixes(text: string): string[] {
  const words = text.split(/[\s,:]+/);
  const first = words.findIndex((word) => !['QUIetly', 'Noisily', 'CAPture'].some((each) => abbreviates(word, each)));
  return first < 0 ? [] : words.slice(first);
}

class StatementReader {
  private at = 0;
  private abandoned = false;

  constructor(
    private readonly lines: Line[],
    private readonly file: string | undefined,
  ) {}

  readUntil(closes: (text: string) => boolean, depth: number): Statement[] {
    const statements: Statement[] = [];
    while (this.at < this.lines.length && !closes(this.lines[this.at].text)) statements.push(this.read(depth));
    return statements;
  }

  private read(depth: number, dropElse = false): Statement {
    const start = this.at++;
    const line = this.lines[start];
    const text = dropElse ? line.text.slice('else'.length).trim() : line.text;
    if (depth > LIMITS.nesting.most) [this.at, this.abandoned] = [this.lines.length, true];
    const parts = this.abandoned ? { text } : this.readParts(text, depth);
    const otherwise = /^if\b/.test(withoutPrefixes(text)[0] ?? '') ? this.readElse(depth) : undefined;
    const following = this.lines.slice(start + 1, this.at).map((each) => each.source);
    const fault = this.abandoned ? 'nested' : (parts.fault ?? otherwise?.fault);
    return { line, file: this.file, following, otherwise, ...parts, fault };
  }

  private readParts(text: string, depth: number): Pick<Statement, 'text' | 'block' | 'body' | 'fault'> {
    const opened = closerOf(text);
    if (opened?.closer === '}') {
      const block = this.readUntil((next) => /^\}\s*(else\b.*)?$/.test(next), depth + 1);
      return { text: text.slice(0, -1).trim(), block, fault: this.close() };
    }
    if (opened?.holds === 'commands') {
      return { text, block: this.readUntil((next) => next === 'end', depth + 1), fault: this.close() };
    }
    if (opened) {
      const body: string[] = [];
      for (; this.at < this.lines.length && this.lines[this.at].text !== 'end'; this.at++) {
        if (this.lines[this.at].text !== '') body.push(this.lines[this.at].text);
      }
      return { text, body, fault: this.close() };
    }
    if (/^linreg\b/i.test(withoutPrefixes(text)[0] ?? '')) {
      const next = this.nextCommand();
      if (next >= this.lines.length) return { text, fault: 'unclosed' };
      if (!this.lines[next].text.startsWith('#')) return { text };
      this.at = next + 1;
      return { text, body: [this.lines[next].text] };
    }
    const continued = continuedStatement(text, this.lines, this.at);
    this.at = continued?.next ?? this.at;
    return { text: continued?.text ?? text };
  }

  /** Passes the closing line. In `} else {` only the brace is passed. */
  private close(): Statement['fault'] {
    const line = this.lines[this.at];
    if (!line) return 'unclosed';
    if (/^\}\s*else\b/.test(line.text)) this.lines[this.at] = { ...line, text: line.text.slice(1).trim() };
    else this.at++;
    return undefined;
  }

  private readElse(depth: number): Statement | undefined {
    const next = this.nextCommand();
    if (!/^else\b/.test(this.lines[next]?.text ?? '')) return undefined;
    this.at = next;
    return this.read(depth + 1, true);
  }

  private nextCommand(): number {
    let next = this.at;
    while (this.lines[next]?.text === '') next++;
    return next;
  }
}
