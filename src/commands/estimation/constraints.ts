import { ArchlabError, fail, RC } from '../../errors.js';
import type { LinearConstraint } from '../../estimation/types.js';
import { parseNumlist } from '../../language/numlist.js';
import type { Options } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { type Coefficient, fullName, type Results } from '../../postestimation/estimates.js';
import type { Context, Slot } from '../context.js';
import { readRestrictions } from './restrictions.js';

/** The text of each defined constraint, by its number. It is read only when a model uses it. */
export const DEFINED_CONSTRAINTS: Slot<ReadonlyMap<number, string>> = { initial: new Map() };

export const CONSTRAINT_OPTIONS: OptionTable = {
  Constraints: {
    takes: 'text',
    label: 'numlist|matrix',
    help: 'impose these linear constraints, defined earlier with constraint',
  },
};

type Constraint = LinearConstraint & { readonly weights: number[] };

/** The constraints that `constraints()` names, with one weight for each coefficient. */
export function readConstraints(
  options: Options,
  coefficients: readonly Coefficient[],
  context: Context,
): Constraint[] {
  const written = options.text('constraints')?.trim();
  if (written === undefined) return [];
  const matrix = context.matrices.get(written);
  if (!matrix) return constraintNumbers(written).flatMap((number) => readDefined(number, coefficients, context));
  if (matrix.columnNames.length !== coefficients.length + 1) {
    fail(RC.conformability, `matrix ${written} needs ${coefficients.length + 1} columns: the weights, then the value`);
  }
  return matrix.values.map((row, at) => ({
    weights: row.slice(0, -1),
    value: row[coefficients.length],
    label: `row ${at + 1} of ${written}`,
  }));
}

/** A list of constraints may write a range with a dash, as in `1-4`. */
export function constraintNumbers(written: string): number[] {
  return [...new Set(parseNumlist(written.replace(/(\d)\s*-\s*(?=\d)/g, '$1/')))];
}

function readDefined(number: number, coefficients: readonly Coefficient[], context: Context): Constraint[] {
  const label = `constraint ${number}`;
  const written =
    context.read(DEFINED_CONSTRAINTS).get(number) ??
    fail(RC.badConstraints, `${label} is not defined`, 'constraint dir lists those that are.');
  try {
    return readRestrictions(written, coefficients, context).map((restriction) => ({ ...restriction, label }));
  } catch (error) {
    if (!(error instanceof ArchlabError)) throw error;
    fail(error.code, `${label} (${written}) does not fit this model: ${error.message}`, error.hint);
  }
}

/** `e(Cns)`: a row for each constraint, with its weights and then its value. */
export function constraintResults(
  constraints: readonly LinearConstraint[],
  coefficients: readonly Coefficient[],
): Results {
  if (constraints.length === 0) return {};
  return {
    Cns: {
      values: constraints.map(({ weights, value }) => [...Array.from(weights), value]),
      rowNames: constraints.map((_, at) => `r${at + 1}`),
      columnNames: [...coefficients.map(fullName), '_Cns:_r'],
    },
  };
}
