/** The command reference: the pages of `help`, as Markdown. */
import type { Registry } from '../../registry.js';
import { commandPage, FOLLOWERS, groupsOf, postestimationPage } from './command-pages.js';
import type { Page, Part } from './page.js';
import { TOPICS } from './topics.js';

const NOTICE = "<!-- biome-ignore-all format: `npm run docs` writes this page from the commands' declarations -->";

interface Chapter {
  readonly title: string;
  readonly file: string;
  readonly pages: readonly Page[];
}

/** The address of a page from a file, if there is such a page. */
type Locate = (name: string) => string | undefined;

/** The text of each file in docs/commands/, by its name. */
export async function referenceFiles(registry: Registry): Promise<Map<string, string>> {
  const chapters: Chapter[] = [];
  for (const [title, entries] of groupsOf(registry)) {
    const pages: Page[] = [];
    for (const entry of entries) {
      const after = Object.hasOwn(FOLLOWERS, entry.name) && (await postestimationPage(entry.name, registry));
      pages.push(await commandPage(entry, registry), ...(after ? [after] : []));
    }
    chapters.push({ title, file: `${anchor(title)}.md`, pages });
  }
  chapters.push({ title: 'Topics', file: 'topics.md', pages: TOPICS });
  const addresses = new Map(
    chapters.flatMap(({ file, pages }) => pages.map(({ name }) => [name, `${file}#${anchor(name)}`] as const)),
  );
  const locate: Locate = (name) => addresses.get(name);
  const document = (title: string, paragraphs: readonly string[]): string =>
    `${[NOTICE, `# ${title}`, ...paragraphs].join('\n\n')}\n`;
  const index = document('Command reference', [
    '`help NAME` shows the same text at the prompt, and `archlab help NAME` in the shell.',
    ...chapters.flatMap(({ title, file, pages }) => [
      `## [${title}](${file})`,
      linked(
        pages.map(({ name }) => name),
        locate,
      ),
    ]),
  ]);
  const chapterText = ({ title, pages }: Chapter): string =>
    document(title, [
      table(
        ['Name', 'Purpose'],
        pages.map(({ name, summary }) => [linked([name], locate), escaped(summary)]),
      ),
      ...pages.flatMap((page) => pageText(page, locate)),
    ]);
  return new Map([['README.md', index], ...chapters.map((chapter) => [chapter.file, chapterText(chapter)] as const)]);
}

/** As GitHub makes them from headings. */
function anchor(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replace(/ /g, '-');
}

function pageText({ name, summary, sections }: Page, locate: Locate): string[] {
  return [
    `## ${escaped(name)}`,
    `${escaped(summary)}.`,
    ...sections.flatMap(({ title, parts }) => [
      ...(title ? [`**${title}**`] : []),
      ...parts.map((part) => partText(part, locate)),
    ]),
  ];
}

function partText(part: Part, locate: Locate): string {
  switch (part.kind) {
    case 'prose':
      return escaped(part.text);
    case 'code':
      return ['```text', ...part.lines, '```'].join('\n');
    case 'links':
      return `${part.lead} ${linked(part.names, locate)}`;
    case 'list': {
      const named = (cell: string): string => (part.head[0] === 'Command' ? linked([cell], locate) : quoted(cell));
      const rows = part.rows.map((row) => row.map((cell, at) => (at < row.length - 1 ? named(cell) : escaped(cell))));
      return table(part.head, rows);
    }
  }
}

function linked(names: readonly string[], locate: Locate): string {
  return names.map((name) => (locate(name) ? `[${quoted(name)}](${locate(name)})` : quoted(name))).join(', ');
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/\|/g, '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

function quoted(typed: string): string {
  return typed === '' ? '' : typed.includes('`') ? `\`\` ${typed} \`\`` : `\`${typed}\``;
}

/** An underscore inside a word, or a bracket with no address after it, is plain text already. */
function escaped(written: string): string {
  return written.replace(/[\\`*<$~]|(?<![A-Za-z0-9])_|\](?=\()|^#/g, '\\$&');
}
