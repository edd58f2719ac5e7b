import { Box, renderToString } from 'ink';
import type { ReactElement } from 'react';
import { clipped } from '../../output/chart/terminal-text.js';
import { type EntryLayout, layOutEntry } from '../layout.js';
import type { Question, View } from '../prompt.js';
import type { Size } from '../protocol.js';
import type { Frame } from '../screen.js';
import { type Span, styled } from '../style.js';
import { ActivityLine } from './activity-line.js';
import { CompletionMenu } from './completion-menu.js';
import { Grid } from './grid.js';
import { Line, Lines } from './line.js';
import { StatusLine } from './status-line.js';

const QUESTIONS: Readonly<Record<Question, string>> = {
  leave: 'The data in memory is not saved. Leave anyway? (y/N) ',
  restart: 'Start a new session, and lose the data in memory? (y/N) ',
};

/** The blank line above the entry, the hint and the status line. */
const FIXED_ROWS = 3;
const MENU_ROWS = 8;

const menuHeight = ({ menu }: View, { rows }: Size): number =>
  menu ? Math.max(1, Math.min(MENU_ROWS, Math.floor((rows - FIXED_ROWS) / 2))) : 0;

/** What the user types into. While a command runs there is none, until something is typed ahead. */
function entryOf(view: View, size: Size): EntryLayout | undefined {
  const { question, draft, search, activity } = view;
  if (question) {
    const text = QUESTIONS[question].slice(1 - size.columns);
    return { rows: [styled('strong', text)], cursor: { column: text.length, row: 0 } };
  }
  if (activity && draft.text === '' && !search) return undefined;
  const match: Span[] =
    search && !search.failed
      ? [{ start: draft.cursor, end: draft.cursor + search.query.length, style: 'selected' }]
      : [];
  const height = Math.max(1, size.rows - FIXED_ROWS - menuHeight(view, size) - 1);
  return layOutEntry(draft, search ? match : view.spans, size.columns - 1, height);
}

function Hint({ view: { search, activity, hint, question }, width }: { view: View; width: number }): ReactElement {
  if (question) return <Line>{''}</Line>;
  if (search)
    return <Line>{clipped(`  ${search.failed ? 'no match for' : 'search history'}: ${search.query}`, width)}</Line>;
  return activity ? <ActivityLine activity={activity} /> : <Line>{styled('faint', clipped(`  ${hint}`, width))}</Line>;
}

/** The live part of the screen. The last column stays empty, because some terminals wrap on reaching it. */
export function App({ view, size }: { readonly view: View; readonly size: Size }): ReactElement {
  if (view.grid) return <Grid grid={view.grid} size={size} />;
  const width = size.columns - 1;
  return (
    <Box flexDirection="column" paddingTop={1} width={width}>
      <Lines lines={entryOf(view, size)?.rows ?? []} />
      {view.menu && <CompletionMenu menu={view.menu} width={width} height={menuHeight(view, size)} />}
      <Hint view={view} width={width} />
      <StatusLine status={view.status} width={width} />
    </Box>
  );
}

export function frameOf(view: View, size: Size): Frame {
  const lines = renderToString(<App view={view} size={size} />, { columns: size.columns })
    .split('\n')
    .slice(0, size.rows);
  if (view.grid) return { lines, fullScreen: true };
  const cursor = entryOf(view, size)?.cursor;
  return { lines, cursor: cursor && { column: cursor.column, row: Math.min(cursor.row + 1, lines.length - 1) } };
}
