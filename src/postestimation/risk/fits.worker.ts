import { parentPort, workerData } from 'node:worker_threads';
import { watchInterrupt } from '../../interrupt.js';
import { batchRunner } from './batch.js';
import type { Finished, Job } from './pool.js';

const { data, batches, next, interrupt } = workerData as Job;
const runBatch = batchRunner(data);
watchInterrupt(interrupt);
for (let index = Atomics.add(next, 0, 1); index < batches.length; index = Atomics.add(next, 0, 1)) {
  parentPort?.postMessage({ index, attempts: runBatch(batches[index]) } satisfies Finished);
}
