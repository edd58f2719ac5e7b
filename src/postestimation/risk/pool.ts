/** Shares batches of fits between this thread and workers. */
import { existsSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { interruptFlag } from '../../interrupt.js';
import type { ArchData } from '../../models/univariate/index.js';
import { workerPath } from '../../paths.js';
import { type Attempt, type Batch, batchRunner } from './batch.js';

export interface Job {
  readonly data: ArchData;
  readonly batches: readonly Batch[];
  /** In shared memory: the first batch that no thread has taken. */
  readonly next: Int32Array;
  readonly interrupt: Int32Array | undefined;
}

export interface Finished {
  readonly index: number;
  readonly attempts: Attempt[];
}

/** A worker has to load and compile the engine, so it pays only when this many milliseconds of work are left. */
const WORTH_SHARING = 500;
/** Before this, the time taken is mostly that of compiling, and says little about the rest. */
const SETTLING = 150;

class Helpers {
  readonly finished = new Map<number, Attempt[]>();
  private readonly workers = new Set<Worker>();
  private wake = (): void => {};

  constructor(job: Job, count: number) {
    const path = workerPath('fits');
    // Run from source, a built worker would be other code than this thread's, if there is one at all.
    if (import.meta.url.endsWith('.ts') || !existsSync(path)) return;
    for (let started = 0; started < count; started++) {
      const worker = new Worker(path, { workerData: job });
      this.workers.add(worker);
      worker.on('message', ({ index, attempts }: Finished) => {
        this.finished.set(index, attempts);
        this.wake();
      });
      // The main thread redoes a batch that a worker dropped, and so meets the same error or interrupt itself.
      worker.on('error', () => {});
      worker.on('exit', () => {
        this.workers.delete(worker);
        this.wake();
      });
    }
  }

  /** Waits until a batch has arrived, or no worker is left to send it. */
  async waitFor(index: number): Promise<void> {
    while (!this.finished.has(index) && this.workers.size > 0) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }
}

/** Yields each batch's fits, in order. Which thread ran a batch makes no difference to them. */
export async function* runBatches(
  data: ArchData,
  batches: readonly Batch[],
  processors: number,
): AsyncGenerator<Attempt[]> {
  const next = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const runBatch = batchRunner(data);
  const began = performance.now();
  let helpers: Helpers | undefined;
  try {
    for (let index = 0; index < batches.length; index++) {
      const [elapsed, left] = [performance.now() - began, batches.length - index];
      const count = Math.min(processors, left) - 1;
      if (!helpers && count > 0 && elapsed > SETTLING && (elapsed * left) / index > WORTH_SHARING) {
        helpers = new Helpers({ data, batches, next, interrupt: interruptFlag() }, count);
      }
      if (!helpers) {
        next[0]++;
        yield runBatch(batches[index]);
        continue;
      }
      while (!helpers.finished.has(index)) {
        const taken = Atomics.add(next, 0, 1);
        if (taken >= batches.length) break;
        helpers.finished.set(taken, runBatch(batches[taken]));
        await nextTurn();
      }
      await helpers.waitFor(index);
      yield helpers.finished.get(index) ?? runBatch(batches[index]);
      helpers.finished.delete(index);
    }
  } finally {
    await helpers?.stop();
  }
}
