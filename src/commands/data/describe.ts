import type { Dataset } from '../../data/dataset.js';
import { isNumericType, storageBytes, storageName, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { matchesWildcard, unquote, words } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';
import { expandVariables } from '../../language/varlist.js';
import { blank, paragraph, type Table, text } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import type { Command } from '../command.js';
import { loadDta } from '../files/load.js';
import { namesOf } from './columns.js';
import { notesOf } from './notes.js';

function variableTable(variables: readonly Variable[], data: Dataset): Table {
  return {
    kind: 'table',
    framed: true,
    columns: [15, 8, 11, 11, 33].map((width) => ({ width, align: 'left' })),
    head: [
      ['Variable', 'Storage', 'Display', 'Value'],
      ['    name', '   type', 'format', 'label', 'Variable label'],
    ],
    rows: variables.map((variable) => [
      variable.name,
      storageName(variable),
      variable.format,
      variable.type === 'string' ? '' : (variable.valueLabel ?? ''),
      notesOf(data, variable.name).length > 0 ? `* ${variable.label}` : variable.label,
    ]),
  };
}

function header(data: Dataset): string {
  const { source, label } = data.details;
  const line = (name: string, count: number, remark: string): string =>
    `${name.padStart(13)}:${countText(count).padStart(14)}${' '.repeat(18)}${remark}`.trimEnd();
  return [
    `Contains data${source ? ` from ${source}` : ''}`,
    line('Observations', data.rows, label),
    line('Variables', data.variables.length, notesOf(data, '_dta').length > 0 ? '(_dta has notes)' : ''),
  ].join('\n');
}

export const describe: Command = {
  syntax: {
    main: { kind: 'text', label: '[varlist]' },
    using: 'optional',
    options: {
      SImple: { help: 'show only the names' },
      Short: { help: 'leave out the table of variables' },
      Fullnames: { help: 'show names in full, as is always done' },
      VARList: { help: 'store the names in r(varlist) and the sort order in r(sortlist)' },
    },
  },
  help: {
    summary: 'Show the size of the data, and its variables with their types, formats and labels',
    details: ['With using, it describes a .dta file and leaves the data in memory alone.'],
    stores: { 'r(N), r(k)': 'observations and variables', 'r(changed)': '1 if there are unsaved changes' },
    examples: ['sysuse sp500', 'describe'],
    seeAlso: ['ds', 'codebook', 'summarize'],
  },
  async run({ main, using, options }, context) {
    const data = using === undefined ? context.data : await loadDta(using, context);
    const variables = main ? expandVariables(main, data) : data.variables;
    const { sortedBy, changed } = data.details;
    if (options.has('simple')) context.print(paragraph(namesOf(variables).join('  ')));
    else {
      context.print(blank);
      if (!main) context.print(text(header(data)));
      if (!options.has('short') && variables.length > 0) context.print(variableTable(variables, data));
      if (!main) context.print(text(`Sorted by: ${sortedBy.join('  ')}`.trimEnd()));
      if (!main && changed) context.print(text('     Note: Dataset has changed since last saved.'));
    }
    return {
      N: data.rows,
      k: data.variables.length,
      width: data.variables.reduce((sum, variable) => sum + storageBytes(variable), 0),
      changed: Number(changed),
      datalabel: data.details.label,
      ...(options.has('varlist') && { varlist: namesOf(variables).join(' '), sortlist: sortedBy.join(' ') }),
    };
  },
};

/** Reads `type numeric`, `format %t*`, `varlabel *price*` or `vallabel`. */
function propertyTest(written: string): (variable: Variable) => boolean {
  const [property = '', ...patterns] = words(written).map(unquote);
  const fits = (value: string): boolean =>
    value !== '' && (patterns.length === 0 || patterns.some((pattern) => matchesWildcard(value, pattern)));
  if (abbreviates(property, 'Type')) {
    return (variable) =>
      [variable.type, storageName(variable), isNumericType(variable.type) ? 'numeric' : ''].some(fits);
  }
  if (abbreviates(property, 'Format')) return (variable) => fits(variable.format);
  if (abbreviates(property, 'VARLabel')) return (variable) => fits(variable.label);
  if (abbreviates(property, 'VALLabel'))
    return (variable) => variable.type !== 'string' && fits(variable.valueLabel ?? '');
  return fail(RC.syntax, `${property} is not one of type, format, varlabel and vallabel`);
}

export const ds: Command = {
  syntax: {
    main: { kind: 'variables', label: '[varlist]', allByDefault: true },
    options: {
      not: {
        takes: 'text',
        bare: true,
        label: 'property',
        help: 'those without the property; alone, those not in varlist',
      },
      has: {
        takes: 'text',
        label: 'property',
        help: 'those with a type, format, varlabel or vallabel, as in has(type numeric)',
      },
      Alpha: { help: 'in order of their names' },
      Detail: { help: 'show them as describe does' },
    },
  },
  help: {
    summary: 'Name the variables that match a pattern or have a property',
    stores: { 'r(varlist)': 'their names' },
    examples: ['sysuse eustocks', 'ds r_*', 'ds t, not', 'ds, has(type numeric)'],
    seeAlso: ['describe'],
  },
  run({ variables, options }, context) {
    const [has, not] = [options.text('has'), options.text('not')];
    let found = not === '' ? context.data.variables.filter((variable) => !variables.includes(variable)) : variables;
    if (has !== undefined) found = found.filter(propertyTest(has));
    if (not) found = found.filter((variable) => !propertyTest(not)(variable));
    if (options.has('alpha')) found = found.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    context.print(options.has('detail') ? variableTable(found, context.data) : paragraph(namesOf(found).join('  ')));
    return { varlist: namesOf(found).join(' ') };
  },
};
