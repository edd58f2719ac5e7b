import type { Dataset } from '../../data/dataset.js';
import { valueLabelsOf } from '../../data/display.js';
import type { Coefficient } from '../../postestimation/estimates.js';

/** One line of a coefficient table's left column. */
export type Stub =
  | { readonly kind: 'rule' | 'gap' }
  | { readonly kind: 'equation' | 'variable'; readonly label: string }
  | { readonly kind: 'coefficient'; readonly label: string; readonly index: number };

const OPERATED = /^((?:[LFDS]\d*)+)\.([^.#]+)$/;
const LEVEL = /^(\d+)\.([^.#]+)$/;

/**
 * Lays the coefficients at `indices` out as Stata does: under their equations, with lags and factor levels
 * grouped under their variable. With `data`, a factor level shows its value label.
 */
export function coefficientStubs(
  coefficients: readonly Coefficient[],
  indices: readonly number[],
  data?: Dataset,
): Stub[] {
  const stubs: Stub[] = [];
  const parts = indices.map((index) => splitName(coefficients[index], data));
  let open: string | undefined;
  indices.forEach((index, at) => {
    const { equation, name } = coefficients[index];
    const starts = at === 0 || equation !== coefficients[indices[at - 1]].equation;
    if (starts && at > 0) stubs.push({ kind: 'rule' });
    if (starts && equation !== '' && equation !== '/') stubs.push({ kind: 'equation', label: equation });
    // A variable that is followed by its own lags heads their group, as `--.`.
    const leads = parts[at + 1]?.variable === name && coefficients[indices[at + 1]].equation === equation;
    const part = parts[at] ?? (leads || (open === name && !starts) ? { variable: name, label: '--.' } : undefined);
    if (starts || part?.variable !== open) {
      if (!starts) stubs.push({ kind: 'gap' });
      if (part) stubs.push({ kind: 'variable', label: part.variable });
    }
    open = part?.variable;
    const plain = equation === '/' && !name.includes('(') ? `/${name}` : name;
    stubs.push({ kind: 'coefficient', label: part?.label ?? plain, index });
  });
  return stubs;
}

function splitName({ equation, name }: Coefficient, data?: Dataset): { variable: string; label: string } | undefined {
  if (equation === '/') return undefined;
  const [, operator, operand] = OPERATED.exec(name) ?? [];
  if (operator) return { variable: operand, label: `${operator}${operator.length === 1 ? '1' : ''}.` };
  const parts = name.split('#').map((part) => {
    const [, level, factor] = LEVEL.exec(part) ?? [];
    if (!level) return { variable: part };
    const variable = data?.find(factor);
    const labels = data && variable && valueLabelsOf(data, variable);
    return { variable: factor, label: labels?.get(Number(level)) ?? level };
  });
  const labels = parts.flatMap(({ label }) => label ?? []);
  if (labels.length === 0) return undefined;
  return { variable: parts.map(({ variable }) => variable).join('#'), label: `${labels.join('#')} ` };
}
