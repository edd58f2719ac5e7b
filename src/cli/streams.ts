import { writeSync } from 'node:fs';
import type { Block } from '../output/blocks.js';
import { renderText } from '../output/text.js';

const STDOUT = 1;
const STDERR = 2;

/** Writes at once, so that output keeps pace with a long fit and stays in order with the errors. */
function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      // The reader has seen enough, as with `archlab do FILE | head`.
      else if (code === 'EPIPE') process.exit(0);
      else {
        if (descriptor === STDOUT) printError(`the output could not be written: ${message}`);
        process.exit(1);
      }
    }
  }
}

export function printLine(line: string): void {
  write(STDOUT, `${line}\n`);
}

export function printError(line: string): void {
  write(STDERR, `${line}\n`);
}

/** Prints a block as plain text. Errors go to standard error. */
export function printBlock(block: Block): void {
  (block.kind === 'error' ? printError : printLine)(renderText(block).join('\n'));
}
