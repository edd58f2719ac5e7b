/** Stata's return codes, by meaning. A code that only one command uses may stay a number in that command. */
export const RC = {
  break: 1,
  dataWouldBeLost: 4,
  notSorted: 5,
  assertionFalse: 9,
  required: 100,
  notAllowed: 101,
  tooFewVariables: 102,
  tooManyVariables: 103,
  typeMismatch: 109,
  alreadyDefined: 110,
  notFound: 111,
  invalidFormat: 120,
  invalidNumlist: 121,
  outOfRange: 125,
  tooLong: 130,
  unbalanced: 132,
  unknownFunction: 133,
  conflictingOptions: 184,
  notByable: 190,
  syntax: 198,
  unknownCommand: 199,
  noEstimates: 301,
  wrongEstimates: 321,
  negativeWeights: 402,
  badConstraints: 412,
  missingValues: 416,
  noConvergence: 430,
  repeatedTimes: 451,
  badData: 459,
  invalid: 498,
  conformability: 503,
  matrixHasMissing: 504,
  notSymmetric: 505,
  notPositiveDefinite: 506,
  matrixNotAllowed: 509,
  fileNotFound: 601,
  fileExists: 602,
  cannotOpenFile: 603,
  badFile: 610,
  unexpectedEndOfFile: 612,
  hostNotFound: 631,
  diskFull: 699,
  limit: 1000,
  infeasibleStart: 1400,
  noObservations: 2000,
  tooFewObservations: 2001,
  internal: 9999,
} as const;

/** A failure that the user can act on. The message names the cause; `hint` says what to do about it. */
export class ArchlabError extends Error {
  override readonly name = 'ArchlabError';

  constructor(
    readonly code: number,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function fail(code: number, message: string, hint?: string): never {
  throw new ArchlabError(code, message, hint);
}

/** Whether this is a failure that a command may work around. Ctrl-C is not: it must reach the top. */
export function isRecoverable(thrown: unknown): thrown is ArchlabError {
  return thrown instanceof ArchlabError && thrown.code !== RC.break;
}
