/** What a lab is made of. */
import type { Estimates, Results } from '../../../postestimation/estimates.js';
import type { Context, Finished } from '../../context.js';

export interface Lab {
  readonly name: string;
  readonly title: string;
  readonly introduction: string;
  /** The first loads the data, and every other needs it. */
  readonly steps: readonly Step[];
  readonly conclusion: string;
}

/**
 * In its texts and its answer, `{id}` stands for the name that the student gave to the variable or the stored fit
 * of the step with that id.
 */
export interface Step {
  readonly id: string;
  readonly title: string;
  /** Paragraphs. One that starts with two spaces is shown as it is. */
  readonly lesson: readonly string[];
  readonly task: string;
  readonly hint: string;
  readonly answer: readonly string[];
  /** The earlier steps whose results must still be there. A fit that must be the active one goes last. */
  readonly needs?: readonly string[];
  readonly check: Check;
  /** What the result means. */
  readonly review: (yours: Figures) => string;
}

/** A command that has run, with the session as it left it. */
export interface Work extends Finished {
  readonly context: Context;
}

/** What a student got right. */
export interface Pass {
  readonly name?: string;
  readonly value?: number;
  /** By time, from period 1. */
  readonly series?: Float64Array;
  /** With the coefficients named and ordered as in the model answer. */
  readonly fit?: Estimates;
  readonly returned?: Results;
}

/** A pass; or what is off about an attempt; or nothing, for a command that was no attempt. */
export type Judge = (work: Work) => Pass | string | undefined;

/** Makes a judge from what the model answer did. */
export type Check = (model: Work, id: string) => Judge;

/** The student's results, from this step unless the id of an earlier one is given. */
export interface Figures {
  value(id?: string): number;
  series(id?: string): Float64Array;
  /** A coefficient, by its full name. */
  b(name: string, id?: string): number;
  e(name: string, id?: string): number;
  r(name: string, id?: string): number;
  /** A column of a matrix in `r()`. */
  column(matrix: string, name: string, id?: string): number[];
}
