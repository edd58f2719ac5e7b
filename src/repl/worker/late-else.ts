/** A typed `if` runs at its closing brace, so its `else` arrives as an entry of its own. */
import { BRANCH_TAKEN } from '../../commands/programming/branches.js';
import { parseScript, type Statement } from '../../language/statements.js';
import type { Session } from '../../session/session.js';

/** Whether it is a chain of `if` and `else if` that has no last `else`. */
export function takesElse({ text, otherwise }: Statement): boolean {
  return /^if\b/.test(text) && (!otherwise || takesElse(otherwise));
}

/** An entry that starts with `else`, behind an empty `if` that goes the way that the last one went. */
export function lateElse(source: string, { context, usesSemicolons: semicolons }: Session): Statement | undefined {
  const head = `if ${Number(context.read(BRANCH_TAKEN))} {;\n};\n`;
  const [joined] = parseScript((semicolons ? head : head.replaceAll(';', '')) + source, { semicolons }).statements;
  const { otherwise } = joined;
  return otherwise && { ...joined, line: otherwise.line, following: otherwise.following };
}
