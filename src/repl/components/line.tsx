import { Text } from 'ink';
import type { ReactElement } from 'react';

/** Exactly one row of the screen, cut at the edge. */
export function Line({ children }: { readonly children: string }): ReactElement {
  return <Text wrap="truncate">{children || ' '}</Text>;
}

export function Lines({ lines }: { readonly lines: readonly string[] }): ReactElement[] {
  // biome-ignore lint/suspicious/noArrayIndexKey: a row is known only by its place on the screen
  return lines.map((line, at) => <Line key={at}>{line}</Line>);
}
