import { fail, RC } from '../errors.js';
import { didYouMean } from '../language/suggest.js';
import { checkLimit } from '../limits.js';
import type { TermName } from '../models/univariate/spec.js';
import { TERMS } from '../models/univariate/terms/index.js';

/** Columns of numbers by name. */
export type NamedColumns = Readonly<Record<string, ArrayLike<number>>>;

/** The lags of each variance term, as in `{ arch: [1, 2], garch: [1] }`. */
export type TermLags = { readonly [Term in TermName]?: readonly number[] };

export const TERM_NAMES: readonly TermName[] = TERMS.map(({ name }) => name);

/** Callers in plain JavaScript have no type checker, and a misspelt option must not pass unseen. */
export function checkKeys(options: object, allowed: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !allowed.includes(key));
  if (unknown) fail(RC.syntax, `option ${unknown} not allowed`, didYouMean(unknown, allowed));
}

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) fail(RC.syntax, `${name} must be one of ${choices.join(', ')}`);
}

export function column(name: string, values: ArrayLike<number>, length = values?.length): Float64Array {
  if (typeof values !== 'object' || typeof values?.length !== 'number')
    fail(RC.typeMismatch, `${name} must be an array of numbers`);
  if (values.length !== length)
    fail(RC.conformability, `${name} has ${values.length} values, and ${length} are needed`);
  checkLimit('observations', length);
  for (let at = 0; at < length; at++) {
    if (!Number.isFinite(values[at])) {
      fail(
        RC.missingValues,
        `${name}[${at}] is not a finite number`,
        'A Session fits data that has gaps or missing values.',
      );
    }
  }
  return values instanceof Float64Array ? values : Float64Array.from(values);
}

export function columns(named: NamedColumns | undefined, length: number): { names: string[]; values: Float64Array[] } {
  if (Array.isArray(named) || ArrayBuffer.isView(named))
    fail(RC.typeMismatch, 'columns are given by name, as in { rate: [...] }');
  const entries = Object.entries(named ?? {});
  return {
    names: entries.map(([name]) => name),
    values: entries.map(([name, values]) => column(name, values, length)),
  };
}

/** A number alone could mean that lag, as in Stata, or every lag up to it, as elsewhere; so only a list is taken. */
export function lagList(name: string, lags: readonly number[] | undefined): number[] | undefined {
  if (lags === undefined) return undefined;
  if (!Array.isArray(lags)) fail(RC.syntax, `${name} takes a list of lags, such as [1] or [1, 2]`);
  return [...new Set(lags)].sort((a, b) => a - b);
}

/** The terms that the options name, or undefined if they name none. */
export function termLags(options: TermLags): Partial<Record<TermName, number[]>> | undefined {
  const given = TERM_NAMES.filter((name) => options[name] !== undefined);
  return given.length > 0 ? Object.fromEntries(given.map((name) => [name, lagList(name, options[name])])) : undefined;
}
