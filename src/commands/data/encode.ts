import { valueLabelsOf } from '../../data/display.js';
import { numericVariable, stringVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import type { Command } from '../command.js';
import { checkNewName } from './columns.js';
import { withValueLabel } from './label.js';

const main = { kind: 'variables', label: 'varname', min: 1, max: 1 } as const;
const Generate = { takes: 'text', label: 'newvar', required: true, help: 'the variable to make' } as const;
const EXAMPLE = ['sysuse sp500', 'generate move = cond(ret < 0, "down", "up")', 'encode move, generate(direction)'];

export const encode: Command = {
  syntax: {
    main,
    if: true,
    in: true,
    options: {
      Generate,
      Label: { takes: 'text', label: 'lblname', help: 'use and extend this value label, not one named after newvar' },
      noExtend: { help: 'refuse a string that the value label lacks' },
    },
  },
  help: {
    summary: 'Number the values of a string variable, and label the numbers',
    details: [
      'The strings are numbered from 1 in sort order. For strings that hold numbers use destring, and for dates date().',
    ],
    examples: [...EXAMPLE, 'label list direction'],
    seeAlso: ['decode', 'destring'],
  },
  run(args, context) {
    const [source] = args.variables;
    if (source.type !== 'string') fail(107, `not possible with numeric variable ${source.name}`);
    const name = checkNewName(args.options.text('generate') ?? '', context.data);
    const valueLabel = args.options.text('label') || name;
    const labels = new Map(context.data.details.valueLabels.get(valueLabel));
    const codes = new Map([...labels].map(([code, label]) => [label, code]));
    const selected = args.selected();
    const strings = source.values.map((value, row) => (selected[row] ? value : ''));
    let last = [...labels.keys()].reduce((most, code) => (isMissing(code) ? most : Math.max(most, code)), 0);
    for (const value of [...new Set(strings)].sort()) {
      if (value === '' || codes.has(value)) continue;
      if (args.options.has('noextend')) fail(RC.badData, `"${value}" is not in the value label ${valueLabel}`);
      codes.set(value, ++last);
      labels.set(last, value);
    }
    const values = Float64Array.from(strings, (value) => codes.get(value) ?? MISSING);
    const variable = numericVariable(name, 'long', values, { label: source.label, valueLabel });
    context.data = withValueLabel(context.data, valueLabel, labels).add(variable);
  },
};

export const decode: Command = {
  syntax: { main, if: true, in: true, options: { Generate } },
  help: {
    summary: 'Make a string variable from value labels',
    examples: [...EXAMPLE, 'decode direction, generate(word)'],
    seeAlso: ['encode', 'tostring'],
  },
  run(args, context) {
    const [source] = args.variables;
    if (source.type === 'string') fail(108, `not possible with string variable ${source.name}`);
    const labels = valueLabelsOf(context.data, source) ?? fail(182, `${source.name} not labeled`);
    const selected = args.selected();
    const values = Array.from(source.values, (value, row) => (selected[row] && labels.get(value)) || '');
    context.data = context.data.add(
      stringVariable(args.options.text('generate') ?? '', values, { label: source.label }),
    );
  },
};
