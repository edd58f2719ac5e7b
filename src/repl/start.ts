import { constants } from 'node:os';
import { printable, wrap } from '../output/width.js';
import { userPath } from '../paths.js';
import { Connection, endProcess } from './connection.js';
import { History } from './history.js';
import { readKeys } from './keyboard.js';
import { layOutEntry } from './layout.js';
import { Prompt, type View } from './prompt.js';
import type { Key, Size } from './protocol.js';
import { type Frame, Screen } from './screen.js';
import { styled } from './style.js';

const TICK_MILLISECONDS = 100;
const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

function banner(version: string): string {
  return [
    `${styled('strong', `archlab ${version}`)}: ARCH, GARCH and multivariate volatility models`,
    styled('faint', 'Try help, tutorial or sysuse dir. Tab completes, and Ctrl-D leaves.'),
    '',
  ].join('\n');
}

/** The entry alone, which is all that can be drawn until Ink has loaded. */
function bareFrame({ draft }: View, { columns, rows }: Size): Frame {
  const { rows: lines, cursor } = layOutEntry(draft, [], columns - 1, Math.max(1, rows - 2));
  return { lines: ['', ...lines], cursor: { ...cursor, row: cursor.row + 1 } };
}

/** Joins the keyboard, the screen and the session's thread to the prompt. */
class Repl {
  private readonly color = !process.env.NO_COLOR;
  private readonly screen = new Screen(process.stdout, this.color);
  private frameOf = bareFrame;
  /** Output that waits for the next frame, so that both reach the terminal in one write. */
  private printed = '';
  private drawing: NodeJS.Immediate | undefined;
  private tick: NodeJS.Timeout | undefined;
  private leaving = false;

  private readonly connection = new Connection({
    color: this.color,
    size: () => this.screen.size,
    onOutput: (text) => this.print(text),
    onReply: (reply) => {
      this.prompt.receive(reply);
      this.redraw();
    },
    onCrash: (reason) => this.prompt.sessionLost(reason),
  });

  private readonly prompt: Prompt = new Prompt({
    link: this.connection,
    history: new History(userPath('history.jsonl'), (message) => this.warn(message)),
    warn: (message) => this.warn(message),
    clearScreen: () => this.screen.clear(),
    leave: () => void this.leave(0),
  });

  async start(version: string): Promise<void> {
    process.on('exit', () => this.releaseTerminal());
    this.takeTerminal();
    this.printed = banner(version);
    this.draw();
    readKeys(process.stdin, (key) => this.press(key));
    process.on('uncaughtException', (error) => this.survive(error));
    process.on('SIGINT', () => this.press({ name: 'ctrl-c' }));
    for (const signal of ENDING_SIGNALS) process.on(signal, () => this.leave(128 + constants.signals[signal]));
    process.stdin.on('end', () => this.leave(0));
    for (const stream of [process.stdin, process.stdout]) stream.on('error', () => this.leave(1));
    process.stdout.on('resize', () => {
      this.connection.send({ kind: 'resize', size: this.screen.size });
      this.redraw();
    });
    this.connection.start();
    this.frameOf = (await import('./components/app.js')).frameOf;
    this.redraw();
  }

  private press(key: Key): void {
    if (this.leaving) return;
    if (key.name === 'ctrl-z') this.suspend();
    else this.prompt.press(key);
    this.redraw();
  }

  private print(text: string): void {
    this.printed += text;
    this.redraw();
  }

  private warn(message: string): void {
    const lines = wrap(`warning: ${printable(message)}`, this.screen.size.columns - 1, ' '.repeat('warning: '.length));
    this.print(lines.map((line) => `${styled('warning', line)}\n`).join(''));
  }

  /** A fault in the UI must not cost the data. The frame may be its cause, so the plainest one takes over. */
  private survive(error: Error): void {
    this.frameOf = bareFrame;
    this.drawing = undefined;
    this.warn(`a fault in archlab's prompt: ${error.message}. Your data is intact; save it and start again.`);
  }

  private redraw(): void {
    this.drawing ??= setImmediate(() => this.draw());
  }

  private draw(): void {
    const { view } = this.prompt;
    this.screen.draw(this.frameOf(view, this.screen.size), this.printed);
    [this.printed, this.drawing] = ['', undefined];
    clearTimeout(this.tick);
    if (view.activity && !view.grid) this.tick = setTimeout(() => this.redraw(), TICK_MILLISECONDS);
  }

  private takeTerminal(): void {
    process.stdin.setRawMode(true);
    this.screen.open();
  }

  private releaseTerminal(): void {
    this.screen.close();
    process.stdin.setRawMode(false);
  }

  /** Raw mode keeps the terminal from sending this signal to the job itself. The timer fires after `fg`. */
  private suspend(): void {
    if (process.platform === 'win32') return;
    this.releaseTerminal();
    process.kill(0, 'SIGTSTP');
    setTimeout(() => this.takeTerminal(), TICK_MILLISECONDS);
  }

  private async leave(status: number): Promise<void> {
    if (this.leaving) return;
    this.leaving = true;
    const closed = this.connection.close();
    this.draw();
    this.releaseTerminal();
    // Whatever is typed from here on is the shell's.
    process.stdin.pause();
    endProcess(await closed, status);
  }
}

/** Opens the prompt on this process's terminal. The process ends when the user leaves. */
export async function startRepl(version: string): Promise<void> {
  if (process.env.TERM !== 'dumb') return new Repl().start(version);
  (await import('./plain.js')).startPlain(version);
}
