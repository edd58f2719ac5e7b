import { checkInterrupt } from '../../interrupt.js';
import { type Line, readLines } from '../../language/lines.js';
import { closerOf, groupLines, type Statement, withoutPrefixes } from '../../language/statements.js';
import { abbreviates } from '../../language/syntax.js';
import { commandSource, type LogLine, logLines, outputText } from './unwrap.js';

export interface OutputLine {
  readonly number: number;
  readonly text: string;
}

/** A statement of a log, and what the log shows after it. */
export interface Step {
  readonly statement: Statement;
  readonly output: OutputLine[];
  /** The return code with which it failed in the log. */
  failed?: number;
  /** How many do-files ended after it. */
  ends: number;
}

export const END_OF_DO_FILE = 'end of do-file';
const PROMPT = /^\.(?: (.*))?$/s;
const NUMBERED = /^ {0,4}(\d+)\.(?: (.*))?$/s;

/** Tells the commands of a log from its output. */
class EchoReader {
  readonly commands: Line[] = [];
  readonly output: OutputLine[] = [];
  private readonly open: NonNullable<ReturnType<typeof closerOf>>[] = [];
  private previous: 'blank' | 'echo' | 'output' = 'blank';
  private count = 0;
  /** `#delimit ;` may have come before the log was opened. It is ruled out by a command with no semicolon. */
  private mayUseSemicolons = true;

  read(line: LogLine): void {
    const prompted = PROMPT.exec(line.text);
    const numbered = NUMBERED.exec(line.text);
    if (prompted && this.isPrompt(prompted[1] ?? '', line)) {
      // Typed rows of `input` end by themselves at the last observation.
      if (this.open.at(-1)?.holds === 'text' && this.previous !== 'echo') this.closeBlocks(line, this.open.length - 1);
      this.command(prompted[1] ?? '', line);
      this.count = 1;
    } else if (numbered && this.isNumbered(Number(numbered[1]), line)) {
      this.command(numbered[2] ?? '', line);
      this.count++;
    } else this.other(line);
  }

  /** Output may start with a dot too. A prompt follows a blank line or another prompt, or has more than dots and digits. */
  private isPrompt(rest: string, { ours }: LogLine): boolean {
    return ours ? rest !== '' : this.previous !== 'output' || /^\s*[\p{L}_`$*/#}]/u.test(rest);
  }

  private isNumbered(count: number, { ours }: LogLine): boolean {
    if (this.previous !== 'echo') return this.open.at(-1)?.holds === 'text';
    return this.open.length > 0 || (ours && count === this.count + 1);
  }

  private command(first: string, line: LogLine): void {
    const { source, semicolons } = commandSource(first, line, this.mayUseSemicolons);
    for (const each of readLines(source, semicolons).lines) {
      const closer = /^\}\s*(else\b.*)?$/.test(each.text) ? '}' : each.text;
      if (closer === this.open.at(-1)?.closer) this.open.pop();
      const opened = this.open.at(-1)?.holds === 'text' ? undefined : closerOf(each.text);
      if (opened) this.open.push(opened);
      this.commands.push({ ...each, number: line.number });
      if (each.text !== '') this.mayUseSemicolons = semicolons || each.text === '#delimit ;';
    }
    this.previous = 'echo';
  }

  private other(line: LogLine): void {
    const text = outputText(line).trimEnd();
    const last = this.commands.at(-1)?.text ?? '';
    if (text === END_OF_DO_FILE || /^r\(\d+\);$/.test(text)) this.closeBlocks(line, 0);
    else if (this.previous === 'echo' && hidesItsLines(last)) this.closeBlocks(line, this.open.length - 1);
    if (text === END_OF_DO_FILE || /^\s*(opened|resumed) on:/.test(text)) this.mayUseSemicolons = true;
    this.output.push({ number: line.number, text });
    this.previous = text === '' ? 'blank' : 'output';
  }

  /** Supplies the closing lines that the log does not show. */
  private closeBlocks({ number }: LogLine, keep: number): void {
    for (const { closer } of this.open.splice(keep).reverse()) {
      this.commands.push({ text: closer, source: closer, number });
    }
  }
}

/** Stata does not echo the lines of a do-file's `quietly { }` or `capture { }`. */
export function hidesItsLines(text: string): boolean {
  const [word = '', ...rest] = text.replace(/\{$/, ' {').split(/[\s:]+/);
  const hides = abbreviates(word, 'QUIetly') || abbreviates(word, 'CAPture');
  return hides && !rest.some((each) => abbreviates(each, 'Noisily')) && withoutPrefixes(rest.join(' '))[0] === '{';
}

/** The statements of a Stata log or one of ours, in text or SMCL. */
export function readTranscript(source: string, file: string): Step[] {
  const reader = new EchoReader();
  for (const line of logLines(source)) {
    checkInterrupt();
    reader.read(line);
  }
  const steps = groupLines(reader.commands, file).map((statement): Step => ({ statement, output: [], ends: 0 }));
  let at = -1;
  for (const line of reader.output) {
    while (at + 1 < steps.length && steps[at + 1].statement.line.number < line.number) at++;
    const step = steps[at];
    if (!step) continue;
    const code = /^r\((\d+)\);$/.exec(line.text)?.[1];
    if (line.text === END_OF_DO_FILE) step.ends++;
    // A do-file that fails repeats the code after its end.
    else if (code && step.ends === 0) step.failed = Number(code);
    else step.output.push(line);
  }
  return steps;
}
