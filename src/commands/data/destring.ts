import { isValidFormat, valueText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { type StringVariable, storageName, storedAs, stringVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import type { Options } from '../../language/options.js';
import { listItems, readNumber } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { parseNewVariables } from '../../language/varlist.js';
import { isMissing, MISSING, parseMissing } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { isStringFormat } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { missingReport } from './columns.js';
import { compactVariable } from './storage.js';

const destination: OptionTable = {
  Generate: { takes: 'text', label: 'newvars', help: 'put the results in new variables' },
  replace: { help: 'convert the variables themselves' },
};

/** A converted variable, or none, with the start of the line that reports it. */
interface Conversion {
  readonly made?: Variable;
  readonly remark: string;
}

function convertEach(args: Arguments, context: Context, convert: (old: Variable) => Conversion): void {
  const list = args.options.text('generate');
  if (args.options.has('replace') === (list !== undefined))
    fail(RC.syntax, 'must specify either generate or replace option');
  const targets = list === undefined ? undefined : parseNewVariables(list, context.data);
  if (targets && targets.length !== args.variables.length)
    fail(RC.syntax, 'generate() needs one new name for each variable');
  for (const [at, old] of args.variables.entries()) {
    const { made, remark } = convert(old);
    if (!made) {
      context.print(text(`${old.name}: ${remark}; no ${targets ? 'generate' : 'replace'}`));
      continue;
    }
    const variable = { ...made, name: targets?.[at].name ?? old.name, label: old.label };
    context.data = targets ? context.data.add(variable) : context.data.replace(variable);
    const outcome = targets ? `${variable.name} generated` : 'replaced';
    context.print(text(`${old.name}: ${remark}; ${outcome} as ${storageName(variable)}`), ...missingReport(variable));
  }
}

/** Reads a string variable as numbers, under the options of `destring`. */
export function destrung(old: StringVariable, options: Options): Conversion {
  const ignored = new Set(listItems(options.text('ignore') ?? '').join(''));
  const divisor = options.has('percent') && old.values.some((value) => value.includes('%')) ? 100 : 1;
  if (options.has('percent')) ignored.add('%');
  const removed = new Set<string>();
  const values = new Float64Array(old.values.length);
  let unreadable = false;
  for (const [row, written] of old.values.entries()) {
    let digits =
      ignored.size > 0
        ? written.replace(/./gsu, (mark) => (ignored.has(mark) && removed.add(mark) ? '' : mark))
        : written;
    // With a decimal comma, a point is no part of a number.
    if (options.has('dpcomma') && /\d/.test(digits))
      digits = digits.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ','));
    const value = readNumber(digits) ?? parseMissing(digits.trim() || '.');
    if (value === undefined && !options.has('force'))
      return { remark: `contains nonnumeric characters ("${written}" in ${row + 1})` };
    unreadable ||= value === undefined;
    values[row] = value === undefined ? MISSING : isMissing(value) ? value : value / divisor;
  }
  const cleaned =
    removed.size > 0 ? `character${removed.size > 1 ? 's' : ''} ${[...removed].join(' ')} removed` : undefined;
  return {
    made: compactVariable(old.name, values, options.has('float') ? 'float' : 'double'),
    remark: unreadable ? 'contains nonnumeric characters' : (cleaned ?? 'all characters numeric'),
  };
}

export const DESTRING_OPTIONS: OptionTable = {
  Ignore: { takes: 'text', label: '"characters"', help: 'remove these characters first' },
  force: { help: 'make missing what is not a number' },
  float: { help: 'store fractions as float, not double' },
  percent: { help: 'remove % signs and divide by 100' },
  dpcomma: { help: 'read a comma as the decimal point' },
};

export const destring: Command = {
  syntax: {
    main: { kind: 'variables', label: '[varlist]', allByDefault: true },
    options: { ...destination, ...DESTRING_OPTIONS },
  },
  help: {
    summary: 'Convert strings that hold numbers to numbers',
    details: [
      'A variable with any other text in it is left alone, and the first such value is shown. For dates use date(); for categories, encode.',
    ],
    examples: ['set obs 1', 'generate price = "1,250.5"', 'destring price, replace ignore(",")'],
    seeAlso: ['tostring', 'encode'],
  },
  run(args, context) {
    convertEach(args, context, (old) => {
      if (old.type === 'string') return destrung(old, args.options);
      // A do-file written for Stata goes on to use the variable that generate() names.
      const tidied = context.data.details.tidied?.numbers.includes(old.name);
      return tidied ? { made: old, remark: 'read as numbers by the import' } : { remark: 'already numeric' };
    });
  },
};

export const tostring: Command = {
  syntax: {
    main: { kind: 'variables', label: 'varlist', min: 1 },
    options: {
      ...destination,
      format: { takes: 'text', label: '%fmt', help: 'write the numbers in this format; %12.0g by default' },
      Usedisplayformat: { help: "write them in each variable's display format" },
      force: { help: 'convert even if the strings do not read back as the same numbers' },
    },
  },
  help: {
    summary: 'Convert numbers to strings',
    examples: ['sysuse sp500', 'tostring t, generate(label)', 'tostring date, generate(day) usedisplayformat force'],
    seeAlso: ['destring', 'decode'],
  },
  run(args, context) {
    const { options } = args;
    const given = options.string('format') ?? '%12.0g';
    if (!isValidFormat(given) || isStringFormat(given)) fail(RC.invalidFormat, `invalid numeric format ${given}`);
    const calendars = calendarsOf(context);
    convertEach(args, context, (old) => {
      if (old.type === 'string') return { remark: 'already string' };
      const format = options.has('usedisplayformat') ? old.format : given;
      const values = Array.from(old.values, (value) => {
        checkInterrupt();
        return valueText(value, format, calendars);
      });
      const exact = old.values.every(
        (value, row) => isMissing(value) || storedAs(old.type, Number(values[row])) === value,
      );
      if (!exact && !options.has('force')) return { remark: 'cannot be converted reversibly' };
      return {
        made: stringVariable(old.name, values),
        remark: exact ? 'converted exactly' : 'converted with a loss of information',
      };
    });
  },
};
