import type { Estimates } from '../../postestimation/estimates.js';
import type { Context, Slot } from '../context.js';

/** A formula as it was typed. Its names are looked up each time it is used. */
export interface Definition {
  readonly name: string;
  readonly text: string;
  readonly presample?: string;
}

export interface Parameter {
  readonly name: string;
  readonly lower?: number;
  readonly upper?: number;
  readonly fixed?: number;
}

/** Values by name, such as `%nobs` and the list `%beta`. */
export type Constants = Readonly<Record<string, number | readonly number[]>>;

export const FORMULAS: Slot<readonly Definition[]> = { initial: [] };
/** What `nonlin` named. Their values are scalars. */
export const PARAMETERS: Slot<readonly Parameter[]> = { initial: [] };
export const STATISTICS: Slot<Constants> = { initial: { '%pi': Math.PI } };

export function storeStatistics(context: Context, values: Constants): void {
  context.write(STATISTICS, { ...context.read(STATISTICS), ...values });
}

/** What every RATS estimation leaves, with the coefficients in the given order. */
export function storeCoefficients(context: Context, { b, V, results }: Estimates, order: readonly number[]): void {
  storeStatistics(context, {
    '%beta': order.map((at) => b[at]),
    '%stderrs': order.map((at) => Math.sqrt(V[at][at])),
    '%tstats': order.map((at) => b[at] / Math.sqrt(V[at][at])),
    '%nreg': order.length,
    '%nobs': Number(results.N),
    '%logl': Number(results.ll),
  });
}

/** The name that is meant: the one spelt exactly so, or else the only one that differs in letter case alone. */
export function matchName(name: string, names: Iterable<string>): string | undefined {
  const alike = [...names].filter((each) => each.toLowerCase() === name.toLowerCase());
  return alike.includes(name) ? name : alike.length === 1 ? alike[0] : undefined;
}

export function findNamed<Item extends { readonly name: string }>(
  name: string,
  items: readonly Item[],
): Item | undefined {
  const meant = matchName(
    name,
    items.map((item) => item.name),
  );
  return items.find((item) => item.name === meant);
}
