import { valueText } from '../../data/display.js';
import { numericVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { parseOptions } from '../../language/options.js';
import { indexOfTop, splitTop } from '../../language/scan.js';
import { findVariable } from '../../language/varlist.js';
import { checkLimit } from '../../limits.js';
import { isBlank, MISSING } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context, Slot } from '../context.js';

const OPTIONS = {
  PREfix: { takes: 'text', help: 'what the new names start with; _I by default' },
  noomit: { help: 'make an indicator for the first level too' },
} as const;

/** The variables that the last `xi` made, which the next one with the same prefix drops. */
const madeByXi: Slot<readonly string[]> = { initial: [] };

function indicators(source: Variable, prefix: string, omit: boolean, context: Context): Variable[] {
  const values: (number | string)[] = [...source.values];
  const levels = [...new Set(values.filter((value) => !isBlank(value)))].sort((a, b) => (a < b ? -1 : 1));
  checkLimit('parameters', levels.length);
  if (levels.length < 2) fail(RC.badData, `${source.name} has fewer than two values`);
  const natural = levels.every((level) => Number.isInteger(level) && Number(level) >= 0);
  const stem = `${prefix}${source.name.slice(0, 11 - prefix.length)}_`;
  const codes = levels.map((level, at) => (natural ? level : at + 1));
  const made = levels.map((level, at) => {
    const flags = Float64Array.from(values, (value) => (isBlank(value) ? MISSING : Number(value === level)));
    return numericVariable(stem + codes[at], 'byte', flags, {
      label: `${source.name}==${valueText(level, source.format)}`,
    });
  });
  const coding = `${natural ? 'naturally coded' : `${made[0].name} for ${made[0].label}`}${omit ? `; ${made[0].name} omitted` : ''}`;
  context.print(
    text(`${`i.${source.name}`.padEnd(17)} ${`${stem}${codes[0]}-${codes.at(-1)}`.padEnd(19)} (${coding})`),
  );
  return omit ? made.slice(1) : made;
}

export const xi: Command = {
  syntax: {
    main: { kind: 'raw', label: '[, options] : command | [, options] i.variable...', min: 1 },
    options: OPTIONS,
  },
  help: {
    summary: 'Make indicator variables for each i.variable, and run a command with them',
    details: ['Estimation commands read i.variable themselves. xi is for older do-files and for string variables.'],
    examples: ['sysuse dem2gbp', 'xi: regress y i.monday'],
  },
  async run({ main }, context) {
    const colon = indexOfTop(main, ':');
    const term = /(?<![\w.])[iI]\.([\w\u00a1-\uffff]+)([*|]?)/g;
    const head = colon < 0 ? main.replace(term, '') : main.slice(0, colon);
    const [stray, ...optionText] = splitTop(head, ',');
    if (stray.trim() !== '') fail(RC.syntax, `xi: ${stray.trim()} is not of the form i.variable`);
    const options = parseOptions(optionText.join(' '), OPTIONS);
    const prefix = options.string('prefix') ?? '_I';
    const earlier = context.read(madeByXi);
    context.data = context.data.drop(earlier.filter((name) => name.startsWith(prefix)));
    const made = new Map<Variable, Variable[]>();
    const command = main.slice(colon + 1).replace(term, (_written, name: string, interaction: string) => {
      if (interaction)
        fail(RC.syntax, 'xi does not make interactions', 'Leave xi out, and write i.a##i.b or i.a##c.x.');
      const source = findVariable(name, context.data);
      const variables = made.get(source) ?? indicators(source, prefix, !options.has('noomit'), context);
      made.set(source, variables);
      return variables.map((variable) => variable.name).join(' ');
    });
    const added = [...made.values()].flat();
    context.data = context.data.add(...added);
    context.write(madeByXi, [...earlier.filter((name) => !name.startsWith(prefix)), ...added.map(({ name }) => name)]);
    if (colon >= 0) await context.execute(command);
  },
};
