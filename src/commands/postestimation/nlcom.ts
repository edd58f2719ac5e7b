import { fail, RC } from '../../errors.js';
import { parenthesised } from '../../language/scan.js';
import { blank, text } from '../../output/blocks.js';
import { type Estimates, estimationResult, type NamedMatrix } from '../../postestimation/estimates.js';
import { storedNumber, storedText } from '../../postestimation/inference.js';
import { covarianceOf } from '../../postestimation/wald.js';
import type { Command, Estimator } from '../command.js';
import { printCoefficients } from '../estimation/coefficient-table.js';
import { DISPLAY_OPTIONS, readDisplay, readReplay } from '../estimation/options.js';
import { equalSides } from '../estimation/restrictions.js';
import { activeEstimates } from './active.js';
import { DELTA_OPTIONS, JOINT_RESULTS, reportJointTest } from './joint-test.js';

const GARCH = ['sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog'];
const LONG_RUN = '_b[ARCH:_cons] / (1 - _b[ARCH:L.arch] - _b[ARCH:L.garch])';

/** mathjs comes with it, so it is loaded only when a derivative is needed. */
const deltaMethod = () => import('./linearize.js');

export const nlcom: Command = {
  syntax: {
    main: { kind: 'text', label: '[name:] exp | ([name:] exp) ([name:] exp) ...', min: 1, completes: 'coefficients' },
    options: {
      post: { help: 'make the combinations the active estimates, for test and the like' },
      ...DELTA_OPTIONS,
      ...DISPLAY_OPTIONS,
    },
  },
  help: {
    summary: 'Estimate nonlinear combinations of coefficients, with standard errors by the delta method',
    details: ['Write a coefficient as _b[name], _b[eq:name] or [eq]name.'],
    stores: { 'r(b), r(V)': 'the combinations and their covariance', 'r(table)': 'the table' },
    examples: [
      ...GARCH,
      `nlcom ${LONG_RUN}`,
      `nlcom (variance: ${LONG_RUN}) (halflife: ln(.5) / ln([ARCH]L.arch + [ARCH]L.garch))`,
    ],
    seeAlso: ['lincom', 'testnl', 'predictnl'],
  },
  async run({ main, options, line }, context) {
    const estimates = activeEstimates(context);
    const display = readDisplay(options, context);
    const named = (parenthesised(main) ?? [main]).map((written, at) => {
      const [, name = `_nl_${at + 1}`, formula] = /^(?:\s*([\p{L}_][\p{L}\d_]*)\s*:)?(.*)$/su.exec(written) ?? [];
      return { name, formula: formula.trim() };
    });
    const repeated = named.find(({ name }, at) => named.findIndex((other) => other.name === name) < at);
    if (repeated) fail(RC.syntax, `two combinations are named ${repeated.name}`);
    const { linearizeFunction } = await deltaMethod();
    const functions = [];
    for (const { formula } of named) functions.push(await linearizeFunction(formula, estimates, context));
    const df = options.number('df');
    const N = storedNumber(estimates, 'N') ?? Number.NaN;
    const shared = { N, ...(df ? { df_r: df } : {}) };
    const combined: Estimates = {
      estimator: 'nlcom',
      coefficients: named.map(({ name }) => ({ equation: '', name })),
      b: functions.map(({ value }) => value),
      V: covarianceOf(
        functions.map(({ gradient }) => gradient),
        estimates.V,
      ),
      results: {
        ...shared,
        cmd: 'nlcom',
        cmdline: line,
        properties: 'b V',
      },
      sample: estimates.sample,
      model: {},
    };
    if (display.header) {
      context.print(blank, text(named.map(({ name, formula }) => `${name.padStart(12)}: ${formula}`).join('\n')));
    }
    context.print(blank);
    await printCoefficients(combined, display, context, { corner: storedText(estimates, 'depvar') });
    if (options.has('post')) context.estimates = combined;
    const [b, V] = ['b', 'V'].map((name) => estimationResult(combined, name) as NamedMatrix);
    return { ...context.returned, ...shared, b, V };
  },
};

export const nlcomEstimator: Estimator = {
  predict: {
    syntax: { main: { kind: 'raw', label: 'newvar' } },
    help: { summary: 'Posted combinations have no predictions', examples: [] },
    run: () => fail(RC.wrongEstimates, 'predict is not possible after nlcom, post', 'Restore or refit the model.'),
  },
  replay: (estimates, options, context) => printCoefficients(estimates, readReplay(options, context), context),
  isModel: (model) => typeof model === 'object',
};

export const testnl: Command = {
  syntax: {
    main: {
      kind: 'text',
      label: 'exp = exp [= exp ...] | (exp = exp) (exp = exp) ...',
      min: 1,
      completes: 'coefficients',
    },
    options: DELTA_OPTIONS,
  },
  help: {
    summary: 'Wald test of nonlinear hypotheses about the last estimates',
    details: ['The statistic depends on how the hypothesis is written: a/b = 1 and a = b give different values.'],
    stores: JOINT_RESULTS,
    examples: [...GARCH, `testnl ${LONG_RUN} = .25`],
    seeAlso: ['test', 'nlcom'],
  },
  async run({ main, options }, context) {
    const estimates = activeEstimates(context);
    const equations = (parenthesised(main) ?? [main]).flatMap((written) => {
      const [first, ...others] = equalSides(written).map((side) => side.trim());
      if (others.length === 0) fail(RC.syntax, `${first} is not an equation`, 'Write a hypothesis as exp = exp.');
      return others.map((other) => [first, other]);
    });
    const { linearizeFunction } = await deltaMethod();
    const functions = [];
    for (const [left, right] of equations)
      functions.push(await linearizeFunction(`(${left}) - (${right})`, estimates, context));
    context.print(blank, text(equations.map(([left, right], at) => `  (${at + 1})  ${left} = ${right}`).join('\n')));
    return reportJointTest(
      functions.map(({ value }) => value),
      functions.map(({ gradient }) => gradient),
      estimates,
      options.number('df'),
      context,
    );
  },
};
