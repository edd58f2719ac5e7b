import { type NumericVariable, numericVariable, storedAs } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { parseNumlist } from '../../language/numlist.js';
import { readNumber } from '../../language/scan.js';
import { isMissing, MISSING, parseMissing } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

const SYNTAX = { main: { kind: 'variables', label: 'varlist', min: 1 }, if: true, in: true } as const;

/** The rules of `mv(a = b \ c)`, each split at its equals sign. */
function readRules({ options }: Arguments): string[][] {
  const rules = (options.text('mv') ?? '').split('\\').map((rule) => rule.split('=').map((side) => side.trim()));
  if (rules.some((sides) => sides.length > 2 || sides.includes(''))) fail(RC.syntax, 'mv() has an incomplete rule');
  return rules;
}

const missingNamed = (code: string): number =>
  parseMissing(code) ?? fail(RC.syntax, `mv(): ${code} is not a missing value such as . or .a`);

/** Changes the selected values for which `changer` has a new one. */
function change(
  args: Arguments,
  context: Context,
  verb: string,
  changer: (variable: NumericVariable, rows: Int32Array) => (value: number) => number | undefined,
): void {
  const rows = args.rows();
  for (const variable of args.variables) {
    if (variable.type === 'string') {
      context.print(text(`${variable.name.padStart(12)}: string variable ignored`));
      continue;
    }
    const changed = changer(variable, rows);
    const values = variable.values.slice();
    let [count, fits] = [0, true];
    for (const row of rows) {
      const value = changed(values[row]);
      if (value === undefined) continue;
      values[row] = value;
      fits &&= variable.type === 'float' || storedAs(variable.type, value) === value;
      count++;
    }
    if (count === 0) continue;
    context.data = context.data.replace(
      numericVariable(variable.name, fits ? variable.type : 'double', values, variable),
    );
    context.print(text(`${variable.name.padStart(12)}: ${plural(count, 'missing value')} ${verb}`));
  }
}

/** A code such as -99.9 is rounded in a float. */
const asHeld = ({ type }: NumericVariable, code: number): number => (type === 'float' ? Math.fround(code) : code);

export const mvdecode: Command = {
  syntax: {
    ...SYNTAX,
    options: { mv: { takes: 'text', required: true, label: 'numlist [= .a] [\\ ...]', help: 'the codes' } },
  },
  help: {
    summary: 'Turn codes such as -999 into missing values',
    examples: ['sysuse dem2gbp', 'replace y = -999 in 5', 'mvdecode y, mv(-999)'],
    seeAlso: ['mvencode', 'recode'],
  },
  run(args, context) {
    const pairs = readRules(args).flatMap(([codes, to]) =>
      parseNumlist(codes).map((code) => [code, to === undefined ? MISSING : missingNamed(to)]),
    );
    change(args, context, 'generated', (variable) => {
      const table = new Map(pairs.map(([code, to]) => [asHeld(variable, code), to]));
      return (value) => table.get(value);
    });
  },
};

export const mvencode: Command = {
  syntax: {
    ...SYNTAX,
    options: {
      mv: { takes: 'text', required: true, label: '[.a =] # [\\ ...]', help: 'the number for each missing value' },
      Override: { help: 'allow a number that the variable already holds' },
    },
  },
  help: {
    summary: 'Turn missing values into a number',
    examples: ['sysuse sp500', 'mvencode ret, mv(0) override'],
    seeAlso: ['mvdecode'],
  },
  run(args, context) {
    const table = new Map(
      readRules(args).map((sides) => {
        const [from, to] = sides.length === 1 ? ['else', sides[0]] : sides;
        const code = readNumber(to) ?? fail(RC.syntax, `mv(): ${to} is not a number`);
        return [from === 'else' ? from : missingNamed(from), code];
      }),
    );
    change(args, context, 'recoded', (variable, rows) => {
      const taken = [...table.values()].find((code) =>
        rows.some((row) => variable.values[row] === asHeld(variable, code)),
      );
      if (taken !== undefined && !args.options.has('override')) {
        fail(RC.assertionFalse, `${variable.name} already holds ${taken}`, 'Add override to use it all the same.');
      }
      return (value) => (isMissing(value) ? (table.get(value) ?? table.get('else')) : undefined);
    });
  },
};
