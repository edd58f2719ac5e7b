/** Numbers as they are written inside a sentence. */

/** To a few significant digits, with the zero before the point that tables leave out. */
export function figure(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return 'missing';
  const size = Math.abs(value);
  if (size >= 10 ** digits && size < 1e12) return Math.round(value).toLocaleString('en-US');
  const rounded = Number(value.toPrecision(digits));
  // A persistence of 0.9996 must not read as 1.
  if (Math.abs(rounded) === 1 && Math.abs(size - 1) > 1e-7) return figure(value, digits + 1);
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

export function percent(share: number, digits = 3): string {
  return `${figure(100 * share, digits)}%`;
}

export function pValue(p: number): string {
  return p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(3)}`;
}
