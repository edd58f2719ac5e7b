import { RC } from '../../../errors.js';
import { code, links, list, type Page, prose, section } from './page.js';

const MEANINGS: Readonly<Record<keyof typeof RC, string>> = {
  break: 'you stopped it with Ctrl-C',
  dataWouldBeLost: 'the data has unsaved changes; save it, or add the option clear',
  notSorted: 'the data is not sorted as by needs; use bysort',
  assertionFalse: 'an assert was false',
  required: 'something that the command needs was left out',
  notAllowed: 'the command does not take something that was given',
  tooFewVariables: 'too few variables',
  tooManyVariables: 'too many variables',
  typeMismatch: 'a string where a number is needed, or the reverse',
  alreadyDefined: 'the name is taken; choose another, or use replace or drop',
  notFound: 'no such variable, coefficient or stored result, or the data is not tsset',
  invalidFormat: 'not a display format',
  invalidNumlist: 'not a list of numbers',
  outOfRange: 'a number in a list is out of range',
  tooLong: 'an expression is too long',
  unbalanced: 'brackets or quotes do not pair up',
  unknownFunction: 'no such function',
  conflictingOptions: 'two options cannot be used together',
  notByable: 'the command, or its in range, cannot follow by',
  syntax: 'the command is not written as its syntax requires',
  unknownCommand: 'no such command',
  noEstimates: 'no model has been fitted',
  wrongEstimates: 'the command does not work after this kind of model',
  negativeWeights: 'a weight is negative',
  badConstraints: 'the constraints contradict each other',
  missingValues: 'a value that is needed is missing',
  noConvergence: 'the fit did not reach a maximum; its table is not a result. Try a simpler model, or from()',
  repeatedTimes: 'two rows have the same time',
  badData: 'the data does not have the form that the command needs',
  invalid: 'the request has no answer; the message says why',
  conformability: 'the sizes of the matrices do not fit',
  matrixHasMissing: 'a matrix has missing values, or has no inverse',
  notSymmetric: 'a matrix is not symmetric',
  notPositiveDefinite: 'a matrix is not positive definite',
  matrixNotAllowed: 'a matrix, or an operation on one, is not allowed there',
  fileNotFound: 'no such file; pwd shows the working folder',
  fileExists: 'the file exists; add the option replace',
  cannotOpenFile: 'the file cannot be opened',
  badFile: 'the file is damaged, or is of another kind',
  unexpectedEndOfFile: 'a file, a block or a comment ends too soon',
  hostNotFound: 'the server cannot be reached',
  diskFull: 'the disk is full',
  limit: "one of archlab's size limits was passed",
  infeasibleStart: 'the likelihood cannot be computed at the starting values',
  noObservations: 'no rows are left; look for missing values, string variables and gaps in time',
  tooFewObservations: 'too few rows for this model',
  internal: 'a fault in archlab; please report it',
};

const ROWS = Object.entries(MEANINGS).map(([name, meaning]) => [`r(${RC[name as keyof typeof RC]})`, meaning]);
const HEAD = ['Code', 'Meaning'];

export const RETURN_CODES_PAGE: Page = {
  name: 'return codes',
  summary: 'What the number after an error means',
  sections: [
    ...section(
      undefined,
      prose(
        "A command that fails leaves the data as it was, and ends with a code that follows Stata's. capture hides the failure and puts the code in _rc, which is 0 after success. These are the common ones.",
      ),
      list(HEAD, ROWS),
    ),
    ...section('Examples', code('capture summarize nothing', 'display _rc', 'help r(111)')),
    ...section(undefined, links('See also:', ['capture', 'error', 'assert'])),
  ],
};

export function returnCodePage(returnCode: number): Page {
  const name = `r(${returnCode})`;
  const meaning = ROWS.find(([each]) => each === name)?.[1];
  const summary = meaning ?? 'not a common code; the message that came with it names the cause';
  return { name, summary, sections: section(undefined, links('See also:', ['return codes'])) };
}
