import { ArchlabError, RC } from '../errors.js';
import type { Statement } from '../language/statements.js';
import type { Failure } from '../output/blocks.js';

const places = new WeakMap<ArchlabError, Statement>();

/** Anything thrown, as an error that a user can read. */
export function asArchlabError(thrown: unknown): ArchlabError {
  if (thrown instanceof ArchlabError) return thrown;
  const { message = String(thrown), syscall, code } = (thrown ?? {}) as NodeJS.ErrnoException;
  if (syscall) return new ArchlabError(code === 'ENOSPC' ? RC.diskFull : RC.cannotOpenFile, message);
  if (/allocation failed/i.test(message)) return new ArchlabError(909, 'not enough memory');
  const error = new ArchlabError(
    RC.internal,
    `internal error: ${message}`,
    'This is a fault in archlab. Please report it with the command.',
  );
  error.cause = thrown;
  return error;
}

/** Notes the statement that an error came from. The innermost one that has a file is kept. */
export function locate(error: ArchlabError, statement: Statement): ArchlabError {
  if (statement.file !== undefined && !places.has(error)) places.set(error, statement);
  return error;
}

export function failureOf(error: ArchlabError): Failure {
  const place = places.get(error);
  const { code, message, hint } = error;
  return {
    kind: 'error',
    code,
    message,
    ...(hint && { hint }),
    ...(place && { file: place.file, line: place.line.number }),
  };
}
