import { Dataset } from '../../data/dataset.js';
import { numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluateColumn, evaluateNumber } from '../../language/expression/evaluate.js';
import { isMissing } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import type { Command } from '../command.js';
import { withEmptyRows } from './periods.js';

export const setObs: Command = {
  syntax: { main: { kind: 'text', label: '#', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Raise the number of observations, adding empty ones',
    examples: ['set obs 100', 'generate t = _n'],
    seeAlso: ['tsappend', 'expand'],
  },
  run(args, context) {
    const { data } = context;
    const wanted = evaluateNumber(args.main, context);
    if (isMissing(wanted) || !Number.isInteger(wanted) || wanted < data.rows) {
      fail(RC.syntax, `observation number out of range: it must be a whole number, at least ${countText(data.rows)}`);
    }
    Dataset.checkSize(wanted, data.variables.length);
    if (wanted > data.rows) context.data = withEmptyRows(data, wanted - data.rows);
    context.print(text(`Number of observations (_N) was ${countText(data.rows)}, now ${countText(wanted)}.`));
  },
};

export const count: Command = {
  syntax: { if: true, in: true },
  by: 'repeat',
  help: {
    summary: 'Count observations',
    stores: { 'r(N)': 'the count' },
    examples: ['sysuse sp500', 'count if ret < -5'],
  },
  run(args, context) {
    const N = args.rows().length;
    context.print(text(`  ${countText(N)}`));
    return { N };
  },
};

export const expand: Command = {
  syntax: {
    main: { kind: 'text', label: '[=]exp', min: 1 },
    if: true,
    in: true,
    options: { GENerate: { takes: 'text', label: 'newvar', help: 'mark the copies with 1' } },
  },
  help: {
    summary: 'Repeat each observation a number of times',
    details: ['The copies go at the end. A count that is missing or below 2 adds none.'],
    examples: ['sysuse usmacro', 'expand 3, generate(copy)'],
  },
  run(args, context) {
    const { data } = context;
    const counts = evaluateColumn(args.main.replace(/^\s*=/, ''), context, { selected: args.selected() });
    if (!(counts instanceof Float64Array)) fail(RC.typeMismatch, 'type mismatch: expand needs a number');
    const copies = counts.map((value) => (isMissing(value) ? 0 : Math.max(0, Math.round(value) - 1)));
    const total = copies.reduce((sum, value) => sum + value, data.rows);
    Dataset.checkSize(total, data.variables.length);
    const rows = new Int32Array(total);
    for (let row = 0, end = data.rows; row < data.rows; end += copies[row++]) {
      rows[row] = row;
      rows.fill(row, end, end + copies[row]);
    }
    context.data = data.takeRows(rows);
    const marker = args.options.text('generate');
    if (marker)
      context.data = context.data.add(numericVariable(marker, 'byte', new Float64Array(total).fill(1, data.rows)));
    context.print(text(`(${plural(total - data.rows, 'observation')} created)`));
  },
};
