import type { Options } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { type Aligned, alignCoefficients } from '../../postestimation/comparison.js';
import { type Inference, infer, referenceFor, storedNumber } from '../../postestimation/inference.js';
import type { Context } from '../context.js';
import { matchCoefficients } from '../estimation/coefficient-list.js';
import type { Stored } from './stored.js';

export const SELECTION_OPTIONS: OptionTable = {
  Keep: { takes: 'text', label: 'coefficients', help: 'show only these; eq: stands for a whole equation' },
  Drop: { takes: 'text', label: 'coefficients', help: 'leave these out' },
  Order: { takes: 'text', label: 'coefficients', help: 'put these first in their equations' },
};

export interface ComparedRow extends Aligned {
  /** One for each model, undefined where it lacks the coefficient. */
  readonly inferences: readonly (Inference | undefined)[];
}

/** The rows of a table of several models, under `SELECTION_OPTIONS`. */
export async function compareModels(
  models: readonly Stored[],
  options: Options,
  context: Context,
): Promise<ComparedRow[]> {
  const aligned = alignCoefficients(models.map(({ estimates }) => estimates));
  const [kept, dropped, first = []] = ['keep', 'drop', 'order'].map((name) => {
    const written = options.text(name);
    return written === undefined ? undefined : matchCoefficients(written, aligned, context.data);
  });
  const equationStart = (at: number): number => aligned.findIndex(({ equation }) => equation === aligned[at].equation);
  const place = (at: number): number => (first.includes(at) ? first.indexOf(at) : first.length);
  const shown = [...aligned.keys()]
    .filter((at) => (kept?.includes(at) ?? true) && !dropped?.includes(at))
    .sort((a, b) => equationStart(a) - equationStart(b) || place(a) - place(b));
  const level = options.number('level') ?? context.settings.level;
  const references = await Promise.all(models.map(({ estimates }) => referenceFor(storedNumber(estimates, 'df_r'))));
  return shown.map((at) => ({
    ...aligned[at],
    inferences: aligned[at].positions.map((position, model) => {
      const { b, V } = models[model].estimates;
      return position === undefined ? undefined : infer(b[position], V[position][position], references[model], level);
    }),
  }));
}

/** A mark for each significance level, from the weakest. */
export type Stars = readonly (readonly [mark: string, level: number])[];

export const USUAL_STARS: Stars = [
  ['*', 0.05],
  ['**', 0.01],
  ['***', 0.001],
];

export function starsFor(p: number, stars: Stars): string {
  return stars.findLast(([, level]) => p < level)?.[0] ?? '';
}
