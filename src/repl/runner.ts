import { readLines } from '../language/lines.js';
import type { Progress } from '../output/blocks.js';
import type { Link } from './protocol.js';

/** How long a command may ignore Ctrl-C before a restart is offered. */
const STUCK_MILLISECONDS = 2000;

export interface Activity {
  readonly milliseconds: number;
  readonly state: 'running' | 'stopping' | 'stuck';
  readonly progress?: Progress;
  readonly queued: number;
}

/** Sends entries to the session one at a time, and keeps those that are typed meanwhile. */
export class Runner {
  progress: Progress | undefined;
  private queue: string[] = [];
  private startedAt: number | undefined;
  private interruptedAt: number | undefined;
  private semicolonsAfterRunning = false;
  private semicolonsAfterQueue = false;

  constructor(private readonly link: Link) {}

  /** Whether `#delimit ;` will be in force for the next entry. */
  get semicolons(): boolean {
    return this.semicolonsAfterQueue;
  }

  get activity(): Activity | undefined {
    if (this.startedAt === undefined) return undefined;
    const now = Date.now();
    const ignored = now - (this.interruptedAt ?? now) >= STUCK_MILLISECONDS;
    const state = this.interruptedAt === undefined ? 'running' : ignored ? 'stuck' : 'stopping';
    return { milliseconds: now - this.startedAt, state, progress: this.progress, queued: this.queue.length };
  }

  add(source: string): void {
    this.queue.push(source);
    this.semicolonsAfterQueue = readLines(source, this.semicolonsAfterQueue).semicolons;
    if (this.startedAt === undefined) this.next();
  }

  /** Starts the next entry, once the last is done. */
  next(): void {
    const source = this.queue.shift();
    this.progress = undefined;
    this.interruptedAt = undefined;
    this.startedAt = source === undefined ? undefined : Date.now();
    if (source === undefined) return;
    this.semicolonsAfterRunning = readLines(source, this.semicolonsAfterRunning).semicolons;
    this.link.send({ kind: 'run', source });
  }

  dropQueue(): void {
    this.queue = [];
    this.semicolonsAfterQueue = this.semicolonsAfterRunning;
  }

  interrupt(): void {
    this.dropQueue();
    this.interruptedAt ??= Date.now();
    this.link.interrupt();
  }
}
