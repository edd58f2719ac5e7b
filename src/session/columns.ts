import { Dataset } from '../data/dataset.js';
import { checkName, numericVariable, stringVariable, type Variable } from '../data/variable.js';
import { fail, RC } from '../errors.js';
import { orNaN } from '../numeric/missing.js';

/** Plain columns by name, all of one length. */
export type Columns = Readonly<Record<string, ArrayLike<number | string | boolean | null | undefined>>>;

export function datasetOf(columns: Columns): Dataset {
  const variables = Object.entries(columns).map(([name, column]): Variable => {
    const values = Array.from(column);
    const kinds = new Set(values.filter((value) => value != null && !Number.isNaN(value)).map((value) => typeof value));
    if (kinds.size === 1 && kinds.has('string')) {
      return stringVariable(
        checkName(name),
        values.map((value) => (typeof value === 'string' ? value : '')),
      );
    }
    if ([...kinds].some((kind) => kind !== 'number' && kind !== 'boolean')) {
      fail(RC.typeMismatch, `column ${name} must hold only numbers or only strings`);
    }
    return numericVariable(
      checkName(name),
      'double',
      Float64Array.from(values, (value) => Number(value ?? Number.NaN)),
    );
  });
  return Dataset.of(variables, { changed: true });
}

export function columnValues(variable: Variable): number[] | string[] {
  if (variable.type === 'string') return [...variable.values];
  return Array.from(variable.values, orNaN);
}
