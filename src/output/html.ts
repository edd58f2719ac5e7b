import type { Block, Cell, Echo, Facts, Failure, Table, Text } from './blocks.js';
import { escapeMarkup } from './markup.js';
import { cellText, styled } from './table-text.js';

/** Blocks as HTML. Runs of preformatted text are set together, and so are runs of comments and of commands. */
export async function renderHtml(blocks: readonly Block[]): Promise<string> {
  const parts: string[] = [];
  for (let at = 0; at < blocks.length; ) {
    const block = blocks[at++];
    if (block.kind !== 'text' && block.kind !== 'comment' && block.kind !== 'command') {
      parts.push(await blockHtml(block));
      continue;
    }
    const texts = [sourceOf(block)];
    for (let next = blocks[at]; next?.kind === block.kind; next = blocks[++at]) texts.push(sourceOf(next));
    parts.push(RUNS[block.kind](texts));
  }
  return parts.filter(Boolean).join('\n');
}

/** A loop or a program is shown whole, with its lines indented. */
function sourceOf(block: Text | Echo): string {
  let depth = 1;
  const following = (block.kind === 'command' ? (block.following ?? []) : []).map((line) => {
    if (/^(\}|end$)/.test(line)) depth = Math.max(0, depth - 1);
    const indented = `  ${'    '.repeat(depth)}${line}`;
    if (line.endsWith('{')) depth++;
    return indented;
  });
  return [block.text, ...following].join('\n');
}

const element = (tag: string, kind: string, content: string): string =>
  `<${tag}${kind ? ` class="${kind}"` : ''}>${content}</${tag}>`;

const RUNS = {
  text(texts: string[]): string {
    const lines = texts
      .join('\n')
      .trimEnd()
      .replace(/^\s*\n/, '');
    return lines && element('pre', 'output', escapeMarkup(lines));
  },
  command: (texts: string[]): string =>
    element('pre', 'commands', texts.map((text) => element('code', '', escapeMarkup(text))).join('\n')),
  comment: (texts: string[]): string => proseOf(texts).map(proseHtml).join('\n'),
};

export interface Prose {
  /** 1 to 3 for a heading, and 0 for a paragraph. */
  readonly level: number;
  readonly lines: string[];
}

/**
 * Comments without their marks. An empty comment or a rule such as `*-----` ends a paragraph. A line that starts
 * with `#`, as in Stata's `**# Title`, or that stands alone between two rules, is a heading.
 */
export function proseOf(comments: readonly string[]): Prose[] {
  const lines = comments.flatMap((comment) =>
    comment
      .trim()
      .replace(/^\/\*|\*\/$/g, '')
      .split('\n')
      .map((line) => line.trim()),
  );
  const isRule = (line = ''): boolean => /^[-=*_~#/ ]{4,}$/.test(line);
  const prose: Prose[] = [];
  let open: string[] | undefined;
  for (const [at, line] of lines.entries()) {
    const words = isRule(line) ? '' : line.replace(/^(\*+|\/\/+)\s*/, '').replace(/ \*+$/, '');
    const marked = /^(#+)\s+(.*)$/.exec(words) ?? /^()[-=]{3,} (.*) [-=]{3,}$/.exec(words);
    if (words === '') open = undefined;
    else if (marked || (isRule(lines[at - 1]) && isRule(lines[at + 1]))) {
      prose.push({ level: Math.min(3, marked?.[1].length || 1), lines: [marked?.[2] ?? words] });
      open = undefined;
    } else if (open) open.push(words);
    else {
      open = [words];
      prose.push({ level: 0, lines: open });
    }
  }
  return prose;
}

function proseHtml({ level, lines }: Prose): string {
  if (level > 0) return element(`h${level + 1}`, '', escapeMarkup(lines[0]));
  // A long line that runs on in lower case was wrapped by hand; any other break was meant.
  const joint = (at: number): string => (lines[at - 1].length > 50 && /^\p{Ll}/u.test(lines[at]) ? ' ' : '<br>');
  return element('p', 'comment', lines.map((line, at) => (at > 0 ? joint(at) : '') + escapeMarkup(line)).join(''));
}

async function blockHtml(block: Block): Promise<string> {
  switch (block.kind) {
    case 'table':
      return tableHtml(block);
    case 'facts':
      return factsHtml(block);
    case 'error':
      return failureHtml(block);
    case 'chart':
      return element('figure', '', (await import('./chart/svg.js')).renderChartSvg(block.chart));
    case 'note':
    case 'warning':
      return element('p', block.kind, `<b>${block.kind}:</b> ${escapeMarkup(block.text)}`);
    default:
      return element('p', block.kind, escapeMarkup(block.text));
  }
}

function tableHtml({ title, columns, head, rows, footnotes = [] }: Table): string {
  const rowHtml = (row: readonly Cell[], tag: 'th' | 'td', ruled: boolean): string => {
    let cells = '';
    for (let at = 0, index = 0; at < columns.length; index++) {
      const cell = styled(row[index] ?? '');
      const span = Math.max(1, Math.min(cell.span ?? 1, columns.length - at));
      const kind = `${cell.align ?? columns[at].align ?? 'right'}${columns[at + span - 1].divider ? ' divider' : ''}`;
      cells += `<${tag} class="${kind}"${span > 1 ? ` colspan="${span}"` : ''}>${escapeMarkup(cellText(cell))}</${tag}>`;
      at += span;
    }
    return element('tr', ruled ? 'ruled' : '', cells);
  };
  const body = rows.flatMap((row, at) => (row === 'rule' ? [] : [rowHtml(row, 'td', rows[at - 1] === 'rule')]));
  const table = [
    head.length > 0 ? element('thead', '', head.map((row) => rowHtml(row, 'th', false)).join('\n')) : '',
    element('tbody', '', body.join('\n')),
  ];
  return element(
    'div',
    'table',
    [
      title ? element('p', 'heading', escapeMarkup(title)) : '',
      element('table', '', table.join('')),
      ...footnotes.map((footnote) => element('p', 'footnote', escapeMarkup(footnote))),
    ].join(''),
  );
}

function factsHtml({ left, right }: Facts): string {
  const pairs = right
    .filter(([label]) => label !== '')
    .map(([label, value]) =>
      element(
        'tr',
        '',
        element('td', 'left', escapeMarkup(label)) + element('td', 'right', escapeMarkup(cellText(value))),
      ),
    );
  // Only lines that are set out in columns need a fixed-width font.
  const lines = element(
    'pre',
    left.some((line) => /\S {2,}\S/.test(line)) ? '' : 'prose',
    escapeMarkup(left.join('\n').trimEnd()),
  );
  return element('div', 'facts', lines + (pairs.length > 0 ? element('table', '', pairs.join('\n')) : ''));
}

function failureHtml({ message, hint, file, line, code }: Failure): string {
  const details = [hint, file === undefined ? undefined : `at ${file}, line ${line}`, `r(${code});`];
  const rest = escapeMarkup(details.filter(Boolean).join('\n'));
  return element('p', 'error', `<b>${escapeMarkup(message)}</b>\n${rest}`);
}
