import type { Cell, Facts, StyledCell, Table } from './blocks.js';
import { numberText } from './format.js';
import { displayWidth, pad, printable } from './width.js';

const STATA_WIDTH = 78;

export function styled(cell: Cell): StyledCell {
  return typeof cell === 'object' && 'content' in cell ? cell : { content: cell };
}

/** What a cell shows, on one line and without padding. */
export function cellText(cell: Cell): string {
  const { content } = styled(cell);
  return typeof content === 'string'
    ? printable(content).replace(/\n/g, ' ')
    : numberText(content.value, content.format);
}

export function renderTable(table: Table): string[] {
  const { columns } = table;
  const widths = columnWidths(table);
  const rule = (joint: string): string =>
    columns.map((column, at) => '-'.repeat(widths[at]) + (column.divider ? `-${joint}` : '')).join('');
  const line = (row: readonly Cell[]): string => {
    let drawn = '';
    for (let at = 0, index = 0; at < columns.length; index++) {
      const cell = styled(row[index] ?? '');
      const end = Math.min(columns.length, at + (cell.span ?? 1));
      const gap = at === 0 ? '' : ' ';
      const room = spannedWidth(table, widths, at, end) - gap.length;
      drawn += gap + pad(cellText(cell), room, cell.align ?? columns[at].align ?? 'right');
      if (columns[end - 1].divider) drawn += ' |';
      at = end;
    }
    return drawn.trimEnd();
  };
  const frame = table.framed ? [rule('-')] : [];
  return [
    ...(table.title ? printable(table.title).split('\n') : []),
    ...frame,
    ...table.head.map(line),
    ...(table.head.length > 0 && !table.plain ? [rule('+')] : []),
    ...table.rows.map((row) => (row === 'rule' ? rule('+') : line(row))),
    ...frame,
  ];
}

function spannedWidth({ columns }: Table, widths: number[], from: number, end: number): number {
  let width = 0;
  for (let at = from; at < end; at++) width += widths[at] + (at < end - 1 && columns[at].divider ? 2 : 0);
  return width;
}

function columnWidths(table: Table): number[] {
  const widths = table.columns.map((column) => column.width ?? 0);
  const rows = [...table.head, ...table.rows].filter((row) => row !== 'rule');
  // Single cells first, so that a spanning cell widens its last column only by what is still lacking.
  for (const spanning of [false, true]) {
    for (const row of rows) {
      let at = 0;
      for (const cell of row) {
        const end = Math.min(widths.length, at + (styled(cell).span ?? 1));
        if (end > at && end - at > 1 === spanning) {
          const needed = displayWidth(cellText(cell)) + (at === 0 ? 0 : 1);
          widths[end - 1] += Math.max(0, needed - spannedWidth(table, widths, at, end));
        }
        at = end;
      }
    }
  }
  return widths;
}

export function renderFacts({ left, right }: Facts): string[] {
  const labelWidth = Math.max(0, ...right.map(([label]) => displayWidth(label)));
  const valueWidth = Math.max(10, ...right.map(([, value]) => displayWidth(cellText(value))));
  const pairs = right.map(([label, value]) =>
    label ? `${pad(printable(label), labelWidth, 'left')} = ${pad(cellText(value), valueWidth, 'right')}` : '',
  );
  const leftWidth = STATA_WIDTH - labelWidth - valueWidth - 3;
  return Array.from({ length: Math.max(left.length, pairs.length) }, (_, at) =>
    `${pad(`${printable(left[at] ?? '')}  `, leftWidth, 'left')}${pairs[at] ?? ''}`.trimEnd(),
  );
}
