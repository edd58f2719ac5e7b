import type { ReactElement } from 'react';
import { clipped } from '../../output/chart/terminal-text.js';
import { displayWidth, pad } from '../../output/width.js';
import type { View } from '../prompt.js';
import { styled } from '../style.js';
import { Lines } from './line.js';

interface Props {
  readonly menu: NonNullable<View['menu']>;
  readonly width: number;
  readonly height: number;
}

/** The page of candidates that holds the selected one, which has a mark as well as a colour. */
export function CompletionMenu({ menu: { candidates, selected }, width, height }: Props): ReactElement {
  const labels = candidates.map(({ text, label = text }) => clipped(label, width - 3));
  const cellWidth = labels.reduce((widest, label) => Math.max(widest, displayWidth(label)), 0) + 2;
  const across = Math.max(1, Math.floor((width - 1) / cellWidth));
  const paged = labels.length > across * height;
  const pageSize = across * (paged ? Math.max(1, height - 1) : height);
  const first = Math.floor((selected ?? 0) / pageSize) * pageSize;
  const cells = labels.slice(first, first + pageSize).map((label, at) => {
    const gap = pad('', cellWidth - 1 - displayWidth(label), 'left');
    return (first + at === selected ? `›${styled('selected', label)}` : ` ${label}`) + gap;
  });
  const lines = Array.from({ length: Math.ceil(cells.length / across) }, (_, row) =>
    ` ${cells.slice(row * across, (row + 1) * across).join('')}`.trimEnd(),
  );
  if (paged) lines.push(styled('faint', `  ${first + 1}-${first + cells.length} of ${labels.length}`));
  return <Lines lines={lines.slice(0, height)} />;
}
