import { parseTechniques } from '../../estimation/techniques.js';
import type { MaximizeSettings } from '../../estimation/types.js';
import type { Options } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { note } from '../../output/blocks.js';
import type { Context } from '../context.js';
import { iterationLog, type LogSettings } from './iteration-log.js';

export const MAXIMIZE_OPTIONS: OptionTable = {
  TECHnique: {
    takes: 'text',
    choices: ['bhhh', 'bfgs', 'dfp', 'nr'],
    label: 'name [#] ...',
    help: 'bhhh, bfgs, dfp or nr; several take turns, each for # iterations',
  },
  ITERate: { takes: 'integer', min: 0, help: 'the most iterations' },
  from: { takes: 'text', label: 'values', help: 'starting values: a matrix, eq:name=# pairs, or numbers with copy' },
  TOLerance: { takes: 'number', min: 0, help: 'tolerance on the change in the coefficients' },
  LTOLerance: { takes: 'number', min: 0, help: 'tolerance on the change in the log likelihood' },
  NRTOLerance: {
    takes: 'number',
    min: 0,
    aliases: ['QTOLerance'],
    help: 'tolerance on the gradient, scaled by the Hessian',
  },
  GTOLerance: { takes: 'number', min: 0, help: 'tolerance on each gradient times its coefficient' },
  NONRTOLerance: { help: 'do not test the scaled gradient' },
  DIFficult: { help: 'take more careful steps where the likelihood is not concave' },
  LOg: { help: 'show the iteration log, as by default' },
  noLOg: { help: 'hide the iteration log' },
  TRace: { help: 'show the coefficients at each iteration' },
  GRADient: { help: 'show the gradient at each iteration' },
  showstep: {
    aliases: ['HESSian', 'SHOWTOLerance', 'SHOWNRtolerance'],
    help: 'accepted, as are hessian and showtolerance; the log shows no more',
  },
};

/** The optimiser's settings, with a listener that prints the iteration log unless it is hidden. */
export function readMaximize(
  options: Options,
  context: Context,
  log: Pick<LogSettings, 'names' | 'criterion'>,
): MaximizeSettings {
  options.oneOf(['log', 'nolog']);
  options.oneOf(['nrtolerance', 'nonrtolerance']);
  if (options.has('showstep')) {
    context.print(note('the log does not show steps, Hessians or tolerances. trace and gradient show what it has.'));
  }
  const technique = options.text('technique');
  const [trace, gradient] = [options.has('trace'), options.has('gradient')];
  const hidden = context.quiet || (options.has('nolog') && !trace && !gradient);
  return {
    techniques: technique === undefined ? undefined : parseTechniques(technique),
    iterate: options.number('iterate') ?? context.settings.maxiter,
    tolerance: options.number('tolerance'),
    ltolerance: options.number('ltolerance'),
    nrtolerance: options.number('nrtolerance'),
    gtolerance: options.number('gtolerance'),
    nonrtolerance: options.has('nonrtolerance'),
    difficult: options.has('difficult'),
    onIteration: hidden ? undefined : iterationLog(context, { ...log, trace, gradient }),
  };
}
