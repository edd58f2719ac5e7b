import { fail, RC } from '../../errors.js';

/** An expression whose names have become positions in a `FormulaModel`. A lag counts rows. */
export type Term =
  | number
  | { readonly parameter: number }
  | { readonly series: number; readonly lag: number }
  | { readonly formula: number; readonly lag: number }
  /** The mean over the sample, which only a presample value may use. */
  | { readonly mean: Term }
  | { readonly call: string; readonly args: readonly Term[] };

export interface Formula {
  readonly name: string;
  readonly body: Term;
  /**
   * Its values 1, 2, ... rows before the sample; the last stands for all earlier ones. Without them a formula
   * that depends on its own past starts from its own mean, and any other is computed from the earlier rows.
   */
  readonly presample?: readonly Term[];
}

export interface FormulaModel {
  readonly parameters: readonly string[];
  /** Columns of one length, with NaN for a missing value. */
  readonly series: readonly { readonly name: string; readonly values: Float64Array }[];
  readonly formulas: readonly Formula[];
}

/** The first row, counted from 0, and one past the last. */
export type Range = readonly [first: number, end: number];

/** The term and everything inside it, without following references to formulas. */
export function subterms(term: Term): Exclude<Term, number>[] {
  if (typeof term === 'number') return [];
  return [term, ...('call' in term ? term.args : 'mean' in term ? [term.mean] : []).flatMap(subterms)];
}

function references(term: Term): { formula: number; lag: number }[] {
  return subterms(term).filter((part) => 'formula' in part);
}

/** The shortest chain of references that leads from a formula back to itself, if there is one. */
function cycleFrom(start: number, edges: readonly (readonly number[])[]): number[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [formula, path] of paths) {
    for (const next of edges[formula]) {
      if (next === start) return [...path, start];
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}

/** Which formulas depend on their own past. One that depends on its own present is refused. */
export function findRecursive({ formulas }: FormulaModel): boolean[] {
  const used = formulas.map(({ body }) => references(body));
  const present = used.map((list) => list.filter(({ lag }) => lag <= 0).map(({ formula }) => formula));
  const all = used.map((list) => list.map(({ formula }) => formula));
  return formulas.map(({ name }, index) => {
    const circle = cycleFrom(index, present)?.map((member) => formulas[member].name);
    if (circle) {
      const hint = `A formula may use its own past, as ${name}(t-1), but not its value in the same row.`;
      fail(RC.syntax, `formula ${name} is circular: ${circle.join(' needs ')}`, hint);
    }
    return cycleFrom(index, all) !== undefined;
  });
}
