/** A hint that names the nearest of `names`, if one is near enough to be what was meant. */
export function didYouMean(word: string, names: Iterable<string>): string | undefined {
  if (word.length > 100) return undefined;
  const typed = word.toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor((word.length + 1) / 3)) + 0.75;
  for (const name of names) {
    const lower = name.toLowerCase();
    // A slip in an abbreviation counts for a little more than a slip in the full name.
    const abbreviated = typed.length > 2 ? editDistance(typed, lower.slice(0, typed.length)) + 0.5 : least;
    const distance = Math.min(editDistance(typed, lower), abbreviated);
    if (distance < least && name !== word) [nearest, least] = [name, distance];
  }
  return nearest === undefined ? undefined : `Did you mean ${nearest}?`;
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
