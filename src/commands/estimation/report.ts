import { fail, RC } from '../../errors.js';
import { chiSquaredTail } from '../../numeric/chi-squared.js';
import { blank, type Facts, heading, number, warning } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../postestimation/inference.js';
import { waldTest } from '../../postestimation/wald.js';
import type { Context } from '../context.js';
import { capitalised } from './iteration-log.js';
import type { Display } from './options.js';

/** A longer sample gets a line of its own. */
const LEFT_WIDTH = 46;

/** The header's test that the coefficients at `indices` are all zero. */
export function waldResults(
  b: readonly number[],
  V: readonly (readonly number[])[],
  indices: readonly number[],
): { chi2: number; df_m: number; p: number; chi2type: string } {
  const { chi2, df } = waldTest(
    indices.map((at) => b[at]),
    indices.map((row) => indices.map((column) => V[row][column])),
  );
  return { chi2, df_m: df, p: Number.isNaN(chi2) ? chi2 : chiSquaredTail(chi2, df), chi2type: 'Wald' };
}

/** The title, the sample, the log likelihood and the Wald test. `extraLeft` goes under the sample. */
export function printHeader(
  estimates: Estimates,
  display: Display,
  context: Context,
  extraLeft: readonly string[] = [],
): void {
  if (!display.header || context.quiet) return;
  const scalar = (name: string): number => storedNumber(estimates, name) ?? Number.NaN;
  const first = storedText(estimates, 'tmins');
  const gaps = scalar('N_gaps') > 1 ? ', but with gaps' : scalar('N_gaps') === 1 ? ', but with a gap' : '';
  const sample = first === undefined ? [] : [`Sample: ${first} thru ${storedText(estimates, 'tmaxs')}${gaps}`];
  const right: Facts['right'][number][] = [['Number of obs    ', number(scalar('N'), '%13.0fc')]];
  if ('chi2' in estimates.results) {
    right.push(
      [`Wald chi2(${scalar('df_m') || '.'})`, number(scalar('chi2'), '%10.2f')],
      ['Prob > chi2', number(scalar('p'), '%6.4f')],
    );
  }
  if (sample[0]?.length > LEFT_WIDTH) right.unshift(['', '']);
  const left = [...sample, ...extraLeft];
  while (left.length < right.length - 1) left.push('');
  left.push(`${capitalised(storedText(estimates, 'crittype') ?? 'log likelihood')} = ${numberText(scalar('ll'))}`);
  const title = storedText(estimates, 'title');
  context.print(blank, ...(title ? [heading(title), blank] : []), { kind: 'facts', left, right }, blank);
}

/** Ends a fit that did not converge. Its estimates stay, and the warning is shown even under `quietly`. */
export function failToConverge(context: Context, reason?: string): never {
  const why = reason ? `: ${reason.replace(/\.$/, '')}` : '';
  context.print(warning(`the fit did not converge, so its estimates are not a maximum${why}.`));
  fail(RC.noConvergence, 'convergence not achieved');
}
