import { FORMAT_LINE, LOG_VERSION } from '../../commands/replay/log-format.js';
import { isSmcl, smclLines } from '../../commands/replay/smcl.js';
import { fail, RC } from '../../errors.js';

/** A line of a log, with the `> ` lines that follow it. */
export interface LogLine {
  readonly number: number;
  readonly text: string;
  /** Each later part, and whether the part before it filled the page, as it does when the page broke the line. */
  readonly more: { readonly text: string; readonly afterFull: boolean }[];
  /** Whether archlab wrote it. */
  readonly ours: boolean;
}

const HEADER = /^\s*(name|log):\s{1,2}\S/;
const LINESIZE = /^\. +(?:(?:qui|cap)\w* +)?set +li\w* +(\d+)/;

/** Splits a text or SMCL log into lines. Only Stata's text logs break a line at the page's width. */
export function logLines(source: string): LogLine[] {
  const smcl = isSmcl(source);
  const physical = smcl ? smclLines(source) : source.split(/\r\n?|\n/);
  // An editor that strips the ends of lines takes the space from a line that was broken just after one.
  const stripped = !smcl && !physical.some((text) => /[ \u00a0]$/.test(text ?? ''));
  const lines: LogLine[] = [];
  let [width, ours, previous] = [Number.POSITIVE_INFINITY, false, ''];
  for (const [at, written] of physical.entries()) {
    if (written === undefined) continue;
    // A log copied from a page has no-break spaces, and may have spaces past the width at which it was broken.
    const spaced = written.replace(/^[.>]\u00a0|^[^"]+$/g, (part) => part.replaceAll('\u00a0', ' '));
    const text = ours || smcl ? spaced : spaced.slice(0, Math.max(width, spaced.trimEnd().length));
    const last = lines.at(-1);
    if (last && previous !== '' && /^>( |$)/.test(text)) {
      const lostSpace = stripped && !ours && previous.length < width && width < Number.POSITIVE_INFINITY;
      const afterFull = !smcl && !ours && previous.length >= width;
      last.more.push({ text: (lostSpace ? ' ' : '') + text.slice(2), afterFull });
    } else {
      if (HEADER.test(text) && last && /^-{40,} *$/.test(last.text)) [width, ours] = [last.text.trim().length, false];
      width = Number(LINESIZE.exec(text)?.[1] ?? width);
      const version = last?.text.includes('opened on:') ? FORMAT_LINE.exec(text)?.[1] : undefined;
      if (Number(version) > LOG_VERSION) {
        fail(RC.badFile, `the log is in format ${version}, from a newer archlab`, 'Update archlab to replay it.');
      }
      ours ||= version !== undefined;
      lines.push({ number: at + 1, text, more: [], ours });
    }
    previous = text;
  }
  return lines;
}

/** A line of output, whole again. */
export function outputText({ text, more }: LogLine): string {
  return text + more.map((part) => part.text).join('');
}

const SEMICOLON_END = /;\s*(\s\/\/.*|\/\*.*\*\/\s*)?$/;

/**
 * A command's source, given its first line without the prompt. `> ` follows a break by the page, which may split a
 * word, and also a line break of the author's: after `///`, inside a comment, or under `#delimit ;`.
 */
export function commandSource(
  first: string,
  { more, ours }: LogLine,
  mayUseSemicolons: boolean,
): { source: string; semicolons: boolean } {
  const semicolons = mayUseSemicolons && SEMICOLON_END.test(more.at(-1)?.text ?? first);
  const rows = [first];
  let openComments = commentBalance(first);
  for (const { text, afterFull } of more) {
    const row = rows[rows.length - 1];
    const mayContinue = semicolons || openComments > 0 || /(^|\s)\/\/\//.test(row);
    if (ours || (mayContinue && (!afterFull || /\s\/\/\/\s*$/.test(row)))) rows.push(text);
    else rows[rows.length - 1] = row + text;
    openComments += commentBalance(text);
  }
  return { source: rows.join('\n'), semicolons };
}

function commentBalance(text: string): number {
  const bare = text.replace(/"[^"]*"/g, '');
  return bare.split('/*').length - bare.split('*/').length;
}
