import { paragraph } from '../../../output/blocks.js';
import type { Command } from '../../command.js';
import type { Registry } from '../../registry.js';
import { LABS } from '../tutorial/labs/index.js';
import { commandPage, FOLLOWERS, postestimationPage } from './command-pages.js';
import { contentOf, list, type Page, pageBlocks, prose, section } from './page.js';
import { TOPICS } from './topics.js';

const MOST_LISTED = 20;

export const search: Command = {
  syntax: { main: { kind: 'text', label: 'word [word ...]', min: 1, completes: 'commands' } },
  help: {
    summary: 'Find the help pages and labs that mention some words',
    details: ['A page must have all the words, in any letter case. The start of a word is enough.'],
    examples: ['search leverage', 'search unit root'],
    seeAlso: ['help'],
  },
  async run({ main }, context) {
    const page = await searchPage(main, context.registry);
    if (page) context.print(...pageBlocks(page, context.settings.width));
    else context.print(paragraph(`Nothing mentions ${main}. Try fewer words, or type help commands.`));
  },
};

interface Findable {
  /** What to type to see it. */
  readonly command: string;
  readonly name: string;
  readonly summary: string;
  readonly body: string;
}

async function everything(registry: Registry): Promise<Findable[]> {
  const pages = await Promise.all([
    ...registry.entries.map((entry) => commandPage(entry, registry)),
    ...Object.keys(FOLLOWERS).map((name) => postestimationPage(name, registry)),
    ...TOPICS,
  ]);
  // Examples and cross-references mention many things that a page is not about.
  const bodyOf = ({ sections }: Page): string[] =>
    sections
      .filter(({ title = '' }) => !['Examples', 'Commands', 'Subcommands'].includes(title))
      .flatMap(({ parts }) => parts.flatMap((part) => (part.kind === 'links' ? [] : contentOf(part))));
  return [
    ...pages.flatMap((page) => (page ? { ...page, command: `help ${page.name}`, body: bodyOf(page).join(' ') } : [])),
    ...LABS.map(({ name, title, introduction, steps }) => ({
      command: `tutorial ${name}`,
      name,
      summary: `A lab: ${title}`,
      body: [introduction, ...steps.flatMap((step) => [step.title, ...step.lesson])].join(' '),
    })),
  ];
}

/** Lower-case words, each after a space, so that a search for " word" finds the words that start so. */
function spaced(written: string): string {
  return ` ${written.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, ' ')}`;
}

export async function searchPage(asked: string, registry: Registry): Promise<Page | undefined> {
  const wanted = spaced(asked).match(/ \S+/g) ?? [];
  const scored = (await everything(registry)).map((each) => {
    const places = [each.body, each.summary, each.name].map(spaced);
    // A word counts for more in the summary than in the body, and for most in the name.
    const scores = wanted.map((word) => places.findLastIndex((place) => place.includes(word)) + 1);
    const asPhrase = wanted.length > 1 && places.some((place) => place.includes(wanted.join('')));
    return { ...each, score: scores.includes(0) ? 0 : scores.reduce((sum, score) => sum + score, asPhrase ? 3 : 0) };
  });
  const found = scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
  if (found.length === 0) return undefined;
  const rows = found.slice(0, MOST_LISTED).map(({ command, summary }) => [command, summary]);
  const more = found.length - rows.length;
  const rest = more > 0 ? [prose(`And ${more} more. Add a word to narrow the search.`)] : [];
  return { name: asked, summary: 'Mentioned in', sections: section(undefined, list(['Type', 'For'], rows), ...rest) };
}
