/**
 * a (e - k)^2 is a e^2 - 2 a k e + a k^2, so NARCH is ARCH with SAARCH in other coordinates. In its own, k runs to
 * infinity as a goes to 0, and a search creeps along that valley without crossing it. The other form has no such valley.
 */
import { fullName, type Layout, lagName } from './layout.js';
import type { ArchSpec } from './spec.js';

export function unshiftedSpec({ spec }: Layout): ArchSpec | undefined {
  const { narch, narchk, ...others } = spec.terms ?? {};
  const lags = narchk?.length === 1 ? narchk : narch;
  if (!lags?.length || others.aarch?.length || spec.het?.length) return undefined;
  return { ...spec, terms: { ...others, arch: lags, saarch: lags } };
}

export function fromUnshifted(layout: Layout, unshifted: Layout, values: readonly number[]): number[] {
  const byName = new Map(unshifted.names.map((name, index) => [fullName(name), values[index]]));
  const b = layout.names.map((name) => byName.get(fullName(name)) ?? 0);
  for (const { term, lag, indices } of layout.terms) {
    if (term.name !== 'narch' && term.name !== 'narchk') continue;
    const [a, slope] = ['arch', 'saarch'].map((name) => byName.get(`[ARCH]${lagName(lag, name)}`) ?? 0);
    [b[indices[0]], b[indices[1]]] = [a, -slope / (2 * a)];
    b[layout.varianceConstant] -= slope ** 2 / (4 * a);
  }
  return b;
}
