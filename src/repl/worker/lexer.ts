import type { Context } from '../../commands/context.js';
import type { Span } from '../style.js';

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>/\*[\s\S]*?(?:\*/|$(?![\s\S]))|(?<!\S)///.*\n?|(?<!\S)//.*|^[ \t]*\*.*)`,
    String.raw`(?<string>\x60".*?(?:"'|$)|".*?(?:"|$))`,
    String.raw`(?<macro>\x60[^'\n]*'+|\$\{?\w+\}?)`,
    String.raw`(?<![\p{L}\d_])(?<word>[\p{L}_][\p{L}\p{M}\d_]*)(?![\p{L}\p{M}\d_(.])`,
  ].join('|'),
  'gmu',
);

/** Comments, strings, macros and the names of variables: what can be told without knowing the command. */
export function wordSpans(text: string, { data }: Context): Span[] {
  return [...text.matchAll(TOKEN)].flatMap(({ 0: token, index, groups = {} }): Span[] => {
    const style = groups.comment ? 'faint' : groups.string ? 'string' : groups.macro ? 'macro' : 'name';
    return style === 'name' && !data.find(token) ? [] : [{ start: index, end: index + token.length, style }];
  });
}

export interface Code {
  /** One command, with spaces in place of its comments and line joins, so that every character keeps its index. */
  readonly text: string;
  readonly start: number;
}

/** The commands in half-typed text. Unlike the real reader, it never changes their length. */
export function commandsIn(text: string, startWithSemicolons: boolean): Code[] {
  const code = text.replace(TOKEN, (token, comment) => (comment ? ' '.repeat(token.length) : token));
  const commands: Code[] = [];
  let semicolons = startWithSemicolons;
  for (let start = 0; start <= code.length; ) {
    const rest = code.slice(start);
    const directive = /^\s*#\s*d[elimit]*\b[ \t]*(cr)?.*/.exec(rest);
    const [command = ''] = directive ?? (semicolons ? /^(?:"[^"\n]*"|[^;])*/ : /^.*/).exec(rest) ?? [];
    if (directive) semicolons = !directive[1];
    commands.push({ text: command.replaceAll('\n', ' '), start });
    start += command.length + 1;
  }
  return commands;
}
