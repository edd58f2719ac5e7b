import { readLines } from '../language/lines.js';
import { parseScript } from '../language/statements.js';

/**
 * Splits lines that arrived together into the entries that typing them would have made, except that an `else`
 * stays with its `if`. The rest is what is still unfinished.
 */
export function splitEntries(text: string, startWithSemicolons: boolean): { entries: string[]; rest: string } {
  const lines = text.split('\n');
  const commands = readLines(text, startWithSemicolons).lines.filter((line) => line.text !== '');
  const entries: string[] = [];
  let semicolons = startWithSemicolons;
  let start = 0;
  let next = 0;
  for (let end = 1; end < lines.length; end++) {
    while (commands[next]?.number <= end) next++;
    if (/^else\b/.test(commands[next]?.text ?? '')) continue;
    const entry = lines.slice(start, end).join('\n');
    const script = parseScript(entry, { semicolons });
    if (!script.complete) continue;
    if (entry.trim() !== '') entries.push(entry);
    [start, semicolons] = [end, script.semicolons];
  }
  return { entries, rest: lines.slice(start).join('\n') };
}
