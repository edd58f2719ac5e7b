import { stringVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { listItems } from '../../language/scan.js';
import { checkLimit } from '../../limits.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { namesOf } from './columns.js';
import { DESTRING_OPTIONS, destrung } from './destring.js';

export const split: Command = {
  syntax: {
    main: { kind: 'variables', label: 'strvar', min: 1, max: 1 },
    if: true,
    in: true,
    options: {
      Generate: { takes: 'text', label: 'stub', help: 'start the new names with this, not with strvar' },
      Parse: { takes: 'text', label: 'strings', help: 'split at any of these; at spaces by default' },
      Limit: { takes: 'integer', min: 1, help: 'make at most this many variables' },
      noTrim: { help: 'keep spaces at the ends' },
      destring: { help: 'convert the parts to numbers where possible' },
      ...DESTRING_OPTIONS,
    },
  },
  help: {
    summary: 'Split a string variable into parts',
    stores: { 'r(varlist)': 'the new variables', 'r(k_new)': 'how many' },
    examples: ['set obs 1', 'generate day = "2008-09-15"', 'split day, parse(-) destring'],
    seeAlso: ['destring'],
  },
  run(args, context) {
    const { options } = args;
    const [source] = args.variables;
    if (source.type !== 'string') fail(107, `${source.name} is not a string variable`);
    const marks = listItems(options.text('parse') ?? '').filter(Boolean);
    const escaped = marks.map((mark) => (mark === ' ' ? ' +' : mark.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')));
    const separator = new RegExp(escaped.join('|') || ' +');
    const selected = args.selected();
    const parts = source.values.map((value, row) => {
      const whole = options.has('notrim') ? value : value.trim();
      return selected[row] && whole ? whole.split(separator, options.number('limit')) : [];
    });
    const count = parts.reduce((most, each) => Math.max(most, each.length), 0);
    if (count === 0) fail(RC.noObservations, 'no observations');
    checkLimit('cells', count * parts.length);
    const made = Array.from({ length: count }, (_, at) => {
      const name = `${options.text('generate') ?? source.name}${at + 1}`;
      const strings = stringVariable(
        name,
        parts.map((each) => each[at] ?? ''),
      );
      return (options.has('destring') && destrung(strings, options).made) || strings;
    });
    context.data = context.data.add(...made);
    const varlist = namesOf(made).join(' ');
    context.print(text(`variables created: ${varlist}`));
    return { k_new: count, nvars: count, varlist };
  },
};
