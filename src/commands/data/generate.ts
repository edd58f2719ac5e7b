import { textBudget } from '../../data/text-budget.js';
import {
  isNumericType,
  type NumericType,
  type NumericVariable,
  numericVariable,
  type StringVariable,
  storageName,
  storedAs,
  stringVariable,
  type Variable,
} from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { compileExpression, evaluateColumn } from '../../language/expression/evaluate.js';
import { findVariable } from '../../language/varlist.js';
import { isBlank, MISSING } from '../../numeric/missing.js';
import { note, text } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { checkNewName, missingReport, placeVariables } from './columns.js';
import { promoted, stringWidth, truncated, withNumbers, withStrings } from './storage.js';

export interface Assignment {
  readonly type?: string;
  readonly name: string;
  readonly valueLabel?: string;
  readonly expression: string;
}

/** Reads `[type] name[:label] = exp`. */
export function parseAssignment(main: string): Assignment {
  const equals = main.indexOf('=');
  const expression = main.slice(equals + 1).trim();
  if (equals < 0 || expression === '') fail(RC.required, '=exp required');
  if (expression.startsWith('=')) fail(RC.syntax, '== is a comparison', 'Use one = to assign.');
  const left = main.slice(0, equals).trim();
  const parts = /^(?:(\S+)\s+)?([^\s:]+)(?:\s*:\s*(\S+))?$/.exec(left);
  if (!left) fail(RC.required, 'a variable name is required before =');
  if (!parts || (parts[1] && !isNumericType(parts[1]) && stringWidth(parts[1]) === undefined)) {
    fail(RC.tooManyVariables, `too many variables specified: ${left}`);
  }
  return { type: parts[1], name: parts[2], valueLabel: parts[3], expression };
}

/** Makes the variable that an assignment declares, and takes `values` over. */
export function assignedVariable(
  target: Omit<Assignment, 'expression'>,
  values: Float64Array | string[],
  otherwise: NumericType,
): Variable {
  const { type, name, valueLabel } = target;
  if (values instanceof Float64Array) {
    if (type && !isNumericType(type))
      fail(RC.typeMismatch, `type mismatch: ${name} is ${type}, but the values are numbers`);
    return numericVariable(name, type && isNumericType(type) ? type : otherwise, values, { valueLabel });
  }
  if (!type || type === 'str') return stringVariable(name, values);
  const width =
    stringWidth(type) ?? fail(RC.typeMismatch, `type mismatch: ${name} is ${type}, but the values are strings`);
  return stringVariable(
    name,
    values.map((value) => truncated(value, width)),
    { width },
  );
}

export const generate: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar[:lblname] = exp', min: 1 },
    if: true,
    in: true,
    options: {
      before: { takes: 'varlist', help: 'put it before this variable' },
      after: { takes: 'varlist', help: 'put it after this variable' },
    },
  },
  by: 'groups',
  help: {
    summary: 'Make a variable from an expression',
    details: [
      'A number is stored as a float, with about 7 digits, unless you give a type or have used set type double. Rows outside if and in are missing.',
      'Under by, _n, _N, subscripts and sum() work within each group.',
    ],
    examples: [
      'sysuse sp500',
      'generate double r = 100 * (ln(close) - ln(L.close))',
      'generate byte fall = r < 0 if !missing(r)',
    ],
    seeAlso: ['replace', 'egen'],
  },
  run(args, context) {
    const target = parseAssignment(args.main);
    checkNewName(target.name, context.data);
    const values = evaluateColumn(target.expression, context, { groups: args.groups, chooses: args.chooser() });
    const variable = assignedVariable(target, values, context.settings.type);
    const anchorName = args.options.text('after') ?? args.options.text('before');
    const anchor = anchorName && findVariable(anchorName, context.data);
    context.data = context.data.add(variable);
    if (anchor) context.data = placeVariables(context.data, [variable], anchor, args.options.has('after'));
    context.print(...missingReport(variable));
    if (variable.type === 'float' && /^([cC](lock|ofd)|mdyhms|dhms)\s*\(/.test(target.expression)) {
      context.print(note(`a float rounds clock times by up to a minute or so; use generate double ${target.name}`));
    }
  },
};

/** Computes row by row into `values`, which the expression reads too, so that `x[_n-1]` sees the new value. */
function overwrite<Value extends number | string>(
  old: Variable,
  values: Value extends number ? Float64Array : string[],
  store: (value: Value) => Value,
  args: Arguments,
  context: Context,
): void {
  const options = { groups: args.groups, replacing: { name: old.name, values } };
  const expression = compileExpression(parseAssignment(args.main).expression, context, options);
  if ((expression.type === 'string') !== (old.type === 'string')) {
    fail(
      RC.typeMismatch,
      `type mismatch: ${old.name} is ${storageName(old)}, but the expression gives a ${expression.type}`,
    );
  }
  // The condition reads the working copy too, so `selected()` will not do.
  const chooses = args.chooser(options.replacing);
  const [start, end] = args.range();
  for (let row = start; row < end; row++) {
    if (row % 65_536 === 0) checkInterrupt();
    if (chooses(row)) values[row] = store(expression.at(row) as Value);
  }
}

function replacedNumbers(old: NumericVariable, args: Arguments, context: Context): Variable {
  const values = old.values.slice();
  const promotes = !args.options.has('nopromote');
  let { type } = old;
  const store = (value: number): number => {
    const needed = promotes ? promoted(type, value) : type;
    if (needed !== type) type = needed === 'float' ? context.settings.type : needed;
    return storedAs(type, value);
  };
  overwrite(old, values, store, args, context);
  return withNumbers(old, values, type);
}

function replacedStrings(old: StringVariable, args: Arguments, context: Context): Variable {
  const values = [...old.values];
  const width = args.options.has('nopromote') ? old.width : Number.POSITIVE_INFINITY;
  const counted = textBudget();
  overwrite(old, values, (value: string) => counted(truncated(value, width)), args, context);
  return withStrings(old, values, old.width);
}

export const replace: Command = {
  syntax: {
    main: { kind: 'text', label: 'oldvar = exp', min: 1 },
    if: true,
    in: true,
    options: { noPromote: { help: 'keep the storage type, even if values no longer fit' } },
  },
  by: 'groups',
  help: {
    summary: 'Change the values of a variable',
    details: [
      'Rows are changed in order, so x[_n-1] and L.x hold the new value of the row before, in the expression and in if. That is how to write a recursion.',
      'An integer type grows to hold the new values. A float stays a float.',
    ],
    examples: ['sysuse dem2gbp', 'generate double ewma = y^2 in 1', 'replace ewma = .94 * L.ewma + .06 * L.y^2 in 2/l'],
    seeAlso: ['generate', 'recode'],
  },
  run(args, context) {
    const target = parseAssignment(args.main);
    if (target.type || target.valueLabel) fail(RC.syntax, 'replace takes no type or value label', 'See recast.');
    const old = findVariable(target.name, context.data);
    const made = old.type === 'string' ? replacedStrings(old, args, context) : replacedNumbers(old, args, context);
    let [changes, toMissing] = [0, 0];
    for (let row = 0; row < context.data.rows; row++) {
      if (made.values[row] === old.values[row]) continue;
      changes++;
      if (made.type !== 'string' && isBlank(made.values[row])) toMissing++;
    }
    if (changes > 0) context.data = context.data.replace(made);
    if (storageName(made) !== storageName(old)) {
      context.print(text(`variable ${old.name} was ${storageName(old)} now ${storageName(made)}`));
    }
    context.print(
      text(`(${plural(changes, 'real change')} made${toMissing ? `, ${countText(toMissing)} to missing` : ''})`),
    );
  },
};

export const clonevar: Command = {
  syntax: { main: { kind: 'text', label: 'newvar = varname', min: 1 }, if: true, in: true },
  help: {
    summary: 'Copy a variable with its type, format and labels',
    examples: ['sysuse sp500', 'clonevar day = date'],
    seeAlso: ['generate'],
  },
  run(args, context) {
    const { name, expression } = parseAssignment(args.main);
    const source = findVariable(expression, context.data);
    const selected = args.selected();
    const copy: Variable =
      source.type === 'string'
        ? { ...source, name, values: source.values.map((value, row) => (selected[row] ? value : '')) }
        : { ...source, name, values: source.values.map((value, row) => (selected[row] ? value : MISSING)) };
    context.data = context.data.add(copy);
    context.print(...missingReport(copy));
  },
};
