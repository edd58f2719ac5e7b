import type { Loaded } from '../../data/formats/loaded.js';
import type { LetterCase } from '../../data/formats/names.js';
import type { DateOrder } from '../../data/formats/table/dates.js';
import { withParsedDates } from '../../data/formats/table/dates.js';
import type { Mark } from '../../data/formats/table/numeral.js';
import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import type { OptionSyntax } from '../../language/syntax.js';
import { text } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import type { Results } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { announced } from './load.js';

export const PARSE_DATES: OptionSyntax = {
  takes: 'text',
  bare: true,
  choices: ['DMY', 'MDY', 'YMD'],
  label: 'DMY|MDY|YMD',
  help: 'turn text dates into Stata dates; the order settles 01/02/2024',
};

export const DECIMAL_SEPARATOR: OptionSyntax = {
  takes: 'text',
  label: '"."|","',
  help: 'the decimal mark, where the numbers do not show it',
};

export const IMPORT_STORES = { 'r(N)': 'observations', 'r(k)': 'variables' };

export function caseOption(usual: LetterCase): OptionSyntax {
  return {
    takes: 'choice',
    choices: ['PREserve', 'Lower', 'Upper'],
    help: `the case of the names; ${usual} by default`,
  };
}

export function letterCase(options: Options): LetterCase | undefined {
  return options.choice('case') as LetterCase | undefined;
}

export function decimalMark(options: Options): Mark | undefined {
  const mark = options.string('decimalseparator');
  if (mark === undefined || mark === '.' || mark === ',') return mark;
  return fail(RC.syntax, `decimalseparator() takes "." or ",", not ${mark}`);
}

function dateOrder(options: Options): DateOrder | undefined {
  const order = options.string('parsedates')?.toUpperCase() || undefined;
  if (order === undefined || order === 'DMY' || order === 'MDY' || order === 'YMD') return order;
  return fail(RC.syntax, `parsedates(${order}) is not one of DMY, MDY, YMD`);
}

/** Makes an imported table the data in memory, after `parsedates` if that was asked for. */
export function finishImport(file: string, loaded: Loaded, options: Options, context: Context): Results {
  const notes = [...loaded.notes];
  let { data } = loaded;
  if (options.has('parsedates')) {
    const order = dateOrder(options);
    data = data.withVariables(data.variables.map((variable) => withParsedDates(variable, order, notes)));
    if (notes.length === loaded.notes.length) notes.push('parsedates found no dates held as text');
  }
  context.data = announced({ data, notes }, context).withDetails({ origin: file, changed: data.details.changed });
  context.print(text(`(${plural(data.variables.length, 'var')}, ${countText(data.rows)} obs)`));
  return { N: data.rows, k: data.variables.length };
}
