import { fail, RC } from './errors.js';

/** The most of each thing that archlab takes. docs/limits.md lists the same figures. */
export const LIMITS = {
  observations: { most: 50_000_000, what: 'observations' },
  variables: { most: 32_767, what: 'variables' },
  cells: { most: 500_000_000, what: 'values (observations times variables)' },
  fileBytes: { most: 2_000_000_000, what: 'bytes in an unpacked file' },
  nesting: { most: 64, what: 'levels of nested blocks, programs and do-files' },
  expressionDepth: { most: 250, what: 'levels of nesting in an expression' },
  operators: { most: 2_000, what: 'operators and arguments in an expression' },
  textLength: { most: 4_000_000, what: 'characters in a macro, a string or an expanded line' },
  numlist: { most: 100_000, what: 'numbers in a list' },
  lag: { most: 10_000, what: 'periods in a lag' },
  parameters: { most: 1_000, what: 'parameters' },
  matrixCells: { most: 25_000_000, what: 'cells in a matrix' },
  matrixSide: { most: 100_000, what: 'rows or columns in a matrix' },
  factoredSide: { most: 2_000, what: 'rows in a matrix to invert or factor' },
} as const;

/** Refuses a size past its limit. Call it before allocating. */
export function checkLimit(limit: keyof typeof LIMITS, size: number): void {
  const { most, what } = LIMITS[limit];
  if (!(size <= most)) fail(RC.limit, `too many ${what}: ${size}, and the limit is ${most}`);
}
