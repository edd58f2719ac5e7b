import type { Dataset } from '../data/dataset.js';
import { ArchlabError, RC } from '../errors.js';
import { findOption } from '../language/options.js';
import type { Statement } from '../language/statements.js';
import type { Syntax } from '../language/syntax.js';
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

/** Says why a line fails that relies on the text, or the names, that Stata's import would have left. */
export function withImportHint(thrown: unknown, line: string, { details }: Dataset): unknown {
  const numbers = details.tidied?.numbers ?? [];
  if (!(thrown instanceof ArchlabError) || numbers.length === 0) return thrown;
  const { code, message } = thrown;
  if (code === RC.notFound && /^(variable )?(v\d+|[A-Z]|price) not found$/.test(message)) {
    const hint = "The import found the header itself. For Stata's names, give its line in varnames() or cellrange().";
    return new ArchlabError(code, message, hint);
  }
  const named = new Set(line.match(/[\p{L}\d_]+/gu));
  const name = numbers.find((each) => named.has(each));
  if (code !== RC.typeMismatch || !name) return thrown;
  const hint = `The import has already read ${name} as numbers, where Stata leaves text. Leave out the lines that clean it, or import with stringcols() or allstring.`;
  return new ArchlabError(code, message, hint);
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

/** Beginners leave out the comma, and the option is then looked for among the variables. */
export function withCommaHint(thrown: unknown, { options = {} }: Syntax): unknown {
  if (!(thrown instanceof ArchlabError) || thrown.hint) return thrown;
  const [, stray = ''] = /^(?:variable )?(.+) not (?:found|allowed here)$/.exec(thrown.message) ?? [];
  // A single letter abbreviates some option by chance.
  const [name] = /^\w{2,}(?=$|\()/.exec(stray) ?? [];
  if (!name || !findOption(name, options)) return thrown;
  return new ArchlabError(thrown.code, thrown.message, `If ${stray} is an option, put a comma before the options.`);
}
