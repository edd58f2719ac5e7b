import { fail, RC } from '../../../errors.js';
import { type Options, parseOptions } from '../../../language/options.js';
import { listItems, readNumber, splitTop, words } from '../../../language/scan.js';
import type { OptionSyntax, OptionTable } from '../../../language/syntax.js';
import { isMissing } from '../../../numeric/missing.js';
import { isNumberFormat, numberText } from '../../../output/format.js';
import { LEVEL_OPTION } from '../../estimation/options.js';
import { SELECTION_OPTIONS, type Stars, USUAL_STARS } from '../side-by-side.js';

const figure = (help: string): OptionSyntax => ({ takes: 'text', bare: true, label: 'fmt', help });
const list = (label: string, help: string): OptionSyntax => ({ takes: 'text', label, help });

export const ESTTAB_OPTIONS: OptionTable = {
  b: figure('format of the coefficients: %fmt, # decimals, or a# for at least # significant digits'),
  t: figure('t or z statistics under the coefficients, as by default'),
  z: figure('the same, called z'),
  se: figure('standard errors under the coefficients'),
  p: figure('p-values under the coefficients'),
  ci: figure('confidence intervals under the coefficients'),
  not: { help: 'nothing under the coefficients' },
  ...LEVEL_OPTION,
  star: {
    takes: 'text',
    bare: true,
    aliases: ['STARLevels'],
    label: 'mark # ...',
    help: 'significance marks, as in star(* .1 ** .05 *** .01)',
  },
  NOSTAR: { help: 'no significance marks' },
  ...SELECTION_OPTIONS,
  noCONStant: { help: 'leave out the constants' },
  noOBS: { help: 'leave out the number of observations' },
  r2: figure('add R-squared'),
  ar2: figure('add adjusted R-squared'),
  aic: figure("add Akaike's criterion"),
  bic: figure('add the Bayesian criterion'),
  SCAlars: list('names', 'add these results from e(); "name label" gives one a label'),
  sfmt: list('fmt ...', 'formats of those results'),
  Stats: list('names [, fmt() labels()]', 'exactly these results at the foot'),
  TItle: list('text', 'a title'),
  MTItles: {
    takes: 'text',
    bare: true,
    label: 'titles',
    help: "the models' titles; alone, their stored titles or names",
  },
  NOMTItles: { help: "no models' titles" },
  NONUMbers: { help: "no models' numbers" },
  Label: { help: 'use variable labels' },
  COEFlabels: { ...list('name label ...', 'labels for coefficients'), aliases: ['VARLabels'] },
  ADDNotes: list('lines', 'more notes at the foot'),
  NONOTEs: { help: 'no standard notes' },
  Cells: list('b(star fmt()) se(par fmt())', "the figures, in estout's way"),
  plain: { help: 'bare figures: no marks, parentheses, numbers or notes' },
  DEPvars: { help: 'head each model with its dependent variable, as by default' },
  NODEPvars: { help: 'head each model with its stored title or name' },
  wide: { help: 'put the statistic beside its coefficient' },
  BRackets: { help: 'brackets in place of parentheses' },
  NOPArentheses: { help: 'no parentheses' },
  NOGAPs: { help: 'no blank line between coefficients' },
  COMPress: { help: 'narrow columns' },
  VARWidth: { takes: 'integer', min: 1, max: 80, help: 'least width of the left column' },
  MODELwidth: { takes: 'integer', min: 1, max: 80, help: "least width of a model's column" },
  fixed: { help: 'write plain text' },
  csv: { help: 'write comma-separated values' },
  scsv: { help: 'the same with semicolons' },
  tab: { help: 'the same with tabs' },
  MARKdown: { aliases: ['md'], help: 'write Markdown' },
  tex: { help: 'write LaTeX' },
  rtf: { help: 'write RTF, which Word opens' },
  html: { help: 'write a web page' },
  BOOKTabs: { help: 'write LaTeX for the booktabs package' },
  Fragment: { help: "write only the rows of LaTeX's table" },
  Replace: { help: 'overwrite the file if it exists' },
  Append: { help: 'add to the end of the file' },
};

export type Formatter = (value: number) => string;

/** Reads `%9.3f`, `3` (three decimals) or `a3` (at least three significant digits). */
export function readFormatter(written: string): Formatter {
  const format = /^\d$/.test(written) ? `%20.${written}f` : written;
  if (isNumberFormat(format)) return (value) => numberText(value, format);
  const digits = Number(
    /^a([1-9])$/.exec(format)?.[1] ?? fail(RC.invalidFormat, `${written} is not a format`, 'Write %9.3f, 3 or a3.'),
  );
  return (value) => {
    const size = Math.abs(value);
    if (isMissing(value) || Number.isInteger(value)) return numberText(value, '%12.0g');
    if (size < 1e-7) return numberText(value, `%9.${Math.max(1, digits - 1)}e`);
    const whole = Math.floor(Math.log10(size)) + 1;
    return numberText(value, `%20.${size < 1 ? digits - whole : Math.max(1, digits + 1 - whole)}f`);
  };
}

export function readStars(options: Options): Stars {
  if (options.has('nostar')) return [];
  const items = listItems(options.text('star') ?? '');
  if (items.length === 0) return USUAL_STARS;
  return pairs(items, 'star() takes pairs of a mark and a level')
    .map(([mark, written]) => {
      const level = readNumber(written) ?? 0;
      return level > 0 && level <= 1
        ? ([mark, level] as const)
        : fail(RC.syntax, `${written} in star() is not a level from 0 to 1`);
    })
    .sort((a, b) => b[1] - a[1]);
}

export function pairs(items: readonly string[], complaint: string): [string, string][] {
  if (items.length % 2 === 1) fail(RC.syntax, complaint);
  return items.flatMap((item, at): [string, string][] => (at % 2 === 0 ? [[item, items[at + 1]]] : []));
}

export interface FootStatistic {
  readonly name: string;
  readonly label: string;
  readonly format: Formatter;
}

const SHORTHANDS = [
  ['r2', 'r2', 'R-sq', '3'],
  ['ar2', 'r2_a', 'adj. R-sq', '3'],
  ['aic', 'aic', 'AIC', 'a3'],
  ['bic', 'bic', 'BIC', 'a3'],
] as const;

const STATS_SUBOPTIONS: OptionTable = { Fmt: list('fmt ...', 'formats'), Labels: list('labels', 'labels') };

/** The results under the coefficients. In a list of formats, the last serves for all the rest. */
export function readFoot(options: Options): FootStatistic[] {
  const formatAt = (formats: string | undefined, at: number): Formatter => {
    const given = words(formats ?? '');
    return readFormatter(given[at] ?? given.at(-1) ?? 'a3');
  };
  const [exact, ...rest] = splitTop(options.text('stats') ?? '', ',');
  const suboptions = parseOptions(rest.join(','), STATS_SUBOPTIONS);
  const labels = listItems(suboptions.text('labels') ?? '');
  const counted = !options.has('stats') && !options.has('noobs');
  return [
    ...(counted
      ? [{ name: 'N', label: options.has('label') ? 'Observations' : 'N', format: readFormatter('a3') }]
      : []),
    ...words(exact).map((name, at) => ({
      name,
      label: labels[at] ?? name,
      format: formatAt(suboptions.text('fmt'), at),
    })),
    ...SHORTHANDS.filter(([option]) => options.has(option)).map(([option, name, label, format]) => ({
      name,
      label,
      format: readFormatter(options.string(option) || format),
    })),
    ...listItems(options.text('scalars') ?? '').map((item, at) => {
      const [name, ...label] = item.split(/\s+/);
      return { name, label: label.join(' ') || name, format: formatAt(options.text('sfmt'), at) };
    }),
  ];
}
