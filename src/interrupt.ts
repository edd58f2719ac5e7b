import { fail, RC } from './errors.js';

let flag: Int32Array | undefined;

/** Makes this thread watch a flag in shared memory, which the UI thread sets to 1 on Ctrl-C. */
export function watchInterrupt(shared: Int32Array | undefined): void {
  flag = shared;
}

/** The watched flag, to hand on to a worker thread. */
export function interruptFlag(): Int32Array | undefined {
  return flag;
}

/** Throws r(1) if the user has asked to stop. Long work calls it at least every few hundred milliseconds. */
export function checkInterrupt(): void {
  if (flag && Atomics.load(flag, 0) !== 0) fail(RC.break, '--Break--');
}
