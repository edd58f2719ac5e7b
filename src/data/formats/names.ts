import { isValidName } from '../variable.js';

export type LetterCase = 'preserve' | 'lower' | 'upper';

/**
 * Turns headings into variable names as Stata does: characters that a name cannot hold are dropped, and a
 * heading that is then empty, reserved or repeated gives way to its column's fallback name.
 */
export function variableNames(
  headings: readonly string[],
  letterCase: LetterCase,
  fallback: (column: number) => string,
): string[] {
  const taken = new Set<string>();
  const names = headings.map((heading) => {
    const cased =
      letterCase === 'lower' ? heading.toLowerCase() : letterCase === 'upper' ? heading.toUpperCase() : heading;
    const kept = /^\w*$/.test(cased) ? cased : cased.normalize('NFC').replace(/[^\p{L}\p{M}\d_]/gu, '');
    const name = [...kept.replace(/^\d+/, '')].slice(0, 32).join('');
    if (!isValidName(name) || taken.has(name)) return undefined;
    taken.add(name);
    return name;
  });
  return names.map((name, column) => {
    if (name) return name;
    let spare = fallback(column);
    for (let copy = 2; taken.has(spare); copy++) spare = `${fallback(column)}_${copy}`;
    taken.add(spare);
    return spare;
  });
}
