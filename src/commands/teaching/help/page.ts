/** A page of help as data, which the terminal and the reference each render. */
import { type Block, blank, heading, paragraph, text } from '../../../output/blocks.js';
import { displayWidth, pad, wrap } from '../../../output/width.js';

export type Part =
  | { readonly kind: 'prose'; readonly text: string }
  | { readonly kind: 'code'; readonly lines: readonly string[] }
  /** The last cell of a row is prose, and the others are things to type. */
  | { readonly kind: 'list'; readonly head: readonly string[]; readonly rows: readonly (readonly string[])[] }
  /** Things that `help` knows, after a few words that introduce them. */
  | { readonly kind: 'links'; readonly lead: string; readonly names: readonly string[] };

export interface Section {
  readonly title?: string;
  readonly parts: readonly Part[];
}

export interface Page {
  readonly name: string;
  readonly summary: string;
  readonly sections: readonly Section[];
}

export const prose = (written: string): Part => ({ kind: 'prose', text: written });
export const code = (...lines: readonly string[]): Part => ({ kind: 'code', lines });
export const list = (head: readonly string[], rows: readonly (readonly string[])[]): Part => ({
  kind: 'list',
  head,
  rows,
});
export const links = (lead: string, names: readonly string[]): Part => ({ kind: 'links', lead, names });

/** A section, or nothing if all its parts are empty. */
export function section(title: string | undefined, ...parts: readonly Part[]): Section[] {
  const filled = parts.filter((part) => contentOf(part).length > 0);
  return filled.length > 0 ? [{ title, parts: filled }] : [];
}

/** Every piece of text in a part. */
export function contentOf(part: Part): readonly string[] {
  if (part.kind === 'prose') return [part.text];
  return part.kind === 'code' ? part.lines : part.kind === 'list' ? part.rows.flat() : part.names;
}

const INDENT = '  ';
const GUTTER = '  ';
/** A longer entry gets a line of its own, so that one of them does not squeeze every explanation. */
const WIDEST_COLUMN = 26;
const WIDEST_PAGE = 100;

export function pageBlocks({ name, summary, sections }: Page, pageWidth: number): Block[] {
  const width = Math.min(pageWidth, WIDEST_PAGE) - 1;
  const body = sections.flatMap(({ title, parts }) =>
    parts.flatMap((part, at) => [blank, ...(title && at === 0 ? [heading(title)] : []), partBlock(part, width)]),
  );
  return [blank, heading(wrap(`${name}: ${summary}`, width, INDENT).join('\n')), ...body];
}

function partBlock(part: Part, width: number): Block {
  switch (part.kind) {
    case 'prose':
      return paragraph(part.text);
    case 'links':
      return paragraph(`${part.lead} ${part.names.join(', ')}`);
    case 'code':
      return text(part.lines.flatMap((line) => codeLines(line, width)).join('\n'));
    case 'list':
      return text(listLines(part.rows, width).join('\n'));
  }
}

function codeLines(written: string, width: number): string[] {
  // A no-break space keeps `[, options]` on one line.
  const lines = written.replaceAll('[, ', '[,\u00a0').split('\n');
  return lines
    .flatMap((line) => wrap(INDENT + line, width, INDENT.repeat(3)))
    .map((line) => line.replaceAll('\u00a0', ' '));
}

function listLines(rows: readonly (readonly string[])[], width: number): string[] {
  const widths = rows[0]
    .slice(0, -1)
    .map((_, column) => rows.map((row) => displayWidth(row[column])).filter((size) => size <= WIDEST_COLUMN))
    .map((sizes) => Math.max(0, ...sizes));
  const start = (cells: readonly string[]): string =>
    INDENT + widths.map((size, at) => (size === 0 ? '' : pad(cells[at] ?? '', size, 'left') + GUTTER)).join('');
  const margin = start([]).length > INDENT.length ? start([]) : INDENT.repeat(3);
  return rows.flatMap((row) => {
    const alone = widths.some((size, at) => displayWidth(row[at]) > size);
    const lines = wrap(row[widths.length], width - margin.length);
    const beside = lines.map((line, at) => ((at === 0 && !alone ? start(row) : margin) + line).trimEnd());
    return alone ? [...codeLines(row.slice(0, -1).join(GUTTER).trimEnd(), width), ...beside.filter(Boolean)] : beside;
  });
}
