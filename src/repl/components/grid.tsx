import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clipped } from '../../output/chart/terminal-text.js';
import type { GridView, Size } from '../protocol.js';
import { styled } from '../style.js';
import { Line, Lines } from './line.js';

/** `browse`. The selected cell is in brackets, so that it shows without colour too. */
export function Grid({ grid, size }: { readonly grid: GridView; readonly size: Size }): ReactElement {
  const { head, rows, selected, detail, position } = grid;
  const margin = rows[0].number.length;
  const width = size.columns - 1;
  const body = rows.map(({ number, cells }, row) => {
    const drawn = cells.map((cell, column) =>
      row === selected.row && column === selected.column ? styled('selected', `[${cell}]`) : ` ${cell} `,
    );
    return styled('faint', `${number} │`) + drawn.join('');
  });
  return (
    <Box flexDirection="column" height={size.rows}>
      <Line>{styled('faint', `${' '.repeat(margin)} │`) + styled('strong', ` ${head.join('  ')}`)}</Line>
      <Line>{styled('faint', `${'─'.repeat(margin)}─┼`.padEnd(width, '─'))}</Line>
      <Box flexDirection="column" flexGrow={1}>
        <Lines lines={body} />
      </Box>
      <Line>{clipped(detail, width)}</Line>
      <Line>{styled('faint', clipped(`── ${position} │ q closes │ # Enter goes to a row`, width))}</Line>
    </Box>
  );
}
