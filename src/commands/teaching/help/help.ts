import { fail, RC } from '../../../errors.js';
import { didYouMean } from '../../../language/suggest.js';
import type { Command } from '../../command.js';
import type { Registry } from '../../registry.js';
import { unknownCommand } from '../../unknown.js';
import { groupsOf } from './command-pages.js';
import { findPages } from './find.js';
import { code, links, list, type Page, pageBlocks, prose, section } from './page.js';
import { searchPage } from './search.js';
import { TOPICS } from './topics.js';

export const help: Command = {
  syntax: { main: { kind: 'raw', label: '[command | option | model | function | topic]', completes: 'commands' } },
  help: {
    summary: 'List the commands, or explain one',
    details: [
      'A command may be shortened as it can be when you run it. The first word of a family, such as estat, lists its members. An estimation command followed by postestimation shows what can come after it. help commands lists every command with its purpose.',
    ],
    examples: ['help', 'help arch', 'help arch postestimation', 'help egarch', 'help invnormal()', 'help r(430)'],
    seeAlso: ['search', 'tutorial', 'explain'],
  },
  async run({ main }, context) {
    const { registry, settings } = context;
    const pages = main.trim() === '' ? [overview(registry)] : await findPages(main, registry);
    if (pages.length === 0) pages.push(await nearestPage(main.trim(), registry));
    for (const page of pages) context.print(...pageBlocks(page, settings.width));
  },
};

/** With no page of that name, the pages that mention it are the next best thing. */
async function nearestPage(asked: string, registry: Registry): Promise<Page> {
  const { message } = unknownCommand(asked, registry);
  const isLacking = message.includes(' is not supported: ');
  const page = await searchPage(asked, registry);
  if (page)
    return isLacking ? { ...page, sections: [...page.sections, ...section(undefined, prose(`${message}.`))] } : page;
  if (isLacking) fail(RC.notFound, message);
  const names = [...registry.entries, ...TOPICS].map(({ name }) => name);
  fail(RC.notFound, `help for ${asked} not found`, didYouMean(asked, names) ?? 'help lists the commands and topics.');
}

/** A larger group is listed by first words, so that the overview stays short. */
const MOST_IN_FULL = 10;

const FIRST_FIT = ['sysuse dem2gbp', 'arch y, arch(1) garch(1)', 'explain'];

function overview(registry: Registry): Page {
  const groups = groupsOf(registry).map(([title, entries]) => {
    const names = entries.map(({ name }) => (entries.length > MOST_IN_FULL ? name.split(' ')[0] : name));
    return `${title}: ${[...new Set(names)].join(', ')}`;
  });
  const topics = TOPICS.map(({ name }) => name);
  return {
    name: 'archlab',
    summary: "ARCH, GARCH and multivariate volatility models, in Stata's language",
    sections: [
      ...section('A first model', code(...FIRST_FIT)),
      ...section('Commands', code(...groups)),
      ...section(
        'Finding your way',
        list(
          ['Type', 'For'],
          [
            ['tutorial', 'guided labs that teach the models, step by step'],
            ['help arch', "one command's syntax, options and examples"],
            ['help commands', 'every command, with a line on what it does'],
            ['search forecast', 'every page that mentions a word'],
          ],
        ),
        links('There is also help on:', topics),
      ),
    ],
  };
}
