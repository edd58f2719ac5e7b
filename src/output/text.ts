import type { Block, Failure } from './blocks.js';
import { renderChartText } from './chart/terminal.js';
import { renderFacts, renderTable } from './table-text.js';
import { printable, wrap } from './width.js';

export interface Page {
  readonly width: number;
  /** Whether charts may tell their series apart by colour. */
  readonly color: boolean;
}

const PLAIN_PAGE: Page = { width: 80, color: false };

/** A block as lines of text, with no control character from the user's text in them. */
export function renderText(block: Block, page: Page = PLAIN_PAGE): string[] {
  switch (block.kind) {
    case 'text':
    case 'heading':
      return printable(block.text).split('\n');
    case 'paragraph':
      return wrap(printable(block.text), page.width - 1);
    case 'note':
    case 'warning':
      return wrap(`${block.kind}: ${printable(block.text)}`, page.width - 1, ' '.repeat(block.kind.length + 2));
    case 'comment':
      return ['', ...echo('.', block.text)];
    case 'command': {
      const following = (block.following ?? []).flatMap((line, at) => echo(`${String(at + 2).padStart(3)}.`, line));
      return ['', ...echo('.', block.text), ...following];
    }
    case 'error':
      return renderFailure(block);
    case 'table':
      return [
        ...renderTable(block),
        ...(block.footnotes ?? []).flatMap((each) => wrap(printable(each), page.width - 1)),
      ];
    case 'facts':
      return renderFacts(block);
    case 'chart':
      return renderChartText(block.chart, page);
  }
}

function renderFailure({ message, hint, file, line, code }: Failure): string[] {
  const place = file === undefined ? [] : [`at ${file}, line ${line}`];
  return printable([message, ...(hint ? [hint] : []), ...place, `r(${code});`].join('\n')).split('\n');
}

/** As in Stata's logs, `>` marks a line that continues the one before. */
function echo(prompt: string, source: string): string[] {
  return printable(source)
    .split('\n')
    .map((line, at) => `${at === 0 ? prompt : '>'} ${line}`);
}
