import { modelEquations, modelName, persistenceOf } from '../../models/univariate/index.js';
import { blank, heading, note, number, paragraph, type Row, text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { activeArch } from './saved.js';

export const estatEquation: Command = {
  syntax: {},
  help: {
    summary: 'Name the fitted arch model and print its equations with the estimates in place',
    stores: { 'r(model)': "the model's name" },
    examples: ['sysuse dem2gbp', 'arch y, arch(1) tarch(1) garch(1) nolog', 'estat equation'],
    seeAlso: ['arch', 'estat persistence'],
  },
  run(_, context) {
    const { fitted, dependent } = activeArch(context).model;
    const model = modelName(fitted.spec);
    const equations = modelEquations({ ...fitted, spec: { ...fitted.spec, depvar: dependent } }).map(
      (line) => `  ${line}`,
    );
    context.print(blank, heading(model), blank, text(equations.join('\n')));
    return { model };
  },
};

export const estatPersistence: Command = {
  syntax: {},
  help: {
    summary: 'How long a shock to the variance lasts, and the level that the variance returns to',
    details: [
      'The persistence is the share of a shock to the variance that is expected to remain a period later, under the fitted distribution. A figure that the model does not have is missing, with the reason.',
    ],
    equation: ['GARCH(1,1):  persistence = arch + garch,  variance = _cons / (1 - persistence)'],
    stores: {
      'r(persistence)': 'persistence',
      'r(halflife)': 'periods until half of a shock is gone',
      'r(variance)': 'long-run variance',
      'r(stationary)': '1 if the variance returns to a finite level',
      'r(positive)': '1 if the coefficients keep the variance positive whatever the shocks',
    },
    examples: ['sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog', 'estat persistence'],
    seeAlso: ['arch', 'estat equation'],
  },
  run(_, context) {
    const { fitted } = activeArch(context).model;
    const found = persistenceOf(fitted);
    const { persistence = Number.NaN, halfLife = Number.NaN, variance = Number.NaN, stationary, positive } = found;
    const rows: Row[] = [
      ['Persistence', number(persistence)],
      ['Half-life, in periods', number(halfLife)],
      ['Long-run variance', number(variance)],
      ['Long-run std. dev.', number(Math.sqrt(variance))],
    ];
    const columns = [{ width: 24, divider: true }, { width: 12 }];
    context.print(blank, { kind: 'table', title: modelName(fitted.spec), framed: true, columns, head: [], rows });
    const verdicts = [
      stationary === true && 'The model is stationary: the variance returns to a long-run level.',
      stationary === false && 'The model is not covariance stationary: the variance has no finite long-run level.',
      positive === true && 'The coefficients keep the variance positive whatever the shocks.',
      positive === false && 'The variance is positive in the sample, but the coefficients do not guarantee it beyond.',
    ].filter((verdict) => verdict !== false);
    if (verdicts.length > 0) context.print(paragraph(verdicts.join(' ')));
    context.print(...found.notes.map(note));
    return { persistence, halflife: halfLife, variance, stationary: Number(stationary), positive: Number(positive) };
  },
};
