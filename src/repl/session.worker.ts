import { parentPort, workerData } from 'node:worker_threads';
import { watchInterrupt } from '../interrupt.js';
import { Pipe } from './pipe.js';
import type { Request, WorkerSetup } from './protocol.js';
import { Host } from './worker/host.js';

const { interrupt, pipe: memory, size, color, plain } = workerData as WorkerSetup;
const pipe = new Pipe(memory);
const host = new Host({
  size,
  color,
  plain,
  write: (text) => pipe.write(text),
  reply: (reply) => parentPort?.postMessage(reply),
});

watchInterrupt(interrupt);
// A stray failure, such as a library's forgotten promise, must not end the thread that holds the data.
process.on('uncaughtException', (thrown) => host.reportFault(thrown));
parentPort?.on('message', async (request: Request) => {
  await host.handle(request);
  if (request.kind === 'close') process.exit();
});
