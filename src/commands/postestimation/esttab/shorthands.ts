import { fail, RC } from '../../../errors.js';
import { type Options, parseOptions, splitOptions } from '../../../language/options.js';
import { unquote } from '../../../language/scan.js';
import type { OptionTable } from '../../../language/syntax.js';
import { ESTTAB_OPTIONS } from './options.js';

const CELL_OPTIONS: OptionTable = {
  Star: { help: 'add significance marks' },
  par: { help: 'put it in parentheses' },
  Fmt: { takes: 'text', help: 'its format' },
};

/** `cells(b(star fmt(3)) se(par))` in esttab's other options. In quotes, the two stand side by side. */
function cellOptions(written: string): string[] {
  const cells = splitOptions(unquote(written));
  const [first, second, extra] = cells.map(({ name }) => name);
  if (first !== 'b' || extra || (second && !['se', 't', 'z', 'p', 'ci'].includes(second))) {
    fail(RC.syntax, 'cells() takes b, and then one of se, t, z, p and ci', 'tabstat makes summary tables.');
  }
  const [estimate, companion] = cells.map(({ value = '' }) => parseOptions(value, CELL_OPTIONS));
  if (estimate.has('par') || companion?.has('star'))
    fail(RC.syntax, 'in cells(), only b takes star, and b takes no par');
  const format = estimate.text('fmt') ?? '%9.0g';
  return [
    `b(${format})`,
    estimate.has('star') ? '' : 'nostar',
    companion ? `${second}(${companion.text('fmt') ?? format})` : 'not',
    companion?.has('par') ? '' : 'noparentheses',
    unquote(written) === written ? '' : 'wide',
  ];
}

/** The options, with `cells()` and `plain` spelled out. */
export function withShorthands(options: Options, optionText: string): Options {
  const cells = options.text('cells');
  const plain = ['nonumbers nonotes nogaps', options.has('star') ? '' : 'nostar', 'noparentheses'];
  const added = [
    ...(cells === undefined ? [] : cellOptions(cells)),
    ...(options.has('plain') ? [...plain, cells !== undefined || options.has('b') ? '' : 'b(%9.0g)'] : []),
  ];
  return parseOptions([optionText, ...added].join(' '), ESTTAB_OPTIONS);
}
