import { type OptionSyntax, type OptionTable, shortestForm } from '../../../language/syntax.js';
import { MAXIMIZE_OPTIONS } from '../../estimation/maximize-options.js';
import { DISPLAY_OPTIONS } from '../../estimation/options.js';
import { GRAPH_OPTIONS } from '../../graphics/graph-options.js';
import { optionText } from '../syntax-text.js';
import { links, list, type Page, type Part, section } from './page.js';

export const OPTIONS_TITLE = 'Options, with their shortest forms';

/** Options that many commands share. Each set is explained once, on a page of its own. */
const SHARED_SETS: readonly { name: string; summary: string; options: OptionTable }[] = [
  { name: 'maximize options', summary: 'Steer the search for the maximum likelihood', options: MAXIMIZE_OPTIONS },
  { name: 'display options', summary: 'Choose what a table of coefficients shows', options: DISPLAY_OPTIONS },
  { name: 'graph options', summary: 'Titles, axes, lines and legends for any chart', options: GRAPH_OPTIONS },
];

export const SHARED_OPTION_PAGES: readonly Page[] = SHARED_SETS.map(({ name, summary, options }) => ({
  name,
  summary,
  sections: section(OPTIONS_TITLE, optionList(Object.entries(options))),
}));

function optionList(options: readonly (readonly [string, OptionSyntax])[]): Part {
  const rows = options.map(([pattern, option]) => {
    const shortest = shortestForm(pattern);
    const remarks = [
      ...(option.required ? ['required'] : []),
      ...(option.aliases ? [`also ${option.aliases.join(', ').toLowerCase()}`] : []),
    ];
    const meaning = remarks.length > 0 ? `${option.help} (${remarks.join('; ')})` : option.help;
    return [optionText(pattern, option), shortest === pattern.toLowerCase() ? '' : shortest, meaning];
  });
  return list(['Option', 'Shortest', 'Meaning'], rows);
}

/** A command's own options in full, and a pointer to each shared set that it takes whole. */
export function optionParts(options: OptionTable = {}): Part[] {
  const taken = SHARED_SETS.filter((set) => Object.keys(set.options).every((pattern) => pattern in options));
  const own = Object.entries(options).filter(
    ([pattern, option]) => !taken.some((set) => set.options[pattern] === option),
  );
  const names = taken.map(({ name }) => name);
  return [optionList(own), links(own.length > 0 ? 'For more, see help on:' : 'See help on:', names)];
}
