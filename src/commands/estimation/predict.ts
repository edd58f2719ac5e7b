import { bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import { activeEstimates } from '../postestimation/active.js';

export const predict: Command = {
  syntax: { main: { kind: 'raw', label: '[type] newvar [if] [in] [, statistic options]', min: 1 } },
  help: {
    summary: 'Make a variable of fitted values, residuals, variances or forecasts from the last model',
    details: [
      'The statistics on offer depend on the model. Every model has xb, the fitted mean, and residuals. After arch there are also y, yresiduals, variance, het, standardized, valueatrisk(#), shortfall(#) and pit. After mgarch there are variance and correlation.',
      'The prediction is made for every row that has the data it needs, in the estimation sample or not. To forecast, add rows with tsappend and give dynamic() the first period to forecast.',
    ],
    examples: [
      'sysuse dem2gbp',
      'arch y, arch(1) garch(1) nolog',
      'predict h, variance',
      'predict z, standardized',
      'tsappend, add(20)',
      'predict forecast, variance dynamic(1975)',
    ],
    seeAlso: ['arch', 'mgarch', 'regress', 'predictnl'],
  },
  async run(args, context) {
    const { predict: own } = await context.registry.estimator(activeEstimates(context).estimator);
    return own.run(bindArguments(args.main, own.syntax, context, args.invocation), context);
  },
};
