import { ArchlabError, fail, RC } from '../../errors.js';
import { findCoefficient, readCoefficientName } from '../../language/coefficients.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { type Options, parseOptions } from '../../language/options.js';
import { indexOfTop, words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { isMissing } from '../../numeric/missing.js';
import { plural } from '../../output/format.js';
import { type Coefficient, estimationResult, type NamedMatrix } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

const SUBOPTIONS: OptionTable = {
  copy: { help: 'take the values by position' },
  skip: { help: 'pass over names that the model lacks' },
};

interface Given {
  readonly name?: string;
  readonly value: number;
}

/** `from()`: one entry for each coefficient, undefined where the estimator should choose. */
export function readFrom(
  options: Options,
  coefficients: readonly Coefficient[],
  context: Context,
): (number | undefined)[] | undefined {
  const written = options.text('from');
  if (written === undefined) return undefined;
  const comma = indexOfTop(written, ',');
  const suboptions = parseOptions(comma < 0 ? '' : written.slice(comma + 1), SUBOPTIONS);
  const items = words((comma < 0 ? written : written.slice(0, comma)).replace(/\s*=\s*/g, '='));
  const given = items.flatMap((item) => readItem(item, context));
  if (given.length === 0) fail(RC.syntax, 'from() gives no starting value');
  if (given.some(({ value }) => isMissing(value))) fail(RC.missingValues, 'from() holds a missing value');
  if (suboptions.has('copy')) {
    if (given.length === coefficients.length) return given.map(({ value }) => value);
    const counts = `${plural(given.length, 'value')} for ${plural(coefficients.length, 'coefficient')}`;
    fail(RC.conformability, `from() gives ${counts}`);
  }
  const values: (number | undefined)[] = coefficients.map(() => undefined);
  for (const { name, value } of given) {
    if (name === undefined) fail(RC.syntax, 'numbers in from() need names', 'To give them in order: from(..., copy).');
    try {
      values[findCoefficient(coefficients, readCoefficientName(name))] = value;
    } catch (error) {
      if (!(error instanceof ArchlabError) || error.code !== RC.notFound) throw error;
      if (suboptions.has('skip')) continue;
      const hint = 'from(..., skip) passes over such names, and from(..., copy) goes by position.';
      fail(RC.notFound, `from() names ${name}, which is not in the model`, hint);
    }
  }
  return values;
}

function readItem(item: string, context: Context): Given[] {
  const equals = indexOfTop(item, '=');
  if (equals > 0) return [{ name: item.slice(0, equals), value: evaluateNumber(item.slice(equals + 1), context) }];
  const matrix = item === 'e(b)' ? lastCoefficients(context) : context.matrices.get(item);
  if (matrix) {
    const { values, rowNames, columnNames } = matrix;
    if (values.length === 1) return values[0].map((value, at) => ({ name: columnNames[at], value }));
    if (columnNames.length === 1) return values.map(([value], at) => ({ name: rowNames[at], value }));
    fail(RC.conformability, `matrix ${item} in from() is not a vector`);
  }
  if (/^[\p{L}_][\p{L}\d_]*$/u.test(item) && !context.scalars.has(item)) fail(RC.notFound, `matrix ${item} not found`);
  return [{ value: evaluateNumber(item, context) }];
}

function lastCoefficients({ estimates }: Context): NamedMatrix {
  return estimationResult(estimates ?? fail(RC.noEstimates, 'last estimates not found'), 'b') as NamedMatrix;
}
