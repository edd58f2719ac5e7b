/** From whatever follows `help` to the page that answers it. */
import { abbreviates, type OptionSyntax } from '../../../language/syntax.js';
import type { Command } from '../../command.js';
import type { Entry, Registry } from '../../registry.js';
import { optionText } from '../syntax-text.js';
import {
  commandPage,
  FOLLOWERS,
  groupsOf,
  listingPage,
  postestimationPage,
  predictAfter,
  summaryList,
} from './command-pages.js';
import { functionPage } from './functions.js';
import { NOTATION, RECIPES } from './models.js';
import { code, links, list, type Page, prose, section } from './page.js';
import { returnCodePage } from './return-codes.js';
import { findTopic } from './topics.js';

/** The pages for a request, or none. A word that is a model, an option and a function too gets a page for each. */
export async function findPages(request: string, registry: Registry): Promise<Page[]> {
  const asked = request.trim().replace(/\s+/g, ' ');
  const returnCode = /^(?:rc? ?\(?)?(\d{1,6})\)?;?$/.exec(asked);
  if (returnCode) return [returnCodePage(Number(returnCode[1]))];
  const called = /^(?:f_(\w+)|(\w+) ?\(.*\))$/.exec(asked);
  const word = called ? (called[1] ?? called[2]) : asked;
  const lower = word.toLowerCase();
  const named = called ? undefined : await namedPage(lower, registry);
  if (named) return [named];
  const pages = [recipePage(lower), functionPage(word), await optionPage(lower, registry)].filter((page) => !!page);
  if (pages.length > 0) return pages;
  const last = called ? await namedPage(lower, registry) : await groupPage(lower, registry);
  return last ? [last] : [];
}

async function namedPage(asked: string, registry: Registry): Promise<Page | undefined> {
  if (asked === 'commands') return allCommandsPage(registry);
  const after = /^(\w+)(?: \w+)?[ _]post\w*$/.exec(asked) ?? /^predict(?: after)? (\w+)$/.exec(asked);
  if (after) return postestimationPage(registry.find(after[1])?.entry.name ?? after[1], registry);
  const found = commandNamed(asked, registry) ?? commandNamed(asked.replace(/_/g, ' '), registry);
  // `help in` means the qualifier, though `in` might also be the start of some command.
  const topic = found?.name === asked ? undefined : findTopic(asked);
  if (topic) return topic;
  if (found) return commandPage(found, registry);
  const family = registry.family(asked);
  if (family.length > 0) return listingPage(asked, 'A family of commands', family);
  const ending = registry.entries.filter(({ name }) => name.split(' ')[1] === asked);
  if (ending.length > 1) return listingPage(asked, 'Commands that end in this word', ending);
  if (ending.length === 1) return commandPage(ending[0], registry);
  const [first, setting] = asked.split(' ');
  return first === 'set' && setting ? namedPage(first, registry) : undefined;
}

function commandNamed(asked: string, registry: Registry): Entry | undefined {
  const found = registry.find(asked);
  return found?.rest.trim() === '' ? found.entry : undefined;
}

async function allCommandsPage(registry: Registry): Promise<Page> {
  const sections = await Promise.all(
    groupsOf(registry).map(async ([title, entries]) => section(title, await summaryList(entries))),
  );
  return { name: 'commands', summary: 'Every command, by group', sections: sections.flat() };
}

async function groupPage(asked: string, registry: Registry): Promise<Page | undefined> {
  const matches = (title: string): boolean => ` ${title.toLowerCase().replace(/,/g, '')} `.includes(` ${asked} `);
  const group = asked.length > 3 ? groupsOf(registry).find(([title]) => matches(title)) : undefined;
  return group && listingPage(group[0], 'A group of commands', group[1]);
}

function recipePage(asked: string): Page | undefined {
  const recipes = RECIPES.filter(({ names, options }) =>
    names.some((name) => name.toLowerCase() === asked || (asked === 'tarch' && options.includes(' tarch('))),
  );
  if (recipes.length === 0) return undefined;
  const sections = recipes.flatMap(({ names, options, idea, equation }) =>
    section(names[0], code(`arch y, ${options}`), prose(`In this model ${idea}.`), code(...equation)),
  );
  return {
    name: asked,
    summary: 'Fitted by the command arch',
    sections: [...sections, ...section(undefined, prose(`Here ${NOTATION}`), links('See also:', ['arch', 'models']))],
  };
}

/** Which commands take an option, and what it means to each. */
async function optionPage(asked: string, registry: Registry): Promise<Page | undefined> {
  const commands: [string, Command | undefined][] = await Promise.all([
    ...registry.entries.map(async ({ name, load }): Promise<[string, Command]> => [name, await load()]),
    ...Object.keys(FOLLOWERS).map(
      async (name): Promise<[string, Command | undefined]> => [
        `predict after ${name}`,
        await predictAfter(name, registry),
      ],
    ),
  ]);
  const usersOf = (matches: (pattern: string, option: OptionSyntax) => boolean): string[][] => {
    const users = new Map<string, string[]>();
    for (const [name, command] of commands) {
      for (const [pattern, option] of Object.entries(command?.syntax.options ?? {})) {
        const key = `${optionText(pattern, option)}\n${option.help}`;
        if (matches(pattern, option)) users.set(key, [...(users.get(key) ?? []), name]);
      }
    }
    return [...users].map(([key, names]) => `${key}. In: ${names.join(', ')}`.split('\n'));
  };
  const exact = usersOf((pattern, { aliases = [] }) =>
    [pattern, ...aliases].some((each) => each.toLowerCase() === asked),
  );
  const rows = exact.length > 0 || asked.length < 3 ? exact : usersOf((pattern) => abbreviates(asked, pattern));
  if (rows.length === 0) return undefined;
  return {
    name: asked,
    summary: 'An option',
    sections: section(
      undefined,
      list(['Option', 'Meaning'], rows),
      prose(`For every page that mentions it: search ${asked}`),
    ),
  };
}
