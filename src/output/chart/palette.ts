import type { Layer } from './chart.js';

/** Dark enough for paper, light enough for a dark terminal, and distinct to most colour-blind readers. */
export const PALETTE = [
  '#1f6fb4',
  '#d1541c',
  '#1d9470',
  '#9a55b5',
  '#b58900',
  '#2aa1c0',
  '#c9407c',
  '#6b6b6b',
] as const;

export function seriesColor(index: number): string {
  return PALETTE[index % PALETTE.length];
}

/** The colour that stands for a layer where only one can be shown. */
export function mainColor({ mark, color, fill }: Layer, index: number): string {
  const filled = mark === 'area' || mark === 'bar' || mark === 'scatter';
  const visibleFill = fill?.slice(7) === '00' ? undefined : fill;
  return (filled ? (visibleFill ?? color) : (color ?? visibleFill)) ?? seriesColor(index);
}
