import { Worker } from 'node:worker_threads';
import { workerPath } from '../paths.js';
import { Pipe } from './pipe.js';
import type { Link, Reply, Request, Size, WorkerSetup } from './protocol.js';

const POLL_MILLISECONDS = 16;
const CLOSING_MILLISECONDS = 1500;

export interface ConnectionOptions {
  readonly color: boolean;
  readonly plain?: boolean;
  size(): Size;
  onOutput(text: string): void;
  onReply(reply: Reply): void;
  /** The thread has died, as when it runs out of memory. The next request starts another. */
  onCrash(reason: string): void;
}

interface Thread {
  readonly worker: Worker;
  readonly pipe: Pipe;
  readonly interrupt: Int32Array;
}

/** `process.exit` waits for every thread, and one that is blocked in a system call never ends. */
export function endProcess(threadsEnded: boolean, status: number): never {
  if (!threadsEnded) process.kill(process.pid, 'SIGKILL');
  process.exit(status);
}

/** Starts, feeds and ends the session's thread. */
export class Connection implements Link {
  private thread: Thread | undefined;
  private polling: NodeJS.Timeout | undefined;
  /** Those that have not ended yet, abandoned ones included. */
  private readonly endings = new Set<Promise<unknown>>();

  constructor(private readonly options: ConnectionOptions) {}

  start(): Thread {
    if (this.thread) return this.thread;
    const { color, plain, size, onReply } = this.options;
    const pipe = new Pipe();
    const interrupt = new Int32Array(new SharedArrayBuffer(4));
    const workerData: WorkerSetup = { interrupt, pipe: pipe.memory, size: size(), color, plain };
    const worker = new Worker(workerPath('session'), { workerData });
    const thread = { worker, pipe, interrupt };
    const crashed = (reason: string): void => {
      if (this.thread !== thread) return;
      this.detach();
      this.options.onCrash(reason);
    };
    worker.on('message', (reply: Reply) => {
      if (this.thread !== thread) return;
      this.drain();
      if (reply.kind === 'done') clearInterval(this.polling);
      onReply(reply);
    });
    worker.on('error', (error: NodeJS.ErrnoException) =>
      crashed(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : String(error.message)),
    );
    const ending = new Promise((resolve) => worker.once('exit', resolve)).then(() => {
      this.endings.delete(ending);
      crashed('its thread ended');
    });
    this.endings.add(ending);
    this.thread = thread;
    return thread;
  }

  send(request: Request): void {
    const { worker, interrupt } = this.start();
    if (request.kind === 'run') {
      Atomics.store(interrupt, 0, 0);
      this.polling = setInterval(() => this.drain(), POLL_MILLISECONDS);
    }
    worker.postMessage(request);
  }

  interrupt(): void {
    if (this.thread) Atomics.store(this.thread.interrupt, 0, 1);
  }

  restart(): void {
    void this.detach()?.terminate();
    this.start();
  }

  /** Lets the session remove its temporary files. Resolves to false if a thread is still running after that. */
  close(): Promise<boolean> {
    this.interrupt();
    const { pipe } = this.thread ?? {};
    this.detach()?.postMessage({ kind: 'close' } satisfies Request);
    // A full pipe would keep the session from ever seeing the request.
    this.polling = setInterval(() => pipe?.read(), POLL_MILLISECONDS);
    return new Promise((resolve) => {
      setTimeout(resolve, CLOSING_MILLISECONDS, false);
      void Promise.all(this.endings).then(() => resolve(true));
    });
  }

  private detach(): Worker | undefined {
    this.drain();
    clearInterval(this.polling);
    const worker = this.thread?.worker;
    this.thread = undefined;
    return worker;
  }

  private drain(): void {
    const text = this.thread?.pipe.read();
    if (text) this.options.onOutput(text);
  }
}
