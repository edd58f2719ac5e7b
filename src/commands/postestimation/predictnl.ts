import { numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import type { Node } from '../../language/expression/ast.js';
import { evaluateColumn } from '../../language/expression/evaluate.js';
import { parseExpression } from '../../language/expression/parse.js';
import { indexOfTop, words } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { exactText } from '../../output/format.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { referenceFor } from '../../postestimation/inference.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { findEquation } from '../estimation/coefficient-list.js';
import { addPrediction, readNewVariable } from '../estimation/new-variable.js';
import { LEVEL_OPTION } from '../estimation/options.js';
import { nodesIn, rewrite } from '../estimation/syntax-tree.js';
import { activeEstimates } from './active.js';
import { DELTA_OPTIONS } from './joint-test.js';
import type { Linearized } from './linearize.js';

const newVariable = (help: string) => ({ takes: 'text', label: 'newvar', help }) as const;

export const predictnl: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar = exp', min: 1 },
    if: true,
    in: true,
    options: {
      se: newVariable('store the standard errors'),
      VARiance: newVariable('store the variances'),
      Wald: newVariable('store the Wald statistic for a prediction of 0'),
      p: newVariable('store its p-value'),
      ci: { takes: 'text', label: 'lower upper', help: 'store the ends of the confidence intervals' },
      g: { takes: 'text', label: 'stub', help: 'store the derivatives as stub1, stub2 and so on' },
      ...LEVEL_OPTION,
      ...DELTA_OPTIONS,
      force: { help: 'accepted, with no effect' },
    },
  },
  help: {
    summary: 'Predict any function of the coefficients and the data, with standard errors by the delta method',
    details: [
      'In the expression, predict(options) is what predict would make with those options, and xb(eq) is the linear prediction of an equation, the first unless named. The errors reflect the uncertainty in the coefficients only.',
    ],
    examples: [
      'sysuse dem2gbp',
      'arch y monday, arch(1) garch(1) nolog',
      'predictnl volatility = sqrt(predict(variance)), se(error) ci(low high)',
      'predictnl growth = exp(xb() / 100), se(growth_se)',
    ],
    seeAlso: ['predict', 'nlcom'],
  },
  async run(args, context) {
    const { main, options } = args;
    const estimates = activeEstimates(context);
    const equals = indexOfTop(main, '=');
    if (equals < 0) fail(RC.syntax, 'predictnl needs newvar = exp');
    const target = readNewVariable(main.slice(0, equals), context);
    const ends = options.has('ci') ? words(options.text('ci') ?? '') : undefined;
    if (ends && ends.length !== 2) fail(RC.syntax, 'ci() takes two new names: the lower end and the upper');
    const selected = args.selected();
    const expression = rewrite(parseExpression(main.slice(equals + 1)), (node) =>
      isCall(node, 'xb') ? linearPrediction(argumentOf(node), estimates, context) : undefined,
    );
    const { linearize } = await import('./linearize.js');
    const linearized = await linearize(expression, estimates, context, (node) => column(node, selected, context));
    const { value, slopes } = linearized;
    const variance = variances(linearized, estimates);
    const se = variance.map(Math.sqrt);
    const level = options.number('level') ?? context.settings.level;
    const reference = await referenceFor(options.number('df'));
    const reach = reference.critical(level);
    const store = (written: string | undefined, label: string, at: (row: number) => number): void => {
      if (written === undefined) return;
      const { name } = readNewVariable(written, context);
      const values = value.map((_, row) => at(row));
      context.data = context.data.add(
        numericVariable(name, target.type, values, { label: `${label} of ${target.name}` }),
      );
    };
    addPrediction(context, target, value.slice(), 'Prediction');
    store(options.text('se'), 'Standard error', (row) => se[row]);
    store(options.text('variance'), 'Variance', (row) => variance[row]);
    store(options.text('wald'), 'Wald statistic', (row) => value[row] ** 2 / variance[row]);
    store(options.text('p'), 'p-value', (row) => (se[row] > 0 ? reference.twoSided(value[row] / se[row]) : Number.NaN));
    store(ends?.[0], `Lower ${exactText(level)}% bound`, (row) => value[row] - reach * se[row]);
    store(ends?.[1], `Upper ${exactText(level)}% bound`, (row) => value[row] + reach * se[row]);
    for (const index of options.has('g') ? estimates.b.keys() : []) {
      store(
        `${options.text('g')}${index + 1}`,
        `Derivative ${index + 1}`,
        (row) => slopes.get(index)?.[row] ?? 0 * value[row],
      );
    }
  },
};

function isCall(node: Node, name: string): node is Node & { kind: 'call' } {
  return node.kind === 'call' && node.name === name;
}

/** `predict()` and `xb()` hold their text as one string. */
function argumentOf({ args: [argument] }: Node & { kind: 'call' }): string {
  return argument.kind === 'string' ? argument.value : '';
}

/** An equation's coefficients times their variables, as an expression. */
function linearPrediction(written: string, { coefficients }: Estimates, context: Context): Node {
  const equation = findEquation(written.replace(/^\d+$/, '#$&') || '#1', coefficients);
  const terms = coefficients.flatMap((coefficient): Node[] => {
    const { name, omitted } = coefficient;
    if (coefficient.equation !== equation || omitted) return [];
    if (name !== '_cons' && expandSeries(name, context.data, { factors: true })[0].name !== name) {
      fail(RC.notFound, `xb() needs ${name}, which is not in the data`);
    }
    const left: Node = { kind: 'coefficient', statistic: 'b', equation: equation || undefined, name };
    return [{ kind: 'binary', operator: '*', left, right: { kind: 'name', name } }];
  });
  return terms.reduce((left, right) => ({ kind: 'binary', operator: '+', left, right }), { kind: 'number', value: 0 });
}

/** Evaluates an expression for each row, with each `predict()` in it made as a variable that is then forgotten. */
async function column(expression: Node, selected: Uint8Array, context: Context): Promise<Float64Array> {
  const { data } = context;
  try {
    const made = new Map<string, string>();
    for (const node of nodesIn(expression)) {
      if (!isCall(node, 'predict') || made.has(argumentOf(node))) continue;
      let name = `__predict${made.size}`;
      while (context.data.find(name)) name += '_';
      await context.execute(`predict double ${name}, ${argumentOf(node)}`, { quietly: true });
      made.set(argumentOf(node), name);
    }
    const named = rewrite(expression, (node) =>
      isCall(node, 'predict') ? { kind: 'name', name: made.get(argumentOf(node)) ?? '' } : undefined,
    );
    const values = evaluateColumn(named, context, { selected });
    return Array.isArray(values) ? fail(RC.typeMismatch, 'type mismatch: the prediction is a string') : values;
  } finally {
    context.data = data;
  }
}

/** g V g' for each row. */
function variances({ value, slopes }: Linearized, { V }: Estimates): Float64Array {
  const total = value.map((each) => (Number.isNaN(each) ? each : 0));
  for (const [i, left] of slopes) {
    checkInterrupt();
    for (const [j, right] of slopes) {
      for (let row = 0; row < total.length; row++) {
        if (left[row] !== 0 && right[row] !== 0) total[row] += left[row] * V[i][j] * right[row];
      }
    }
  }
  return total.map((variance) => Math.max(variance, 0));
}
