import { note } from '../../output/blocks.js';
import { exactText } from '../../output/format.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { printCoefficients, type Tabled } from '../estimation/coefficient-table.js';
import type { Display } from '../estimation/options.js';
import { printHeader } from '../estimation/report.js';
import type { SavedMgarch } from './results.js';

/** With more series than this, a two-step table would be mostly sample correlations. */
const MOST_SERIES_LISTED = 10;

export async function printMgarch(estimates: Estimates<SavedMgarch>, display: Display, context: Context) {
  const { spec, notes } = estimates.model;
  const { model, distribution, degrees, twostep, diagonal, equations } = spec;
  const family = distribution === 't' ? `t${degrees === undefined ? '' : `(${exactText(degrees)})`}` : 'Gaussian';
  printHeader(estimates, display, context, [`Distribution: ${family}${twostep ? ', fitted in two steps' : ''}`]);
  const shorten = twostep && equations.length > MOST_SERIES_LISTED && !context.quiet;
  const footnotes = [
    ...(shorten ? ['The correlations are not listed; matrix list e(R) shows them.'] : []),
    ...(model === 'bekk' && !diagonal ? ['In ARCH and GARCH, i_j is the effect of series i on series j.'] : []),
  ];
  const layout = { corner: '', footnotes };
  await printCoefficients(shorten ? withoutCorrelations(estimates) : estimates, display, context, layout);
  // r(table) keeps every coefficient.
  if (shorten) await printCoefficients(estimates, { ...display, table: false }, context);
  context.print(...notes.map(note));
}

function withoutCorrelations({ coefficients, b, V, results }: Tabled): Tabled {
  const listed = (_: unknown, at: number) => !coefficients[at].name.startsWith('corr(');
  return {
    coefficients: coefficients.filter(listed),
    b: b.filter(listed),
    V: V.filter(listed).map((row) => row.filter(listed)),
    results,
  };
}
