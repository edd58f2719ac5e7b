import type { Options } from '../../language/options.js';
import { note } from '../../output/blocks.js';
import { exactText } from '../../output/format.js';
import type { Context } from '../context.js';

/** R and Python take the tail as a fraction, so their users write .01 where 1 is meant. */
export function noteTinyTail(options: Options, context: Context): void {
  for (const name of ['valueatrisk', 'shortfall']) {
    const percent = options.number(name) ?? 0;
    if (!(percent > 0 && percent <= 0.05)) continue;
    const [given, likely] = [percent, Number((100 * percent).toPrecision(12))].map((each) => exactText(each));
    context.print(
      note(`${name}() is in percent, so this is the ${given}% tail. For ${likely}%, write ${name}(${likely}).`),
    );
  }
}
