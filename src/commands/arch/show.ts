import { distributionRows } from '../../models/univariate/index.js';
import { note, warning } from '../../output/blocks.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import type { Display } from '../estimation/options.js';
import { printHeader } from '../estimation/report.js';
import type { SavedArch } from './saved.js';

/** Prints the header, the table, the model's name and the fit's notes. */
export async function showArch(estimates: Estimates<SavedArch>, display: Display, context: Context): Promise<void> {
  const { coefficients, model, results } = estimates;
  const derived = distributionRows(model.fitted.spec).map((row) => ({
    ...row,
    index: coefficients.findIndex(({ equation, name }) => equation === '/' && name === row.coefficient),
  }));
  printHeader(estimates, display, context);
  await printCoefficients(estimates, display, context, { derived, footnotes: [`Model: ${results.model}.`] });
  context.print(...model.notes.map(note));
  if (results.restriction) context.print(warning(`${results.restriction}.`));
}
