import { createInterface } from 'node:readline';
import { isatty, ReadStream } from 'node:tty';
import { parseScript } from '../language/statements.js';
import { printable } from '../output/width.js';
import { Connection, endProcess } from './connection.js';
import type { Outcome } from './protocol.js';
import { Runner } from './runner.js';

const write = (text: string): void => void process.stdout.write(text);

/** The prompt for a terminal without cursor codes, which edits and echoes each line itself. */
class PlainRepl {
  private readonly connection = new Connection({
    color: false,
    plain: true,
    size: () => ({ columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 }),
    onOutput: write,
    onReply: (reply) => reply.kind === 'done' && this.finish(reply.outcome),
    onCrash: (reason) => {
      write(`warning: the session was lost, with the data in memory: ${printable(reason)}. This is a new one.\n`);
      this.runner = new Runner(this.connection);
      this.prompt();
    },
  });

  private runner = new Runner(this.connection);
  private entry = '';
  private asking = false;

  start(version: string): void {
    write(`archlab ${version}: ARCH, GARCH and multivariate volatility models\nTry help, tutorial or sysuse dir.\n`);
    process.on('SIGINT', () => this.cancel());
    for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => this.leave(1));
    process.stdout.on('error', () => this.leave(1));
    this.connection.start();
    this.prompt();
    this.listen();
  }

  /** Ctrl-D ends the stream but not the terminal, so whoever decides to stay needs a new stream. */
  private listen(): void {
    const input = new ReadStream(0);
    input.on('error', () => this.leave(1));
    createInterface({ input, terminal: false })
      .on('line', (line) => this.take(line))
      .on('close', () => {
        write('\n');
        this.entry = '';
        if (this.asking || !isatty(0)) void this.leave(0);
        else {
          this.runner.add('exit');
          this.listen();
        }
      });
  }

  private take(line: string): void {
    if (this.asking && /^y(es)?\s*$/i.test(line)) {
      void this.leave(0);
      return;
    }
    const entry = this.asking ? '' : this.entry + line;
    const { complete } = parseScript(entry, { semicolons: this.runner.semicolons });
    [this.entry, this.asking] = [complete ? '' : `${entry}\n`, false];
    if (complete && entry.trim() !== '') this.runner.add(entry);
    this.prompt();
  }

  private finish(outcome: Outcome): void {
    if (outcome === 'leave') {
      void this.leave(0);
      return;
    }
    this.asking = outcome === 'ask to leave';
    if (this.asking) this.runner.dropQueue();
    this.runner.next();
    this.prompt();
  }

  private cancel(): void {
    [this.entry, this.asking] = ['', false];
    write('\n');
    if (this.runner.activity) this.runner.interrupt();
    this.prompt();
  }

  private prompt(): void {
    if (this.runner.activity) return;
    write(this.asking ? 'The data in memory is not saved. Leave anyway? (y/N) ' : this.entry === '' ? '\n. ' : '> ');
  }

  private async leave(status: number): Promise<void> {
    endProcess(await this.connection.close(), status);
  }
}

export function startPlain(version: string): void {
  new PlainRepl().start(version);
}
