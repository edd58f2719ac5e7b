import { createContext, Script } from 'node:vm';
import { fail, RC } from '../../../errors.js';
import { checkLimit } from '../../../limits.js';
import { type FunctionTable, numeric, textual } from './definition.js';

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alpha: 'A-Za-z',
  digit: '0-9',
  alnum: 'A-Za-z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  space: '\\s',
  blank: ' \\t',
  punct: '!-/:-@\\[-`{-~',
};

/** A search that cannot take more steps than this runs without a clock. */
const SURE_STEPS = 1e8;
const MOST_SECONDS = 2;

let timed: { script: Script; scope: { search?: () => unknown } } | undefined;

function compile(source: string, flags: string): RegExp {
  const invalid = (): never => fail(RC.syntax, `${source} is not a regular expression`);
  const translated = source.replace(/\[:([a-z]+):\]/g, (_, name: string) =>
    Object.hasOwn(POSIX_CLASSES, name) ? POSIX_CLASSES[name] : invalid(),
  );
  try {
    // Unicode mode refuses harmless escapes such as \_, so it is used only where it is needed.
    return new RegExp(translated, /\\p\{/i.test(source) ? `${flags}u` : flags);
  } catch {
    return invalid();
  }
}

/** An upper bound: each repeat may stop anywhere in the text, and a repeated group may split it in any way. */
function worstSteps(source: string, length: number): number {
  if (/\)[*+{]/.test(source)) return Number.POSITIVE_INFINITY;
  const count = (marks: RegExp): number => source.match(marks)?.length ?? 0;
  return source.length * (length + 1) ** (1 + count(/[*+{]/g)) * 2 ** count(/[?|]/g);
}

/** Runs a search. JavaScript's matcher backtracks, and only a script's time limit can stop it. */
function search<Result>(text: string, source: string, flags: string, use: (pattern: RegExp) => Result): Result {
  const pattern = compile(source, flags);
  if (worstSteps(source, text.length) <= SURE_STEPS) return use(pattern);
  timed ??= { script: new Script('search()'), scope: createContext({}) };
  timed.scope.search = () => use(pattern);
  try {
    return timed.script.runInContext(timed.scope, { timeout: MOST_SECONDS * 1000 });
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw thrown;
    const hint = 'Avoid a repeat inside a repeat, as in (a+)+, and runs of .* one after another.';
    return fail(RC.limit, `the regular expression ${source} took more than ${MOST_SECONDS} seconds on one text`, hint);
  }
}

/** `to` may name the groups of each match as $1, $2 and so on. */
function replaced(text: string, source: string, to: string, flags: string): string {
  return search(text, source, flags, (pattern) => {
    let length = text.length;
    return text.replace(pattern, (...groups: string[]) => {
      const written = to.replace(/\$(\d)/g, (_, group) => (group < groups.length - 2 && groups[group]) || '');
      length += written.length - groups[0].length;
      checkLimit('textLength', length);
      return written;
    });
  });
}

let lastMatch: RegExpExecArray | null = null;

const caseFlag = (anyCase: number): string => (anyCase ? 'i' : '');
const regexm = numeric('ssN', (text: string, source: string, anyCase = 0) => {
  lastMatch = search(text, source, caseFlag(anyCase), (pattern) => pattern.exec(text));
  return lastMatch !== null;
});
const regexs = textual('n', (group) => lastMatch?.[group] ?? '');

export const patternFunctions: FunctionTable = {
  ...{ regexm, regexs, ustrregexm: regexm, ustrregexs: regexs },
  regexr: textual('sss', (text: string, source: string, to: string) =>
    search(text, source, '', (pattern) => text.replace(pattern, () => to)),
  ),
  ustrregexrf: textual('sssN', (text, source, to, anyCase = 0) => replaced(text, source, to, caseFlag(anyCase))),
  ustrregexra: textual('sssN', (text, source, to, anyCase = 0) => replaced(text, source, to, `g${caseFlag(anyCase)}`)),
};
