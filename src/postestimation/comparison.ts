import { informationCriteria } from './criteria.js';
import { type Coefficient, type Estimates, fullName } from './estimates.js';
import { storedText } from './inference.js';

/** One row of a table that sets models side by side. */
export interface Aligned extends Coefficient {
  /** Its position in each model, or undefined where the model lacks it. */
  readonly positions: readonly (number | undefined)[];
}

/** The coefficients of several models, matched by equation and name. Their mean equations count as one. */
export function alignCoefficients(models: readonly Estimates[]): Aligned[] {
  const dependents = models.map((model) => storedText(model, 'depvar')?.split('.').at(-1) ?? '');
  const named = models.some(({ coefficients }) => coefficients.some(({ equation }) => equation !== ''));
  const main = !named ? '' : new Set(dependents).size === 1 ? dependents[0] : 'main';
  const equations = [main];
  const rows = new Map<string, Coefficient & { positions: (number | undefined)[] }>();
  models.forEach(({ coefficients }, model) => {
    let previous = main;
    coefficients.forEach(({ equation, name, omitted }, position) => {
      if (omitted === 'base') return;
      const coefficient = { equation: equation === '' || equation === dependents[model] ? main : equation, name };
      // A new equation goes after the one that it follows in its own model.
      if (!equations.includes(coefficient.equation))
        equations.splice(equations.indexOf(previous) + 1, 0, coefficient.equation);
      previous = coefficient.equation;
      const row = rows.get(fullName(coefficient)) ?? { ...coefficient, positions: models.map(() => undefined) };
      row.positions[model] = position;
      rows.set(fullName(coefficient), row);
    });
  });

  const rank = ({ equation, name }: Coefficient): number =>
    2 * (equation === '/' ? equations.length : equations.indexOf(equation)) + Number(name === '_cons');
  return [...rows.values()].sort((a, b) => rank(a) - rank(b));
}

/** A number or a text in `e()`, or `aic` or `bic`. Undefined if the model lacks it. */
export function modelStatistic(estimates: Estimates, name: string): number | string | undefined {
  const criterion = name.toLowerCase();
  if (criterion === 'aic' || criterion === 'bic') return informationCriteria(estimates)[criterion];
  const stored = Object.hasOwn(estimates.results, name) ? estimates.results[name] : undefined;
  return typeof stored === 'object' ? undefined : stored;
}
