import { isUtf8 } from 'node:buffer';
import { fail, RC } from '../../../errors.js';
import { LEGACY_ENCODING } from '../encoding.js';

/** A position in a .dta file. Every read is checked against the file's end. */
export class Cursor {
  at = 0;
  littleEndian = true;
  /** Whether some text was not UTF-8, and its code page had to be guessed. */
  guessedEncoding = false;
  private decoder?: InstanceType<typeof TextDecoder>;

  constructor(
    readonly bytes: Buffer,
    readonly file: string,
    private readonly encoding?: string,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  damaged(cause: string): never {
    return fail(RC.badFile, `file ${this.file} is damaged: ${cause}`);
  }

  need(length: number, what = 'its contents'): void {
    if (length <= this.left) return;
    fail(
      RC.unexpectedEndOfFile,
      `file ${this.file} ends too soon: ${what} need ${length} more bytes, and it has ${this.left}`,
      'It may have been cut short in a download or a copy.',
    );
  }

  /** Moves past `length` bytes and returns where they start. */
  skip(length: number): number {
    this.need(length);
    this.at += length;
    return this.at - length;
  }

  unsigned(length: number): number {
    return this.unsignedAt(this.skip(length), length);
  }

  unsignedAt(start: number, length: number): number {
    let value = 0;
    for (let at = 0; at < length; at++)
      value = value * 256 + this.bytes[start + (this.littleEndian ? length - 1 - at : at)];
    return value;
  }

  text(length: number): string {
    return this.textAt(this.skip(length), length);
  }

  /** The text in a field, up to its first zero byte. */
  textAt(start: number, length: number): string {
    let end = start;
    let highBits = 0;
    while (end < start + length && this.bytes[end] !== 0) highBits |= this.bytes[end++];
    if (highBits < 128) return this.bytes.toString('latin1', start, end);
    const field = this.bytes.subarray(start, end);
    if (!this.encoding && isUtf8(field)) return field.toString('utf8');
    this.guessedEncoding = !this.encoding;
    this.decoder ??= new TextDecoder(this.encoding ?? LEGACY_ENCODING);
    return this.decoder.decode(field, { stream: true }) + this.decoder.decode();
  }

  /** Moves past `marker` if it comes next. */
  accept(marker: string): boolean {
    const found = this.bytes.toString('latin1', this.at, this.at + marker.length) === marker;
    if (found) this.at += marker.length;
    return found;
  }

  expect(marker: string): void {
    this.need(marker.length);
    if (!this.accept(marker)) this.damaged(`${marker} is not at byte ${this.at}`);
  }
}
