/** Pages that are made from the commands' own declarations. */
import { ArchlabError, RC } from '../../../errors.js';
import { shortestForm } from '../../../language/syntax.js';
import type { Command } from '../../command.js';
import type { Entry, Registry } from '../../registry.js';
import { syntaxLine } from '../syntax-text.js';
import { OPTIONS_TITLE, optionParts } from './option-sets.js';
import { code, links, list, type Page, type Part, prose, type Section, section } from './page.js';

const AFTER_ANY_FIT = ['test', 'lincom', 'nlcom', 'predictnl', 'estat vce', 'estimates store', 'esttab'];

/** The commands that work after one estimator and not after all of them. */
export const FOLLOWERS: Readonly<Record<string, readonly string[]>> = {
  arch: [
    ...['estat equation', 'estat persistence', 'estat archlm', 'estat diagnostics', 'estat signbias'],
    ...['estat nyblom', 'estat newsimpact', 'archforecast', 'archbacktest', 'archsim', 'estat ic', 'lrtest'],
  ],
  mgarch: ['estat ic', 'lrtest'],
  regress: [
    ...['estat archlm', 'estat bgodfrey', 'estat durbinalt', 'estat dwatson', 'estat hettest', 'estat imtest'],
    ...['estat ovtest', 'estat vif', 'estat ic', 'lrtest'],
  ],
  newey: ['estat archlm'],
  arima: ['estat aroots', 'estat archlm', 'estat ic', 'lrtest'],
  maximize: ['estat ic', 'lrtest'],
  mlexp: ['estat ic', 'lrtest'],
};

/** `predict` as it is after a command, if that command fits a model. */
export async function predictAfter(name: string, registry: Registry): Promise<Command | undefined> {
  try {
    return (await registry.estimator(name)).predict;
  } catch (error) {
    if (error instanceof ArchlabError && error.code === RC.noEstimates) return undefined;
    throw error;
  }
}

export async function commandPage(entry: Entry, registry: Registry): Promise<Page> {
  const command = await entry.load();
  const shortest = entry.pattern.split(' ').map(shortestForm).join(' ');
  const spellings = [
    ...(shortest === entry.name ? [] : [`Shortest form: ${shortest}.`]),
    ...(entry.aliases.length > 0 ? [`Also written: ${entry.aliases.join(', ').toLowerCase()}.`] : []),
    ...(command.by ? ['It takes the by prefix.'] : []),
  ];
  const [first] = entry.name.split(' ');
  const subcommands = registry.entries.filter(({ name }) => name.startsWith(`${entry.name} `));
  const seeAlso = [
    ...(Object.hasOwn(FOLLOWERS, first) ? [`${first} postestimation`] : []),
    ...(command.help.seeAlso ?? []).filter((name) => !subcommands.some((each) => each.name === name)),
  ];
  const sections = [
    ...declared(entry.name, command, spellings),
    ...section('Subcommands', await summaryList(subcommands)),
    ...(entry.name === 'predict' ? await predictByEstimator(registry) : []),
    ...examples(command),
    ...section(undefined, links('See also:', seeAlso)),
  ];
  return { name: entry.name, summary: command.help.summary, sections };
}

function declared(name: string, { syntax, help }: Command, remarks: readonly string[] = []): Section[] {
  const notes = [...remarks, ...(syntax.weights?.length ? [`Weights: ${syntax.weights.join(', ')}.`] : [])];
  return [
    ...section('Syntax', code(syntaxLine(name, syntax)), ...(notes.length > 0 ? [prose(notes.join(' '))] : [])),
    ...section('Description', ...(help.details ?? []).map(prose)),
    ...section('Equation', code(...(help.equation ?? []))),
    ...section(OPTIONS_TITLE, ...optionParts(syntax.options)),
    ...section('Stored results', list(['Name', 'Contents'], Object.entries(help.stores ?? {}))),
  ];
}

function examples({ help }: Command): Section[] {
  return section('Examples', code(...help.examples));
}

async function predictByEstimator(registry: Registry): Promise<Section[]> {
  const sections: Section[] = [];
  for (const name of Object.keys(FOLLOWERS)) {
    const predict = await predictAfter(name, registry);
    sections.push(...section(`Options after ${name}`, ...optionParts(predict?.syntax.options)));
  }
  return sections;
}

/** What can follow an estimation command, with its own `predict` in full. */
export async function postestimationPage(name: string, registry: Registry): Promise<Page | undefined> {
  const predict = Object.hasOwn(FOLLOWERS, name) ? await predictAfter(name, registry) : undefined;
  if (!predict) return undefined;
  const names = ['explain', 'predict', ...FOLLOWERS[name], ...AFTER_ANY_FIT];
  const followers = names.flatMap((each) => registry.entries.find((entry) => entry.name === each) ?? []);
  const ofPredict = declared('predict', predict).map(({ title, parts }) => ({
    title: title === OPTIONS_TITLE ? 'Options of predict, with their shortest forms' : `${title} of predict`,
    parts,
  }));
  return {
    name: `${name} postestimation`,
    summary: `What you can do after ${name}`,
    sections: [...section('Commands', await summaryList(followers)), ...ofPredict, ...examples(predict)],
  };
}

export async function summaryList(entries: readonly Entry[]): Promise<Part> {
  const rows = await Promise.all(entries.map(async ({ name, load }) => [name, (await load()).help.summary]));
  return list(['Command', 'Purpose'], rows);
}

/** Commands that belong together, one a line. */
export async function listingPage(name: string, summary: string, entries: readonly Entry[]): Promise<Page> {
  const sections = section(undefined, await summaryList(entries), prose(`For one of them: help ${entries[0].name}`));
  return { name, summary, sections };
}

/** The entries by the title of their group, in the registry's order. */
export function groupsOf({ entries }: Registry): [title: string, entries: Entry[]][] {
  const titles = [...new Set(entries.map(({ group }) => group))];
  return titles.map((title) => [title, entries.filter(({ group }) => group === title)]);
}
