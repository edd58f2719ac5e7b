import { createRequire } from 'node:module';
import { fail } from '../errors.js';

const OUT_OF_MEMORY = 909;
const BYTES_A_STRING = 32;
const FREE_BYTES = 20_000_000;

function heapRoom(): number {
  // Loading node:v8 takes several milliseconds, which start-up cannot spare.
  const v8: typeof import('node:v8') = createRequire(process.execPath)('node:v8');
  const { heap_size_limit, used_heap_size } = v8.getHeapStatistics();
  return 0.8 * heap_size_limit - used_heap_size;
}

/**
 * Returns a function to pass each string of a new column through. Strings live on JavaScript's heap, where running
 * out ends the process and loses the data, so the command is refused first.
 */
export function textBudget(): (text: string) => string {
  let bytes = 0;
  let room: number | undefined;
  let previous = '';
  return (text) => {
    if (text === previous) return previous;
    previous = text;
    bytes += BYTES_A_STRING + 2 * text.length;
    if (bytes < FREE_BYTES) return text;
    room ??= heapRoom();
    return bytes > room ? fail(OUT_OF_MEMORY, 'not enough memory for so much text') : text;
  };
}
