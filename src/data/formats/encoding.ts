import { constants, isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { fail, RC } from '../../errors.js';
import { type Chunks, memoryChunks, readBytes } from './disk.js';

export const LEGACY_ENCODING = 'windows-1252';
const REPLACEMENT = 0xfffd;

/** The standard name of an encoding that a user named, such as `latin1`, `cp1251` or `gbk`. */
export function encodingNamed(label: string): string {
  const known = label.replace(/^mac-?roman$/i, 'macintosh').replace(/^latin-/i, 'latin');
  try {
    return new TextDecoder(known).encoding;
  } catch {
    return fail(
      RC.syntax,
      `unknown encoding ${label}`,
      'Some known ones: utf-8, utf-16, windows-1252, gbk, shift_jis.',
    );
  }
}

/**
 * A byte-order mark decides, then `declared`. Failing those, text is UTF-8 unless most of what lies outside ASCII
 * is not, and then it is windows-1252. `notes` is told of anything but clean UTF-8.
 */
export function detectEncoding(chunks: Chunks, declared?: string, notes: string[] = []): string {
  const named = declared === undefined ? undefined : encodingNamed(declared);
  const decoder = new StringDecoder('utf8');
  let [valid, stray, first] = [0, 0, true];
  const tally = (text: string): void => {
    for (let at = 0; at < text.length; at++) {
      if (text.charCodeAt(at) === REPLACEMENT) stray++;
      else if (text.charCodeAt(at) > 127) valid++;
    }
  };
  for (const chunk of chunks()) {
    const evident = first ? (markedEncoding(chunk) ?? named ?? unmarkedUtf16(chunk)) : undefined;
    if (evident && evident !== 'utf-8' && evident !== named) notes.push(`the file is in ${evident}`);
    if (evident) return evident;
    first = false;
    tally(isAscii(chunk) ? decoder.end() : decoder.write(chunk));
  }
  tally(decoder.end());
  if (stray <= valid) {
    if (stray > 0) notes.push('the file is in utf-8, but for stray bytes, which show as \uFFFD');
    return 'utf-8';
  }
  notes.push(`the file was read as ${LEGACY_ENCODING}; if text looks wrong, name its code page with encoding()`);
  return LEGACY_ENCODING;
}

function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    fail(RC.badFile, 'the file is UTF-32 text, which archlab does not read', 'Save it as UTF-8.');
  }
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  return a === 0xfe && b === 0xff ? 'utf-16be' : undefined;
}

/** In UTF-16, digits and Latin letters have a zero in every other byte. */
function unmarkedUtf16(start: Uint8Array): string | undefined {
  const length = Math.min(start.length, 2048);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (start[at] === 0) zeros[at % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 16) return 'utf-16le';
  return zeros[0] > length / 4 && zeros[1] < length / 16 ? 'utf-16be' : undefined;
}

/** The text of each chunk, without the byte-order mark. */
export function* decodeChunks(chunks: Chunks, encoding: string): Generator<string> {
  // StringDecoder is several times faster for UTF-8. On Node 20, TextDecoder gets windows-1252 right only in a stream.
  const utf8 = encoding === 'utf-8' ? new StringDecoder('utf8') : undefined;
  const other = utf8 ? undefined : new TextDecoder(encoding);
  let first = true;
  for (const chunk of chunks()) {
    const text = utf8?.write(chunk) ?? other?.decode(chunk, { stream: true }) ?? '';
    yield first ? text.replace(/^\uFEFF+/, '') : text;
    first = false;
  }
  yield utf8?.end() ?? other?.decode() ?? '';
}

/** Decodes a text file as people save them: with or without a byte-order mark, in UTF-8, UTF-16 or windows-1252. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: string } {
  if (bytes.length > constants.MAX_STRING_LENGTH) fail(RC.limit, `too many bytes in a text file: ${bytes.length}`);
  const chunks = memoryChunks(bytes);
  const encoding = detectEncoding(chunks);
  return { text: [...decodeChunks(chunks, encoding)].join(''), encoding };
}

export function readText(path: string): string {
  return decodeText(readBytes(path)).text;
}
