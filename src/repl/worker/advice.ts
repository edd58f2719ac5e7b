import type { Context } from '../../commands/context.js';
import { programs } from '../../commands/programming/control.js';
import { optionText, syntaxLine } from '../../commands/teaching/syntax-text.js';
import { findOption } from '../../language/options.js';
import { indexOfTop, skipUnit } from '../../language/scan.js';
import type { OptionTable, Syntax } from '../../language/syntax.js';
import type { Advice, Draft } from '../protocol.js';
import type { Span } from '../style.js';
import { commandsIn, wordSpans } from './lexer.js';
import { type Head, placeAtEnd, readHeads } from './reading.js';

/** Options that the command would refuse. One that is still being typed is left alone. */
function wrongOptions(line: string, from: number, { main, options = {}, otherOptions }: Syntax): Span[] {
  const comma = indexOfTop(line, ',', from);
  if (comma < 0 || otherOptions || main?.kind === 'raw') return [];
  const spans: Span[] = [];
  for (let start = comma + 1; start < line.length && line[start] !== ','; ) {
    const name = /^\w*/.exec(line.slice(start))?.[0] ?? '';
    const end = name ? start + name.length : skipUnit(line, start);
    if (/[`$]/.test(line[start])) break;
    if (name && /[\s(]/.test(line[end] ?? '') && !findOption(name, options)) spans.push({ start, end, style: 'wrong' });
    start = end;
  }
  return spans;
}

function headSpans(line: string, { start, end, command }: Head, context: Context): Span[] {
  const word = line.slice(start, end);
  if (command) return [{ start, end, style: 'strong' }, ...wrongOptions(line, end, command.syntax)];
  if (context.read(programs).has(word) || context.registry.family(word).length > 0)
    return [{ start, end, style: 'strong' }];
  return /^[a-z]\w*$/i.test(word) && word !== 'end' && end < line.length ? [{ start, end, style: 'wrong' }] : [];
}

function optionHint(word: string, options: OptionTable): string | undefined {
  const begun = Object.keys(options).filter((pattern) => pattern.toLowerCase().startsWith(word));
  const found =
    findOption(word, options) ?? (begun.length === 1 ? findOption(begun[0].toLowerCase(), options) : undefined);
  return word && found ? `${optionText(...found)}  ${found[1].help}` : undefined;
}

/** The option that the cursor is on, or else the command's syntax. */
async function hintAtEnd(line: string, context: Context): Promise<string> {
  const heads = await readHeads(line, context);
  const last = heads[heads.length - 1];
  const family = last.command ? [] : context.registry.family(line.slice(last.start, last.end));
  if (family.length > 0) {
    const names = family.map(({ name }) => name.split(' '));
    return `${names[0][0]} ${[...new Set(names.flatMap((words) => words[1] ?? []))].join(' | ')}`;
  }
  const { command, end } = heads.findLast((head) => head.command) ?? {};
  if (!command) return '';
  const place = placeAtEnd(line.slice(end));
  const option = place.part === 'option' ? /(\w*)(\([^()]*\))?$/.exec(line)?.[1] : place.option;
  return optionHint(option ?? '', command.syntax.options ?? {}) ?? syntaxLine(command.entry.name, command.syntax);
}

/** The colours of an entry that is being typed, and the line of help under it. */
export async function advise({ text, cursor }: Draft, context: Context, semicolons: boolean): Promise<Advice> {
  const commands = commandsIn(text, semicolons);
  const marked: Span[] = [];
  for (const { text: line, start } of commands) {
    const heads = await readHeads(line, context);
    const spans = heads.flatMap((head) => headSpans(line, head, context));
    marked.push(...spans.map((span) => ({ ...span, start: span.start + start, end: span.end + start })));
    // The lines after `input` are data.
    if (heads.some(({ command }) => command?.entry.name === 'input')) break;
  }
  const spans: Span[] = [];
  for (const span of [...marked, ...wordSpans(text, context)].sort((a, b) => a.start - b.start)) {
    if (span.start >= (spans.at(-1)?.end ?? 0)) spans.push(span);
  }
  const current = commands.findLast(({ start }) => start <= cursor) ?? commands[0];
  const wordEnd = cursor + (/^\w*/.exec(text.slice(cursor))?.[0].length ?? 0);
  return { spans, hint: await hintAtEnd(current.text.slice(0, wordEnd - current.start), context) };
}
