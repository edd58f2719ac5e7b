import { ArchlabError, RC } from '../../../errors.js';
import { cellKind, sampleRows, type TextRow } from '../table/rows.js';
import { type Dialect, delimitedRows } from './split.js';

type Separation = Pick<Dialect, 'delimiters' | 'collapse'>;

/** In order of preference among equals. */
const CANDIDATES: readonly Separation[] = [
  { delimiters: ['\t'] },
  { delimiters: [';'] },
  { delimiters: [','] },
  { delimiters: ['|'] },
];
const SPACES: Separation = { delimiters: [' ', '\t'], collapse: true };
const ONE_COLUMN: Separation = { delimiters: [] };

interface Trial {
  readonly separation: Separation;
  readonly rows: readonly TextRow[];
  /** The commonest number of fields above 1, and the share of rows that have it. */
  readonly width: number;
  readonly regularity: number;
  /** The share of filled cells that are numbers or dates. */
  readonly valueShare: number;
}

/** Picks the delimiter that gives the most regular rows and the most cells that read as numbers or dates. */
export function detectDelimiter(pieces: () => Iterable<string>, opening: string, ignoreQuotes?: boolean): Separation {
  const attempt = (separation: Separation): Trial =>
    trial(separation, delimitedRows(pieces, { ...separation, ignoreQuotes }));
  const [best] = CANDIDATES.filter(({ delimiters }) => opening.includes(delimiters[0]))
    .map(attempt)
    .filter(({ width }) => width > 1)
    .sort((a, b) => b.regularity + b.valueShare - a.regularity - a.valueShare);
  if (best && best.width > 2 && best.regularity === 1) return best.separation;
  if (!best && !opening.includes(' ')) return ONE_COLUMN;
  const whole = attempt(ONE_COLUMN);
  if (best && !isOneColumn(best, whole)) return best.separation;
  if (!opening.includes(' ')) return ONE_COLUMN;
  const spaced = attempt(SPACES);
  return spaced.regularity > 0.5 && spaced.valueShare > whole.valueShare + 0.2 ? SPACES : ONE_COLUMN;
}

function trial(separation: Separation, source: ReturnType<typeof delimitedRows>): Trial {
  let rows: TextRow[] = [];
  try {
    rows = sampleRows(source);
  } catch (error) {
    // The wrong delimiter can make a quote look unclosed. If it truly is, reading the file says so.
    if (!(error instanceof ArchlabError && error.code === RC.badData)) throw error;
    return { separation, rows, width: 2, regularity: 0, valueShare: 0 };
  }
  const tally = new Map<number, number>();
  for (const { count } of rows) if (count > 1) tally.set(count, (tally.get(count) ?? 0) + 1);
  const [width, regular] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  const kinds = rows
    .slice(-40)
    .flatMap(({ cells }) => cells.map(cellKind))
    .filter((kind) => kind === 'value' || kind === 'text');
  const valueShare = kinds.filter((kind) => kind === 'value').length / Math.max(kinds.length, 1);
  return { separation, rows, width, regularity: regular / rows.length, valueShare };
}

/** Whether the commas, say, belong to the values of a single column, as in `0,125` under the heading `y`. */
function isOneColumn(split: Trial, whole: Trial): boolean {
  if (split.rows.length === 0 || split.rows.length !== whole.rows.length) return false;
  const isValue = whole.rows.map((row) => cellKind(row.text(0)) === 'value');
  const firstValue = isValue.indexOf(true);
  const splitsValuesOnly = split.rows.every(({ count }, at) => count === 1 || isValue[at] || at < firstValue - 1);
  if (!splitsValuesOnly) return split.regularity < 0.3 && split.valueShare <= whole.valueShare;
  return (
    firstValue > 0 ||
    split.regularity < 1 ||
    split.rows.some((row) => /^0\d|\./.test(row.text(1)) || row.text(0) === '-0')
  );
}
