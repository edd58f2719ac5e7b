import { type DelimitedOptions, readDelimited } from '../../data/formats/delimited/read.js';
import type { Mark } from '../../data/formats/table/numeral.js';
import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { parseNumlist } from '../../language/numlist.js';
import type { Options } from '../../language/options.js';
import { unquote, words } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';
import type { Arguments } from '../arguments.js';
import type { Command, Outcome } from '../command.js';
import type { Context } from '../context.js';
import {
  caseOption,
  DECIMAL_SEPARATOR,
  decimalMark,
  finishImport,
  IMPORT_STORES,
  letterCase,
  PARSE_DATES,
} from './importing.js';
import { CLEAR, checkMayClear, fileNamed, openInput } from './input.js';

const DELIMITER_WORDS: Readonly<Record<string, string>> = { tab: '\t', comma: ',', space: ' ', whitespace: ' \t' };

export const importDelimited: Command = {
  syntax: {
    main: { kind: 'text', label: 'filename | newnames', completes: 'paths' },
    using: 'optional',
    options: {
      clear: CLEAR,
      DELIMiters: {
        takes: 'text',
        label: '"chars"[, collapse | asstring]',
        help: 'what separates fields; "\\t" is a tab',
      },
      VARNames: { takes: 'text', label: '#|nonames', help: 'the line that holds the names' },
      case: caseOption('lower'),
      ROWRange: { takes: 'text', label: '[start][:end]', help: 'the lines of the file to read' },
      COLRange: { takes: 'text', label: '[start][:end]', help: 'the columns to read' },
      asdouble: { help: 'store real numbers as double' },
      asfloat: { help: 'store real numbers as float, whatever set type says' },
      STRINGCols: { takes: 'text', label: 'numlist|_all', help: 'columns to read as text' },
      NUMERICCols: {
        takes: 'text',
        label: 'numlist|_all',
        help: 'columns to read as numbers; text in them becomes missing',
      },
      ENCoding: { takes: 'text', label: 'name', help: 'the code page, such as windows-1251 or gbk' },
      DECIMALSeparator: DECIMAL_SEPARATOR,
      GROUPSeparator: { takes: 'text', label: '"char"', help: 'the thousands separator' },
      PARSELocale: { takes: 'text', label: 'locale', help: 'take the decimal mark of a locale, such as de_DE' },
      parsedates: PARSE_DATES,
      EMPTYLines: { takes: 'choice', choices: ['skip', 'include'], help: 'whether blank rows become observations' },
      BINDQuotes: {
        takes: 'choice',
        choices: ['loose', 'strict', 'nobind'],
        help: 'with nobind, quotes are ordinary text',
      },
      STRIPQuotes: { takes: 'choice', choices: ['yes', 'no', 'default'], help: 'remove all double quotes, or none' },
      MAXQUOTEDRows: { takes: 'text', label: '#|unlimited', help: 'accepted; a quoted field may always span lines' },
      favorstrfixed: { help: 'accepted; text is strL only past 2,045 bytes' },
    },
  },
  help: {
    summary: 'Read a CSV or other delimited text file',
    details: [
      'Works out the encoding, the delimiter, the header, decimal commas, thousands separators and words for missing values, and says in a note what it found. Where a file could be read in two ways, it stops and names the option that settles it.',
      'As in Stata, names go to lower case, real numbers are stored as float unless you add asdouble, and dates stay text unless you add parsedates.',
    ],
    stores: IMPORT_STORES,
    examples: [
      'sysuse sp500',
      'export delimited date close using prices',
      'import delimited prices, clear asdouble parsedates',
      'describe',
    ],
    seeAlso: ['export delimited', 'import excel', 'use'],
  },
  run(args, context) {
    const { options } = args;
    options.oneOf(['asdouble', 'asfloat']);
    const strip = options.choice('stripquotes');
    return importText(args, context, '.csv', {
      ...delimiters(options.text('delimiters')),
      ignoreQuotes: options.choice('bindquotes') === 'nobind',
      stripQuotes: strip === 'yes' ? 'all' : strip === 'no' ? 'none' : undefined,
      encoding: options.string('encoding'),
      namesLine: namesLine(options.string('varnames')),
      letterCase: letterCase(options),
      lines: span('rowrange', options),
      columns: span('colrange', options),
      declared: declaredTypes(options),
      real: options.has('asdouble') ? 'double' : options.has('asfloat') ? 'float' : context.settings.type,
      decimalMark: declaredMark(options),
      keepBlankRows: options.choice('emptylines') === 'include',
    });
  },
};

export const insheet: Command = {
  syntax: {
    main: { kind: 'text', label: '[newnames]', completes: 'paths' },
    using: 'required',
    options: {
      clear: CLEAR,
      Double: { help: 'store real numbers as double' },
      noDouble: { help: 'store real numbers as float' },
      Tab: { help: 'fields are separated by tabs' },
      Comma: { help: 'fields are separated by commas' },
      DELIMiter: { takes: 'text', label: '"char"', help: 'what separates fields' },
      Names: { help: 'the first line holds the names' },
      noNames: { help: 'no line holds names' },
      case: { help: 'keep the case of the names' },
    },
  },
  help: {
    summary: 'Read a delimited text file, in the older syntax',
    stores: IMPORT_STORES,
    examples: ['sysuse dem2gbp', 'outsheet using returns.txt', 'insheet using returns.txt, clear'],
    seeAlso: ['import delimited'],
  },
  run(args, context) {
    const { options } = args;
    return importText(args, context, '.raw', {
      ...delimiters(options.text('delimiter') ?? ['tab', 'comma'].find((word) => options.has(word))),
      namesLine: options.has('nonames') ? 0 : options.has('names') ? 1 : undefined,
      letterCase: options.has('case') ? 'preserve' : 'lower',
      real: options.has('double') ? 'double' : options.has('nodouble') ? 'float' : context.settings.type,
    });
  },
};

async function importText(
  args: Arguments,
  context: Context,
  extension: string,
  how: DelimitedOptions,
): Promise<Outcome> {
  checkMayClear(context.data, args.options.has('clear'));
  const name = fileNamed(args);
  const names = args.using !== undefined && args.main ? words(args.main).map(checkName) : undefined;
  const { chunks } = await openInput(name, extension, context);
  return finishImport(name, readDelimited(chunks, name, { ...how, names }), args.options, context);
}

/** The characters that a delimiter option names: `";"`, `"\t"` or a word such as `tab`. */
export function delimiterText(written: string): string {
  const text = unquote(written);
  const characters = Object.hasOwn(DELIMITER_WORDS, text) ? DELIMITER_WORDS[text] : text.replaceAll('\\t', '\t');
  if (!/^[^"\r\n]+$/.test(characters)) fail(RC.syntax, `${written || 'nothing'} cannot be a delimiter`);
  return characters;
}

function delimiters(written: string | undefined): Pick<DelimitedOptions, 'delimiters' | 'collapse'> {
  if (written === undefined) return {};
  const [, main, suboption] = /^(.+?)\s*,\s*(collapse|asstring)$/.exec(written) ?? ['', written];
  const text = delimiterText(main);
  return {
    delimiters: suboption === 'asstring' ? [text] : text.split(''),
    collapse: suboption === 'collapse' || main === 'whitespace',
  };
}

function namesLine(written: string | undefined): number | undefined {
  if (written === undefined) return undefined;
  if (abbreviates(written, 'NOnames')) return 0;
  return /^\d+$/.test(written)
    ? Number(written)
    : fail(RC.syntax, `varnames() takes a line number or nonames, not ${written}`);
}

function span(option: string, options: Options): [number, number] | undefined {
  const written = options.string(option);
  if (written === undefined) return undefined;
  const parts = /^(\d+|f)?\s*(?::\s*(\d+|l)?)?$/.exec(written);
  const first = Number(parts?.[1]?.replace('f', '1') ?? 1);
  const last = Number(parts?.[2]?.replace('l', 'Infinity') ?? Infinity);
  if (!parts || first < 1 || last < first)
    fail(RC.syntax, `${option}(${written}) is not a range`, 'Write it as 2:100, 2 or :100.');
  return [first, last];
}

/** A column that one option lists wins over the other's _all. */
function declaredTypes(options: Options): DelimitedOptions['declared'] {
  const [strings, numbers] = ['stringcols', 'numericcols'].map((name) => {
    const written = options.string(name);
    return { all: written === '_all', listed: new Set(written && written !== '_all' ? parseNumlist(written) : []) };
  });
  if ((strings.all && numbers.all) || [...strings.listed].some((column) => numbers.listed.has(column))) {
    fail(RC.conflictingOptions, 'stringcols() and numericcols() name the same column');
  }
  return (column) => {
    if (strings.listed.has(column + 1) || (strings.all && !numbers.listed.has(column + 1))) return 'string';
    return numbers.all || numbers.listed.has(column + 1) ? 'numeric' : undefined;
  };
}

function declaredMark(options: Options): Mark | undefined {
  const group = options.string('groupseparator');
  const locale = options.string('parselocale');
  if (group !== undefined && !/^[.,'’\s]$/.test(group))
    fail(RC.syntax, `groupseparator() takes a point, a comma, an apostrophe or a space, not ${group}`);
  const mark = decimalMark(options) ?? (locale === undefined ? undefined : markOfLocale(locale));
  if (mark && mark === group) fail(RC.conflictingOptions, `"${mark}" cannot separate both decimals and thousands`);
  return mark ?? (group === '.' ? ',' : group === ',' ? '.' : undefined);
}

function markOfLocale(locale: string): Mark {
  const tag = locale.replaceAll('_', '-');
  if (!/^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2})?$/i.test(tag) || Intl.NumberFormat.supportedLocalesOf(tag).length === 0) {
    fail(RC.syntax, `unknown locale ${locale}`);
  }
  return (1.5).toLocaleString(tag).includes(',') ? ',' : '.';
}
