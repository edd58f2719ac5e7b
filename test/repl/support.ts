import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { History } from '../../src/repl/history.js';
import { readKeys } from '../../src/repl/keyboard.js';
import { Prompt } from '../../src/repl/prompt.js';
import { Host } from '../../src/repl/worker/host.js';
import { scratchFolder } from '../support/session.js';

export const KEY = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  end: '\x1b[F',
  delete: '\x1b[3~',
  pageDown: '\x1b[6~',
  shiftTab: '\x1b[Z',
  backspace: '\x7f',
};
export const ctrl = (letter: string) => String.fromCharCode(letter.toUpperCase().charCodeAt(0) - 64);
export const alt = (letter: string) => `\x1b${letter}`;
export const pasted = (text: string) => `\x1b[200~${text}\x1b[201~`;

const pause = (milliseconds = 0) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The real keyboard, prompt and session, joined in one thread and without a screen. */
export class Desk {
  readonly folder = scratchFolder();
  readonly size = { columns: 80, rows: 12 };
  readonly history = new History(join(this.folder, '.history'), (message) => this.warnings.push(message));
  readonly warnings: string[] = [];
  readonly prompt: Prompt;
  output = '';
  left = false;
  private readonly input = new PassThrough();
  private pending = 0;
  private keysRead = 0;

  constructor() {
    const start = () =>
      new Host({
        size: this.size,
        color: false,
        folder: this.folder,
        write: (text) => {
          this.output += text;
        },
        reply: (reply) => this.later(() => this.prompt.receive(structuredClone(reply))),
      });
    let host = start();
    this.prompt = new Prompt({
      link: {
        send: (request) => this.later(() => host.handle(structuredClone(request))),
        interrupt: () => undefined,
        restart: () => {
          host = start();
        },
      },
      history: this.history,
      warn: (message) => this.warnings.push(message),
      clearScreen: () => undefined,
      leave: () => {
        this.left = true;
      },
    });
    readKeys(this.input, (key) => {
      this.keysRead++;
      this.prompt.press(key);
    });
  }

  get view() {
    return this.prompt.view;
  }

  /** The entry, with | at the cursor. */
  get entry() {
    const { text, cursor } = this.view.draft;
    return `${text.slice(0, cursor)}|${text.slice(cursor)}`;
  }

  /** Sends each chunk as a terminal would, and waits for all that it sets off. */
  async type(...chunks: string[]) {
    for (const chunk of chunks) {
      const before = this.keysRead;
      this.input.write(chunk);
      // An open grid keeps its command pending.
      while (this.keysRead === before || this.pending > (this.view.grid ? 1 : 0)) await pause();
    }
    return this;
  }

  /** Enters each line, and returns what they printed. */
  async enter(...lines: string[]) {
    this.output = '';
    await this.type(...lines.map((line) => `${line}\r`));
    return this.output;
  }

  private later(work: () => unknown) {
    this.pending++;
    setImmediate(async () => {
      await work();
      this.pending--;
    });
  }
}
