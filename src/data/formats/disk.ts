import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { checkLimit } from '../../limits.js';

/** Bytes that can be walked any number of times. A chunk is valid only until the next one is asked for. */
export type Chunks = () => Iterable<Uint8Array>;

const CHUNK_BYTES = 1 << 16;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'part of its path is not a folder',
  EISDIR: 'it is a folder',
  EEXIST: 'it already exists',
  ENOTEMPTY: 'it is not empty',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'its name is not valid',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
};

/** Runs file-system calls, and reports their failure as "PATH could not be VERB: cause". */
export function onDisk<Result>(path: string, verb: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (typeof code !== 'string' || !(syscall || code in CAUSES)) throw error;
    if (code === 'ENOENT' && verb === 'read') fail(RC.fileNotFound, `file ${path} not found`);
    const full = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code);
    return fail(full ? RC.diskFull : RC.cannotOpenFile, `${path} could not be ${verb}: ${CAUSES[code] ?? code}`);
  }
}

/** The size of a regular file. A device or a pipe is refused, since it may never end. */
export function fileSize(path: string): number {
  const status = onDisk(path, 'read', () => statSync(path));
  if (!status.isFile()) {
    fail(RC.cannotOpenFile, `${path} could not be read: it is ${status.isDirectory() ? 'a folder' : 'not a file'}`);
  }
  checkLimit('fileBytes', status.size);
  return status.size;
}

export function readBytes(path: string): Buffer {
  fileSize(path);
  return onDisk(path, 'read', () => readFileSync(path));
}

/** Reads a file piece by piece, so that it is never in memory whole. */
export function fileChunks(path: string): Chunks {
  fileSize(path);
  return function* () {
    const file = onDisk(path, 'read', () => openSync(path, 'r'));
    try {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      for (;;) {
        checkInterrupt();
        const length = onDisk(path, 'read', () => readSync(file, buffer));
        if (length === 0) return;
        yield buffer.subarray(0, length);
      }
    } finally {
      closeSync(file);
    }
  };
}

export function memoryChunks(bytes: Uint8Array): Chunks {
  return function* () {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      checkInterrupt();
      yield bytes.subarray(at, at + CHUNK_BYTES);
    }
  };
}

/**
 * Writes beside the target and renames over it, so that a full disk, an error in `content` or an interruption
 * leaves the old file whole. A link is followed, and the old file's permissions are kept.
 */
export function writeAtomically(path: string, content: string | Uint8Array | Iterable<string | Uint8Array>): void {
  onDisk(path, 'written', () => {
    const old = existsSync(path) ? statSync(path) : undefined;
    if (old && !old.isFile()) {
      fail(RC.cannotOpenFile, `${path} could not be written: it is ${old.isDirectory() ? 'a folder' : 'not a file'}`);
    }
    if (old) accessSync(path, constants.W_OK);
    const target = old ? realpathSync(path) : path;
    const temporary = join(dirname(target), `.archlab-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    const file = openSync(temporary, 'wx');
    try {
      try {
        if (old) fchmodSync(file, old.mode & 0o777);
        for (const piece of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
          checkInterrupt();
          writeFileSync(file, piece);
        }
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
