import { fail, RC } from '../../errors.js';
import { orNaN } from '../../numeric/missing.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { isText, listOf, shapeOf } from '../../shapes.js';
import type { Command, Estimator } from '../command.js';
import { addPrediction, chooseStatistic, readNewVariable } from '../estimation/new-variable.js';
import { readReplay } from '../estimation/options.js';
import { storedSeries } from '../estimation/stored-series.js';
import { showLikelihood } from './results.js';

const predict: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar', min: 1 },
    if: true,
    in: true,
    options: {
      xb: { help: 'a linear combination, as by default' },
      EQuation: { takes: 'text', label: 'name|#n', help: 'which linear combination; the first unless given' },
    },
  },
  help: {
    summary: 'Evaluate a linear combination at the estimates of mlexp',
    examples: [
      'sysuse dem2gbp',
      'mlexp (lnnormalden(y, {xb: monday _cons}, exp({lnsigma}))), nolog',
      'predict mean, xb',
    ],
  },
  run(args, context) {
    const { coefficients, b } = context.estimates as Estimates;
    const target = readNewVariable(args.main, context);
    const equations = [...new Set(coefficients.map(({ equation }) => equation))].filter((name) => name !== '/');
    if (equations.length === 0) {
      fail(
        RC.wrongEstimates,
        'the expression has no linear combination to predict',
        'Use generate or predictnl with _b[/name].',
      );
    }
    const typed = args.options.text('equation')?.trim() ?? '#1';
    const equation =
      equations.find((name, at) => typed === name || typed === `#${at + 1}`) ??
      fail(RC.notFound, `equation ${typed} not found`, `The linear combinations are ${equations.join(', ')}.`);
    chooseStatistic(args.options, ['xb'], 'xb', context);
    const values = new Float64Array(context.data.rows);
    coefficients.forEach(({ name, omitted, equation: own }, at) => {
      if (own !== equation || omitted) return;
      const column = name === '_cons' ? undefined : storedSeries(name, context.data).values.map(orNaN);
      for (let row = 0; row < values.length; row++) values[row] += b[at] * (column ? column[row] : 1);
    });
    addPrediction(context, target, values, `Linear prediction of ${equation}`, args.selected());
  },
};

export const mlexpEstimator: Estimator = {
  predict,
  replay: (estimates, options, context) => showLikelihood(estimates, readReplay(options, context), context),
  isModel: shapeOf({ notes: listOf(isText) }),
};
