import type { Dataset } from '../../data/dataset.js';
import { valueLabelsOf, valueText } from '../../data/display.js';
import type { Calendars } from '../../data/time/business.js';
import { checkName, numericVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { expandSeries } from '../../language/series.js';
import { expandVariables, varlistWords } from '../../language/varlist.js';
import { isBlank, isMissing } from '../../numeric/missing.js';
import { type Cell, number, type Text, text } from '../../output/blocks.js';
import { isNumberFormat, plural } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Weights } from './statistics.js';

/** A list that may mix string variables with operated ones, such as `name L.x i.day`. Nothing means everything. */
export function expandColumns(list: string, data: Dataset, args?: Arguments): readonly Variable[] {
  if (list.trim() === '') return data.variables;
  return varlistWords(list).flatMap((word) => {
    if (!/[.#]/.test(word)) return expandVariables(word, data);
    const series = expandSeries(word, data, { factors: true, among: args?.selected() });
    return series
      .filter(({ base }) => !base)
      .map(({ name, variable, operator, values }) => {
        // A lag is still a date or a category. A difference or an indicator is not.
        const shifted = /^([LF]\d*)+$/.test(operator);
        if (shifted || name === variable.name) return { ...variable, name, label: '', values };
        return numericVariable(name, 'double', values.slice(), { format: '%9.0g' });
      });
  });
}

/** The variables that an option such as `by()` names, or none. */
export function optionVariables(args: Arguments, option: string, data: Dataset): Variable[] {
  const list = args.options.text(option);
  return list ? expandVariables(list, data) : [];
}

export const namesOf = (variables: readonly Variable[]): string[] => variables.map(({ name }) => name);

export function countBlank({ values }: Variable): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (isBlank(values[row])) count++;
  return count;
}

/** The command's weights, with the selected rows whose weight is neither missing nor zero. */
export function weightedRows(args: Arguments): { rows: Int32Array; weights?: Weights } {
  const values = args.weights();
  if (!values || !args.weight) return { rows: args.rows() };
  return { rows: args.rows(values).filter((row) => values[row] !== 0), weights: { kind: args.weight.kind, values } };
}

/** Those of `rows` where a column is not missing. */
export function presentRows(column: Float64Array, rows: Int32Array): Int32Array {
  const present = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (!isMissing(column[rows[at]])) present[count++] = rows[at];
  return present.subarray(0, count);
}

/** A table cell for a value: a number where it is shown as one, so that other renderers get the number too. */
export function valueCell(data: Dataset, variable: Variable, value: number | string, calendars: Calendars): Cell {
  if (typeof value === 'string') return value;
  const label = valueLabelsOf(data, variable)?.get(value);
  if (label !== undefined) return label;
  const plain = isNumberFormat(variable.format) && !isMissing(value);
  return plain ? number(value, variable.format) : valueText(value, variable.format, calendars);
}

export function checkNewName(name: string, data: Dataset): string {
  return data.find(checkName(name)) ? fail(RC.alreadyDefined, `variable ${name} already defined`) : name;
}

/** The line that follows a new variable, if it has missing values. */
export function missingReport(variable: Variable): Text[] {
  const count = countBlank(variable);
  return count > 0 ? [text(`(${plural(count, 'missing value')} generated)`)] : [];
}

/** Moves variables next to another, or to the front. */
export function placeVariables(data: Dataset, moved: readonly Variable[], anchor?: Variable, after = false): Dataset {
  const moving = new Set(moved);
  if (anchor && moving.has(anchor)) fail(RC.syntax, `${anchor.name} cannot be moved next to itself`);
  const others = data.variables.filter((variable) => !moving.has(variable));
  const at = anchor ? others.indexOf(anchor) + Number(after) : 0;
  return data.withVariables([...others.slice(0, at), ...moving, ...others.slice(at)]);
}
