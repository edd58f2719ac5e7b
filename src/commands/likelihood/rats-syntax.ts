import { fail, RC } from '../../errors.js';
import { type Options, parseOptions } from '../../language/options.js';
import { checkBalanced, skipUnit, splitTop } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';

/** Splits `(name=value,flag) rest`, the shape of a RATS or TSP instruction, and checks the options. */
export function readInstruction(text: string, table: OptionTable): { options: Options; rest: string } {
  const line = text.trim().replace(/\s*;$/, '');
  checkBalanced(line);
  const end = line.startsWith('(') ? skipUnit(line, 0) : 0;
  const written = splitTop(line.slice(1, Math.max(1, end - 1)), ',').map((option) => {
    const [, name, value] =
      /^\s*(\w*)\s*(?:=\s*(\S.*?)\s*)?$/s.exec(option) ?? fail(RC.syntax, `${option.trim()} is not an option`);
    if (value === undefined) return name.toLowerCase();
    const isText = Object.entries(table).some(
      ([pattern, { takes }]) => takes === 'text' && pattern.toLowerCase().startsWith(name.toLowerCase()),
    );
    return `${name.toLowerCase()}(${isText ? value : value.toLowerCase()})`;
  });
  return { options: parseOptions(written.join(' '), table), rest: line.slice(end).trim() };
}

/** An option table as a paragraph of help, in the `name=value` style. */
export function describeOptions(table: OptionTable): string {
  const described = Object.entries(table).map(([pattern, { takes, label, choices, help }]) => {
    const value = label ?? choices?.join('|').toLowerCase() ?? '#';
    return `${pattern.toLowerCase()}${takes ? `=${value}` : ''} (${help})`;
  });
  return `The options go in parentheses after the name, with commas between: ${described.join('; ')}.`;
}
