import { displayWidth, printable } from '../output/width.js';
import type { Draft } from './protocol.js';
import { type Span, styled, styledRange } from './style.js';

export interface Position {
  readonly column: number;
  readonly row: number;
}

export interface EntryLayout {
  readonly rows: readonly string[];
  readonly cursor: Position;
}

interface Row {
  readonly margin: string;
  readonly start: number;
  end: number;
}

/** The same marks as in the echo of a command: `>` continues a line, and a block's lines are numbered. */
function marginOf(lines: readonly string[], at: number): string {
  if (at === 0) return '. ';
  return /(^|\s)\/\/\//.test(lines[at - 1]) ? '> ' : `${String(at + 1).padStart(3)}. `;
}

/** One character for one, so that the cursor and the spans keep their places. */
function visible(text: string): string {
  return printable(text.replace(/[\t\r]/g, ' '));
}

/** Wraps an entry to `width`, and keeps at most `height` rows, around the cursor. */
export function layOutEntry(draft: Draft, spans: readonly Span[], width: number, height: number): EntryLayout {
  const text = visible(draft.text);
  const lines = text.split('\n');
  const rows: Row[] = [];
  let end = 0;
  lines.forEach((line, at) => {
    const margin = marginOf(lines, at);
    let used = margin.length;
    rows.push({ margin, start: end, end });
    for (const character of line) {
      const needed = displayWidth(character);
      if (used + needed > width) {
        rows.push({ margin: ' '.repeat(margin.length), start: end, end });
        used = margin.length;
      }
      used += needed;
      end += character.length;
      rows[rows.length - 1].end = end;
    }
    end++;
  });
  const row = rows.findLastIndex(({ start }) => start <= draft.cursor);
  const column = rows[row].margin.length + displayWidth(text.slice(rows[row].start, draft.cursor));
  const top = Math.max(0, Math.min(row - Math.floor(height / 2), rows.length - height));
  return {
    rows: rows
      .slice(top, top + height)
      .map(({ margin, start, end }) => styled('strong', margin) + styledRange(text, spans, start, end)),
    cursor: { column, row: row - top },
  };
}
