import { plural } from '../output/format.js';
import { printable } from '../output/width.js';
import { checkDoFile, type Finding } from '../session/check/check.js';
import type { Flags } from './flags.js';
import { jsonRecord } from './json.js';
import { printLine } from './streams.js';

/** `archlab check`. Returns the exit status. */
export async function runCheck(name: string, path: string, flags: Flags): Promise<number> {
  const findings = await checkDoFile(name, path);
  const problems = findings.filter(({ kind }) => kind === 'unsupported');
  const unchecked = findings.filter(({ kind }) => kind === 'unchecked');
  if (flags.json) for (const finding of findings) printLine(jsonRecord(finding));
  else {
    problems.forEach(printFinding);
    printLine(
      printable(`${name}: ${problems.length > 0 ? plural(problems.length, 'problem') : 'nothing unsupported'}`),
    );
    if (unchecked.length > 0) printLine('\nNot checked:');
    unchecked.forEach(printFinding);
  }
  return problems.length > 0 ? 1 : 0;
}

function printFinding({ file, line, message, hint }: Finding): void {
  printLine(printable(`${file}, line ${line}: ${message}${hint ? `\n    ${hint}` : ''}`));
}
