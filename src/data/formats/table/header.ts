import { type CellKind, cellKind, type TextRow } from './rows.js';

/** Where a table starts among the rows of a file. */
export interface TableStart {
  readonly header: TextRow | undefined;
  /** Rows above the table, such as a title. */
  readonly above: readonly TextRow[];
  /** Rows between the header and the data, such as units. */
  readonly between: readonly TextRow[];
  /** By column: whether it holds numbers or dates. */
  readonly typed: readonly boolean[];
}

interface Profile {
  readonly row: TextRow;
  readonly filled: number;
  /** How many cells in the typed columns hold a value, and how many hold text. */
  readonly values: number;
  readonly texts: number;
}

/**
 * Finds the header in the first rows of a file. The later rows show which columns hold numbers or dates. The data
 * start where those columns first have no text, and the header is the row above that with the most names in it.
 */
export function findTableStart(sample: readonly TextRow[]): TableStart {
  const kinds = sample.map((row) => row.cells.map(cellKind));
  const typed = typedColumns(kinds.slice(Math.floor(kinds.length / 2)));
  if (isNumberedHeader(sample)) return { header: sample[0], above: [], between: [], typed };
  const profiles = sample.map((row, at): Profile => {
    const inTyped = (kind: CellKind): number =>
      kinds[at].filter((each, column) => typed[column] && each === kind).length;
    // R and pandas leave the name of the first column empty.
    const unnamed = kinds[at][0] === 'empty' && typed.length === 2 && kinds[at][1] !== 'empty';
    const filled = kinds[at].filter((kind) => kind !== 'empty').length + Number(unnamed);
    return { row, filled, values: inTyped('value'), texts: inTyped('text') };
  });
  const usual = profiles.map(({ filled }) => filled).sort((a, b) => a - b)[Math.floor(profiles.length / 2)];
  const isWide = ({ filled }: Profile): boolean => filled * 2 > usual;
  const firstWide = Math.max(0, profiles.findIndex(isWide));
  const firstData = profiles.findIndex(({ values, texts }, at) => at >= firstWide && values > 0 && texts === 0);

  let best: Profile | undefined;
  for (const profile of firstData < 0 ? profiles.slice(firstWide, firstWide + 1) : profiles.slice(0, firstData)) {
    const candidate = firstData < 0 ? isAllNames(profile.row) : isWide(profile) && nameCount(profile.row) > 0;
    if (candidate && (!best || isBetterHeader(profile, best, usual))) best = profile;
  }
  // Some headers name a few columns only.
  if (!best && firstData > 0 && profiles[firstData - 1].row.count >= usual && profiles[firstData - 1].texts > 1) {
    best = profiles[firstData - 1];
  }
  const start = best ? profiles.indexOf(best) : firstTitleFree(profiles, firstWide);
  let end = start + 1;
  while (best && end < firstData && isSubheading(profiles[end], best)) end++;
  return { header: best?.row, above: sample.slice(0, start), between: sample.slice(start + 1, end), typed };
}

/** pandas heads columns that have no names with `,0,1,2`. */
function isNumberedHeader([first, second]: readonly TextRow[]): boolean {
  return (
    Boolean(second?.text(0)) && first.count > 1 && first.cells.every((cell, at) => cell === (at ? `${at - 1}` : ''))
  );
}

function typedColumns(rows: readonly (readonly CellKind[])[]): boolean[] {
  const values: number[] = [];
  const texts: number[] = [];
  for (const row of rows) {
    for (const [column, kind] of row.entries()) {
      values[column] = (values[column] ?? 0) + Number(kind === 'value');
      texts[column] = (texts[column] ?? 0) + Number(kind === 'text');
    }
  }
  return values.map((count, column) => count > 0 && count >= texts[column]);
}

/** Without a header, a sparse first row is data unless it has text where the data have none. */
function firstTitleFree(profiles: readonly Profile[], firstWide: number): number {
  return profiles.slice(0, firstWide).findLastIndex(({ texts }) => texts > 0) + 1;
}

function nameCount({ cells }: TextRow): number {
  return new Set(cells.filter((cell) => cellKind(cell) === 'text' && !/^\s*[([%$€£]/.test(cell))).size;
}

function isAllNames(row: TextRow): boolean {
  return row.cells.every((cell) => cellKind(cell) !== 'value');
}

function isBetterHeader(later: Profile, earlier: Profile, usual: number): boolean {
  const lead = Math.min(nameCount(later.row), usual) - Math.min(nameCount(earlier.row), usual);
  if (earlier.values > 0 !== later.values > 0) return later.values === 0 && lead >= 0;
  if (lead !== 0) return lead > 0;
  const likeTitle = earlier.row.cells.some((cell) => /^#|:|\s\S+\s/.test(cell.trim()));
  if (usual === 1 || likeTitle || later.row.line > earlier.row.line + 1) return true;
  // Of two full rows, such as names and units, the first stands, as in Stata. But a title with a comma fills two cells.
  const namesTime = ({ row }: Profile): boolean => /^(dat[eu]|time|observation|period|year)/i.test(row.text(0).trim());
  return !namesTime(earlier) && (namesTime(later) || (usual === 2 && later.texts > 1));
}

/** One stray word among the numbers is bad data, and must stay in sight. */
function isSubheading({ values, texts, filled, row }: Profile, header: Profile): boolean {
  if (row.text(0) === '' && /^-+$/.test(row.cells.join(''))) return true;
  const marks = row.cells.some((cell) => /^\s*[([%$€£]/.test(cell));
  return values === 0 && (texts > 1 || (texts === 1 && (marks || filled < header.filled)));
}

/** Whether a row at the end of a table is a total or a remark, and not an observation. */
export function isFootnote({ cells }: TextRow, typed: readonly boolean[], afterBlank: boolean): boolean {
  const kinds = cells.map(cellKind);
  const first = kinds.findIndex((kind) => kind !== 'empty');
  if (kinds[first] !== 'text') return false;
  const alone = kinds.lastIndexOf('text') === first && !kinds.includes('value');
  const lead = cells[first].trim();
  if (/^(#\s|(sources?|notes?):)/i.test(lead)) return true;
  if (!typed[first])
    return /^(grand )?totals?:?$/i.test(lead) ? typed.includes(true) : alone && afterBlank && typed.length > 1;
  return !kinds.includes('value') || /^(grand |sub)?(totals?|summe?|mean|average|count|rows)\b|:|\s\S+\s/i.test(lead);
}
