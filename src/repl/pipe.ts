import { StringDecoder } from 'node:string_decoder';

/** Small, so that even a slow terminal has shown all of it soon after Ctrl-C. */
const CAPACITY = 32_768;
const HEADER = 4;

/**
 * A ring of shared memory that carries output from the session's thread to the UI's. Messages would not do: a
 * thread that is busy computing has no timer to send a batch with, and a flood of them has no back-pressure.
 */
export class Pipe {
  /** The number of bytes that are written and not yet read. */
  private readonly waiting: Int32Array;
  private readonly ring: Buffer;
  private readonly decoder = new StringDecoder();
  /** Each end has its own Pipe over the same memory, and so its own place in the ring. */
  private place = 0;
  private unfinishedLine = '';

  constructor(readonly memory = new SharedArrayBuffer(HEADER + CAPACITY)) {
    this.waiting = new Int32Array(memory, 0, 1);
    this.ring = Buffer.from(memory, HEADER);
  }

  /** Blocks while the ring is full. */
  write(text: string): void {
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length; ) {
      const free = this.ring.length - Atomics.load(this.waiting, 0);
      if (free === 0) Atomics.wait(this.waiting, 0, this.ring.length);
      const count = bytes.copy(this.ring, this.place, done, Math.min(bytes.length, done + free));
      this.place = (this.place + count) % this.ring.length;
      done += count;
      Atomics.add(this.waiting, 0, count);
    }
  }

  /** The whole lines that have arrived since the last read. */
  read(): string {
    const count = Atomics.load(this.waiting, 0);
    if (count === 0) return '';
    const wrapped = Math.max(0, this.place + count - this.ring.length);
    const bytes = Buffer.concat([this.ring.subarray(this.place, this.place + count), this.ring.subarray(0, wrapped)]);
    this.place = (this.place + count) % this.ring.length;
    Atomics.sub(this.waiting, 0, count);
    Atomics.notify(this.waiting, 0);
    const text = this.unfinishedLine + this.decoder.write(bytes);
    const end = text.lastIndexOf('\n') + 1;
    this.unfinishedLine = text.slice(end);
    return text.slice(0, end);
  }
}
