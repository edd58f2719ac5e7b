import type { Context } from '../../commands/context.js';
import type { Block } from '../../output/blocks.js';
import { type Page, renderText } from '../../output/text.js';
import { type Style, styled, styledRange } from '../style.js';
import { wordSpans } from './lexer.js';

const STYLES: Partial<Record<Block['kind'], Style>> = { heading: 'strong', warning: 'warning', comment: 'faint' };
const RULE = /^[-+| ]*--[-+| ]*$/;

/** The same text as a batch run prints, lightly coloured. Long lines are left for the terminal to wrap. */
export function transcriptLines(block: Block, page: Page, context: Context): string[] {
  const lines = renderText(block, page);
  if (!page.color) return lines;
  switch (block.kind) {
    case 'command':
      return lines.map((line) => styledRange(line, wordSpans(line, context), 0, line.length, 'strong'));
    case 'note':
      return lines.map((line, at) => (at === 0 ? line.replace(/^note:/, (label) => styled('name', label)) : line));
    case 'table':
      return lines.map((line) => (RULE.test(line) ? styled('faint', line) : line));
    case 'error': {
      const length = block.message.split('\n').length;
      return lines.map((line, at) =>
        styled(at < length ? 'wrong' : at === lines.length - 1 ? 'faint' : undefined, line),
      );
    }
    default:
      return lines.map((line) => styled(STYLES[block.kind], line));
  }
}
