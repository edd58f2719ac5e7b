import { fail, RC } from '../../errors.js';
import { splitTop } from '../../language/scan.js';
import type { Command } from '../command.js';
import { readResult } from '../programming/results.js';
import { namedEstimates, STORED_ESTIMATES, storeEstimates } from './stored.js';

export const estadd: Command = {
  syntax: { main: { kind: 'raw', label: 'scalar name = exp | local name text [, replace] [: namelist]', min: 1 } },
  help: {
    summary: 'Add a result to the active estimates and their stored copy, for a row of esttab',
    details: ['With names after a colon, it adds to those stored estimates, and e() and _b[] refer to each in turn.'],
    examples: [
      'sysuse dem2gbp',
      'eststo: quietly arch y, arch(1) garch(1)',
      'estadd scalar total = _b[ARCH:L.arch] + _b[ARCH:L.garch]',
      'esttab, scalars(total)',
    ],
    seeAlso: ['esttab', 'ereturn'],
  },
  run({ main }, context) {
    const [head, names = '', extra] = splitTop(main, ':');
    if (extra !== undefined) fail(RC.syntax, 'estadd takes one colon; put text that has one in quotes');
    const active = context.estimates;
    let changedActive = active;
    for (const { estimates } of namedEstimates(names.trim(), context)) {
      context.estimates = estimates;
      const added = readResult(head.replace(/,\s*r(e(p(l(a(ce?)?)?)?)?)?\s*$/, '').trim(), context);
      if ('b' in added || 'V' in added) fail(322, 'e(b) and e(V) may not be replaced');
      const changed = { ...estimates, results: { ...estimates.results, ...added } };
      if (estimates === active) changedActive = changed;
      for (const stored of context.read(STORED_ESTIMATES).values()) {
        if (stored.estimates === estimates) storeEstimates({ ...stored, estimates: changed }, context);
      }
    }
    context.estimates = changedActive;
  },
};
