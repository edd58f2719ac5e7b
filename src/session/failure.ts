import type { Dataset } from '../data/dataset.js';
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

/** Says why a line that treats an imported variable as text, as it is in Stata, fails here. */
export function withImportHint(thrown: unknown, line: string, { details }: Dataset): unknown {
  if (!(thrown instanceof ArchlabError) || thrown.code !== RC.typeMismatch || thrown.hint) return thrown;
  const named = new Set(line.match(/[\p{L}\d_]+/gu));
  const name = details.tidied?.numbers.find((each) => named.has(each));
  if (!name) return thrown;
  const hint = `The import has already read ${name} as numbers, where Stata leaves text. Leave out the lines that clean it, or import with stringcols() or allstring.`;
  return new ArchlabError(thrown.code, thrown.message, hint);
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
