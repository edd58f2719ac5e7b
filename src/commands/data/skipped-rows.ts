import { fail, RC } from '../../errors.js';
import { warning } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import { type Arguments, bindArguments } from '../arguments.js';
import type { Context } from '../context.js';

const WAY_OUT =
  'Choose the rows by their values, or import so that none is skipped: varnames() and rowrange() for text, cellrange() for Excel.';

/** Which of the rows that Stata would have in memory this `if` and `in` select. */
function selectedInStata({ ifText, inText }: Arguments, layout: Int32Array, context: Context): Uint8Array {
  const { data } = context;
  context.data = data.takeRows(layout);
  try {
    const text = `${ifText ? `if ${ifText}` : ''} ${inText ? `in ${inText}` : ''}`;
    return bindArguments(text, { if: true, in: true }, context).selected();
  } finally {
    context.data = data;
  }
}

/**
 * An import skips titles, units and footnotes, which Stata keeps and a do-file then removes by position, as in
 * `drop in 1/2`. True if this `drop` or `keep` was such a one, and so has nothing to do. It is refused if it would
 * remove other observations here than in Stata.
 */
export function removesSkippedRows(keeping: boolean, args: Arguments, context: Context): boolean {
  const { data } = context;
  const { tidied, timeSettings } = data.details;
  const byPosition = args.inText !== undefined || /(?<!\w)_[nN]\b/.test(args.ifText ?? '');
  if (!tidied || tidied.rows.length === 0 || !byPosition || args.groups || timeSettings) return false;
  const layout = new Int32Array(data.rows + tidied.rows.length);
  for (const [at, before] of tidied.rows.entries()) layout[before + at] = -1;
  for (let at = 0, row = 0; at < layout.length; at++) if (layout[at] === 0) layout[at] = row++;
  const selected = selectedInStata(args, layout, context);
  const stays = (at: number): boolean => Boolean(selected[at]) === keeping;
  const left = tidied.rows.filter((before, at) => stays(before + at));
  if (left.length < tidied.rows.length && layout.every((row, at) => row < 0 || stays(at))) {
    const meant = plural(tidied.rows.length - left.length, 'row');
    context.data = data.withDetails({ tidied: { ...tidied, rows: left } });
    context.print(warning(`nothing was deleted: in Stata this removes ${meant} that the import has already skipped`));
    return true;
  }
  const cause = `the import skipped ${plural(tidied.rows.length, 'row')} that Stata keeps`;
  const refuse = (): never =>
    fail(RC.badData, `${cause}, so this would delete other observations than in Stata`, WAY_OUT);
  const here = args.selected();
  return layout.some((row, at) => row >= 0 && here[row] !== selected[at]) ? refuse() : false;
}
